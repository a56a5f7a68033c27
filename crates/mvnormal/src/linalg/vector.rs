//! Sums over vectors.

use prng::simd::{vectorize, vectorize_into};

/// The partial sums of a dot product. Part of the algorithm: another count gives other values.
const PARTIAL_SUMS: usize = 16;

/// Σ `term(a[i], b[i])`: interleaved partial sums over whole groups, then the rest in order.
#[inline(always)]
pub(super) fn sum_of(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let (a_groups, a_rest) = a.as_chunks::<PARTIAL_SUMS>();
    let (b_groups, b_rest) = b[..a.len()].as_chunks::<PARTIAL_SUMS>();
    let mut total = 0.0;
    if !a_groups.is_empty() {
        let mut sums = [0.0; PARTIAL_SUMS];
        vectorize_into(
            a_groups,
            &mut sums,
            #[inline(always)]
            |a_groups, sums| {
                for (a, b) in a_groups.iter().zip(b_groups) {
                    for i in 0..PARTIAL_SUMS {
                        sums[i] += term(a[i], b[i]);
                    }
                }
            },
        );
        for half in [8, 4, 2, 1] {
            for i in 0..half {
                sums[i] += sums[i + half];
            }
        }
        total = sums[0];
    }
    a_rest.iter().zip(b_rest).fold(total, |total, (&a, &b)| total + term(a, b))
}

/// The dot product of `a` with the start of `b`.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum_of(a, b, |a, b| a * b)
}

/// Adds `factor` times `x` to `sum`.
pub(crate) fn add_scaled(sum: &mut [f64], factor: f64, x: &[f64]) {
    vectorize_into(
        x,
        sum,
        #[inline(always)]
        |x, sum| sum.iter_mut().zip(x).for_each(|(sum, x)| *sum += factor * x),
    );
}

/// The largest magnitude in a vector without NaN.
pub(crate) fn largest(x: &[f64]) -> f64 {
    // Magnitudes are ordered as their bits are, and a maximum of integers runs on vectors.
    f64::from_bits(vectorize(
        #[inline(always)]
        || x.iter().fold(0, |most, x| most.max(x.abs().to_bits())),
    ))
}

/// A power of two that brings `x` ≥ 0 near 1. Scaling by it, and back, is exact.
pub(crate) fn unit_scale(x: f64) -> f64 {
    let exponent = (x.to_bits() >> 52).clamp(1, 2045);
    f64::from_bits((2046 - exponent) << 52)
}

/// The Euclidean norm, even where the squares overflow or underflow.
pub(crate) fn norm(x: &[f64]) -> f64 {
    let squares = dot(x, x);
    if (1e-250..1e250).contains(&squares) {
        return squares.sqrt();
    }
    let scale = unit_scale(largest(x));
    sum_of(x, x, |x, _| (x * scale) * (x * scale)).sqrt() / scale
}
