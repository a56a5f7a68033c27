//! The uniform streams of other systems, bit for bit, to check a ported simulation against its
//! original.
//!
//! | original | here |
//! | --- | --- |
//! | R: `set.seed(1); runif(1)` | `R::new(1).next_f64()` |
//! | NumPy: `default_rng(42).random()` | `NumPy::new(42).next_f64()` |
//! | NumPy: `RandomState(42).random_sample()`, or `seed(42); rand()` | `NumPyLegacy::new(42).next_f64()` |
//! | Julia up to 1.6: `Random.seed!(42); rand()` | `Julia16::new(42).next_f64()` |
//!
//! Only `next_f64` follows the original. Each type is an [`Rng`](crate::Rng) too, which gives the
//! raw bits of the generator underneath; Ulam's samplers turn those into other values than the
//! original's own samplers do.

mod julia;
mod numpy;
mod r;
mod seed_sequence;

pub use julia::Julia16;
pub use numpy::{NumPy, NumPyLegacy};
pub use r::R;
pub use seed_sequence::SeedSequence;

/// An integer as NumPy and Julia read it: its 32-bit digits, the lowest first, and at least one.
fn with_digits<T>(value: u128, read: impl FnOnce(&[u32]) -> T) -> T {
    let digits = [0, 32, 64, 96].map(|shift| (value >> shift) as u32);
    read(&digits[..=value.checked_ilog2().unwrap_or(0) as usize / 32])
}
