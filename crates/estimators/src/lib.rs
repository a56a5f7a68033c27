#![doc = include_str!("../README.md")]

mod accumulators;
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
mod warning;

pub use accumulators::{RunningCovariance, RunningMoments};
pub use dist_core::{ParameterError, Sampler};
pub use error::{Error, FileProblem};
pub use estimate::{Estimate, StopReason, TracePoint};
pub use methods::*;
pub use monte_carlo::MonteCarlo;
#[cfg(feature = "mpi")]
pub use mpi;
pub use prng::{self, DefaultRng, Rng, Seed};
pub use progress::{Cancellation, Progress};
pub use special_fns;
pub use warning::Warning;
