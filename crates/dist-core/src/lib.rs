#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

pub mod check;
mod compose;
mod error;
pub mod from_normals;
mod functions;
mod point;
pub mod retry;
mod sampler;
#[doc(hidden)]
pub mod ties;
#[doc(hidden)]
pub mod ziggurat;

pub use compose::{Compose, Map, TryCompose};
pub use error::{Number, ParameterError};
pub use functions::{Cdf, Density, Mass, Moments, Quantile, Support};
pub use point::Point;
pub use prng::{self, Rng};
pub use sampler::Sampler;

#[cfg(feature = "rand")]
#[doc(hidden)]
pub use rand as __rand;
