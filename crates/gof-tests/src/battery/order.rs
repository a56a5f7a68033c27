//! Tests of the order in which values come.
//!
//! A run or gap that reaches the last cell ends there. So the observations are independent, and
//! even a stuck generator yields some.

use super::score::{CELL_COUNT, Score};
use super::to_uniform;
use super::uniformity::cell_bits;

fn factorial(n: usize) -> usize {
    (1..=n).product()
}

/// Counts stretches by their length, which is at least `shortest`, and at least k with probability
/// `at_least(k)`. About `expected` will be seen. `lengthens(previous, value, length)` says whether
/// one goes on.
fn stretches(
    values: &[u32],
    shortest: usize,
    expected: f64,
    at_least: impl Fn(usize) -> f64,
    lengthens: impl Fn(u32, u32, usize) -> bool,
) -> Score {
    let is_thick = |&length: &usize| {
        let (this, longer) = (at_least(length) - at_least(length + 1), at_least(length + 1));
        expected * this.min(longer) >= CELL_COUNT as f64
    };
    let longest = shortest + (shortest..).take_while(is_thick).count().max(2);
    let mut counts = vec![0; longest + 1];
    let (mut previous, mut length) = (0, 0);
    for &value in values {
        // No branch depends on the values.
        let goes_on = lengthens(previous, value, length);
        length += usize::from(goes_on);
        let ends = !goes_on | (length == longest);
        counts[length] += u64::from(ends);
        (previous, length) = (value, length * usize::from(!ends));
    }
    Score::cells(&counts[shortest..], |cell| match shortest + cell {
        length if length == longest => at_least(length),
        length => at_least(length) - at_least(length + 1),
    })
}

pub(super) fn runs(values: &[u32]) -> Score {
    // With the skipped value, a run takes e values on average.
    let expected = values.len() as f64 / std::f64::consts::E;
    let at_least = |length| (1..=length).fold(1.0, |p, k| p / k as f64);
    let rises = |previous, value, length| (length == 0) | (value > previous);
    stretches(values, 1, expected, at_least, rises)
}

pub(super) fn gaps(values: &[u32]) -> Score {
    let at_least = |length| special_fns::scalar::pow(0.875, length as f64);
    stretches(values, 0, values.len() as f64 / 8.0, at_least, |_, value, _| value >= 1 << 29)
}

pub(super) fn permutations(values: &[u32]) -> Score {
    let fills = |size: &usize| values.len() / size >= CELL_COUNT * factorial(*size);
    let size = (4..=8).rfind(fills).unwrap_or(3);
    // The Lehmer code: each digit counts the earlier values that are greater.
    let code = |tuple: &[u32]| {
        let digit = |end: usize| tuple[..end].iter().filter(|&&value| value > tuple[end]).count();
        (1..size).fold(0, |code, end| code * (end + 1) + digit(end))
    };
    Score::equal_cells(factorial(size), values.chunks_exact(size).map(code))
}

pub(super) fn maximum(values: &[u32]) -> Score {
    let tuples = values.as_chunks::<8>().0;
    // The cells stay far wider than the steps of a 24-bit uniform.
    let cells = 1 << cell_bits(tuples.len()).min(12);
    let cell = |tuple: &[u32; 8]| {
        // The 8th power of the greatest is uniform.
        let greatest = to_uniform(tuple.iter().copied().fold(0, u32::max));
        ((0..3).fold(greatest, |power, _| power * power) * cells as f64) as usize
    };
    Score::equal_cells(cells, tuples.iter().map(cell))
}
