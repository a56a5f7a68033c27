#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

mod half_normal;
mod log_normal;
mod methods;
mod normal;
mod quadrature;
mod score;
mod skew_normal;
mod truncated;

pub use dist_core::{Cdf, Density, Moments, ParameterError, Quantile, Rng, Sampler, Support};
pub use half_normal::HalfNormal;
pub use log_normal::LogNormal;
pub use methods::{BoxMuller, CauchyRejection, Inversion, Polar};
pub use normal::Normal;
pub use prng;
pub use skew_normal::SkewNormal;
pub use truncated::TruncatedNormal;
