//! Counts in equal bins.

use crate::input::{self, DATA};
use crate::outcome::four_digits;
use dist_core::{ParameterError, check};
use std::fmt;

const MAX_BINS: usize = 1 << 24;

/// The length of the longest bar when printed.
const BAR: f64 = 50.0;

/// Counts of values in equal bins. A bin holds its lower edge, and the last one its upper edge too.
/// It prints as a bar chart.
///
/// ```
/// let mut histogram = gof_tests::Histogram::new(0.0, 1.0, 4)?;
/// histogram.add(&[0.1, 0.25, 0.3, 1.0, 7.0])?;
/// assert_eq!((histogram.counts(), histogram.above()), (&[1, 2, 0, 1][..], 1));
/// # Ok::<(), gof_tests::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Histogram {
    edges: Vec<f64>,
    /// Those below the range, each bin's, and those above.
    counts: Vec<u64>,
}

impl Histogram {
    /// An empty histogram with `bins` bins from `low` to `high`.
    ///
    /// # Errors
    /// If an end is not finite, or `high` is not above `low`; if `bins` is not in [1, 2²⁴], or so
    /// large that two edges are the same float.
    pub fn new(low: f64, high: f64, bins: usize) -> Result<Self, ParameterError> {
        check::finite("Histogram", "low", low)?;
        check::finite("Histogram", "high", high)?;
        check::that(high > low, "Histogram", "high", high, "greater than low")
            .map_err(|error| error.with_limit(low))?;
        check::within("Histogram", "bins", bins, 1, MAX_BINS)?;
        let edge = |index: usize| {
            let share = index as f64 / bins as f64;
            match high - low {
                span if span.is_finite() => low + span * share,
                _ => low * (1.0 - share) + high * share,
            }
        };
        let edges: Vec<f64> = (0..bins).map(edge).chain([high]).collect();
        let are_distinct = edges.is_sorted_by(|a, b| a < b);
        check::that(are_distinct, "Histogram", "bins", bins, "few enough for distinct edges")?;
        Ok(Self { edges, counts: vec![0; bins + 2] })
    }

    /// The histogram of `data` with `bins` bins from its least to its greatest finite value. Where
    /// those are equal, the range is widened by half their size, or by ½ at least.
    ///
    /// # Errors
    /// If `data` is empty or has a NaN, or `bins` is refused by [`new`](Self::new).
    pub fn from_data(data: &[f64], bins: usize) -> Result<Self, ParameterError> {
        input::sample("Histogram", DATA, data)?;
        let finite = || data.iter().copied().filter(|x| x.is_finite());
        let low = finite().reduce(f64::min).unwrap_or(0.0);
        let high = finite().reduce(f64::max).unwrap_or(0.0);
        let margin = if low == high { low.abs().max(1.0) / 2.0 } else { 0.0 };
        let mut histogram =
            Self::new((low - margin).max(f64::MIN), (high + margin).min(f64::MAX), bins)?;
        histogram.add(data)?;
        Ok(histogram)
    }

    /// Counts `data`, which may be empty.
    ///
    /// # Errors
    /// If it has a NaN. Nothing is counted then.
    pub fn add(&mut self, data: &[f64]) -> Result<(), ParameterError> {
        if !data.is_empty() {
            input::sample("Histogram", DATA, data)?;
        }
        let bins = self.edges.len() - 1;
        let (low, high) = (self.edges[0], self.edges[bins]);
        let scale = bins as f64 / (high - low);
        for &x in data {
            // The edges decide: the product only guesses, and may be off by rounding.
            let guess = (((x - low) * scale) as usize).min(bins - 1);
            let slot = if x == high {
                bins
            } else if (self.edges[guess]..self.edges[guess + 1]).contains(&x) {
                guess + 1
            } else {
                self.edges.partition_point(|&edge| edge <= x)
            };
            self.counts[slot] += 1;
        }
        Ok(())
    }

    /// The edges of the bins: one more than there are bins.
    pub fn edges(&self) -> &[f64] {
        &self.edges
    }

    /// The count in each bin.
    pub fn counts(&self) -> &[u64] {
        &self.counts[1..self.edges.len()]
    }

    /// How many values were below the first edge.
    pub fn below(&self) -> u64 {
        self.counts[0]
    }

    /// How many values were above the last edge.
    pub fn above(&self) -> u64 {
        self.counts[self.edges.len()]
    }

    /// How many values were counted, inside the range or not.
    pub fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    /// Each bin's share of the [`total`](Self::total) over its width, which estimates the density.
    /// All are 0 while nothing has been counted.
    pub fn densities(&self) -> Vec<f64> {
        let total = self.total().max(1) as f64;
        let bins = self.counts().iter().zip(self.edges.windows(2));
        bins.map(|(&count, edges)| count as f64 / total / (edges[1] - edges[0])).collect()
    }
}

impl fmt::Display for Histogram {
    /// A line for each bin: its lower edge, its count and a bar.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tallest = self.counts.iter().copied().max().unwrap_or(0).max(1);
        let digits = tallest.ilog10() as usize + 1;
        let labels = self.edges[..self.edges.len() - 1].iter().map(|&edge| four_digits(edge));
        let labels = std::iter::once("below".to_owned()).chain(labels).chain(["above".to_owned()]);
        let mut separator = "";
        for (slot, (label, &count)) in labels.zip(&self.counts).enumerate() {
            if count > 0 || (1..self.edges.len()).contains(&slot) {
                let bar = "#".repeat((BAR * count as f64 / tallest as f64).round() as usize);
                write!(f, "{separator}{label:>10} {count:>digits$} |{bar}")?;
                separator = "\n";
            }
        }
        Ok(())
    }
}
