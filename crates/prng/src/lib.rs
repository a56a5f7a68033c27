#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

#[cfg(feature = "simd")]
extern crate std;

pub mod analysis;
pub mod bulk;
mod chacha;
pub mod compat;
mod default_rng;
mod dsfmt;
mod error;
mod float;
mod integer;
mod lanes;
mod mersenne;
mod modular;
mod mrg;
#[cfg(feature = "os")]
mod os;
#[cfg(feature = "simd")]
#[doc(hidden)]
pub mod overlap;
mod pcg;
mod philox;
#[cfg(feature = "rand-09")]
mod rand_09;
mod seed;
pub mod simd;
mod source;
mod splitmix;
mod state;
pub mod textbook;
mod xoshiro;

pub use default_rng::DefaultRng;
pub use dsfmt::Dsfmt19937;
pub use error::Error;
pub use float::{
    fill_uniform, fill_uniform_open, to_uniform, to_uniform_open, uniform, uniform_open,
};
pub use integer::{choose, choose_indices, integer_below, integer_up_to, shuffle};
pub use mersenne::{Mt19937, Mt19937_64};
pub use mrg::Mrg32k3a;
#[cfg(feature = "os")]
pub use os::OsRng;
pub use pcg::{Pcg64, Pcg64Dxsm};
pub use philox::Philox4x32;
#[cfg(feature = "rand-09")]
pub use rand_09::Rand09;
pub use rand_core::{self, Rng, SeedableRng};
pub use seed::Seed;
pub use splitmix::SplitMix64;
pub use state::SaveState;
pub use xoshiro::Xoshiro256PlusPlus;
