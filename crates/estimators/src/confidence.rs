//! Confidence levels, and the half-widths that they call for.

use dist_core::{ParameterError, check};
use special_fns::{beta_p_inverse, normal_quantile};

pub(crate) fn check_level(
    object: &'static str,
    argument: &'static str,
    level: f64,
) -> Result<f64, ParameterError> {
    check::that(level > 0.0 && level < 1.0, object, argument, level, "strictly between 0 and 1")
}

/// The z with P(|Z| ≤ z) = `level`.
pub(crate) fn normal_multiplier(level: f64) -> f64 {
    // Below 10⁻⁶, 1 − level has lost digits, and the density is flat to twelve.
    if level < 1e-6 {
        return level * std::f64::consts::FRAC_PI_2.sqrt();
    }
    -normal_quantile((1.0 - level) / 2.0)
}

/// The t with P(|T| ≤ t) = `level`.
pub(crate) fn student_multiplier(level: f64, freedom: f64) -> f64 {
    if !(freedom > 0.0) {
        return f64::INFINITY;
    }
    if freedom > 1e5 {
        // Fisher's expansion. The next term is below 10⁻¹¹ of the sum at any level.
        let z = normal_multiplier(level);
        let (z2, step) = (z * z, 0.25 / freedom);
        return z * (1.0 + step * (z2 + 1.0 + step * ((5.0 * z2 + 16.0) * z2 + 3.0) / 6.0));
    }
    // T² / (ν + T²) has the law beta(½, ν/2). It is found from whichever end keeps its digits.
    let share = beta_p_inverse(0.5, freedom / 2.0, level);
    let rest =
        if share < 0.5 { 1.0 - share } else { beta_p_inverse(freedom / 2.0, 0.5, 1.0 - level) };
    (freedom * share / rest).sqrt()
}

/// Hoeffding's half-width for one value in a range of width 1.
pub(crate) fn hoeffding_multiplier(level: f64) -> f64 {
    ((std::f64::consts::LN_2 - special_fns::scalar::log1p(-level)) / 2.0).sqrt()
}
