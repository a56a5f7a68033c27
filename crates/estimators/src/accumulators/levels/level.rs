//! What is to be selected.

use crate::wire::{Reader, Writer};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Level {
    /// Of the values at or below the quantile.
    pub(crate) probability: f64,
    /// Whether the tail that is summed is the one below the quantile.
    pub(crate) is_lower: bool,
}

impl Level {
    /// The probability of the tail.
    pub(crate) fn tail(self) -> f64 {
        if self.is_lower { self.probability } else { 1.0 - self.probability }
    }

    /// The factor that makes the tail an upper one.
    pub(crate) fn sign(self) -> f64 {
        if self.is_lower { -1.0 } else { 1.0 }
    }

    /// The tail's part of `total`. Short of a far tail it is rounded as the rank of a plain quantile
    /// is, so that equal weights select the same sample.
    pub(super) fn share(self, total: f64) -> f64 {
        match self.is_lower || self.tail() < 1e-6 {
            true => self.tail() * total,
            false => total - self.probability * total,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weights {
    Equal,
    /// Ratios of densities, whose mean is 1.
    Exact,
    /// Right up to a constant.
    Relative,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Request {
    /// Those of shortfalls all have the same tail.
    pub(crate) levels: Vec<Level>,
    pub(crate) is_shortfall: bool,
    pub(crate) weights: Weights,
    /// How many independent parts the samples are dealt into. It is 1 for plain samples.
    pub(crate) replicates: usize,
}

impl Request {
    pub(super) fn encode(&self, out: &mut Writer) {
        out.list(&self.levels, |level, out| {
            out.f64(level.probability);
            out.u64(level.is_lower.into());
        });
        for word in [self.is_shortfall.into(), self.weights as u64, self.replicates as u64] {
            out.u64(word);
        }
    }

    pub(super) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let level = |input: &mut Reader<'_>| {
            Some(Level { probability: input.f64()?, is_lower: input.u64()? != 0 })
        };
        let (levels, is_shortfall) = (input.list(level)?, input.u64()? != 0);
        let kinds = [Weights::Equal, Weights::Exact, Weights::Relative];
        let weights = *kinds.get(usize::try_from(input.u64()?).ok()?)?;
        Some(Self { levels, is_shortfall, weights, replicates: input.u64()?.try_into().ok()? })
    }
}
