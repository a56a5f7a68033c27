//! Streaming statistics that merge: the arithmetic under the statistics of a run.

mod covariance;
mod exact_tails;
pub(crate) mod joint;
mod largest;
pub(crate) mod ledger;
pub(crate) mod levels;
mod moments;
pub(crate) mod pareto;
pub(crate) mod residuals;
pub(crate) mod scale;
pub(crate) mod scores;
mod sums;
mod tails;
mod tally;
mod totals;
pub(crate) mod weights;
pub(crate) mod window;

pub use covariance::RunningCovariance;
pub(crate) use exact_tails::{BothTails, OrderedTallier};
pub use moments::RunningMoments;
pub(crate) use sums::{sum, sum_pairs};
pub(crate) use tally::{Tallier, Tally};
pub(crate) use totals::Totals;
pub use weights::ImportanceWeights;
