//! The result of a multilevel run.

use crate::Estimate;
use crate::estimate::extends_estimate;

/// An [`Estimate`] by [`Multilevel`](crate::Multilevel). Its standard error is the root of the mean
/// squared error: it holds the estimated [`bias`](Self::bias) as well as the noise of the samples.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct MultilevelEstimate {
    pub(super) estimate: Estimate,
    pub(super) levels: Vec<Estimate>,
    #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
    pub(super) bias: f64,
    #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
    pub(super) cost: f64,
}
extends_estimate!(MultilevelEstimate);

impl MultilevelEstimate {
    /// The estimate of E\[P₀\], and then of each correction, each from its own samples alone.
    ///
    /// A level that a limit left barely begun is neither here nor in the result. Nor are those past
    /// the third, if every correction was zero.
    pub fn levels(&self) -> &[Estimate] {
        &self.levels
    }

    /// The size of the corrections beyond the last level, extrapolated from the last ones. It is
    /// infinite if the run was stopped before it had three levels.
    pub fn bias(&self) -> f64 {
        self.bias
    }

    /// The work done, counted in samples of level 0.
    pub fn cost(&self) -> f64 {
        self.cost
    }
}
