//! The generators of the textbooks, for teaching and for checking old results. **None is fit for
//! real work.**
//!
//! Each has a state x below a modulus m. `next_state` steps it and returns x; `next_f64` steps it
//! and returns x/m.
//!
//! # As a source of words
//! Each is an [`Rng`] too, and takes one step for each word: ⌊2⁶⁴·(x + h)/m⌋, where h in [0, 1) is
//! a fixed hash of x (SplitMix64's first word from the seed x, over 2⁶⁴).
//!
//! So the leading bits of a word are those of x/m, faults included (two bits of RANDU's states never
//! change, and so two of its words), and [`uniform`](crate::uniform) is within 1/m of `next_f64`.
//! The bits that the state is too short to decide are filled by the hash, which adds no randomness:
//! there are at most m different words. `next_u32` is the high half of one word.

mod lcg;
mod middle_square;
mod recurrence;

pub use lcg::Lcg;
pub use middle_square::MiddleSquare;
pub use recurrence::Recurrence;

use crate::modular::Modulus;
use crate::{Rng, SplitMix64};

/// `state`/`modulus`. Past 2⁵³ the quotient can round to 1, and is then the float below.
#[inline]
fn to_fraction(state: u64, modulus: Modulus) -> f64 {
    (state as f64 / modulus.get() as f64).min(1f64.next_down())
}

#[inline]
fn to_word(state: u64, modulus: Modulus) -> [u8; 8] {
    let filled = u128::from(state) << 64 | u128::from(SplitMix64::new(state).next_u64());
    ((filled / modulus.get()) as u64).to_le_bytes()
}
