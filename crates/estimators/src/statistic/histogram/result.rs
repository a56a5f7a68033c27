//! The estimate of a histogram.

use crate::Estimate;
use crate::estimate::Table;
use crate::statistic::components::Components;
use dist_core::Number;
use std::fmt;

/// The probability of each bin of a [`Histogram`](super::Histogram), with its error.
///
/// It prints as a table with a bar for each bin, whose length is its density. More than 40 bins are
/// joined into fewer bars without errors, unless by `{:#}`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct HistogramEstimate {
    pub(super) edges: Vec<f64>,
    pub(super) components: Components,
    pub(super) below: Estimate,
    pub(super) above: Estimate,
}

impl HistogramEstimate {
    /// The probability of each bin. From independent samples without weights, each has an
    /// [`exact_interval`](Estimate::exact_interval), which holds for an empty bin too.
    pub fn components(&self) -> &[Estimate] {
        self.components.all()
    }

    /// The probability of each bin over its width.
    pub fn densities(&self) -> Vec<Estimate> {
        let bins = self.components.iter().zip(self.edges.windows(2));
        bins.map(|(probability, edges)| probability.divided_by(edges[1] - edges[0])).collect()
    }

    /// The edges, which are one more than the bins. Bin `i` is from edge `i` up to edge `i + 1`.
    pub fn edges(&self) -> &[f64] {
        &self.edges
    }

    /// The probability of a value below the first edge.
    pub fn below(&self) -> &Estimate {
        &self.below
    }

    /// The probability of a value at or above the last edge.
    pub fn above(&self) -> &Estimate {
        &self.above
    }

    /// An edge, with just enough digits to tell it from those `step` away.
    fn label(&self, index: usize, step: usize) -> String {
        let edge = self.edges[index];
        let others = [index.saturating_sub(step), (index + step).min(self.edges.len() - 1)];
        let gaps = others.map(|other| (self.edges[other] - edge).abs());
        let gap = gaps.into_iter().filter(|&gap| gap > 0.0).fold(f64::INFINITY, f64::min);
        let mut rounded = (0..17).filter_map(|digits| format!("{edge:.digits$e}").parse().ok());
        let short = rounded.find(|short: &f64| (short - edge).abs() <= gap / 1000.0);
        Number::Float(if edge.abs() < 1e-9 * gap { 0.0 } else { short.unwrap_or(edge) }).to_string()
    }
}

impl fmt::Display for HistogramEstimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bins = self.components.len().min(self.edges.len().saturating_sub(1));
        if bins == 0 {
            return Ok(());
        }
        let step = if f.alternate() { 1 } else { bins.div_ceil(Table::MOST_ROWS) };
        let spans: Vec<_> = (0..bins).step_by(step).map(|i| (i, bins.min(i + step))).collect();
        let mass = |&(start, end): &(usize, usize)| {
            (start..end).map(|bin| self.components.at(bin).mean()).sum::<f64>()
        };
        let masses: Vec<_> = spans.iter().map(mass).collect();
        let row = |index: usize| match index.checked_sub(1).map(|index| spans.get(index)) {
            None => (format!("< {}", self.label(0, step)), self.below.clone()),
            Some(None) => (format!("≥ {}", self.label(bins, step)), self.above.clone()),
            Some(Some(&(start, end))) => {
                let label = format!("[{}, {})", self.label(start, step), self.label(end, step));
                (label, self.components.at(start))
            }
        };
        let densities = (spans.iter().zip(&masses))
            .map(|(&(start, end), mass)| mass / (self.edges[end] - self.edges[start]));
        let bars: Vec<_> = [0.0].into_iter().chain(densities).chain([0.0]).collect();
        let table = Table::new(["bin", "probability"], spans.len() + 2, &row).with_bars(&bars);
        if step == 1 {
            return table.fmt(f);
        }
        // The errors of the bins do not give that of their sum, on a design or with weights.
        let sums = [self.below.mean()].into_iter().chain(masses).chain([self.above.mean()]);
        table.with_sums(&sums.collect::<Vec<_>>()).fmt(f)?;
        let doubted = self.components.iter().filter(|bin| bin.has_own_warnings()).count();
        write!(f, "\nEach row joins {step} bins. Of all {bins}, {doubted} have warnings.")?;
        write!(f, " `{{:#}}` shows each with its error.")
    }
}
