//! The one-sample test against a law with jumps.
//!
//! The data are F⁻(U) for uniform U, so the statistic is that of uniform points, looked at only at
//! the times that F takes as values.

use super::crossing::{self, Gate};
use super::{Alternative, finite, with_floor};
use crate::Method;
use crate::input::Checked;
use crate::rank::{ends, first_where};
use dist_core::{Cdf, ParameterError, Point};

/// Statistics this close count as equal, since equal ones may differ by the rounding of the CDF.
const SLACK: f64 = 1e-12;

/// The most gates, and the most multiplications, for an exact p-value.
const MAX_GATES: usize = 50_000;
const MAX_WORK: f64 = 2e9;

pub(super) fn statistic<X: Point, L: Cdf<X> + ?Sized>(
    law: &Checked<'_, X, L>,
    alternative: Alternative,
) -> Result<f64, ParameterError> {
    let sorted = law.sorted()?;
    let n = sorted.len() as f64;
    let (mut count, mut largest) = (0, 0.0_f64);
    for ties in sorted.chunk_by(|a, b| a == b) {
        let before = ties[0].previous().map_or(Ok(0.0), |x| law.cdf(x))?;
        let under = before - count as f64 / n;
        count += ties.len();
        largest = largest.max(alternative.pick(count as f64 / n - law.cdf(ties[0])?, under));
    }
    Ok(largest)
}

pub(super) fn p_value<X: Point, L: Cdf<X> + ?Sized>(
    law: &Checked<'_, X, L>,
    statistic: f64,
    alternative: Alternative,
) -> Result<(f64, Method), ParameterError> {
    let (size, d) = (law.data.len() as u64, statistic - SLACK);
    let (bound, _) = finite::p_value(size, d, alternative);
    if d <= 0.0 || bound == 0.0 {
        return Ok((bound, Method::Exact));
    }
    let exact = gates(law, d, alternative)?.and_then(|gates| {
        with_floor(|floor| {
            let is_cheap = crossing::work(size, &gates, floor) <= MAX_WORK;
            is_cheap.then(|| crossing::probability(size, &gates, floor))
        })
    });
    Ok(exact.map_or((bound, Method::Conservative), |p_value| (p_value, Method::Exact)))
}

/// The gates that keep the statistic below `d`, unless there are too many.
///
/// Along a run of points that allow the same counts, only the first and the last matter.
fn gates<X: Point, L: Cdf<X> + ?Sized>(
    law: &Checked<'_, X, L>,
    d: f64,
    alternative: Alternative,
) -> Result<Option<Vec<Gate>>, ParameterError> {
    let size = law.data.len() as u64;
    let n = size as f64;
    let allowed = |time: f64| {
        let least = (n * (time - d) + 1.0) as u64;
        let most = ((n * (time + d)).ceil() as u64 - 1).min(size);
        match alternative {
            Alternative::TwoSided => (least, most),
            Alternative::Greater => (0, most),
            Alternative::Less => (least, size),
        }
    };
    let (mut gates, (mut start, end)) = (Vec::new(), ends::<X>());
    while gates.len() < MAX_GATES {
        let at = law.split(start)?;
        let (least, most) = allowed(at.below);
        gates.push(Gate { at, least, most });
        let differs = |x| Ok(allowed(law.cdf(x)?) != (least, most));
        let next = first_where(start, end, differs)?;
        if !differs(next)? {
            return Ok(Some(gates));
        }
        if let Some(last) = next.previous().filter(|&last| last > start) {
            gates.push(Gate { at: law.split(last)?, least, most });
        }
        start = next;
    }
    Ok(None)
}
