//! The exponential, from x = k·ln 2 + r with |r| ≤ ½ ln 2.

use super::{LN_2_HIGH, LN_2_LOW, ROUNDER, clamp, ordered_sum};
use crate::coefficients::EXP;
use crate::polynomial::polynomial;
use core::f64::consts::LOG2_E;

/// k, in the low bits of an integer, and r as an exact part and a small one.
#[inline(always)]
fn reduce(x: f64) -> (u64, f64, f64) {
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    (rounded.to_bits(), x - k * LN_2_HIGH, k * -LN_2_LOW)
}

/// eʳ − 1 − r.
#[inline(always)]
fn curve(r: f64) -> f64 {
    r * r * polynomial(r, &EXP)
}

/// x·2ᵏ, if that is a normal float. Only the low 12 bits of `k` count.
#[inline(always)]
fn scale(x: f64, k: u64) -> f64 {
    f64::from_bits(x.to_bits().wrapping_add(k << 52))
}

/// x·2ᵏ. The power may be out of range where the result is not, so it comes in two halves.
#[inline(always)]
fn scale_any(x: f64, k: u64) -> f64 {
    x * scale(1.0, k >> 1) * scale(1.0, k - (k >> 1))
}

/// [`exp`] for |x| ≤ 708, with the same bits and less work. Any other `x` gives a meaningless
/// number.
#[inline(always)]
pub fn exp_unchecked(x: f64) -> f64 {
    let (k, high, low) = reduce(x);
    let r = high + low;
    scale(1.0 + (r + curve(r)), k)
}

/// eˣ, within 2 ulp.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    // Adding −0 changes no bit, so the compiler drops it.
    exp_of_sum(x, -0.0)
}

/// exp(x + `small`) without rounding the sum, for |`small`| up to 1e-4.
#[inline(always)]
pub(crate) fn exp_of_sum(x: f64, small: f64) -> f64 {
    let (k, high, low) = reduce(clamp(x, -746.0, 710.0));
    let r = high + (low + small);
    scale_any(1.0 + (r + curve(r)), k)
}

/// [`exp_of_sum`] with less than half an ulp of error before its last rounding, so that a result
/// which is a float comes out exactly.
#[inline(always)]
pub(super) fn sharp_exp_of_sum(x: f64, small: f64) -> f64 {
    let (k, high, low) = reduce(clamp(x, -746.0, 710.0));
    let (sum, lost) = ordered_sum(1.0, high);
    scale_any(sum + ((lost + (low + small)) + curve(high + (low + small))), k)
}

/// eˣ − 1, within 2 ulp however small `x` is.
#[inline(always)]
pub fn exp_m1(x: f64) -> f64 {
    let (k, high, low) = reduce(clamp(x, -40.0, 710.0));
    // Half of the result is formed first, because 2ᵏ may overflow.
    let power = scale(0.5, k);
    let half = ((power - 0.5) + power * high) + power * (low + curve(high + low));
    if x.abs() < f64::EPSILON / 4.0 { x } else { 2.0 * half }
}

/// The hyperbolic tangent, within 3 ulp.
#[inline(always)]
pub fn tanh(x: f64) -> f64 {
    // From 20 on the result rounds to 1.
    let growth = exp_m1(2.0 * clamp(x.abs(), 0.0, 20.0));
    (growth / (growth + 2.0)).copysign(x)
}
