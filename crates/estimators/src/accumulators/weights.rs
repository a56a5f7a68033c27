//! How evenly importance weights are spread.

use super::pareto::{self, Tail};
use super::scale::shift_for_ln;
use super::shape;
use super::sums::sum_pairs;
use crate::summary::Summary;
use crate::warning::are_few;
use crate::wire::{Reader, Writer};
use crate::{Error, Warning};
use dist_core::check;
use prng::simd::vectorize_into;

/// Importance weights that you already have, normalised without overflow, and their diagnostics.
///
/// ```
/// let weights = estimators::ImportanceWeights::from_ln(&[-1000.0, -1001.0])?;
/// assert!((weights.normalized()[0] - 0.7311).abs() < 1e-4);
/// assert!((weights.effective_sample_size() - 1.648).abs() < 1e-3);
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct ImportanceWeights {
    normalized: Vec<f64>,
    ln_normalizing_constant: f64,
    spread: Spread,
}

impl ImportanceWeights {
    /// From the logarithms of the weights. A weight of zero has the logarithm −∞.
    ///
    /// # Errors
    /// If the list is empty or holds NaN or +∞, or [`Error::ZeroWeights`] if all weights are zero.
    pub fn from_ln(ln_weights: &[f64]) -> Result<Self, Error> {
        const NAME: &str = "ImportanceWeights";
        check::within(NAME, "ln_weights.len()", ln_weights.len(), 1, usize::MAX)?;
        for (i, &value) in ln_weights.iter().enumerate() {
            check::that(value < f64::INFINITY, NAME, "ln_weights", value, "finite or −∞")
                .map_err(|error| error.at(i))?;
        }
        let mut normalized = ln_weights.to_vec();
        let shift = exponentiate(&mut normalized);
        let mut sizes = Magnitudes::new();
        normalized.chunks(1024).for_each(|part| sizes.add(part));
        if sizes.non_zero == 0 {
            return Err(Error::ZeroWeights);
        }
        normalized.iter_mut().for_each(|weight| *weight /= sizes.sum);
        let ln_normalizing_constant =
            special_fns::scalar::log(sizes.sum / sizes.count as f64) + shift;
        Ok(Self { normalized, ln_normalizing_constant, spread: sizes.spread() })
    }

    /// The weights, scaled to sum to 1.
    pub fn normalized(&self) -> &[f64] {
        &self.normalized
    }

    /// The logarithm of the mean weight, which estimates that of the target's normalising constant.
    pub fn ln_normalizing_constant(&self) -> f64 {
        self.ln_normalizing_constant
    }

    /// See [`ImportanceEstimate::effective_sample_size`](crate::ImportanceEstimate::effective_sample_size).
    pub fn effective_sample_size(&self) -> f64 {
        self.spread.effective
    }

    /// See [`ImportanceEstimate::pareto_k`](crate::ImportanceEstimate::pareto_k).
    pub fn pareto_k(&self) -> Option<f64> {
        self.spread.pareto_k
    }
}

/// The shift for weights with these logarithms, none of which is NaN.
pub(crate) fn shift_of(ln_weights: &[f64]) -> f64 {
    // As integers, with the bits of negative numbers reversed, floats keep their order.
    let order = |bits: i64| bits ^ (bits >> 63 & i64::MAX);
    let greatest = vectorize_into(
        ln_weights,
        &mut (),
        #[inline(always)]
        |values, ()| {
            let mut greatest = order(f64::NEG_INFINITY.to_bits().cast_signed());
            for value in values {
                greatest = greatest.max(order(value.to_bits().cast_signed()));
            }
            greatest
        },
    );
    shift_for_ln(f64::from_bits(order(greatest).cast_unsigned()))
}

/// Turns logarithms into weights under the shift that it returns.
pub(crate) fn exponentiate(ln_weights: &mut [f64]) -> f64 {
    let shift = shift_of(ln_weights);
    if shift != 0.0 && shift.is_finite() {
        ln_weights.iter_mut().for_each(|value| *value -= shift);
    }
    special_fns::slice::exp(ln_weights);
    shift
}

/// The sizes of the terms of a sum.
#[derive(Clone, Debug)]
pub(crate) struct Magnitudes {
    count: u64,
    non_zero: u64,
    sum: f64,
    squares: f64,
    pub(crate) largest: Tail,
}

impl Magnitudes {
    pub(crate) fn new() -> Self {
        Self { count: 0, non_zero: 0, sum: 0.0, squares: 0.0, largest: Tail::default() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(crate) fn add(&mut self, terms: &[f64]) {
        let ([sum, squares], non_zero) = prng::simd::vectorize(
            #[inline(always)]
            || {
                let non_zero = terms.iter().map(|&term| u64::from(term != 0.0)).sum::<u64>();
                (sum_pairs(terms, terms, |x, _| [x.abs(), x * x]), non_zero)
            },
        );
        self.count += terms.len() as u64;
        self.non_zero += non_zero;
        self.sum += sum;
        self.squares += squares;
        self.largest.extend_mapped(terms, f64::abs);
    }

    pub(crate) fn scale(&mut self, factor: f64) {
        self.sum *= factor;
        self.squares = self.squares * factor * factor;
        self.largest.scale(factor);
    }

    pub(crate) fn spread(&self) -> Spread {
        let largest = self.largest.descending();
        let pareto_k = pareto::pareto_k(&largest, self.count);
        let is_heavy = |k| pareto::is_too_heavy(k, self.count) && !shape::is_short(&largest, 0.0);
        let long_tail = pareto_k.and_then(|k| self.long_tail(&largest, k));
        Spread {
            count: self.count,
            non_zero: self.non_zero,
            effective: if self.squares > 0.0 { self.sum / self.squares * self.sum } else { 0.0 },
            pareto_k,
            is_heavy: pareto_k.is_some_and(is_heavy),
            unsettled: long_tail.flatten(),
            is_close: long_tail.is_some(),
        }
    }

    /// Something if the sum is skewed and its tail is long, and in that its skewness if the tail may
    /// well have no variance.
    ///
    /// The runs that miss are those that have not yet met a large term, so their k̂ is low, and a run
    /// to a tolerance waits for just such a moment. Hill's estimate is steadier, but too high on a
    /// log-normal law; their mean does better than either. The limits were set by simulation, so that
    /// log-normal weights with σ = 1 pass 98 times in 100.
    fn long_tail(&self, largest: &[f64], pareto_k: f64) -> Option<Option<f64>> {
        let (count, k) =
            (self.count as f64, pareto::tail_len(self.count).min(self.non_zero as usize / 5));
        let threshold = *largest.get(k).filter(|&&threshold| k >= 10 && threshold > 0.0)?;
        let mean = self.sum / count;
        let skewness =
            shape::skewness(&largest[..k], mean, (self.squares - self.sum * mean).sqrt());
        // Near an infinite variance the skewness falls slowly, and the limit must fall too.
        let limit = (1.0 / count.sqrt().sqrt()).min(0.12);
        if !(skewness > limit / 2.0) {
            return None;
        }
        let hill = shape::hill(largest, k, threshold);
        let both = (hill + pareto_k) / 2.0;
        let is_long = skewness > limit && hill > 0.5 && both > 0.5 + 0.65 / (k as f64).sqrt();
        (hill.min(both) > shape::NEARLY_HEAVY)
            .then(|| (is_long && !shape::is_short(largest, 0.0)).then_some(skewness))
    }
}

impl Summary for Magnitudes {
    fn merge(&mut self, later: &Self) {
        self.count.merge(&later.count);
        self.non_zero.merge(&later.non_zero);
        self.sum += later.sum;
        self.squares += later.squares;
        self.largest.merge(&later.largest);
    }

    fn encode(&self, out: &mut Writer) {
        (self.count, self.non_zero).encode(out);
        (self.sum, self.squares).encode(out);
        self.largest.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let ((count, non_zero), (sum, squares)) = Summary::decode(input)?;
        Some(Self { count, non_zero, sum, squares, largest: Tail::decode(input)? })
    }
}

/// What [`Magnitudes`] say about a sum.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Spread {
    count: u64,
    non_zero: u64,
    pub(crate) effective: f64,
    #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
    pub(crate) pareto_k: Option<f64>,
    is_heavy: bool,
    /// The skewness of the sum, if its tail is long.
    unsettled: Option<f64>,
    /// See [`Verdict::is_close`](crate::warning::Verdict::is_close).
    pub(crate) is_close: bool,
}

impl Spread {
    pub(crate) fn warning(&self) -> Option<Warning> {
        if are_few(self.non_zero, self.count) {
            return Some(Warning::FewNonZero { count: self.non_zero });
        }
        if self.is_heavy || are_few(self.effective as u64, self.count) {
            return Some(Warning::DegenerateWeights {
                effective_sample_size: self.effective,
                // Without a fit, fewer than five values stand out from the rest at all.
                pareto_k: self.pareto_k.unwrap_or(f64::INFINITY),
            });
        }
        self.unsettled.map(|skewness| Warning::UnsettledTail { skewness })
    }
}
