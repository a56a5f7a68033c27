#![doc = include_str!("../README.md")]
#![no_std]

mod exponential;
mod exponential_ziggurat;
mod uniform;

pub use dist_core::{Cdf, Density, Mass, Moments, ParameterError, Quantile, Sampler, Support};
pub use exponential::Exponential;
pub use uniform::Uniform;
