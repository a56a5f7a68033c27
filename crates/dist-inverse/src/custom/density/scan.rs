//! Where the mass of a density lies, found without a hint of its place or its scale.
//!
//! The density is probed at distances of every order of magnitude from each anchor: the ends of the
//! domain, the break points and 0. The probes that matter become the first mesh of the quadrature.

use super::poles::Pole;
use super::{NAME, bad_density};
use alloc::vec::Vec;
use dist_core::{ParameterError, check};

/// A part of the integral that is left out.
pub(super) const NEGLIGIBLE: f64 = 1e-32;

/// Distances grow by a factor 2, but by finer steps within this range.
const USUAL: core::ops::Range<f64> = 1e-3..1e9;

/// Probes for each factor 2 in the usual range: at first, and if those all find 0.
const FINENESS: [u32; 2] = [8, 512];

/// Around more anchors than this, the fine probes would take too long.
const FEW_ANCHORS: usize = 16;

pub(super) struct Scan {
    /// Each point with the density there. That is 0 where the closure's value is excused.
    probes: Vec<(f64, f64)>,
    /// In increasing order, from one end of the domain to the other.
    pub(super) anchors: Vec<f64>,
    /// The open intervals in which the closure may give NaN or ∞.
    excused: Vec<(f64, f64)>,
    /// A rough value of the integral.
    pub(super) estimate: f64,
    /// The last probes before each pole, and before the largest floats, each with a bound on the
    /// integral beyond it.
    unresolved: Vec<[(f64, f64); 2]>,
}

impl Scan {
    /// Probes around `anchors`, which include the ends of the domain; if `fine`, finely at once.
    pub(super) fn new(
        density: &dyn Fn(f64) -> f64,
        anchors: &[f64],
        fine: bool,
    ) -> Result<Self, ParameterError> {
        // Adding 0 turns −0 into 0.
        let mut anchors: Vec<_> = anchors.iter().map(|x| x + 0.0).collect();
        anchors.sort_by(f64::total_cmp);
        anchors.dedup();
        let mut probes = Vec::new();
        for &fineness in &FINENESS[usize::from(fine && anchors.len() <= FEW_ANCHORS)..] {
            probes = points(&anchors, fineness).into_iter().map(|x| (x, density(x))).collect();
            if probes.iter().any(|&(_, f)| f != 0.0) || anchors.len() > FEW_ANCHORS {
                break;
            }
        }
        if let Some(&(x, f)) = probes.iter().find(|probe| probe.1 < 0.0) {
            return Err(bad_density(x, f));
        }
        let mut scan =
            Self { probes, anchors, excused: Vec::new(), estimate: 0.0, unresolved: Vec::new() };
        scan.estimate = (0..scan.probes.len()).map(|i| scan.weight(i)).sum();
        scan.excuse_failures()?;
        let rule = "positive: if its mass is in a narrow place, pass that as a break point";
        check::that(scan.estimate > 0.0, NAME, "the integral of the density", scan.estimate, rule)?;

        // A tail that still weighs something this far out ends only because a float overflows.
        let positive = || (0..scan.probes.len()).filter(|&i| scan.probes[i].1 > 0.0);
        let ends = [
            (scan.anchors[0], positive().next()),
            (scan.anchors[scan.anchors.len() - 1], positive().next_back()),
        ];
        for (end, last) in ends {
            if let Some(i) =
                last.filter(|&i| end.is_infinite() && scan.probes[i].0 * end.signum() > 1e30)
            {
                scan.unresolved.push([(scan.probes[i].0, 100.0 * scan.weight(i)), (end, 0.0)]);
            }
        }
        Ok(scan)
    }

    /// The share of probe `i` in the trapezium rule.
    fn weight(&self, i: usize) -> f64 {
        let (before, after) = (i.saturating_sub(1), (i + 1).min(self.probes.len() - 1));
        let f = self.probes[i].1;
        if f.is_finite() {
            f * (0.5 * self.probes[after].0 - 0.5 * self.probes[before].0)
        } else {
            0.0
        }
    }

    /// Formulas give NaN or ∞ at a pole, very near one (0/0), or far out in a tail that has long
    /// vanished (∞·0). Those stretches count as 0, and any other is an error.
    fn excuse_failures(&mut self) -> Result<(), ParameterError> {
        let len = self.probes.len();
        let heaviest = (0..len).max_by(|&a, &b| self.weight(a).total_cmp(&self.weight(b)));
        let centre = self.probes[heaviest.unwrap_or(0)].0;
        let mut end = 0;
        while let Some(start) = (end..len).find(|&i| !self.probes[i].1.is_finite()) {
            end = (start..len).find(|&i| self.probes[i].1.is_finite()).unwrap_or(len);
            let (left, right) = (start.checked_sub(1), (end < len).then_some(end));
            let low = left.map_or(f64::NEG_INFINITY, |i| self.probes[i].0);
            let high = right.map_or(f64::INFINITY, |i| self.probes[i].0);
            let (first, last) = (self.probes[start].0, self.probes[end - 1].0);
            let mut neighbours = left.into_iter().chain(right);

            let anchor = self.anchors.iter().find(|&&x| x.is_finite() && low <= x && x <= high);
            let is_excused = match anchor {
                _ if end - start == len => false,
                Some(&anchor) => {
                    // Next to a pole x⁻ᵃ, what is missed is 1/(1 − a) times x·f(x).
                    let missed = |(x, f): (f64, f64)| (x, 30.0 * f * (x - anchor).abs());
                    let side =
                        |i: Option<usize>| i.map_or((anchor, 0.0), |i| missed(self.probes[i]));
                    self.unresolved.push([side(left), side(right)]);
                    (first - anchor).abs().max((last - anchor).abs())
                        <= 1e-9 * (centre - anchor).abs()
                }
                None => {
                    (start == 0 || end == len)
                        && neighbours.all(|i| self.weight(i) <= 1e-100 * self.estimate)
                }
            };
            if !is_excused {
                let distance = |probe: &&(f64, f64)| (probe.0 - centre).abs();
                let nearest = self.probes[start..end]
                    .iter()
                    .min_by(|a, b| distance(a).total_cmp(&distance(b)));
                let &(x, f) = nearest.unwrap_or(&self.probes[start]);
                return Err(bad_density(x, f));
            }
            self.excused.push((low, high));
            self.probes[start..end].iter_mut().for_each(|probe| probe.1 = 0.0);
        }
        Ok(())
    }

    pub(super) fn excuses(&self, x: f64) -> bool {
        self.excused.iter().any(|&(low, high)| low < x && x < high)
    }

    /// A bound on the integral beyond the largest floats, and next to any poles but these.
    pub(super) fn unresolved(&self, poles: &[Pole]) -> f64 {
        let left_over =
            |(x, bound)| if poles.iter().any(|pole| pole.contains(x)) { 0.0 } else { bound };
        self.unresolved.iter().fold(0.0, |sum, &[a, b]| sum + (left_over(a) + left_over(b)))
    }

    /// The probes toward the `upper` end or the lower, and that end. The lower side is mirrored.
    pub(super) fn outward(&self, upper: bool) -> (Vec<(f64, f64)>, f64) {
        if upper {
            (self.probes.clone(), self.anchors[self.anchors.len() - 1])
        } else {
            (self.probes.iter().rev().map(|&(x, f)| (-x, f)).collect(), -self.anchors[0])
        }
    }

    /// The anchors, and the probes on and beside those that are peaks or weigh more than a
    /// negligible part of `total`. The stretch of each of the `poles` is one cell.
    pub(super) fn mesh(&self, total: f64, poles: &[Pole]) -> Vec<f64> {
        let f = |i: usize| self.probes.get(i).map_or(0.0, |probe| probe.1);
        let matters: Vec<_> = (0..self.probes.len())
            .map(|i| {
                let (before, after) = (f(i.wrapping_sub(1)), f(i + 1));
                // A peak that the probes see only from afar may yet be high.
                self.weight(i) > NEGLIGIBLE * total || f(i) > 1.01 * before.max(after)
            })
            .collect();
        let is_kept = |i: usize| {
            matters[i.saturating_sub(1)..matters.len().min(i + 2)].contains(&true)
                || self.anchors.binary_search_by(|x| x.total_cmp(&self.probes[i].0)).is_ok()
        };
        let kept = (0..self.probes.len()).filter(|&i| is_kept(i)).map(|i| self.probes[i].0);
        let mut mesh: Vec<_> = (kept.filter(|&x| !poles.iter().any(|pole| pole.contains(x))))
            .chain(poles.iter().flat_map(|pole| <[f64; 2]>::from(pole.ends())))
            .collect();
        mesh.sort_by(f64::total_cmp);
        mesh.dedup();
        mesh
    }
}

/// The points to probe, in increasing order.
fn points(anchors: &[f64], fineness: u32) -> Vec<f64> {
    let fine_step = special_fns::scalar::pow(2.0, 1.0 / f64::from(fineness));
    let mut points = Vec::new();
    for gap in anchors.windows(2) {
        let (low, high) = (gap[0], gap[1]);
        let reach = (0.5 * (high - low)).min(1e305);
        for (anchor, toward) in
            [(low, 1.0), (high, -1.0)].into_iter().filter(|end| end.0.is_finite())
        {
            let mut distance = (0.5 * f64::EPSILON * anchor.abs()).max(1e-305);
            points.push(anchor);
            while distance < reach {
                points.push(anchor + toward * distance);
                distance *= if USUAL.contains(&distance) { fine_step } else { 2.0 };
            }
        }
        if (high - low).is_finite() {
            let count = 32 * fineness;
            points
                .extend((1..count).map(|i| low + (high - low) * (f64::from(i) / f64::from(count))));
        }
    }
    points.retain(|x| x.is_finite());
    // The merge sort finds the runs that are already in order.
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}
