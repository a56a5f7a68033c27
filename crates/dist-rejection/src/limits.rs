//! The parameter limits that several laws share.

use dist_core::{ParameterError, check};

/// The least shape: ln U/shape is finite for every uniform U.
pub(crate) const MIN_SHAPE: f64 = 1e-300;

/// The greatest shape, mean or number of trials. Floats hold every integer of that size, and the
/// half between it and the next; and a law of that shape still spreads over 10⁸ floats.
pub(crate) const MAX_SIZE: f64 = 1e15;

/// The greatest number of items to draw from, or of ranks.
pub(crate) const MAX_ITEMS: u64 = 1_000_000_000_000;

/// Passes a value in [`min`, `max`], where `min` is positive.
#[inline(always)]
pub(crate) fn positive_within(
    object: &'static str,
    argument: &'static str,
    value: f64,
    (min, max): (f64, f64),
) -> Result<f64, ParameterError> {
    if value >= min && value <= max {
        return Ok(value);
    }
    check::within(object, argument, check::positive(object, argument, value)?, min, max)
}

/// Passes a shape.
#[inline(always)]
pub(crate) fn shape(
    object: &'static str,
    argument: &'static str,
    value: f64,
) -> Result<f64, ParameterError> {
    positive_within(object, argument, value, (MIN_SHAPE, MAX_SIZE))
}

/// Passes a scale or a rate with which no value of any shape overflows.
#[inline(always)]
pub(crate) fn scale(
    object: &'static str,
    argument: &'static str,
    value: f64,
) -> Result<f64, ParameterError> {
    positive_within(object, argument, value, (1e-290, 1e290))
}

/// Passes the length of a buffer that holds whole rows of `dimension` elements.
pub(crate) fn rows(
    object: &'static str,
    len: usize,
    dimension: usize,
) -> Result<(), ParameterError> {
    check::that(
        len.is_multiple_of(dimension),
        object,
        "out.len()",
        len,
        "a multiple of the dimension",
    )
    .map(drop)
    .map_err(|error| error.with_limit(dimension))
}
