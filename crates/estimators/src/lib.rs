#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

// The modules stand in layers, the lowest first. Each imports only from those before it, and
// `cargo xtask ci layers` checks that.

mod aligned;
mod clock;
mod confidence;
mod scratch;
#[cfg(feature = "serde")]
mod serial;
mod stop_reason;
mod warning;
mod wire;

mod error;
pub mod sample_size;
mod settings;
mod summary;

mod domain;
mod estimate;
mod layout;

mod accumulators;
mod tolerance;

mod run;
mod values;

mod engine;
pub mod model;

pub mod lanes;
mod source;

mod design;
pub mod statistic;

mod pipeline;

mod pilot;
mod plan;
mod shortcuts;

pub use accumulators::{Autocorrelation, ImportanceWeights, RunningCovariance, RunningMoments};
pub use design::Design;
pub use dist_core::{Density, ParameterError, Quantile, Sampler};
pub use domain::Domain;
pub use error::{Error, FileProblem};
pub use estimate::{Estimate, TracePoint};
#[cfg(feature = "mpi")]
pub use mpi;
pub use pilot::Pilot;
pub use plan::{MappedModel, Multilevel, MultilevelEstimate, Vegas, VegasEstimate, VegasMap};
pub use prng::{self, DefaultRng, Rng, Seed};
pub use run::{Cancellation, MonteCarlo, Progress};
pub use scratch::Scratch;
pub use source::Sobol;
pub use special_fns;
#[doc(inline)]
pub use statistic::{ControlledEstimate, ImportanceEstimate, QuantileEstimate, VectorEstimate};
#[doc(inline)]
pub use statistic::{HistogramEstimate, MeansEstimate};
pub use stop_reason::StopReason;
pub use tolerance::Holdup;
pub use warning::Warning;
