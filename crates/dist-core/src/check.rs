//! The checks that constructors share. Each returns the value if it passes, and NaN fails them all.

use crate::{Number, ParameterError};

type Name = &'static str;

/// Passes `value` if `holds`.
///
/// # Errors
/// Otherwise, saying that it must be `rule`.
#[inline]
pub fn that<T: Into<Number>>(
    holds: bool,
    object: Name,
    argument: Name,
    value: T,
    rule: Name,
) -> Result<T, ParameterError> {
    if holds { Ok(value) } else { Err(ParameterError::new(object, argument, value, rule)) }
}

/// Passes a finite value.
///
/// # Errors
/// If it is infinite or NaN.
#[inline]
pub fn finite(object: Name, argument: Name, value: f64) -> Result<f64, ParameterError> {
    that(value.is_finite(), object, argument, value, "finite")
}

/// Passes a value in (0, ∞).
///
/// # Errors
/// If it is not in that range.
#[inline]
pub fn positive(object: Name, argument: Name, value: f64) -> Result<f64, ParameterError> {
    that(value > 0.0 && value < f64::INFINITY, object, argument, value, "positive and finite")
}

/// Passes a value in [0, ∞).
///
/// # Errors
/// If it is not in that range.
#[inline]
pub fn non_negative(object: Name, argument: Name, value: f64) -> Result<f64, ParameterError> {
    let holds = (0.0..f64::INFINITY).contains(&value);
    that(holds, object, argument, value, "non-negative and finite")
}

/// Passes a value in [0, 1].
///
/// # Errors
/// If it is not in that range.
#[inline]
pub fn probability(object: Name, argument: Name, value: f64) -> Result<f64, ParameterError> {
    that((0.0..=1.0).contains(&value), object, argument, value, "between 0 and 1")
}

/// Passes a value in [`min`, `max`].
///
/// # Errors
/// If it is not in that range, naming the limit that it crossed.
#[inline]
pub fn within<T: Into<Number> + PartialOrd>(
    object: Name,
    argument: Name,
    value: T,
    min: T,
    max: T,
) -> Result<T, ParameterError> {
    if !(value >= min) {
        Err(ParameterError::new(object, argument, value, "at least the lower limit")
            .with_limit(min))
    } else if value > max {
        Err(ParameterError::new(object, argument, value, "at most the upper limit").with_limit(max))
    } else {
        Ok(value)
    }
}

/// Passes the length of a list if it is the one needed.
///
/// # Errors
/// If it differs, showing both.
#[inline]
pub fn length(
    object: Name,
    argument: Name,
    found: usize,
    needed: usize,
) -> Result<usize, ParameterError> {
    that(found == needed, object, argument, found, "the length needed")
        .map_err(|error| error.with_limit(needed))
}
