//! A checked list of weights, with the functions of its law on indices.

use super::guide::WORDS;
use crate::math::{NEVER, Sum, ln_sum, ln_tail, moment};
use crate::search::Target;
use alloc::vec::Vec;
use dist_core::ties::rounding_of_sum;
use dist_core::{Cdf, Mass, Moments, ParameterError, Support, check, check_memory};
use special_fns::scalar;

/// The most weights in a list. It keeps every table addressable on a 32-bit target.
const MAX_LEN: usize = 1 << 27;

#[derive(Clone, PartialEq)]
pub(crate) struct Weights {
    weights: Vec<f64>,
    /// A power of two whose product with the largest weight is near 1, so that no sum overflows.
    unit: f64,
    /// The sum of the weights, times `unit`.
    total: f64,
    cdf: Vec<f64>,
    sf: Vec<f64>,
    /// The first and last indices with a positive weight.
    support: (usize, usize),
    /// Whether the weights are small whole numbers in some binary unit. Each tail is then the
    /// float nearest to its fraction.
    is_exact: bool,
}

/// Passes the length of a list.
pub(super) fn check_len(
    object: &'static str,
    argument: &'static str,
    len: usize,
) -> Result<usize, ParameterError> {
    check::within(object, argument, len, 1, MAX_LEN)
}

/// Passes weights that are finite and not negative, and returns the largest.
pub(super) fn check_each(object: &'static str, weights: &[f64]) -> Result<f64, ParameterError> {
    weights.iter().enumerate().try_fold(0.0, |largest: f64, (index, &weight)| {
        check::non_negative(object, "weights", weight).map_err(|error| error.at(index))?;
        Ok(if weight > largest { weight } else { largest })
    })
}

/// For each of `terms`, the sum of those before it over `total`. It never falls, nor passes 1.
pub(crate) fn running_shares(
    terms: impl Iterator<Item = f64>,
    total: f64,
) -> impl Iterator<Item = f64> {
    let (mut sum, mut share) = (Sum::default(), 0.0);
    terms.map(move |term| {
        let next = crate::math::hold(sum.add(term) / total, share, 1.0);
        core::mem::replace(&mut share, next)
    })
}

impl Weights {
    pub(crate) fn new(object: &'static str, weights: &[f64]) -> Result<Self, ParameterError> {
        let len = check_len(object, "weights.len()", weights.len())?;
        let largest = check_each(object, weights)?;
        check::that(largest > 0.0, object, "the largest weight", largest, "positive")?;
        // These three tables, and those of a sampler beside them.
        check_memory!(object, 40 * len as u128)?;
        let is_drawn = |&weight: &f64| weight > 0.0;
        let first = weights.iter().position(is_drawn).unwrap_or(0);
        let last = weights.iter().rposition(is_drawn).unwrap_or(0);

        let unit = libm::scalbn(1.0, -libm::ilogb(largest).clamp(-1022, 1022));
        let scaled = || weights.iter().map(|weight| weight * unit);
        let total = Sum::of(scaled());
        let mut cdf = Vec::with_capacity(len);
        cdf.extend(running_shares(scaled(), total).skip(1).take(last));
        cdf.resize(len, 1.0);
        let mut sf = Vec::with_capacity(len);
        sf.extend(running_shares(scaled().rev(), total).take(len - first));
        sf.resize(len, 1.0);
        sf.reverse();
        // Up to 2²⁷ multiples of 2⁻²⁴ that are below 4 add up without rounding.
        let is_whole = |x: f64| f64::from(x as u32) == x;
        let is_exact = scaled().all(|weight| is_whole(weight * f64::from(1 << 24)));
        let (weights, support) = (weights.to_vec(), (first, last));
        Ok(Self { weights, unit, total, cdf, sf, support, is_exact })
    }

    pub(crate) fn len(&self) -> usize {
        self.weights.len()
    }

    /// How many of the [`WORDS`] give an index up to `k`. The smaller tail decides, as it is the
    /// more accurate. A weight of 0 changes neither tail, so it gets no word.
    #[inline]
    pub(crate) fn words_to(&self, k: usize) -> u64 {
        let count = |p: f64| (p * WORDS as f64) as i64 as u64;
        if self.cdf[k] <= 0.5 { count(self.cdf[k]) } else { WORDS - count(self.sf[k].min(0.5)) }
    }

    /// The least index whose tail has come to `target`.
    pub(crate) fn solve(&self, target: Target) -> usize {
        self.solve_from(target, None)
    }

    /// The same, searched from `guess` if there is one.
    #[inline]
    pub(crate) fn solve_from(&self, target: Target, guess: Option<usize>) -> usize {
        let rounding = |p| if self.is_exact { 0.0 } else { rounding_of_sum(p) };
        target.least_atom(self, self.support, guess, rounding)
    }

    /// The indices that can be drawn, with their probabilities.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        (0..self.len()).filter(|&k| self.weights[k] > 0.0).map(|k| (k, self.pmf(k)))
    }

    /// The mean of `value` of the index.
    pub(crate) fn mean_of(&self, value: impl Fn(usize) -> f64) -> Option<f64> {
        moment(Sum::of(self.atoms().map(|(k, p)| p * value(k))))
    }

    /// The variance of `value` of the index.
    pub(crate) fn variance_of(&self, value: impl Fn(usize) -> f64) -> Option<f64> {
        // Measured from the median, values far from 0 keep the digits in which they differ.
        let median = value(self.solve(Target::Cdf(0.5)));
        let shift = self.mean_of(|k| value(k) - median)?;
        let deviations = self.atoms().map(|(k, p)| (p, value(k) - median - shift));
        moment(Sum::of(deviations.map(|(p, deviation)| p * deviation * deviation)))
    }

    /// The logarithm of the probability of `indices`, for where it underflows.
    fn ln_share(&self, indices: core::ops::Range<usize>) -> f64 {
        indices.map(|k| self.ln_pmf(k)).fold(NEVER, ln_sum)
    }
}

impl core::fmt::Debug for Weights {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.weights.fmt(f)
    }
}

impl Mass<usize> for Weights {
    fn pmf(&self, k: usize) -> f64 {
        self.weights.get(k).map_or(0.0, |weight| weight.abs() * self.unit / self.total)
    }

    fn ln_pmf(&self, k: usize) -> f64 {
        match (self.pmf(k), self.weights.get(k)) {
            (p, Some(&weight)) if !p.is_normal() => {
                scalar::log(weight) + scalar::log(self.unit) - scalar::log(self.total)
            }
            (p, _) => scalar::log(p),
        }
    }
}

impl Cdf<usize> for Weights {
    fn cdf(&self, k: usize) -> f64 {
        self.cdf.get(k).copied().unwrap_or(1.0)
    }

    fn sf(&self, k: usize) -> f64 {
        self.sf.get(k).copied().unwrap_or(0.0)
    }

    fn ln_cdf(&self, k: usize) -> f64 {
        ln_tail(self.cdf(k), || self.sf(k), || self.ln_share(self.support.0..k + 1))
    }

    fn ln_sf(&self, k: usize) -> f64 {
        let above = k.saturating_add(1)..self.support.1 + 1;
        ln_tail(self.sf(k), || self.cdf(k), || self.ln_share(above))
    }
}

impl Moments for Weights {
    fn mean(&self) -> Option<f64> {
        self.mean_of(|k| k as f64)
    }

    fn variance(&self) -> Option<f64> {
        self.variance_of(|k| k as f64)
    }
}

impl Support<usize> for Weights {
    fn support(&self) -> (usize, usize) {
        self.support
    }
}
