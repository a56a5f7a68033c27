//! A box, as limits on each of some independent normal variables given those before it.

use super::interval::Interval;
use crate::linear::dot;

/// A coordinate with less of its variance left than this is a function of those before it.
const DEPENDENT: f64 = 1e-13;

/// `low` ≤ the step's variable + `slopes` · the earlier ones ≤ `high`.
pub(super) struct Limit {
    pub(super) slopes: Vec<f64>,
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) width: f64,
}

/// A coordinate of the box, in standard deviations from its mean.
pub(super) struct Side {
    pub(super) index: usize,
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) width: f64,
}

struct Pending {
    side: Side,
    /// Its row of Cholesky's factor so far.
    row: Vec<f64>,
    variance: f64,
    /// Its mean, if the earlier variables are at theirs.
    mean: f64,
}

impl Pending {
    fn interval(&self, stretch: f64) -> Interval {
        let (Side { low, high, width, .. }, sd) = (&self.side, self.variance.sqrt());
        let standard = |end: f64| (stretch * end - self.mean) / sd;
        Interval::new(standard(*low), standard(*high), stretch * width / sd)
    }

    fn limit(self, own: f64) -> Limit {
        let (a, b) = (self.side.low / own, self.side.high / own);
        let slopes = self.row.iter().map(|entry| entry / own).collect();
        Limit { slopes, low: a.min(b), high: a.max(b), width: self.side.width / own.abs() }
    }
}

/// The limits of each variable. It has several only if the correlation is singular.
///
/// The least likely side comes next, at the ends times `stretch` (Gibson, Glasbey and Elston, 1994),
/// which leaves the later ones little variance.
pub(super) fn steps(
    sides: Vec<Side>,
    correlation: impl Fn(usize, usize) -> f64,
    stretch: f64,
) -> Vec<Vec<Limit>> {
    let begin = |side| Pending { side, row: Vec::new(), variance: 1.0, mean: 0.0 };
    let (mut pending, mut steps) = (sides.into_iter().map(begin).collect::<Vec<_>>(), Vec::new());
    loop {
        let intervals = pending.iter().map(|own| own.interval(stretch)).enumerate();
        let Some((next, interval)) = intervals.min_by(|a, b| a.1.ln_mass.total_cmp(&b.1.ln_mass))
        else {
            return steps;
        };
        let pivot = pending.remove(next);
        let (sd, mut limits) = (pivot.variance.sqrt(), Vec::new());
        for mut other in std::mem::take(&mut pending) {
            let shared = correlation(pivot.side.index, other.side.index);
            let entry = (shared - dot(&pivot.row, &other.row)) / sd;
            other.variance -= entry * entry;
            if other.variance <= DEPENDENT {
                limits.push(other.limit(entry));
            } else {
                other.mean += entry * interval.mean;
                other.row.push(entry);
                pending.push(other);
            }
        }
        limits.insert(0, pivot.limit(sd));
        steps.push(limits);
    }
}
