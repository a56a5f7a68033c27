//! The result of a subset simulation.

use estimators::Estimate;
use std::fmt;
use std::ops::Deref;

/// The probability of failure as an [`Estimate`], with what was found on the way to it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct SubsetEstimate {
    pub(super) estimate: Estimate,
    pub(super) levels: Vec<(f64, Estimate)>,
    pub(super) failing_points: Vec<Vec<f64>>,
}

impl SubsetEstimate {
    /// Each threshold that was passed, with the probability that the margin is at most that. They
    /// descend, and the last is 0 unless no point failed.
    pub fn levels(&self) -> &[(f64, Estimate)] {
        &self.levels
    }

    /// Up to 1,024 points of the domain where the margin is at most 0.
    ///
    /// They follow the law of the inputs given failure, roughly: they are not independent, and can
    /// repeat.
    pub fn failing_points(&self) -> &[Vec<f64>] {
        &self.failing_points
    }
}

impl Deref for SubsetEstimate {
    type Target = Estimate;

    fn deref(&self) -> &Estimate {
        &self.estimate
    }
}

impl From<SubsetEstimate> for Estimate {
    fn from(result: SubsetEstimate) -> Self {
        result.estimate
    }
}

impl fmt::Display for SubsetEstimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.estimate.fmt(f)
    }
}
