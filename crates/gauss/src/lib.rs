#![doc = include_str!("../README.md")]
#![no_std]

mod normal;

pub use dist_core::{Cdf, Density, Moments, ParameterError, Quantile, Sampler, Support};
pub use normal::Normal;
