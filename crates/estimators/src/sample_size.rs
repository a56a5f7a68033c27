//! How many independent samples bring an interval down to a given half-width.
//!
//! ```
//! use estimators::sample_size;
//!
//! // A probability to ±0.01 at 95%. Its standard deviation is at most ½.
//! assert_eq!(sample_size::normal(0.5, 0.01, 0.95)?, 9604);
//! assert_eq!(sample_size::hoeffding(1.0, 0.01, 0.95)?, 18_445);
//! assert_eq!(sample_size::chebyshev(0.5, 0.01, 0.95)?, 50_000);
//! # Ok::<(), estimators::ParameterError>(())
//! ```

use crate::confidence::{check_level, hoeffding_multiplier, normal_multiplier};
use dist_core::{ParameterError, check};

const NAME: &str = "sample_size";

/// By the central limit theorem: (z·σ / `half_width`)², and at least 2.
///
/// # Errors
/// Unless `sd` is non-negative and finite, `half_width` is positive and finite, `level` is
/// strictly between 0 and 1, and the answer is below 2⁶⁴.
pub fn normal(sd: f64, half_width: f64, level: f64) -> Result<u64, ParameterError> {
    needed(("sd", sd), half_width, level, normal_multiplier)
}

/// By Chebyshev's inequality: σ² / (α·`half_width`²) with α = 1 − `level`, and at least 2.
///
/// # Errors
/// As for [`normal`].
pub fn chebyshev(sd: f64, half_width: f64, level: f64) -> Result<u64, ParameterError> {
    needed(("sd", sd), half_width, level, |level| 1.0 / (1.0 - level).sqrt())
}

/// By Hoeffding's inequality, for values in a range of this `width`:
/// `width`²·ln(2/α) / (2·`half_width`²) with α = 1 − `level`, and at least 2.
///
/// # Errors
/// As for [`normal`], with `width` in the place of `sd`.
pub fn hoeffding(width: f64, half_width: f64, level: f64) -> Result<u64, ParameterError> {
    needed(("width", width), half_width, level, hoeffding_multiplier)
}

fn needed(
    (name, spread): (&'static str, f64),
    half_width: f64,
    level: f64,
    multiplier: fn(f64) -> f64,
) -> Result<u64, ParameterError> {
    let ratio =
        check::non_negative(NAME, name, spread)? / check::positive(NAME, "half_width", half_width)?;
    let root = ratio * multiplier(check_level(NAME, "level", level)?);
    // Rounding must not turn a whole answer into the next one.
    let count = (root * root * (1.0 - 8.0 * f64::EPSILON)).ceil();
    let rule = "large enough to need fewer than 2⁶⁴ samples";
    check::that(count < u64::MAX as f64, NAME, "half_width", half_width, rule)?;
    Ok((count as u64).max(2))
}
