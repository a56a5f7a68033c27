#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

extern crate alloc;

mod block;
mod coin;
mod counts;
mod gamma_family;
mod generic;
mod incomplete;
mod inverse_gaussian;
mod limits;
mod one_hot;
mod stages;
mod tail;
pub mod varying;
mod ziggurat;

pub use counts::{Binomial, Hypergeometric, Multinomial, NegativeBinomial, Poisson, Zipf};
pub use dist_core::{Cdf, Density, Mass, Moments, ParameterError, Quantile, Sampler, Support};
pub use gamma_family::{Beta, ChiSquared, Dirichlet, Erlang, FisherF, Gamma, StudentT};
pub use generic::{
    Bound, Error, Rejection, Report, TransformedDensityRejection, UniformDomain, UnitBall,
    UnitSimplex, UnitSphere, find_bound, find_ln_bound,
};
pub use inverse_gaussian::InverseGaussian;
pub use prng::{self, Rng};
pub use ziggurat::Ziggurat;
