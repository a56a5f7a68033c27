//! Streaming statistics that merge.

mod covariance;
mod moments;
mod sums;

pub use covariance::RunningCovariance;
pub use moments::RunningMoments;
pub(crate) use sums::{LANES, sum, sum_pairs};
