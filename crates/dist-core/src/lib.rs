#![doc = include_str!("../README.md")]
#![no_std]

pub mod check;
mod error;
mod functions;
pub mod retry;
mod sampler;
#[doc(hidden)]
pub mod ziggurat;

pub use error::{Number, ParameterError};
pub use functions::{Cdf, Density, Mass, Moments, Point, Quantile, Support};
pub use prng::{self, Rng};
pub use sampler::Sampler;

#[cfg(feature = "rand")]
#[doc(hidden)]
pub use rand as __rand;
