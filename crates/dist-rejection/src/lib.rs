#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod generic;
mod ziggurat;

pub use dist_core::{Cdf, Density, Mass, Moments, ParameterError, Quantile, Sampler, Support};
pub use generic::*;
pub use ziggurat::Ziggurat;
