//! Statistics: what a run keeps of its model's outputs.
//!
//! A statistic goes to [`MonteCarlo::estimate`](crate::MonteCarlo::estimate) or
//! [`Design::estimate`](crate::Design::estimate), with a [model](crate::model).
//!
//! | statistic | outputs | result |
//! | --- | --- | --- |
//! | [`Mean`] | one | an [`Estimate`](crate::Estimate) |
//! | [`Means`] | up to 65,536, and [tallies](crate::model::tallies()) | each mean with its error, at linear cost |
//! | [`Histogram`] | one | the probability and the density of each bin |
//! | [`Covariance`] | up to 1,024 | each mean, with the covariance of their errors |
//! | [`Ratio`] | two | the ratio of their means |
//! | [`Variance`], [`SharpeRatio`], [`Correlation`] | one, one, two | that function of their moments |
//! | [`FunctionOfMeans`] | up to 1,024 | a smooth function of your own of their means |
//! | [`Controls`] | a value and its controls | the value's mean, corrected by control variates |
//! | [`Importance`] | one, [`Weighted`] | its mean, self-normalised or not, with the diagnostics of the weights |
//! | [`Quantiles`] | one | its quantile at each of several levels |
//! | [`Shortfalls`] | one | the mean of its tail beyond each of several levels |
//! | a tuple of statistics | what they all take | a tuple of their results, from one pass |
//!
//! The samples do not depend on the statistic, so each part of a tuple has the bits that it has
//! alone. [`Select`] gives a statistic some of the outputs, and a tolerance some of the components.
//! Otherwise a tolerance must be met by them all. Progress and the trace follow the first.
//! [`custom`] shows how to write a statistic of your own.

mod averages;
mod batch;
mod binned;
mod components;
mod controls;
mod covariance;
pub mod custom;
mod figures;
mod function;
mod histogram;
mod importance;
mod interface;
mod levels;
mod mean;
mod means;
mod moments;
mod order;
mod powers;
mod quantile;
mod ratio;
mod schema;
mod select;
mod selection;
mod tuples;
mod weighing;
mod wide;

pub use crate::model::Weighted;
pub use controls::{ControlledEstimate, Controls};
pub use covariance::{Covariance, VectorEstimate};
pub use function::FunctionOfMeans;
pub use histogram::{Histogram, HistogramEstimate};
pub use importance::{Importance, ImportanceEstimate};
pub use interface::Statistic;
pub use levels::{Quantiles, Shortfalls, TailEstimates};
pub use mean::Mean;
pub use means::{Means, MeansEstimate, SelfNormalizedMeans};
pub use moments::{Correlation, SharpeRatio, Variance};
pub use quantile::QuantileEstimate;
pub(crate) use quantile::Selection;
pub use ratio::Ratio;
pub use select::{Select, Selected, ToleranceOn};
