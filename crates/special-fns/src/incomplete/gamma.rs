//! The incomplete gamma function.

use super::expansions::{self, continued_fraction};
use super::{Side, Tail, is_shape};
use crate::gamma::{deviance_given, ln_gamma_1p};
use crate::normal::FRAC_1_SQRT_2_PI;
use crate::{ln, sqrt, stirling_error};

pub(super) fn tail(a: f64, x: f64) -> Tail {
    if !(is_shape(a) && x >= 0.0) {
        return Tail::INVALID;
    } else if x == 0.0 {
        return Tail::empty(Side::Lower);
    } else if x == f64::INFINITY {
        return Tail::empty(Side::Upper);
    }

    let gap = a - x;
    let side = if gap > 0.0 { Side::Lower } else { Side::Upper };
    // xᵃ·e⁻ˣ/Γ(a) = weight·exp(exponent).
    let (exponent, weight) = if a <= 1.0 {
        let ln_leading = a * ln(x) - ln_gamma_1p(a);
        if x <= 2.0 {
            return expansions::power_series(a, 0.0, x, ln_leading, -x);
        }
        if a > 1e-100 { (ln_leading - x, a) } else { (ln_leading - x + ln(a), 1.0) }
    } else {
        let (deviance, ln_norm, root) = (deviance_given(a, x, gap), -stirling_error(a), sqrt(a));
        if expansions::is_near_normal(a, deviance) {
            return expansions::near_normal(side, deviance, ln_norm, 1.0 / root, 0.0, root);
        }
        (ln_norm - deviance, FRAC_1_SQRT_2_PI * root)
    };

    // Just above the mean the fraction of the lower tail is still the quicker one.
    let (side, hazard) = if gap > -0.5 {
        (Side::Lower, expansions::lower_hazard(a, 0.0, 1.0, x, gap))
    } else {
        // Legendre's fraction (DLMF 8.9.2, contracted), scaled so that no term overflows.
        let scale = 1.0 / (1.0 - gap);
        let terms = |m: f64| (m * ((a - m) * scale) * scale, 1.0 + 2.0 * m * scale);
        (Side::Upper, continued_fraction(1.0, terms) * (1.0 - gap))
    };
    Tail { side, exponent, factor: weight / hazard, hazard }
}

/// P(a, x), the regularised lower incomplete gamma function: the distribution function at `x` of
/// the gamma law with shape `a` and scale 1.
///
/// It is NaN unless `a` is positive and finite and x ≥ 0. The time is bounded for every shape.
pub fn gamma_p(a: f64, x: f64) -> f64 {
    tail(a, x).probability(Side::Lower)
}

/// Q(a, x) = 1 − [`gamma_p`], to full relative accuracy in the upper tail.
pub fn gamma_q(a: f64, x: f64) -> f64 {
    tail(a, x).probability(Side::Upper)
}

/// The logarithm of [`gamma_p`], which stays finite where that underflows.
pub fn ln_gamma_p(a: f64, x: f64) -> f64 {
    tail(a, x).ln(Side::Lower)
}

/// The logarithm of [`gamma_q`], which stays finite where that underflows.
pub fn ln_gamma_q(a: f64, x: f64) -> f64 {
    tail(a, x).ln(Side::Upper)
}
