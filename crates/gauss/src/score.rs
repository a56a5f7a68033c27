//! A point in standard units, and small helpers that the laws share.

use special_fns::{exp, ln_1p, normal_ln_pdf, normal_ln_sf, normal_pdf, normal_sf};

/// (x − origin)/sd, even if the difference overflows.
#[inline]
pub(crate) fn standardize(x: f64, origin: f64, sd: f64) -> f64 {
    let offset = x - origin;
    if offset.is_infinite() { 2.0 * ((0.5 * x - 0.5 * origin) / sd) } else { offset / sd }
}

/// The rounded sum and its rounding error (Knuth).
pub(crate) fn exact_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let b_part = sum - a;
    (sum, (a - (sum - b_part)) + (b - b_part))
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
    /// The point `z`, rounded from (offset + rest)/sd for (offset, rest) = `exact()`.
    #[inline]
    pub(crate) fn new(z: f64, sd: f64, exact: impl FnOnce() -> (f64, f64)) -> Self {
        if !(6.0..40.0).contains(&z.abs()) {
            return Self { z, correction: 1.0 };
        }
        let (offset, rest) = exact();
        let loss = z * ((libm::fma(-z, sd, offset) + rest) / sd);
        // Overflow or underflow on the way makes the loss meaningless.
        Self { z, correction: if loss.abs() < 1e-9 { 1.0 - loss } else { 1.0 } }
    }

    #[inline]
    pub(crate) fn mirrored(self) -> Self {
        Self { z: -self.z, ..self }
    }

    #[inline]
    pub(crate) fn pdf(self) -> f64 {
        normal_pdf(self.z) * self.correction
    }

    pub(crate) fn ln_pdf(self) -> f64 {
        normal_ln_pdf(self.z)
    }

    #[inline]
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
            #[inline]
            fn cdf(&self, x: f64) -> f64 {
                self.score(x).mirrored().sf()
            }

            #[inline]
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
