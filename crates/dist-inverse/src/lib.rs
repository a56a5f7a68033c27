#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

extern crate alloc;

mod continuous;
mod custom;
mod discrete;
mod exponential_ziggurat;
mod finite;
mod forward;
mod limits;
mod math;
mod moments;
mod quadrature;
mod search;
mod wrappers;

pub use continuous::{
    Cauchy, Exponential, Frechet, Gumbel, Laplace, Logistic, Pareto, Power, Rayleigh, Triangular,
    Uniform, Weibull,
};
pub use custom::{DensityBuilder, FromCdf, FromDensity, FromQuantile};
pub use discrete::{Bernoulli, DiscreteUniform, Geometric};
pub use dist_core::{
    Cdf, Compose, Density, Map, Mass, Moments, ParameterError, Point, Quantile, Rng, Sampler,
    Support, TryCompose,
};
pub use finite::{Alias, Categorical, Empirical, Finite, Tabulated, sample_without_replacement};
pub use prng;
pub use wrappers::{AnyLaw, Either, LocationScale, Mixture, Transformed, Truncated};
