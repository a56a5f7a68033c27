#![doc = include_str!("../README.md")]

mod accumulators;
mod engine;
mod error;
mod estimate;
mod methods;
mod monte_carlo;
mod plain;
mod progress;
mod region;
pub mod sample_size;
mod warning;

pub use accumulators::{RunningCovariance, RunningMoments};
pub use dist_core::{ParameterError, Sampler};
pub use error::Error;
pub use estimate::{Estimate, StopReason, TracePoint};
pub use methods::*;
pub use monte_carlo::MonteCarlo;
pub use prng::{self, DefaultRng, Rng, Seed};
pub use progress::{Cancellation, Progress};
pub use special_fns;
pub use warning::Warning;
