#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod coin;
mod gamma_family;
mod generic;
mod incomplete;
mod limits;
mod stages;
mod tail;
mod ziggurat;

pub use dist_core::{Cdf, Density, Mass, Moments, ParameterError, Quantile, Sampler, Support};
pub use gamma_family::{Beta, ChiSquared, Erlang, FisherF, Gamma, StudentT};
pub use generic::*;
pub use ziggurat::Ziggurat;
