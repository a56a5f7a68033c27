#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

pub mod battery;
mod bootstrap;
mod cdf_fn;
mod chi_square;
mod ecdf;
mod histogram;
mod input;
mod ks;
mod outcome;
mod quadratic;
mod rank;
mod sum;

pub use battery::Battery;
pub use bootstrap::{Bootstrap, Statistic};
pub use cdf_fn::CdfFn;
pub use chi_square::{ChiSquare, chi_square_draws, chi_square_test, g_test};
pub use dist_core::{Cdf, Moments, ParameterError, Point, Quantile, Sampler, Support};
pub use ecdf::Ecdf;
pub use histogram::Histogram;
pub use ks::{Alternative, Kolmogorov, Ks, ks_discrete, ks_test, ks_two_sample};
pub use outcome::{Method, Outcome};
pub use prng::{self, Rng, Seed, SeedableRng};
pub use quadratic::{anderson_darling, cramer_von_mises};
