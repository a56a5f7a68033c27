//! The uniform of an acceptance test, taken from the 12 bits of a word that its float leaves over.
//!
//! Those bits lead the uniform, and nearly always decide the test alone. Where they do not, a
//! private stream supplies the bits that follow, so the test is as exact as with a word of its own.

use dist_core::retry::PrivateStream;
use prng::to_uniform_open;

/// The weight of the last of the 12 bits.
const STEP: f64 = 1.0 / 4096.0;

/// A lower bound on the uniform of `word`, less than 2⁻¹² away.
#[inline(always)]
pub(crate) fn coarse(word: u64) -> f64 {
    f64::from_bits(1f64.to_bits() | (word & 0xfff) << 40) - 1.0
}

/// The uniform of `word`, in (0, 1]. It is at least 2⁻⁶⁵.
#[inline(always)]
pub(crate) fn fine(word: u64, stream: &mut PrivateStream) -> f64 {
    let [rest] = stream.words();
    coarse(word) + STEP * to_uniform_open(rest)
}
