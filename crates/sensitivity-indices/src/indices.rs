//! The result for one output.

use estimators::{Estimate, StopReason};
use std::fmt;

/// The shares of one output's variance that are due to each input, or to each group of inputs.
///
/// Estimates are not cut to \[0, 1\], which would bias them: one that is truly 0 may be slightly
/// negative. It prints as a table, with any warnings below.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct SobolIndices {
    pub(crate) first_order: Vec<Estimate>,
    pub(crate) total: Vec<Estimate>,
    /// In the order of [`pairs`], or empty.
    pub(crate) second_order: Vec<Estimate>,
}

/// Each `(i, j)` with i < j < `count`.
pub(crate) fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|j| (0..j).map(move |i| (i, j)))
}

impl SobolIndices {
    /// Var E\[Y | Xᵢ\] / Var Y for each input: the share that goes, on average, if it becomes known.
    pub fn first_order(&self) -> &[Estimate] {
        &self.first_order
    }

    /// E Var\[Y | all but Xᵢ\] / Var Y for each input: its share with all its interactions. An input
    /// whose total index is small can be fixed at any value.
    pub fn total(&self) -> &[Estimate] {
        &self.total
    }

    /// The share that is due to two inputs together, beyond their first-order indices.
    ///
    /// It is `None` unless they are two different inputs, and the analysis was asked for
    /// [`second_order`](crate::Sensitivity::second_order).
    pub fn second_order(&self, i: usize, j: usize) -> Option<&Estimate> {
        let (low, high) = (i.min(j), i.max(j));
        let is_pair = low < high && high < self.total.len();
        is_pair.then(|| self.second_order.get(high * (high - 1) / 2 + low))?
    }

    pub(crate) fn all_mut(&mut self) -> impl Iterator<Item = &mut Estimate> {
        self.first_order.iter_mut().chain(&mut self.total).chain(&mut self.second_order)
    }
}

/// The mean ± its error, without what an estimate prints after them.
fn figures(estimate: &Estimate, decimals: usize) -> String {
    let width = decimals + 3;
    format!("{:width$.decimals$} ± {:.decimals$}", estimate.mean(), estimate.std_error())
}

/// A precision, as in `{:.6}`, sets the number of decimals. The default is 4.
impl fmt::Display for SobolIndices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = f.precision().unwrap_or(4);
        let width = 2 * decimals + 8;
        write!(f, "{:>8}  {:>width$}  {:>width$}", "input", "first order", "total")?;
        for (i, (first, total)) in self.first_order.iter().zip(&self.total).enumerate() {
            write!(f, "\n{i:>8}  {}  {}", figures(first, decimals), figures(total, decimals))?;
        }
        if !self.second_order.is_empty() {
            write!(f, "\n{:>8}  {:>width$}", "pair", "second order")?;
        }
        for ((i, j), index) in pairs(self.total.len()).zip(&self.second_order) {
            write!(f, "\n{:>8}  {}", format!("{i}, {j}"), figures(index, decimals))?;
        }
        let (reason, calls) = (self.total[0].stop_reason(), self.total[0].samples());
        if !matches!(reason, StopReason::SampleLimit | StopReason::Tolerance) {
            write!(f, "\n({reason} after {calls} samples)")?;
        }
        // Any other index has only warnings that a total one has too.
        let mut shown = Vec::new();
        for warning in self.total.iter().flat_map(Estimate::warnings) {
            if !shown.contains(&warning) {
                write!(f, "\nwarning: {warning}")?;
                shown.push(warning);
            }
        }
        Ok(())
    }
}
