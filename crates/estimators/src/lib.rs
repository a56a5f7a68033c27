#![doc = include_str!("../README.md")]

mod accumulators;
mod aligned;
mod closures;
mod domain;
mod engine;
mod error;
mod estimate;
mod long_runs;
mod methods;
mod monte_carlo;
mod plain;
mod progress;
#[cfg(feature = "indicatif")]
mod progress_bar;
mod region;
pub mod sample_size;
mod scratch;
mod warning;

pub use accumulators::{RunningCovariance, RunningMoments};
pub use dist_core::{Density, ParameterError, Quantile, Sampler};
pub use domain::Domain;
pub use error::{Error, FileProblem};
pub use estimate::{Estimate, StopReason, TracePoint};
pub use methods::{
    ControlledEstimate, Design, ImportanceEstimate, ImportanceWeights, Multilevel,
    MultilevelEstimate, QuantileEstimate, Sobol, VectorEstimate, Vegas, VegasEstimate,
};
pub use monte_carlo::MonteCarlo;
#[cfg(feature = "mpi")]
pub use mpi;
pub use prng::{self, DefaultRng, Rng, Seed};
pub use progress::{Cancellation, Progress};
pub use scratch::Scratch;
pub use special_fns;
pub use warning::Warning;
