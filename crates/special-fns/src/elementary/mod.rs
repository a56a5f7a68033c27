//! Elementary functions made of additions, products, quotients and bit operations alone.
//!
//! Every `if` here picks between two values that are already computed, so a loop over one of these
//! functions runs on vector instructions. Those of `scalar` branch.

pub(crate) mod exp;
pub(crate) mod log;
pub(crate) mod pow;
pub(crate) mod trig;

/// Adding this rounds a number below 2⁵¹ to an integer, which the low bits of the sum then hold.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;
const TWO_52: f64 = (1u64 << 52) as f64;
const SIGN: u64 = 1 << 63;

/// The first 32 bits of ln 2, so that a product with an exponent is exact, and the rest.
pub(crate) const LN_2_HIGH: f64 = 0.6931471803691238;
pub(crate) const LN_2_LOW: f64 = 1.9082149292705877e-10;

/// √x, correctly rounded. Unlike `f64::sqrt` it needs no std; with the feature `simd` it is that
/// function, which vectorises.
#[inline(always)]
pub fn sqrt(x: f64) -> f64 {
    #[cfg(feature = "simd")]
    return x.sqrt();
    #[cfg(not(feature = "simd"))]
    libm::sqrt(x)
}

/// `x` cut to its first `bits` significant bits. Products of such short numbers are exact.
#[inline(always)]
pub(crate) fn leading(x: f64, bits: u32) -> f64 {
    f64::from_bits(x.to_bits() & u64::MAX << (53 - bits))
}

/// The rounded sum and its rounding error, if `large` is 0 or no smaller than `small` (Dekker).
#[inline(always)]
pub(crate) fn ordered_sum(large: f64, small: f64) -> (f64, f64) {
    let sum = large + small;
    (sum, (large - sum) + small)
}

/// `x` held to an interval. NaN stays NaN, and each bound costs one instruction.
#[inline(always)]
pub(crate) fn clamp(x: f64, low: f64, high: f64) -> f64 {
    let x = if x < low { low } else { x };
    if x > high { high } else { x }
}

/// `x`, negated if the top bit of `sign` is set.
#[inline(always)]
fn flip(x: f64, sign: u64) -> f64 {
    f64::from_bits(x.to_bits() ^ sign & SIGN)
}
