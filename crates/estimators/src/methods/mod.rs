//! Estimators that need fewer samples than plain averaging, or estimate more than one mean.
//!
//! All but quantiles, VEGAS and multilevel are one job. A [`Design`] places the points and groups
//! them into independent units: single points, antithetic pairs, hypercubes, sweeps over the strata
//! or Sobol replicates. The units' mean vectors and their covariance then give every statistic, so
//! any design goes with any of them.

/// Makes a result with a field `estimate` usable as an [`Estimate`](crate::Estimate).
macro_rules! extends_estimate {
    ($name:ty) => {
        impl std::ops::Deref for $name {
            type Target = crate::Estimate;

            fn deref(&self) -> &crate::Estimate {
                &self.estimate
            }
        }

        impl From<$name> for crate::Estimate {
            fn from(extended: $name) -> Self {
                extended.estimate
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.estimate.fmt(f)
            }
        }
    };
}

mod control;
mod design;
mod evaluator;
mod importance;
mod joint;
mod multilevel;
mod pareto;
mod quantile;
mod scale;
mod simulation;
mod sobol;
mod vector;
mod vegas;
mod watcher;
mod weights;

pub use control::ControlledEstimate;
pub use design::Design;
pub use importance::ImportanceEstimate;
pub use multilevel::{Multilevel, MultilevelEstimate};
pub use quantile::QuantileEstimate;
pub use sobol::Sobol;
pub use vector::VectorEstimate;
pub use vegas::{Vegas, VegasEstimate};
pub use weights::ImportanceWeights;
