//! Scalar functions whose results are exact. They have no branches, so loops over them run on vectors,
//! and unlike those of `f64` they need no std.

/// Every float from here on is an integer.
pub(crate) const TWO_52: f64 = (1u64 << 52) as f64;

/// The smaller value, or NaN if either is. Of two zeros it gives `x`.
#[inline(always)]
pub(crate) fn min(x: f64, y: f64) -> f64 {
    let smaller = if y < x { y } else { x };
    if y.is_nan() { y } else { smaller }
}

/// The larger value, or NaN if either is. Of two zeros it gives `x`.
#[inline(always)]
pub(crate) fn max(x: f64, y: f64) -> f64 {
    let larger = if y > x { y } else { x };
    if y.is_nan() { y } else { larger }
}

/// `x` held to an interval, or NaN if there is no such interval.
#[inline(always)]
pub(crate) fn clamp(x: f64, low: f64, high: f64) -> f64 {
    let x = if x < low { low } else { x };
    let x = if x > high { high } else { x };
    if low <= high { x } else { f64::NAN }
}

/// Unlike `f64::copysign`, it passes on a NaN in `sign`, whose sign bit differs between CPUs.
#[inline(always)]
pub(crate) fn copysign(x: f64, sign: f64) -> f64 {
    if sign.is_nan() { sign } else { x.copysign(sign) }
}

#[inline(always)]
pub(crate) fn signum(x: f64) -> f64 {
    copysign(1.0, x)
}

#[inline(always)]
pub(crate) fn floor(x: f64) -> f64 {
    let nearest = if x.abs() < TWO_52 { ((x.abs() + TWO_52) - TWO_52).copysign(x) } else { x };
    nearest - if nearest > x { 1.0 } else { 0.0 }
}

#[inline(always)]
pub(crate) fn ceil(x: f64) -> f64 {
    -floor(-x)
}

#[inline(always)]
pub(crate) fn trunc(x: f64) -> f64 {
    floor(x.abs()).copysign(x)
}

#[inline(always)]
pub(crate) fn round(x: f64) -> f64 {
    // Adding ½ itself would carry the float just below ½ up to 1.
    floor(x.abs() + 0.5f64.next_down()).copysign(x)
}
