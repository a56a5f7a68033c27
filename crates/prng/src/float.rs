//! Bits to uniform floats. Each value takes one word, and grows with that word.

use crate::{Rng, bulk};

/// Half the gap between 1 and the next float: 2⁻⁵³.
const HALF_EPSILON: f64 = f64::EPSILON / 2.0;

/// The top 53 bits of `word` as a multiple of 2⁻⁵³ in [0, 1).
#[inline(always)]
pub fn to_uniform(word: u64) -> f64 {
    // CPUs before AVX-512 cannot convert 64-bit integers in vectors. So the 52 bits below the top
    // one become a float in [½, 1), and the top bit says whether the ½ stays.
    let upper_half = f64::from_bits(0.5f64.to_bits() | (word >> 11 & ((1 << 52) - 1)));
    upper_half - f64::from_bits(0.5f64.to_bits() & (word >> 63).wrapping_sub(1))
}

/// The top 52 bits of `word` as an odd multiple of 2⁻⁵³ in (0, 1).
///
/// The grid is symmetric: `1.0 - u` is exact, and equals `to_uniform_open(!word)`.
#[inline(always)]
pub fn to_uniform_open(word: u64) -> f64 {
    f64::from_bits(1f64.to_bits() | word >> 12) - (1.0 - HALF_EPSILON)
}

/// Draws a uniform value in [0, 1), as [`to_uniform`] of one word.
#[inline]
pub fn uniform<R: Rng + ?Sized>(rng: &mut R) -> f64 {
    let [word] = bulk::words(rng);
    to_uniform(word)
}

/// Draws a uniform value in (0, 1), as [`to_uniform_open`] of one word.
#[inline]
pub fn uniform_open<R: Rng + ?Sized>(rng: &mut R) -> f64 {
    let [word] = bulk::words(rng);
    to_uniform_open(word)
}

/// Fills `out` with the values that repeated [`uniform`] gives, on vector instructions.
pub fn fill_uniform<R: Rng + ?Sized>(rng: &mut R, out: &mut [f64]) {
    bulk::fill_short_formula(rng, out, to_uniform);
}

/// Fills `out` with the values that repeated [`uniform_open`] gives, on vector instructions.
pub fn fill_uniform_open<R: Rng + ?Sized>(rng: &mut R, out: &mut [f64]) {
    bulk::fill_short_formula(rng, out, to_uniform_open);
}
