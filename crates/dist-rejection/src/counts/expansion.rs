//! The count whose place in its law is that of a normal value z: the least k with F(k) ≥ Φ(z).
//!
//! It is the rounded value of a quartic in z, the expansion of Cornish and Fisher (1937) with
//! Sheppard's corrections for the lattice, unless that value lies within its own error of a half.
//! Then F itself decides. Giles (2016) inverts the Poisson law in this way.

use super::round;
use crate::tail::{Tail, least, reached};
use special_fns::{normal_cdf, sqrt};

/// The quartic of one law.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Expansion {
    /// An integer near the mean. The quartic is the distance from it.
    base: u64,
    coefficients: [f64; 5],
    /// 1/σ³, the order of the first term left out.
    error_scale: f64,
}

impl Expansion {
    /// For a law with the mean `base` + `excess`, whose third, fourth and fifth cumulants are
    /// `ratios` times its variance.
    #[inline(always)]
    pub(super) fn new(base: u64, excess: f64, variance: f64, ratios: [f64; 3]) -> Self {
        let [r3, r4, r5] = ratios;
        let (sd, second) = (sqrt(variance), 1.0 / variance);
        let first = sd * second;
        let (square, mixed) = (r3 * r3, r3 * r4);
        let cube = square * r3;
        let of = |numerator: f64, denominator: f64| numerator / denominator;
        let small = [
            of(1.0, 40.0) * r5 - of(1.0, 12.0) * mixed + of(17.0, 324.0) * cube
                - of(1.0, 72.0) * r3,
            of(5.0, 36.0) * square - of(1.0, 8.0) * r4 - of(1.0, 24.0),
            of(5.0, 24.0) * mixed - of(1.0, 20.0) * r5 - of(53.0, 324.0) * cube
                + of(1.0, 72.0) * r3,
            of(1.0, 24.0) * r4 - of(1.0, 18.0) * square,
            of(1.0, 120.0) * r5 - of(1.0, 24.0) * mixed + of(1.0, 27.0) * cube,
        ];
        let skew = of(1.0, 6.0) * r3;
        let coefficients = [
            (excess - skew) + second * small[0],
            sd + first * small[1],
            skew + second * small[2],
            first * small[3],
            second * small[4],
        ];
        Self { base, coefficients, error_scale: first * second }
    }

    #[cfg(test)]
    pub(super) fn base(&self) -> u64 {
        self.base
    }

    /// The quartic at `z`, and a bound on its error.
    ///
    /// Each law here is a sum of independent Bernoulli variables, so its cumulants are bounded by
    /// its variance and one bound serves all. Its constants are measured: the tests hold every step
    /// of a grid of laws to three quarters of it. They decide the speed, and no value.
    #[inline(always)]
    pub(super) fn at(&self, z: f64) -> (f64, f64) {
        let ([c0, c1, c2, c3, c4], square) = (self.coefficients, z * z);
        let x = (c0 + c1 * z) + square * ((c2 + c3 * z) + c4 * square);
        let scale = self.error_scale;
        (x, 0.05 * scale + (0.002 * scale * square) * (square * square))
    }

    /// The nearest count for `z`, and whether it is sure to be right.
    #[inline(always)]
    pub(super) fn attempt(&self, z: f64) -> (u64, bool) {
        let (x, error) = self.at(z);
        let (nearest, step) = round(x);
        (self.base.wrapping_add(step), (x - nearest).abs() + error < 0.5)
    }

    /// The count for any `z`, given the law's support and its `tail` within it.
    #[inline(always)]
    pub(super) fn settle(
        &self,
        z: f64,
        support: (u64, u64),
        tail: impl Fn(Tail, u64) -> f64,
    ) -> u64 {
        let (x, error) = self.at(z);
        let count =
            |x| self.base.saturating_add_signed(round(x).1 as i64).clamp(support.0, support.1);
        let range = if error < 0.5 { (count(x - error), count(x + error)) } else { support };
        let (upper, p) = (z > 0.0, normal_cdf(-z.abs()));
        least(range, Some(count(x)), |k| reached(upper, tail(Tail::plain(upper), k), p))
    }
}
