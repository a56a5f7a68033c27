//! The laws of the quadratic statistics at a finite size.
//!
//! A table gives the quantiles at eleven sizes, the limit among them. They are smooth in 1/n, so
//! interpolation gives them at any size, and then maps a statistic to the point with the same tail
//! under the limit law. The table ends at a tail of 1e-6.

use super::limit;
use super::quantiles::{self, COLUMNS, SIZES, Table};
use crate::Method;

/// P(A² ≥ `x`) for `n` ≥ 2 points.
pub(super) fn anderson_darling(n: f64, x: f64) -> (f64, Method) {
    let (limit, table) = (&limit::ANDERSON_DARLING, &quantiles::ANDERSON_DARLING);
    let quantiles = at_size(table, n);
    let end = quantiles[COLUMNS - 1];
    let mut p_value = limit.sf(interpolate(&quantiles, &table[0], x.min(end)));
    if x > end {
        // Past 750 the tail has underflowed.
        let shape = |x: f64| limit.sf(x) * far_tail_ratio(x.min(750.0) / n);
        p_value = p_value / shape(end) * shape(x);
    }
    (p_value, Method::Asymptotic)
}

/// P(W² ≥ `x`) for `n` ≥ 2 points. The map to the limit law is convex, so the straight line that
/// continues it beyond the table overstates the tail.
pub(super) fn cramer_von_mises(n: f64, x: f64) -> (f64, Method) {
    let table = &quantiles::CRAMER_VON_MISES;
    let quantiles = at_size(table, n);
    let p_value = limit::CRAMER_VON_MISES.sf(interpolate(&quantiles, &table[0], x));
    (p_value, if x > quantiles[COLUMNS - 1] { Method::Conservative } else { Method::Asymptotic })
}

fn at_size(table: &Table, n: f64) -> [f64; COLUMNS] {
    let reciprocals = SIZES.map(f64::recip);
    std::array::from_fn(|column| {
        interpolate(&reciprocals, &table.each_ref().map(|row| row[column]), n.recip())
    })
}

/// The far tail of A² over that of its limit law, where A² = n·`a`.
///
/// Under the weight exp(A²), the law of the sample's logits is the same at any shift μ. A shift
/// gives A² ≈ n·h(μ), with h(μ) = μ coth(μ/2) − 2. So the tail is exp(−A²) / h′(μ), up to a factor,
/// and the limit law has the same with h(μ) = μ²/6.
fn far_tail_ratio(a: f64) -> f64 {
    if a < 1e-3 {
        return 1.0 + 0.15 * a;
    }
    // Newton's method for h(μ) = a, from a start that is right for small and for large a.
    let (mut shift, mut slope) = ((a * (a + 6.0)).sqrt(), 1.0);
    for _ in 0..5 {
        let coth = special_fns::scalar::tanh(shift / 2.0).recip();
        slope = coth - shift / 2.0 * (coth * coth - 1.0);
        shift -= (shift * coth - 2.0 - a) / slope;
    }
    (2.0 * a / 3.0).sqrt() / slope
}

/// The shape-preserving cubic of Fritsch and Butland (1984) through points with increasing `xs`.
fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let last = xs.len() - 1;
    let width = |piece: usize| xs[piece + 1] - xs[piece];
    let secant = |piece: usize| (ys[piece + 1] - ys[piece]) / width(piece);
    let slope = |knot: usize| match knot {
        0 => secant(0),
        _ if knot == last => secant(last - 1),
        _ if secant(knot - 1) * secant(knot) <= 0.0 => 0.0,
        _ => {
            let (before, after) = (width(knot - 1), width(knot));
            let (left, right) = (before + 2.0 * after, 2.0 * before + after);
            (left + right) / (left / secant(knot - 1) + right / secant(knot))
        }
    };
    match xs.partition_point(|&knot| knot <= x) {
        0 => ys[0] + slope(0) * (x - xs[0]),
        end if end > last => ys[last] + slope(last) * (x - xs[last]),
        end => {
            let (start, chord) = (end - 1, secant(end - 1));
            let t = (x - xs[start]) / width(start);
            let bend = (1.0 - t) * ((1.0 - t) * (slope(start) - chord) - t * (slope(end) - chord));
            ys[start] + (x - xs[start]) * (chord + bend)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The accuracy that the documentation states, at points and sizes that the table lacks.
    #[test]
    fn p_values_have_their_stated_accuracy() {
        let table = include_str!("../../tests/reference/quadratic_laws.txt");
        for line in table.lines().skip(1) {
            let (name, numbers) = line.split_once(' ').unwrap();
            let numbers: Vec<f64> = numbers.split(' ').map(|word| word.parse().unwrap()).collect();
            let [n, x, expected] = numbers[..] else { panic!("{line}") };
            let n = if n == 0.0 { f64::INFINITY } else { n };
            let (found, method) =
                if name == "ad" { anderson_darling(n, x) } else { cramer_von_mises(n, x) };
            let absolute = if n < 4.0 {
                3e-3
            } else if n < 10.0 {
                5e-4
            } else {
                1e-4
            };
            let relative = if name == "cvm" && n < 10.0 { 0.1 } else { 0.02 };
            let is_bound = name == "cvm" && expected < 1e-6;
            assert_eq!(method == Method::Conservative, is_bound, "{line}");
            let holds = match is_bound {
                true => found > expected * (1.0 - 1e-9),
                false => (found - expected).abs() < f64::min(absolute, relative * expected),
            };
            assert!(holds, "{line}: {found}");
        }
    }
}
