//! The laws of the quadratic statistics at a finite size.
//!
//! A table gives the quantiles at eleven sizes, the limit among them. They are smooth in 1/n, so
//! interpolation gives them at any size, and then maps a statistic to the point with the same tail
//! under the limit law. Beyond the table that map goes on as a straight line.

use super::limit::Limit;
use super::quantiles::{SIZES, Table};

/// P(Q ≥ `x`) for `n` ≥ 2 points.
pub(super) fn sf(limit: &Limit, table: &Table, n: f64, x: f64) -> f64 {
    let reciprocals = SIZES.map(f64::recip);
    let mut quantiles = table[0];
    for (column, quantile) in quantiles.iter_mut().enumerate() {
        let by_size: [f64; SIZES.len()] = std::array::from_fn(|row| table[row][column]);
        *quantile = interpolate(&reciprocals, &by_size, n.recip());
    }
    limit.sf(interpolate(&quantiles, &table[0], x))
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
