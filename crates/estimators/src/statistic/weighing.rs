//! The importance weights of a statistic with many components, which all share one shift.

use super::batch::Batch;
use crate::accumulators::scale::{factor, reshift};
use crate::accumulators::sum_pairs;
use crate::accumulators::weights::{Magnitudes, exponentiate};
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Warning};

/// The weights so far. Every sum that has them as factors is held under their shift.
#[derive(Clone, Debug)]
pub(super) struct Weights {
    shift: f64,
    sizes: Magnitudes,
}

impl Weights {
    pub(super) fn new() -> Self {
        Self { shift: f64::NEG_INFINITY, sizes: Magnitudes::new() }
    }

    /// Sets `weights` to those of the batch, if it has any. Returns what the earlier sums must be
    /// multiplied by, if the shift has risen.
    pub(super) fn add(&mut self, batch: &Batch<'_>, weights: &mut Vec<f64>) -> Option<f64> {
        weights.clear();
        weights.extend(batch.ln_weights()?);
        let shift = exponentiate(weights);
        let factor = self.raise(shift);
        reshift(weights, shift, self.shift);
        self.sizes.add(weights);
        factor
    }

    fn raise(&mut self, shift: f64) -> Option<f64> {
        let before = self.shift;
        self.shift = before.max(shift);
        // Under the shift −∞ everything is zero.
        let factor = (shift > before && before.is_finite()).then(|| factor(before, shift))?;
        self.sizes.scale(factor);
        Some(factor)
    }

    /// Takes in later weights. Returns what the sums of each side must be multiplied by.
    pub(super) fn merge(&mut self, later: &Self) -> [Option<f64>; 2] {
        let mut later = later.clone();
        let factors = [self.raise(later.shift), later.raise(self.shift)];
        self.sizes.merge(&later.sizes);
        factors
    }

    /// The shift of the means, and the doubt that they all share.
    pub(super) fn outcome(&self, normalize: bool) -> Result<(f64, Option<Warning>), Error> {
        match (self.sizes.is_empty(), normalize) {
            (true, _) => Ok((0.0, None)),
            _ if !self.shift.is_finite() => Err(Error::ZeroWeights),
            (_, true) => Ok((0.0, self.sizes.spread().warning())),
            (_, false) => Ok((self.shift, None)),
        }
    }

    pub(super) fn encode(&self, out: &mut Writer) {
        out.f64(self.shift);
        self.sizes.encode(out);
    }

    pub(super) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { shift: input.f64()?, sizes: Magnitudes::decode(input)? })
    }
}

/// Close to the weighted mean, and equal to the values that have a weight if they are all the same.
pub(super) fn centre(values: &[f64], weights: &[f64]) -> f64 {
    let Some(first) = weights.iter().position(|&weight| weight > 0.0) else { return 0.0 };
    let first = values[first];
    let [sum, total] = prng::simd::vectorize(
        #[inline(always)]
        || sum_pairs(values, weights, |x, weight| [(x - first) * weight, weight]),
    );
    first + sum / total
}
