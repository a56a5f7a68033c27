//! The influence of each part of the data, from the statistic without that part.

use crate::observed::TIE_IN_MAGNITUDE;
use estimators::prng::{SeedableRng, shuffle};
use estimators::{DefaultRng, Warning};

/// With g random groups, the acceleration has an error of about 0.4/g.
const MOST_GROUPS: u64 = 2048;

/// The data are doubted if fewer values than this make up the variance, as (Σd²)² / Σd⁴ counts
/// them. For the mean of n normal values that is n/3, and for exponential ones n/9.
const FEW: f64 = 10.0;

/// The groups that are left out in turn. They take the odd samples at the start of the run, so that
/// even its first block has resamples.
pub(super) struct Jackknife {
    samples: Vec<Groups>,
    is_series: bool,
}

struct Groups {
    count: usize,
    /// The independent parts of the sample: its elements, or its blocks.
    parts: usize,
    of_element: Vec<u16>,
}

/// What the jackknife has shown.
pub(super) struct Influence {
    /// The a of Efron, "Better bootstrap confidence intervals" (1987).
    pub(super) acceleration: f64,
    pub(super) warnings: Vec<Warning>,
}

impl Jackknife {
    pub(super) fn new(lens: &[usize], block_len: Option<usize>, calls: u64) -> Self {
        let most = (calls / 8).min(MOST_GROUPS) as usize / lens.len();
        let groups = |&len: &usize| {
            let parts = len / block_len.unwrap_or(1);
            let count = parts.min(most);
            let group = |index: usize| (index as u64 * count as u64 / len as u64) as u16;
            let mut of_element: Vec<_> = (0..len).map(group).collect();
            if block_len.is_none() && count < len {
                // Neighbours may be alike, as in sorted data.
                shuffle(&mut DefaultRng::seed_from_u64(0), &mut of_element);
            }
            Groups { count, parts, of_element }
        };
        Self { samples: lens.iter().map(groups).collect(), is_series: block_len.is_some() }
    }

    /// The number of groups in all.
    pub(super) fn len(&self) -> usize {
        self.samples.iter().map(|groups| groups.count).sum()
    }

    /// The degrees of freedom of a variance from the shortest sample.
    pub(super) fn freedom(&self) -> f64 {
        self.samples.iter().map(|groups| groups.parts as f64 - 1.0).fold(f64::INFINITY, f64::min)
    }

    /// If this sample of the run is the jackknife's: which data it shortens, and what it keeps.
    pub(super) fn case(&self, index: u64) -> Option<(usize, impl Fn(usize) -> bool)> {
        let mut group = (index % 2 == 1).then_some(index / 2)?;
        for (which, groups) in self.samples.iter().enumerate() {
            if group < groups.count as u64 {
                return Some((which, move |at: usize| u64::from(groups.of_element[at]) != group));
            }
            group -= groups.count as u64;
        }
        None
    }

    /// `None` unless there is a value for every case.
    pub(super) fn influence(&self, observed: f64, mut values: &[f64]) -> Option<Influence> {
        let mut influences = Vec::new();
        for groups in &self.samples {
            let (own, count) = (values.split_off(..groups.count)?, groups.count as f64);
            let mean = own.iter().map(|value| (value - observed) / count).sum::<f64>();
            let influence = |value: &f64| (mean - (value - observed)) * ((count - 1.0) / count);
            influences.extend(own.iter().map(influence));
        }
        let peak = influences.iter().fold(0.0, |peak, influence| influence.abs().max(peak));
        if !(peak > TIE_IN_MAGNITUDE * observed.abs()) {
            return Some(Influence { acceleration: 0.0, warnings: Vec::new() });
        }
        influences.iter_mut().for_each(|influence| *influence /= peak);
        let sum = |term: fn(f64) -> f64| influences.iter().map(|&d| term(d)).sum::<f64>();
        let (squares, fourths) = (sum(|d| d * d), sum(|d| (d * d) * (d * d)));
        let acceleration = sum(|d| d * d * d) / (6.0 * squares * squares.sqrt());

        let mut warnings = Vec::new();
        // Groups that are few only for want of calls say nothing about the data.
        let can_tell = self.samples.iter().all(|own| own.count >= own.parts.min(64));
        if can_tell && squares * squares / fourths < FEW {
            let parts = if self.is_series { "blocks" } else { "elements" };
            warnings.push(Warning::Custom(format!(
                "a few {parts} make up most of the error, so the data are too few for their tails: \
                 get more, or take a robust statistic; until then the intervals may be too short"
            )));
        }
        // A correlation r leaves about 2r of the variance out. Chance gives one of 1/√groups.
        let correlation = influences.windows(2).map(|d| d[0] * d[1]).sum::<f64>() / squares;
        if self.is_series && correlation > f64::max(0.1, 2.6 / (self.len() as f64).sqrt()) {
            warnings.push(Warning::Custom(format!(
                "neighbouring blocks are correlated ({correlation:.2}): make them longer; until \
                 then the intervals are too short"
            )));
        }
        Some(Influence { acceleration, warnings })
    }
}
