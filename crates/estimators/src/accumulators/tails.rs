//! The extreme values of a run, and what they say about its error bar.

use crate::summary::Summary;
use crate::wire::{Reader, Writer};

/// How many values of each tail are kept. Hill's estimate from them has a relative error of 9%.
pub(crate) const KEPT: usize = 128;

type Largest = super::largest::Largest<KEPT>;

/// Both tails, from the greatest and the least value in each lane of each block.
///
/// A lane holds at most 1/256 of a run, so few of the kept values have hidden another, and finding
/// them costs two instructions for each vector of samples.
#[derive(Clone, Debug)]
pub(super) struct Tails {
    pub(super) upper: Largest,
    /// Negated.
    pub(super) lower: Largest,
}

impl Tails {
    pub(super) fn new(maxima: &[f64], minima: &[f64]) -> Self {
        let negated = minima.iter().map(|value| -value).collect();
        Self { upper: Largest::new(maxima.to_vec()), lower: Largest::new(negated) }
    }

    /// The least value and the greatest.
    pub(super) fn range(&self) -> (f64, f64) {
        (0.0 - self.lower.max(), self.upper.max())
    }

    /// How many values differ from the most common one, if fewer than `limit` do on each side.
    pub(super) fn exceptions(&self, limit: usize) -> Option<usize> {
        let (upper, lower) = (self.upper.descending(), self.lower.descending());
        let common = *upper.get(limit - 1)?;
        (*lower.get(limit - 1)? == -common).then(|| {
            upper.partition_point(|&x| x > common) + lower.partition_point(|&x| x > -common)
        })
    }

    /// The index α of the heavier tail, if it looks too heavy for a variance. `count` is the number
    /// of values that can lie in a tail.
    pub(super) fn heavy_index(&self, count: u64) -> Option<f64> {
        let (upper, lower) = (self.upper.descending(), self.lower.descending());
        // The outer twentieth, or up to a tenth of a small sample.
        let wanted = (count / 20).max((count / 10).min(10)).min(KEPT as u64) as usize;
        let k = wanted.min(upper.len().min(lower.len()).checked_sub(1)?);
        if k < 5 {
            return None;
        }
        // Hill's estimator measures from the origin of the power law, which a shift would hide. The
        // origin is taken between the two thresholds, at distances in the ratio of the tails' own
        // spreads: the middle of a symmetric law, and the bounded end of a one-sided one.
        let width = upper[k] + lower[k];
        let spreads = [&upper, &lower].map(|tail| tail[k / 4] - tail[k]);
        let mut shape = 0.0;
        for (tail, spread) in [&upper, &lower].into_iter().zip(spreads) {
            // The origin is too close to a much narrower tail to say anything about it.
            if width > 0.0 && spread > 0.0 && 4.0 * spread >= spreads[0] + spreads[1] {
                let reach = width * (spread / (spreads[0] + spreads[1]));
                let logs =
                    tail[..k].iter().map(|x| special_fns::scalar::log1p((x - tail[k]) / reach));
                shape = f64::max(shape, logs.sum::<f64>() / k as f64);
            }
        }
        // A variance needs a shape 1/α below ½. Fewer values give a noisier estimate, and values
        // nearer the body of the law a higher one. The margins for both were set by simulation, so
        // that normal and exponential values pass 999 times in 1,000 at every count.
        let noise = 0.75 * (1.0 / (k as f64).sqrt() - 1.0 / ((KEPT - 1) as f64).sqrt());
        let bias = 4.0 * (k as f64 / count as f64 - 0.05).max(0.0);
        (shape > 0.5 + noise + bias).then(|| 1.0 / shape)
    }
}

impl Summary for Tails {
    fn merge(&mut self, later: &Self) {
        self.upper.merge(&later.upper);
        self.lower.merge(&later.lower);
    }

    fn encode(&self, out: &mut Writer) {
        self.upper.encode(out);
        self.lower.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { upper: Largest::decode(input)?, lower: Largest::decode(input)? })
    }
}
