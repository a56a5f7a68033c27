//! Finds that a linear function of several outputs has one value in all but a few samples.
//!
//! No summary holds the function's values. But outputs that nearly cancel rise and fall together, so
//! their extreme values of equal rank come from the same samples, and give the function there. If it
//! is the same at nearly all of those, its variance must come from elsewhere, and the moments bound
//! from how few samples.

use super::extremes::Extremes;
use crate::warning::FEW;

/// The bounds count about ¾ of the departures if their sizes are uniform, and ½ if exponential.
const FEWEST: f64 = 0.6 * FEW as f64;

/// The samples in which a function departs from its common value.
pub(super) struct Few {
    /// About how many there are.
    pub(super) count: u64,
    /// Whether the common value is zero.
    pub(super) from_zero: bool,
}

/// Whether a few of these `points` could make up this share of the variance of the outputs. If they
/// were any larger, the outputs would warn for themselves.
pub(super) fn could_be_few(share: f64, points: u64) -> bool {
    points >= 2 * FEW && share * (points as f64) < FEW as f64
}

/// The range of an output without its few most extreme values, unless that is empty.
pub(super) fn width(Extremes { upper, lower }: &Extremes) -> Option<f64> {
    Some(upper.get(FEW as usize - 1)? + lower.get(FEW as usize - 1)?).filter(|&width| width > 0.0)
}

/// Each part is an output's extremes, its coefficient, and whether it falls as the first one rises.
/// The function has this mean and standard error on so many `points`.
pub(super) fn few(
    parts: &[(Extremes, f64, bool)],
    (mean, error): (f64, f64),
    points: u64,
) -> Option<Few> {
    let len = parts.iter().map(|part| part.0.upper.len()).min()?.min((points / 2) as usize);
    if len < FEW as usize {
        return None;
    }
    let (mut values, mut size, mut reach) = (vec![0.0; 2 * len], 0.0, 0.0);
    for (Extremes { upper, lower }, coefficient, is_opposed) in parts {
        let (first, second) = values.split_at_mut(len);
        let (high, low) = if *is_opposed { (second, first) } else { (first, second) };
        high.iter_mut().zip(upper).for_each(|(sum, x)| *sum += coefficient * x);
        low.iter_mut().zip(lower).for_each(|(sum, x)| *sum -= coefficient * x);
        size += coefficient.abs() * upper[0].max(lower[0]);
        reach += coefficient.abs() * (upper[0] + lower[0]) / 2.0;
    }
    let (common, rounding) = (*values.select_nth_unstable_by(len, f64::total_cmp).1, 1e-12 * size);
    let seen = values.iter().filter(|&x| (x - common).abs() > rounding).count() as f64;

    // With departures d, their count is at least (Σd)²/Σd², and at least Σd²/max d².
    let bounds = [(mean - common) / error, error * points as f64 / reach];
    let count = bounds.into_iter().fold(seen, |count, root| count.max(root * root));
    (count < FEWEST)
        .then(|| Few { count: (count.round() as u64).max(1), from_zero: common.abs() <= rounding })
}
