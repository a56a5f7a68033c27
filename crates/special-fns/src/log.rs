//! The natural logarithm, without branches, so that loops over it run on vector instructions.

use core::f64::consts::{FRAC_1_SQRT_2, LN_2};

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

/// ln x for a positive, finite `x` that is not subnormal, within 2 ulp. Any other `x` gives a
/// meaningless number.
#[inline(always)]
pub fn ln_unchecked(x: f64) -> f64 {
    // x = 2ᵏ·(1 + f) with 1 + f in [√½, √2). The exponent becomes a float by way of the low bits of
    // 2⁵², because CPUs before AVX-512 cannot convert 64-bit integers in vectors.
    const TWO_52: f64 = (1u64 << 52) as f64;
    let shifted = x.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let k = f64::from_bits(TWO_52.to_bits() | shifted >> 52) - (TWO_52 + 1023.0);
    let m = f64::from_bits((shifted & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits());
    let f = m - 1.0;

    // ln(1 + f) = 2·atanh(s) for s = f/(2 + f), and 2s = f − s·f.
    let s = f / (m + 1.0);
    let z = s * s;
    let z2 = z * z;
    let even = P[0] + z2 * (P[2] + z2 * (P[4] + z2 * P[6]));
    let odd = P[1] + z2 * (P[3] + z2 * P[5]);
    (k * LN_2 + f) - s * ((f - z * even) - z2 * odd)
}
