//! A tail beyond the reach of the [`Integral`], which leaves out what cannot affect a draw.
//!
//! Moments and truncations depend on such a tail. It is tabulated until the floats give out, and
//! carried on from there as a power. A lower tail is held as the upper tail of its mirror image.

use super::integral::Integral;
use super::poles::Pole;
use super::scan::Scan;
use crate::math::{Sum, hold};
use crate::quadrature::{Panel, lobatto};
use crate::search::least;
use alloc::vec::Vec;
use special_fns::{ln, pow};

/// The integral's tails keep their relative accuracy down to this probability, as a rule.
const REACH: f64 = 1e-20;

/// A density below this is about to lose its digits to underflow.
const FLOOR: f64 = 1e-300;

/// A panel stands if its halves agree with it this well. Their own error is 2¹⁶ times smaller.
const AGREEMENT: f64 = 1e-8;

/// The most times that a cell is halved. It bounds the work on a tail that is all noise.
const HALVINGS: u32 = 7;

#[derive(Clone)]
pub(super) struct FarTail {
    /// 1 for the upper tail, and −1 for the lower.
    sign: f64,
    /// The probability below which this table takes over.
    pub(super) reach: f64,
    edges: Vec<f64>,
    /// The probability beyond each edge.
    beyond: Vec<f64>,
    total: f64,
    power: Option<PowerTail>,
}

/// A tail of `weight`·((y − `centre`)/`radius`)^−`exponent`, less its value at the `end`.
#[derive(Clone, Copy)]
struct PowerTail {
    centre: f64,
    radius: f64,
    exponent: f64,
    weight: f64,
    end: f64,
}

impl PowerTail {
    /// The tail from `start` on of the density `g`, unless it falls too slowly for one.
    fn new(g: &dyn Fn(f64) -> f64, [centre, start, end]: [f64; 3], total: f64) -> Option<Self> {
        let radius = start - centre;
        let before = start - radius / 1024.0;
        let exponent = ln(g(before) / g(start)) / ln(radius / (before - centre)) - 1.0;
        let weight = g(start) * radius / total / exponent;
        let fits = (1e-3..f64::INFINITY).contains(&exponent) && end - start > radius;
        (fits && radius > 0.0).then_some(Self { centre, radius, exponent, weight, end })
    }

    fn unbounded(&self, y: f64) -> f64 {
        self.weight * pow((y - self.centre) / self.radius, -self.exponent)
    }

    fn beyond(&self, y: f64) -> f64 {
        self.unbounded(y.min(self.end)) - self.unbounded(self.end)
    }

    fn solve(&self, p: f64) -> f64 {
        let share = (p + self.unbounded(self.end)) / self.weight;
        (self.centre + self.radius * pow(share, -1.0 / self.exponent)).min(self.end)
    }
}

impl FarTail {
    /// The `upper` tail or the lower, unless the integral has it exactly, as it does at a pole.
    pub(super) fn new(
        f: &dyn Fn(f64) -> f64,
        scan: &Scan,
        integral: &Integral,
        upper: bool,
    ) -> Option<Self> {
        let first = Self::from(REACH, f, scan, integral, upper)?;
        // The integral settles for an absolute error. At a jump in the tail, or on a very long
        // stretch up to a far end, its tails therefore lose their digits sooner.
        let claimed = integral.tail(f, upper, first.sign * first.edges[0]);
        let error = (claimed - first.beyond[0]).abs();
        // What lies beyond the floats is no such error, and no draw may go there.
        let is_whole = first.beyond[first.edges.len() - 1] < REACH;
        if is_whole && error > 1e-9 * claimed && 1e12 * error > REACH {
            return Self::from((1e12 * error).min(1e-2), f, scan, integral, upper).or(Some(first));
        }
        Some(first)
    }

    fn from(
        reach: f64,
        f: &dyn Fn(f64) -> f64,
        scan: &Scan,
        integral: &Integral,
        upper: bool,
    ) -> Option<Self> {
        let sign = if upper { 1.0 } else { -1.0 };
        let g = &|y: f64| f(sign * y);
        let [centre, start] = [0.5, reach].map(|p| sign * integral.last_edge_with(upper, p));
        let is_beyond = |pole: &Pole| (sign * pole.ends().0).max(sign * pole.ends().1) > start;
        if integral.poles.iter().any(|pole| is_beyond(pole) && pole.mass > 1e-30 * integral.total) {
            return None;
        }
        // The integral's edges crowd round the jumps and the peaks that it has found.
        let (mut probes, end) = scan.outward(upper);
        let edges = integral.edges.iter().map(|x| sign * x).filter(|&y| y >= start);
        probes.extend(edges.map(|y| (y, g(y))));
        probes.sort_by(|a, b| a.0.total_cmp(&b.0));
        probes.dedup_by_key(|probe| probe.0);

        let overflows = end.is_infinite() && scan.excuses(sign * 1e300);
        let total = integral.total;
        let power = last_sound_point(g, &probes, end, overflows)
            .and_then(|last| Some((last, PowerTail::new(g, [centre, last, end], total)?)));
        let stop = match power {
            Some((last, _)) => last,
            None => last_point_with(0f64.next_up(), g, &probes)?,
        };

        let inside = probes.iter().map(|probe| probe.0).filter(|&y| start < y && y < stop);
        let mesh: Vec<_> = [start.min(stop)].into_iter().chain(inside).chain([stop]).collect();
        let panels = integrate(g, &mesh);
        let power = power.map(|(_, power)| power);
        let mut sum = Sum::default();
        let outermost = power.map_or(0.0, |power| power.beyond(stop));
        let parts = panels.iter().rev().map(|panel| panel.value / total);
        let mut beyond: Vec<_> = [outermost].into_iter().chain(parts).map(|p| sum.add(p)).collect();
        beyond.reverse();
        let edges = panels.iter().map(|panel| panel.start).chain([stop]).collect();
        Some(Self { sign, reach, edges, beyond, total, power })
    }

    /// A point of a mode that the integral has left out, if this tail has come upon one.
    pub(super) fn missed_mode(&self, f: &dyn Fn(f64) -> f64, integral: &Integral) -> Option<f64> {
        let mass = |i: usize| self.beyond[i] - self.beyond[i + 1];
        let is_left_out =
            |i: usize| integral.tail(f, self.sign > 0.0, self.sign * self.edges[i]) < 0.5 * mass(i);
        (0..self.edges.len() - 1)
            .filter(|&i| mass(i) > 1e-12 && is_left_out(i))
            .max_by(|&a, &b| mass(a).total_cmp(&mass(b)))
            .map(|i| self.sign * self.edges[i].midpoint(self.edges[i + 1]))
    }

    /// The probability beyond `x`.
    pub(super) fn tail(&self, f: &dyn Fn(f64) -> f64, x: f64) -> f64 {
        let y = self.sign * x;
        match self.edges.partition_point(|&edge| edge <= y) {
            0 => self.beyond[0],
            next if next == self.edges.len() => self.power.map_or(0.0, |power| power.beyond(y)),
            next => self.tail_before(next, f, y),
        }
    }

    fn tail_before(&self, next: usize, f: &dyn Fn(f64) -> f64, y: f64) -> f64 {
        let part = lobatto(&|y| f(self.sign * y), y, self.edges[next]) / self.total;
        hold(self.beyond[next] + part, self.beyond[next], self.beyond[next - 1])
    }

    /// The point with the probability `p` beyond it. It is infinite if it is past the floats.
    pub(super) fn solve(&self, f: &dyn Fn(f64) -> f64, p: f64) -> f64 {
        let y = match (self.beyond.partition_point(|&beyond| beyond > p), self.power) {
            (0, _) => self.edges[0],
            (next, Some(power)) if next == self.edges.len() => power.solve(p),
            (next, _) => {
                least(self.edges[next - 1], self.edges[next], |y| self.tail_before(next, f, y) <= p)
            }
        };
        self.sign * y + 0.0
    }
}

/// The last point, as far as the `probes` show, at which the density `g` has this `height`.
fn last_point_with(height: f64, g: &dyn Fn(f64) -> f64, probes: &[(f64, f64)]) -> Option<f64> {
    let last = probes.iter().rposition(|probe| probe.1 >= height)?;
    Some(probes.get(last + 1).map_or(probes[last].0, |next| {
        least(probes[last].0, next.0, |y| !(g(y) >= height)).next_down()
    }))
}

/// The last point at which the density `g` has all its digits, if its tail ends there only because
/// the floats do. `overflows` says that the formula gives NaN or ∞ further out.
fn last_sound_point(
    g: &dyn Fn(f64) -> f64,
    probes: &[(f64, f64)],
    end: f64,
    overflows: bool,
) -> Option<f64> {
    let point = last_point_with(FLOOR, g, probes)?;
    let height = g(point);
    if height < 2.0 * FLOOR {
        return Some(point);
    }
    // A part of the formula has left the range, and may have been subnormal on the way.
    let has_failed = overflows || end.is_infinite() && point > 1e30;
    probes.iter().rfind(|probe| has_failed && probe.1 >= 1e17 * height).map(|probe| probe.0)
}

/// The panels over `mesh`, in order, each to its own relative accuracy.
fn integrate(g: &dyn Fn(f64) -> f64, mesh: &[f64]) -> Vec<Panel> {
    let stands = |[left, right]: [Panel; 2], error: f64| {
        !(error > AGREEMENT * (left.value + right.value) + 1e-315)
    };
    // Next to a finite end, where the probes crowd, a smooth density needs none of them.
    let (halves, error) = Panel::new(g, mesh[0], mesh[mesh.len() - 1]).split(g);
    if error.is_finite() && stands(halves, 1e4 * error) {
        return halves.into();
    }
    let (mut panels, mut pending) = (Vec::new(), Vec::new());
    for cell in mesh.windows(2) {
        pending.push((Panel::new(g, cell[0], cell[1]), HALVINGS));
        while let Some((panel, spare)) = pending.pop() {
            let (halves, error) = panel.split(g);
            if spare == 0 || stands(halves, error) {
                panels.extend(halves);
            } else {
                pending.extend([(halves[1], spare - 1), (halves[0], spare - 1)]);
            }
        }
    }
    panels
}
