//! The summary of plain values: their moments, and what is needed to doubt them.

use super::extremes::KEPT;
use super::largest::Largest;
use super::moments::RunningMoments;
use super::rounding;
use super::shape::NEARLY_HEAVY;
use super::sums::LANES;
use super::tails::Tails;
use crate::summary::Summary;
use crate::warning::{PATIENCE, Verdict, are_few};
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, Warning};

/// No warning about extremes is due unless the farthest value makes up this share of the sum of
/// squares. The share tends to 0 if there is a variance, and is rarely below 0.05 if α ≤ 1.5.
const DOMINANT_SHARE: f64 = 0.02;

#[derive(Clone, Debug)]
pub(crate) struct Tally {
    moments: RunningMoments,
    non_zero: u64,
    tails: Tails,
}

impl Tally {
    /// Takes its tails from the largest values and the largest negated ones.
    pub(crate) fn with_tails(self, [upper, lower]: [Largest<KEPT>; 2]) -> Self {
        Self { tails: Tails { upper, lower }, ..self }
    }

    pub(crate) fn moments(&self) -> &RunningMoments {
        &self.moments
    }

    pub(super) fn tails(&self) -> &Tails {
        &self.tails
    }

    /// The mean, with the [`warnings`](Self::warnings). A single value, as in a replay, has an
    /// infinite error.
    pub(crate) fn estimate(&self) -> Result<Estimate, Error> {
        Ok(self.unjudged()?.with_warnings(self.warnings()))
    }

    /// The same with the [`verdict`](Self::verdict).
    pub(crate) fn final_estimate(&self) -> Result<Estimate, Error> {
        Ok(self.unjudged()?.with_verdict(self.verdict()))
    }

    fn unjudged(&self) -> Result<Estimate, Error> {
        let (count, mean) = (self.moments().count(), self.moments.mean().unwrap_or(f64::NAN));
        let error = self.moments.std_error().unwrap_or(f64::INFINITY);
        if count > 1 && !error.is_finite() {
            return Err(Error::Overflow);
        }
        let estimate = Estimate::new(mean, error, count, count.saturating_sub(1) as f64)?;
        Ok(estimate.with_values(self.tails.range(), self.non_zero))
    }

    /// What the values show against any estimate of which they are a part.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let doubt = self.few_non_zero().or_else(|| self.by_extremes(false)?.warning);
        doubt.into_iter().collect()
    }

    /// Adds the doubts that are due only if these independent values are the whole of an estimate.
    pub(crate) fn verdict(&self) -> Verdict {
        let doubt = self.few_non_zero().or_else(|| self.rounding_noise());
        doubt.map(Verdict::from).or_else(|| self.by_extremes(true)).unwrap_or_default()
    }

    fn few_non_zero(&self) -> Option<Warning> {
        let count = self.non_zero;
        are_few(count, self.moments.count()).then_some(Warning::FewNonZero { count })
    }

    fn rounding_noise(&self) -> Option<Warning> {
        if self.non_zero > self.moments.count() / 4 * 3 {
            return None;
        }
        let (least, greatest) = self.tails.range();
        let is_noise = 3.0 * self.moments.mean()?.abs() < self.moments.sd()?
            && rounding::could_bound_noise(least, greatest)
            && rounding::are_on_few_levels(&self.tails.sorted());
        is_noise.then_some(Warning::RoundingNoise { size: greatest.max(-least) })
    }

    fn by_extremes(&self, is_whole: bool) -> Option<Verdict> {
        let (count, mean, sd) = (self.moments.count(), self.moments.mean()?, self.moments.sd()?);
        let (least, greatest) = self.tails.range();
        let farthest = (greatest - mean).max(mean - least) / sd;
        if least == greatest || farthest * farthest < DOMINANT_SHARE * count as f64 {
            return None;
        }
        let extremes = self.tails.sorted();
        let exceptions = extremes.exceptions(count);
        if let Some(warning) = exceptions.and_then(|exceptions| exceptions.warning(count)) {
            return Some(warning.into());
        }
        let in_tails = exceptions.map_or(self.non_zero, |exceptions| exceptions.count);
        let shape = extremes.shape(in_tails);
        if shape.confirmed > shape.limit {
            return Some(Warning::HeavyTails { tail_index: 1.0 / shape.confirmed }.into());
        } else if !is_whole {
            return None;
        }

        let spread = (mean, sd * ((count - 1) as f64).sqrt());
        let skewness = extremes.skewness(count, spread);
        let is_close = shape.fitted > NEARLY_HEAVY && skewness.abs() > 0.1;
        let is_unsettled = is_close && shape.confirmed > 0.0 && count >= PATIENCE
            || extremes.is_long(skewness, in_tails, exceptions)
            || extremes.is_dominated(skewness, in_tails, spread);
        Some(Verdict {
            warning: is_unsettled.then_some(Warning::UnsettledTail { skewness }),
            is_close,
        })
    }
}

impl Summary for Tally {
    fn merge(&mut self, later: &Self) {
        self.moments.merge(&later.moments);
        self.non_zero.merge(&later.non_zero);
        self.tails.merge(&later.tails);
    }

    fn encode(&self, out: &mut Writer) {
        self.moments.encode(out);
        out.u64(self.non_zero);
        self.tails.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let moments = RunningMoments::decode(input)?;
        Some(Self { moments, non_zero: input.u64()?, tails: Tails::decode(input)? })
    }
}

/// The [`Tally`] of one block, in the making.
#[derive(Clone, Debug)]
pub(crate) struct Tallier {
    moments: RunningMoments,
    extremes: LaneExtremes,
}

#[derive(Clone, Copy, Debug)]
struct LaneExtremes {
    maxima: [f64; LANES],
    minima: [f64; LANES],
    non_zero: u64,
}

impl Tallier {
    pub(crate) fn new() -> Self {
        let (maxima, minima) = ([f64::NEG_INFINITY; LANES], [f64::INFINITY; LANES]);
        let extremes = LaneExtremes { maxima, minima, non_zero: 0 };
        Self { moments: RunningMoments::new(), extremes }
    }

    /// Fails if a value is not finite, or their sum is not.
    pub(crate) fn add(&mut self, values: &[f64]) -> Result<(), Error> {
        let before = self.moments.count();
        self.moments.push_slice(values);
        if self.moments.mean().is_some_and(|mean| !mean.is_finite()) {
            return Err(Error::Overflow);
        }
        prng::simd::vectorize_into(
            values,
            &mut self.extremes,
            #[inline(always)]
            |values, extremes| extremes.add(values, (before % LANES as u64) as usize),
        );
        Ok(())
    }

    pub(crate) fn finish(self) -> Tally {
        let LaneExtremes { maxima, minima, non_zero } = self.extremes;
        let used = self.moments.count().min(LANES as u64) as usize;
        Tally {
            moments: self.moments,
            non_zero,
            tails: Tails::new(&maxima[..used], &minima[..used]),
        }
    }
}

impl LaneExtremes {
    /// Values that do not fill a row go to the lanes from `next_lane` on.
    #[inline(always)]
    fn add(&mut self, values: &[f64], next_lane: usize) {
        let (rows, rest) = values.as_chunks::<LANES>();
        let mut local = *self;
        for row in rows {
            for (lane, &value) in row.iter().enumerate() {
                local.see(lane, value);
            }
        }
        *self = local;
        for (i, &value) in rest.iter().enumerate() {
            self.see((next_lane + i) % LANES, value);
        }
        for &value in values {
            self.non_zero += u64::from(value != 0.0);
        }
    }

    /// Comparisons map to one instruction, where `f64::max` must also handle NaN.
    #[inline(always)]
    fn see(&mut self, lane: usize, value: f64) {
        self.maxima[lane] = if self.maxima[lane] > value { self.maxima[lane] } else { value };
        self.minima[lane] = if self.minima[lane] < value { self.minima[lane] } else { value };
    }
}
