//! The CDF of a density, as a table of integrals over panels on which one rule is enough.

use super::poles::Pole;
use super::scan::NEGLIGIBLE;
use super::{NAME, ulp};
use crate::finite::running_shares;
use crate::math::{Sum, hold};
use crate::quadrature::{Panel, lobatto};
use crate::search::{Target, least};
use alloc::{vec, vec::Vec};
use dist_core::{ParameterError, check};

const MAX_PANELS: usize = 1 << 19;

/// A panel whose error no longer counts in the whole is halved up to this many times more, to
/// bring its own relative error down. That makes the tails accurate, yet gives up on noise.
const SPARE_HALVINGS: u32 = 4;

#[derive(Clone)]
pub(super) struct Integral {
    /// The ends of the panels.
    pub(super) edges: Vec<f64>,
    /// The probability below each edge.
    pub(super) below: Vec<f64>,
    /// The probability above each edge.
    above: Vec<f64>,
    /// The stretches on which the density is 0, in order.
    pub(super) gaps: Vec<(f64, f64)>,
    /// The stretches that are panels with a formula of their own.
    pub(super) poles: Vec<Pole>,
    pub(super) total: f64,
    /// A bound on the error of `total`.
    pub(super) error: f64,
}

impl Integral {
    /// Integrates over `mesh` to a relative `tolerance`, if the integral is at least near `estimate`.
    /// The stretch of each of the `poles` must be a cell of the mesh.
    pub(super) fn new(
        f: &dyn Fn(f64) -> f64,
        mesh: &[f64],
        poles: &[Pole],
        estimate: f64,
        tolerance: f64,
    ) -> Result<Self, ParameterError> {
        let (mut panels, mut total_error) = (Vec::new(), 0.0);
        for cell in mesh.windows(2) {
            if let Some(pole) = poles.iter().find(|pole| pole.ends() == (cell[0], cell[1])) {
                panels.push(Panel { start: cell[0], end: cell[1], value: pole.mass });
                total_error += pole.error;
                continue;
            }
            let mut pending = vec![(Panel::new(f, cell[0], cell[1]), SPARE_HALVINGS)];
            while let Some((panel, spare)) = pending.pop() {
                let (halves, error) = panel.split(f);
                let value = halves[0].value + halves[1].value;
                let is_small = error <= tolerance * estimate / 32.0;
                if !(error > tolerance * value)
                    || is_small && (spare == 0 || error <= 1e-7 * value + NEGLIGIBLE * estimate)
                    || error <= rounding(f, halves)
                {
                    panels.extend(halves.into_iter().filter(|half| half.start < half.end));
                    total_error += error;
                } else {
                    pending.extend(
                        [halves[1], halves[0]].map(|half| (half, spare - u32::from(is_small))),
                    );
                }
                let rule = "within the limit: the density is too rough, or not integrable";
                check::that(
                    panels.len() <= MAX_PANELS,
                    NAME,
                    "the number of panels",
                    panels.len(),
                    rule,
                )
                .map_err(|error| error.with_limit(MAX_PANELS))?;
            }
        }

        let values = || panels.iter().map(|panel| panel.value);
        let total = Sum::of(values());
        check::within(NAME, "the integral of the density", total, 1e-300, 1e300)?;
        let mut above: Vec<_> = running_shares(values().rev(), total).chain([1.0]).collect();
        above.reverse();
        Ok(Self {
            edges: panels.iter().map(|panel| panel.start).chain(mesh.last().copied()).collect(),
            below: running_shares(values(), total).chain([1.0]).collect(),
            above,
            gaps: (panels.chunk_by(|a, b| a.value == 0.0 && b.value == 0.0))
                .filter(|run| run[0].value == 0.0)
                .map(|run| (run[0].start, run[run.len() - 1].end))
                .collect(),
            poles: poles.to_vec(),
            total,
            error: total_error,
        })
    }

    /// The probability above `x` if `upper`, or else below it.
    pub(super) fn tail(&self, f: &dyn Fn(f64) -> f64, upper: bool, x: f64) -> f64 {
        match self.edges.partition_point(|&edge| edge <= x) {
            _ if x.is_nan() => x,
            0 => f64::from(upper),
            count if count == self.edges.len() => f64::from(!upper),
            count => self.tail_in(count - 1, f, upper, x),
        }
    }

    fn tail_in(&self, panel: usize, f: &dyn Fn(f64) -> f64, upper: bool, x: f64) -> f64 {
        let (start, end) = (self.edges[panel], self.edges[panel + 1]);
        let part = match self.poles.iter().find(|pole| pole.ends() == (start, end)) {
            Some(pole) => pole.part(upper, x),
            None if upper => lobatto(f, x, end),
            None => lobatto(f, start, x),
        };
        let (least, most) = if upper {
            (self.above[panel + 1], self.above[panel])
        } else {
            (self.below[panel], self.below[panel + 1])
        };
        hold(least + part / self.total, least, most)
    }

    /// The outermost edge of the `upper` tail or the lower that has at least `p` beyond it.
    pub(super) fn last_edge_with(&self, upper: bool, p: f64) -> f64 {
        self.edges[if upper {
            self.above.partition_point(|&above| above >= p) - 1
        } else {
            self.below.partition_point(|&below| below < p)
        }]
    }

    /// The least point whose tail has come to a `target` within (0, 1).
    pub(super) fn solve(&self, f: &dyn Fn(f64) -> f64, target: Target) -> f64 {
        let end = match target {
            Target::Cdf(p) => self.below.partition_point(|&below| below < p),
            Target::Sf(q) => self.above.partition_point(|&above| above > q),
        };
        least(self.edges[end - 1], self.edges[end], |x| match target {
            Target::Cdf(p) => self.tail_in(end - 1, f, false, x) >= p,
            Target::Sf(q) => self.tail_in(end - 1, f, true, x) <= q,
        })
    }
}

/// The error that the rounding of the nodes leaves, which no halving removes. It is infinite where
/// the floats have run out.
fn rounding(f: &dyn Fn(f64) -> f64, [left, right]: [Panel; 2]) -> f64 {
    if left.start == left.end || right.start == right.end {
        return f64::INFINITY;
    }
    let middle = f(left.end);
    ulp(left.start, right.end) * ((f(left.start) - middle).abs() + (f(right.end) - middle).abs())
}
