//! Streaming statistics that merge: the arithmetic under the statistics of a run.

mod autocorrelation;
mod covariance;
mod departures;
mod exact_tails;
mod extremes;
pub(crate) mod joint;
pub(crate) mod jumps;
mod largest;
pub(crate) mod ledger;
pub(crate) mod levels;
mod moments;
pub(crate) mod pareto;
pub(crate) mod residuals;
mod rounding;
pub(crate) mod scale;
pub(crate) mod scores;
mod shape;
mod sums;
mod tails;
mod tally;
mod totals;
pub(crate) mod weights;
pub(crate) mod window;

pub use autocorrelation::Autocorrelation;
pub use covariance::RunningCovariance;
pub(crate) use exact_tails::{BothTails, OrderedTallier};
pub use moments::RunningMoments;
pub(crate) use sums::{sum, sum_pairs};
pub(crate) use tally::{Tallier, Tally};
pub(crate) use totals::Totals;
pub use weights::ImportanceWeights;
