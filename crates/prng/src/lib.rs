#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "simd")]
extern crate std;

pub mod bulk;
mod chacha;
mod default_rng;
mod float;
mod lanes;
mod seed;
pub mod simd;

pub use default_rng::DefaultRng;
pub use float::{
    fill_uniform, fill_uniform_open, to_uniform, to_uniform_open, uniform, uniform_open,
};
pub use rand_core::{self, Rng, SeedableRng};
pub use seed::Seed;
