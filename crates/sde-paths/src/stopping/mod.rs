//! Optimal stopping by regression.

mod fit;
mod problem;
mod regression;
mod rule;

pub use problem::Stopping;
pub use rule::StoppingRule;
