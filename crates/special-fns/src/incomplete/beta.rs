//! The incomplete beta function.

use super::{Side, Tail, expansions, is_shape};
use crate::elementary::ordered_sum;
use crate::gamma::{deviance_given, ln_gamma_1p, ln_product, ln_ratio, ln_rising};
use crate::normal::FRAC_1_SQRT_2_PI;
use crate::{ln, ln_1p, sqrt, stirling_error};

pub(super) fn are_shapes(a: f64, b: f64) -> bool {
    is_shape(a) && is_shape(b) && is_shape(a + b)
}

/// λ = a − (a + b)·x with one rounding: the terms agree in half their digits at large shapes.
pub(super) fn gap(a: f64, b: f64, x: f64) -> f64 {
    let (sum, lost) = ordered_sum(a.max(b), a.min(b));
    libm::fma(-sum, x, a) - lost * x
}

pub(super) fn tail(a: f64, b: f64, x: f64) -> Tail {
    if !(are_shapes(a, b) && (0.0..=1.0).contains(&x)) {
        Tail::INVALID
    } else if x > 0.5 {
        tail(b, a, 1.0 - x).mirrored()
    } else if x == 0.0 {
        Tail::empty(Side::Lower)
    } else if x == 0.5 && a == b {
        Tail { exponent: 0.0, factor: 0.5, ..lower(a, b, x, x, 0.0) }
    } else {
        // The methods converge below (a + 1)/(a + b + 2), which is where λ > x − y.
        let (y, gap) = (1.0 - x, gap(a, b, x));
        if gap >= x - y { lower(a, b, x, y, gap) } else { lower(b, a, y, x, -gap).mirrored() }
    }
}

/// The tail for λ ≥ x − y. The smaller of `x` and `y` is exact.
fn lower(a: f64, b: f64, x: f64, y: f64, gap: f64) -> Tail {
    if a <= 1.0 {
        let (base, rest) = ln_rising(b, a);
        let ln_leading = a * ln_product(base, x) + rest - ln_gamma_1p(a);
        return expansions::power_series(a, x, b * x, ln_leading, b * ln_1p(-x));
    }

    // xᵃ·yᵇ/B(a, b) = spread·exp(ln_norm − deviance)/√(2π), by Stirling's formula (Loader, 2000).
    let sum = a + b;
    let own = if (sum * x).is_normal() {
        deviance_given(a, sum * x, gap)
    } else {
        a * (ln_ratio(a, sum) - ln(x) - 1.0)
    };
    let deviance = own + deviance_given(b, sum * y, -gap);
    let ln_norm = stirling_error(sum) - stirling_error(a) - stirling_error(b);
    let spread = sqrt(a.min(b)) * sqrt(a.max(b) / sum);
    if expansions::is_near_normal(a.min(b), deviance) {
        let side = if gap > 0.0 { Side::Lower } else { Side::Upper };
        let skew = (b - a) / sum / spread;
        return expansions::near_normal(side, deviance, ln_norm, skew, 1.0 / sum, spread);
    }
    let hazard = expansions::lower_hazard(a, x, y, b * x, gap);
    let (exponent, weight) = (ln_norm - deviance, FRAC_1_SQRT_2_PI * spread);
    let (exponent, weight) =
        if b > 1e-10 { (exponent, weight) } else { (exponent + ln(weight), 1.0) };
    Tail { side: Side::Lower, exponent, factor: weight / hazard, hazard }
}

/// Iₓ(a, b), the regularised incomplete beta function: the distribution function at `x` of the beta
/// law with shapes `a` and `b`.
///
/// It is NaN unless both shapes are positive, their sum is finite, and `x` is in [0, 1]. The time
/// is bounded for all shapes. If y = 1 − x is known better than `x`, call `beta_q(b, a, y)`.
pub fn beta_p(a: f64, b: f64, x: f64) -> f64 {
    tail(a, b, x).probability(Side::Lower)
}

/// 1 − [`beta_p`], to full relative accuracy in the upper tail.
pub fn beta_q(a: f64, b: f64, x: f64) -> f64 {
    tail(a, b, x).probability(Side::Upper)
}

/// The logarithm of [`beta_p`], which stays finite where that underflows.
pub fn ln_beta_p(a: f64, b: f64, x: f64) -> f64 {
    tail(a, b, x).ln(Side::Lower)
}

/// The logarithm of [`beta_q`], which stays finite where that underflows.
pub fn ln_beta_q(a: f64, b: f64, x: f64) -> f64 {
    tail(a, b, x).ln(Side::Upper)
}
