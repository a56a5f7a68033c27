//! The natural logarithm.

use super::{LN_2_HIGH, LN_2_LOW, TWO_52};
use core::f64::consts::FRAC_1_SQRT_2;

/// With z = s², 2·atanh(s) = 2s + s·z·P(z). These are the coefficients of P from mpmath's `chebyfit`
/// on 0 ≤ z ≤ 1.0001·(3 − 2√2)², where the fit adds 0.04 ulp to the error of the logarithm.
const P: [f64; 7] = [
    0.666666666666667,
    0.39999999999899444,
    0.2857142862600327,
    0.22222211130259878,
    0.18182889455674947,
    0.15331710618210773,
    0.14616585424888623,
];

/// The k and m of x·2^−`lift` = 2ᵏ·m with m in [√½, √2), for a positive `x` that is not subnormal.
#[inline(always)]
fn split(x: f64, lift: f64) -> (f64, f64) {
    // The exponent becomes a float by way of the low bits of 2⁵², because CPUs before AVX-512
    // cannot convert 64-bit integers in vectors.
    let shifted = shifted_bits(x);
    let k = f64::from_bits(TWO_52.to_bits() | shifted >> 52) - (TWO_52 + 1023.0 + lift);
    (k, f64::from_bits((shifted & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits()))
}

/// Bits whose exponent field steps up at √2 times a power of two.
#[inline(always)]
fn shifted_bits(x: f64) -> u64 {
    x.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits())
}

/// Like [`split`], for any positive `x`.
#[inline(always)]
pub(super) fn split_any(x: f64) -> (f64, f64) {
    let (factor, lift) = if x < f64::MIN_POSITIVE { (TWO_52, 52.0) } else { (1.0, 0.0) };
    split(x * factor, lift)
}

/// For m = 1 + f: s = f/(2 + f), and f − ln m. They follow from ln m = 2·atanh(s) and 2s = f − s·f.
#[inline(always)]
fn shortfall(m: f64) -> (f64, f64) {
    let f = m - 1.0;
    let s = f / (m + 1.0);
    let z = s * s;
    let z2 = z * z;
    let even = P[0] + z2 * (P[2] + z2 * (P[4] + z2 * P[6]));
    let odd = P[1] + z2 * (P[3] + z2 * P[5]);
    (s, s * ((f - z * even) - z2 * odd))
}

/// `value` if `x` is positive and finite; otherwise, the logarithm of `x`.
#[inline(always)]
pub(super) fn or_limit(value: f64, x: f64) -> f64 {
    let value = if x < f64::INFINITY { value } else { f64::INFINITY };
    let value = if x == 0.0 { f64::NEG_INFINITY } else { value };
    if x >= 0.0 { value } else { f64::NAN }
}

/// k·ln 2 + ln m.
#[inline(always)]
fn join((k, m): (f64, f64)) -> f64 {
    k * LN_2_HIGH + ((m - 1.0) - (shortfall(m).1 - k * LN_2_LOW))
}

/// [`ln`] for a positive, finite `x` that is not subnormal, with the same bits and less work. Any
/// other `x` gives a meaningless number.
#[inline(always)]
pub fn ln_unchecked(x: f64) -> f64 {
    join(split(x, 0.0))
}

/// The natural logarithm, within 2 ulp. It is −∞ at 0, and NaN below.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    or_limit(join(split_any(x)), x)
}

/// ln(1 + x), within 2 ulp however small `x` is. It is −∞ at −1, and NaN below.
#[inline(always)]
pub fn ln_1p(x: f64) -> f64 {
    let sum = 1.0 + x;
    let (k, m) = split(sum, 0.0);
    let (s, shortfall) = shortfall(m);
    // What the sum lost adds lost/sum to its logarithm, and 1/sum is near 2¹⁻ᵏ·(½ − s).
    let lost = x - (sum - 1.0);
    let scale = f64::from_bits(!shifted_bits(sum) & f64::INFINITY.to_bits());
    let small = (k * LN_2_LOW + lost * scale * (0.5 - s)) - shortfall;
    let value = or_limit(k * LN_2_HIGH + ((m - 1.0) + small), sum);
    if sum == 1.0 { x } else { value }
}
