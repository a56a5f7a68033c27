//! The first four moments of each output, for Giles's check of the kurtosis.

use crate::accumulators::scale::peak;
use crate::accumulators::sum_pairs;
use crate::settings::Settings;
use crate::statistic::Statistic;
use crate::statistic::custom::{Batch, Schema};
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate};
use prng::simd::vectorize;

/// The sums of the first four powers of some values, each divided by the greatest magnitude.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Powers {
    pub(super) count: u64,
    pub(super) peak: f64,
    sums: [f64; 4],
}

impl Powers {
    fn of(values: &[f64]) -> Self {
        let peak = peak(values);
        let scale = 1.0 / peak.max(f64::MIN_POSITIVE);
        let [[first, second], [third, fourth]] = vectorize(
            #[inline(always)]
            || {
                let low = sum_pairs(
                    values,
                    values,
                    #[inline(always)]
                    |value, _| [value * scale, (value * scale) * (value * scale)],
                );
                let high = sum_pairs(
                    values,
                    values,
                    #[inline(always)]
                    |value, _| {
                        let square = (value * scale) * (value * scale);
                        [square * (value * scale), square * square]
                    },
                );
                [low, high]
            },
        );
        let sums = [first, second, third, fourth];
        Self { count: values.len() as u64, peak, sums }
    }

    /// The variance, in units of the peak, and the fourth central moment over its square. Values
    /// that hardly vary lose both to rounding.
    fn shape(&self) -> Option<(f64, f64)> {
        let [mean, second, third, fourth] = self.sums.map(|sum| sum / self.count as f64);
        let (variance, square) = (second - mean * mean, mean * mean);
        let central = fourth - 4.0 * mean * third + 6.0 * square * second - 3.0 * square * square;
        (variance > 1e-6 * square).then(|| (variance, (central / variance / variance).max(1.0)))
    }

    /// About one over the share of the values that carry the variance.
    pub(super) fn kurtosis(&self) -> f64 {
        self.shape().map_or(1.0, |(_, kurtosis)| kurtosis)
    }

    /// The size of the deviations that carry the variance, or that of a constant.
    pub(super) fn jump(&self) -> f64 {
        self.peak * self.shape().map_or(1.0, |(variance, kurtosis)| (variance * kurtosis).sqrt())
    }
}

impl Summary for Powers {
    fn merge(&mut self, later: &Self) {
        let peak = self.peak.max(later.peak);
        let rescaled = |own: &Self| {
            let (ratio, mut factor) = (if own.peak < peak { own.peak / peak } else { 1.0 }, 1.0);
            own.sums.map(|sum| {
                factor *= ratio;
                sum * factor
            })
        };
        let (own, other) = (rescaled(self), rescaled(later));
        let sums = std::array::from_fn(|i| own[i] + other[i]);
        *self = Self { count: self.count + later.count, peak, sums };
    }

    fn encode(&self, out: &mut Writer) {
        let [first, second, third, fourth] = self.sums;
        (self.count, self.peak, first, second, third, fourth).encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (count, peak, first, second, third, fourth) = Summary::decode(input)?;
        Some(Self { count, peak, sums: [first, second, third, fourth] })
    }
}

/// The statistic that keeps the [`Powers`] of each output, times its weight if it has one.
pub(super) struct EachPowers;

impl Statistic for EachPowers {
    type Output = Vec<Powers>;
    type Summary = Vec<Powers>;
    type Accumulator = Vec<Powers>;

    fn describe(&self, _: &Schema, _: &mut Settings) {}

    fn check(&self, _: &Schema) -> Result<(), Error> {
        Ok(())
    }

    fn accumulator(&self, schema: &Schema) -> Vec<Powers> {
        vec![Powers::default(); schema.outputs()]
    }

    fn add(&self, all: &mut Vec<Powers>, batch: &Batch<'_>) -> Result<(), Error> {
        let mut weights = batch.ln_weights().map(<[f64]>::to_vec);
        weights.iter_mut().for_each(|weights| special_fns::slice::exp(weights));
        for (output, powers) in all.iter_mut().enumerate() {
            let values = batch.values(output);
            powers.merge(&match &weights {
                None => Powers::of(values),
                Some(weights) => {
                    Powers::of(&values.iter().zip(weights).map(|(x, w)| x * w).collect::<Vec<_>>())
                }
            });
        }
        Ok(())
    }

    fn take_summary(&self, all: &mut Vec<Powers>) -> Vec<Powers> {
        std::mem::replace(all, vec![Powers::default(); all.len()])
    }

    fn output(&self, _: &Schema, all: &Vec<Powers>) -> Result<Vec<Powers>, Error> {
        Ok(all.clone())
    }

    fn estimates<'a>(&self, _: &'a mut Vec<Powers>) -> Vec<&'a mut Estimate> {
        Vec::new()
    }

    fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<Vec<Powers>> {
        Vec::decode(input).filter(|all| all.len() == schema.outputs())
    }
}
