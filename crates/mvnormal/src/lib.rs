#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]
// The kernels index several arrays of a constant length in step, which the compiler unrolls.
#![allow(clippy::needless_range_loop)]

mod copula;
mod draw;
mod error;
mod input;
mod linalg;
mod memory;
mod normal;
mod paths;
mod process;
mod repair;
mod rows;
mod student;

pub use copula::{GaussianCopula, Margin};
pub use dist_core::{ParameterError, Quantile, Rng, Sampler, from_normals};
pub use error::Error;
pub use input::MAX_DIMENSION;
pub use ndarray;
pub use normal::{Factorization, MultivariateNormal};
pub use paths::{
    BrownianBridge, BrownianMotion, Construction, CorrelatedBrownianMotion,
    GeometricBrownianMotion, MAX_PATH_LEN, OrnsteinUhlenbeck,
};
pub use prng;
pub use process::GaussianProcess;
pub use repair::{nearest_correlation, repair_covariance};
pub use special_fns;
pub use student::MultivariateT;
