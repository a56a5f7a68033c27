//! The limits on parameters that keep every draw finite.

use dist_core::{ParameterError, check};

type Name = &'static str;

/// No standard value exceeds 10¹⁶, so its product with such a scale stays in range.
const LARGEST: f64 = 1e290;

/// Passes a scale, a rate or a shape between 1e-290 and 1e290.
#[inline]
pub(crate) fn size(object: Name, argument: Name, value: f64) -> Result<f64, ParameterError> {
    if (1e-290..=LARGEST).contains(&value) {
        return Ok(value);
    }
    check::positive(object, argument, value)?;
    check::within(object, argument, value, 1e-290, LARGEST)
}

/// Passes a location within ±1e290. Its distance to any float is then finite.
#[inline]
pub(crate) fn location(object: Name, argument: Name, value: f64) -> Result<f64, ParameterError> {
    if value.abs() <= LARGEST {
        return Ok(value);
    }
    check::finite(object, argument, value)?;
    check::within(object, argument, value, -LARGEST, LARGEST)
}

/// Passes a shape for which `scale`·exp(`reach`/shape), the largest draw, is finite.
#[inline]
pub(crate) fn shape(
    object: Name,
    shape: f64,
    scale: f64,
    reach: f64,
) -> Result<f64, ParameterError> {
    size(object, "shape", shape)?;
    // The usual parameters need no logarithm: 1e130·exp(400) is finite.
    if scale <= 1e130 && shape >= reach / 400.0 {
        return Ok(shape);
    }
    let least = reach / (709.0 - special_fns::scalar::log(scale));
    check::that(shape >= least, object, "shape", shape, "large enough that no draw overflows")
        .map_err(|error| error.with_limit(least))
}

/// Passes the width of a finite interval that is not empty.
#[inline]
pub(crate) fn width(
    object: Name,
    [low_name, high_name, width_name, rule]: [Name; 4],
    low: f64,
    high: f64,
) -> Result<f64, ParameterError> {
    check::finite(object, low_name, low)?;
    check::finite(object, high_name, high)?;
    check::that(high > low, object, high_name, high, rule)
        .map_err(|error| error.with_limit(low))?;
    check::finite(object, width_name, high - low)
}

/// Passes the ends of a closed interval, which may be a point or unbounded.
pub(crate) fn interval<X: dist_core::Point>(
    object: Name,
    low: X,
    high: X,
) -> Result<(), ParameterError> {
    check::that(!low.to_f64().is_nan(), object, "low", low, "a number")?;
    check::that(high >= low, object, "high", high, "at least low")
        .map(drop)
        .map_err(|error| error.with_limit(low))
}
