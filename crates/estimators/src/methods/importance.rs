//! The result of importance sampling.

use super::joint::Joint;
use super::weights::Magnitudes;
use crate::{Error, Estimate};

/// The coordinates of a weighted sample.
pub(super) const TERM: usize = 0;
pub(super) const WEIGHT: usize = 1;

/// An [`Estimate`] by importance sampling, with the diagnostics of its weights.
///
/// Its warnings judge the sums that it is made from: that of the terms, value times weight, and
/// after self-normalisation that of the weights too. So a proposal aimed at a rare event raises none,
/// although its weights are very uneven where the value is zero.
#[derive(Clone, Debug, PartialEq)]
pub struct ImportanceEstimate {
    pub(super) estimate: Estimate,
    ln_normalizing_constant: Estimate,
    effective_sample_size: f64,
    /// Of the terms and of the weights.
    pareto_k: [Option<f64>; 2],
}
extends_estimate!(ImportanceEstimate);

impl ImportanceEstimate {
    /// (Σw)² / Σw²: the number of equal weights that would be as even.
    pub fn effective_sample_size(&self) -> f64 {
        self.effective_sample_size
    }

    /// The tail index k̂ of the weights (Vehtari and others, 2024): the shape of a generalised Pareto
    /// law fitted to the largest min(n/5, 3√n, 1000). Weights have a variance if k < ½, and a mean if
    /// k < 1. It is `None` if there is no tail to fit, as when the largest weights are all equal.
    pub fn pareto_k(&self) -> Option<f64> {
        self.pareto_k[WEIGHT]
    }

    /// Like [`pareto_k`](Self::pareto_k), for the magnitudes of value times weight.
    pub fn pareto_k_of_terms(&self) -> Option<f64> {
        self.pareto_k[TERM]
    }

    /// The logarithm of the mean weight, with its own error and warnings. If the proposal's density is
    /// normalised, it estimates the logarithm of the target's normalising constant, or evidence.
    pub fn ln_normalizing_constant(&self) -> &Estimate {
        &self.ln_normalizing_constant
    }

    pub(super) fn new(joint: &Joint, sizes: &[Magnitudes], normalize: bool) -> Result<Self, Error> {
        let estimate = weighted_mean(joint, normalize)?;
        let [terms, weights] = [TERM, WEIGHT].map(|i| sizes[i].spread());
        let warning = weights.warning().filter(|_| normalize).or(terms.warning());
        let mean = joint.mean(WEIGHT);
        let ln_mean = libm::log(mean) + joint.shifts[WEIGHT];
        let ln_normalizing_constant = joint.function(ln_mean, &[(WEIGHT, 1.0 / mean)], 0.0)?;
        Ok(Self {
            estimate: estimate.with_warnings(warning),
            ln_normalizing_constant: ln_normalizing_constant.with_warnings(weights.warning()),
            effective_sample_size: weights.effective,
            pareto_k: [terms.pareto_k, weights.pareto_k],
        })
    }
}

/// The estimate without the diagnostics, which take longer.
pub(super) fn weighted_mean(joint: &Joint, normalize: bool) -> Result<Estimate, Error> {
    if joint.mean(WEIGHT) == 0.0 {
        return Err(Error::ZeroWeights);
    }
    if normalize { joint.ratio(TERM, WEIGHT) } else { joint.component(TERM) }
}
