//! A point in standard units, and small helpers that the laws share.
//!
//! What is marked `#[inline(always)]` is branch-free, so a loop over the normal density or
//! distribution function, as in importance sampling or a test of fit, runs on vector instructions.

use special_fns::{exp, ln_1p, normal_ln_pdf, normal_ln_sf, normal_pdf, normal_sf};

const SQRT_2_PI: f64 = 2.5066282746310007;

/// (x − origin)/sd, even if the difference overflows.
#[inline(always)]
pub(crate) fn standardize(x: f64, origin: f64, sd: f64) -> f64 {
    let (offset, half) = (x - origin, 0.5 * x - 0.5 * origin);
    let (part, parts) = if offset.is_infinite() { (half, 2.0) } else { (offset, 1.0) };
    parts * (part / sd)
}

/// The rounded sum and its rounding error (Knuth).
#[inline(always)]
pub(crate) fn exact_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let b_part = sum - a;
    (sum, (a - (sum - b_part)) + (b - b_part))
}

/// The first 26 bits of `x` and the rest. A product with such a head is exact.
#[inline(always)]
fn split(x: f64) -> (f64, f64) {
    let head = f64::from_bits(x.to_bits() & u64::MAX << 27);
    (head, x - head)
}

/// A moment, unless it has overflowed.
pub(crate) fn finite(moment: f64) -> Option<f64> {
    moment.is_finite().then_some(moment)
}

/// A density from its value in standard units and its own logarithm. The logarithm serves where
/// that value underflows, because a small `unit` may bring it back.
pub(crate) fn density(standard: f64, unit: f64, ln_pdf: impl FnOnce() -> f64) -> f64 {
    if standard.is_normal() && unit.is_normal() { standard / unit } else { exp(ln_pdf()) }
}

/// The logarithm of a tail: from the `other` tail if that is the smaller, or else `direct`.
pub(crate) fn ln_tail(other: f64, direct: impl FnOnce() -> f64) -> f64 {
    if other < 0.5 { ln_1p(0.0 - other) } else { direct() }
}

/// A point z of the standard normal law. Far out, the tail magnifies the rounding of z by z², so the
/// part that was rounded off is kept as a factor.
#[derive(Clone, Copy)]
pub(crate) struct Score {
    pub(crate) z: f64,
    correction: f64,
}

impl Score {
    /// The point `z`, rounded from (offset + rest)/sd.
    #[inline(always)]
    pub(crate) fn new(z: f64, sd: f64, (offset, rest): (f64, f64)) -> Self {
        let ((z_head, z_rest), (sd_head, sd_rest)) = (split(z), split(sd));
        let remainder = ((offset - z_head * sd_head) - z_head * sd_rest) - z_rest * sd;
        let loss = z * ((remainder + rest) * (1.0 / sd));
        // Overflow or underflow on the way makes the loss meaningless.
        let counts = (z.abs() >= 6.0) & (loss.abs() < 1e-9);
        Self { z, correction: if counts { 1.0 - loss } else { 1.0 } }
    }

    #[inline(always)]
    pub(crate) fn mirrored(self) -> Self {
        Self { z: -self.z, ..self }
    }

    /// The standard density over a positive `unit`.
    #[inline(always)]
    pub(crate) fn pdf(self, unit: f64) -> f64 {
        // Far out the standard density underflows where the result may not, so it is a fourth power.
        let far = self.z.abs() >= 37.0;
        let first = normal_pdf(if far { 0.5 * self.z } else { self.z });
        let root = if far { first * SQRT_2_PI } else { 1.0 };
        first * self.correction / unit * root * root * root
    }

    #[inline(always)]
    pub(crate) fn ln_pdf(self) -> f64 {
        normal_ln_pdf(self.z)
    }

    #[inline(always)]
    pub(crate) fn sf(self) -> f64 {
        normal_sf(self.z) * if self.z > 0.0 { self.correction } else { 1.0 }
    }

    pub(crate) fn ln_sf(self) -> f64 {
        normal_ln_sf(self.z) * if self.z < 0.0 { self.correction } else { 1.0 }
    }
}

/// Implements `Cdf` for a law that is a rising function of a standard normal, from its `score`.
macro_rules! cdf_by_score {
    ($law:ty) => {
        impl dist_core::Cdf for $law {
            #[inline(always)]
            fn cdf(&self, x: f64) -> f64 {
                self.score(x).mirrored().sf()
            }

            #[inline(always)]
            fn sf(&self, x: f64) -> f64 {
                self.score(x).sf()
            }

            fn ln_cdf(&self, x: f64) -> f64 {
                self.score(x).mirrored().ln_sf()
            }

            fn ln_sf(&self, x: f64) -> f64 {
                self.score(x).ln_sf()
            }
        }
    };
}
pub(crate) use cdf_by_score;
