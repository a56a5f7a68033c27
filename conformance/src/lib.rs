//! The checks that every law of Ulam goes through, and the generators that they need.

// Every check reports by panicking, as a test does.
#![allow(clippy::missing_panics_doc)]

mod generators;
mod same_bits;

pub use generators::{Counting, Stuck};
pub use same_bits::{Bits, assert_fill_equals_sample, on_every_level};
