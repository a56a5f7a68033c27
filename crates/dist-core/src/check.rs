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

/// Passes a number of bytes, as a `u128`, if the allocator can give them in one piece. `Vec` must
/// be in scope, as this crate has no allocator.
///
/// A step asks for all that it needs before it starts. An allocation that fails would abort, and a
/// system that overcommits would grant the parts one by one, and then end the process.
#[doc(hidden)]
#[macro_export]
macro_rules! check_memory {
    ($object:expr, $bytes:expr) => {
        $crate::check::memory($object, $bytes, |bytes| {
            let mut room = Vec::<u8>::new();
            let is_granted = room.try_reserve_exact(bytes).is_ok();
            // An allocation that is never used may be optimised away, as if it had succeeded.
            core::hint::black_box(&mut room);
            is_granted
        })
    };
}

/// The body of [`check_memory!`](crate::check_memory).
#[doc(hidden)]
#[inline]
pub fn memory(
    object: Name,
    bytes: u128,
    is_granted: impl FnOnce(usize) -> bool,
) -> Result<(), ParameterError> {
    /// A process that cannot get this much will not run for long in any case.
    const SMALL: u128 = 1 << 20;
    if bytes < SMALL || usize::try_from(bytes).is_ok_and(is_granted) {
        return Ok(());
    }
    let bytes = Number::Integer(bytes.try_into().unwrap_or(i128::MAX));
    Err(ParameterError::new(object, "the memory needed, in bytes,", bytes, "available"))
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
