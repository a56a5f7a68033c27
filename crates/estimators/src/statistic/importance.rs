//! Importance sampling.

use super::averages::keeps_totals;
use super::interface::Statistic;
use super::schema::Schema;
use crate::accumulators::Totals;
use crate::accumulators::joint::Joint;
use crate::accumulators::weights::Magnitudes;
use crate::estimate::extends_estimate;
use crate::settings::Settings;
use crate::tolerance::Tolerance;
use crate::warning::Verdict;
use crate::{Error, Estimate, Warning};

/// The coordinates of a weighted sample.
const TERM: usize = 0;
const WEIGHT: usize = 1;

/// The mean of one [`Weighted`](super::Weighted) output, with the diagnostics of the weights.
///
/// If every weight is zero, the run fails with [`Error::ZeroWeights`].
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::*};
///
/// // The mean of a posterior, from draws of its normal prior and a likelihood without its constant.
/// let posterior = model::lanes(|draw| {
///     let theta = draw.normal();
///     Weighted::new(theta, -0.5 * (theta - 1.0) * (theta - 1.0))
/// });
/// let run = MonteCarlo::new(42).samples(100_000);
/// let mean = run.estimate(posterior, Importance::self_normalized())?;
/// assert!((mean.mean() - 0.5).abs() < 4.0 * mean.std_error());
/// assert!(mean.effective_sample_size() > 70_000.0);
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Importance {
    normalize: bool,
}

impl Importance {
    /// The mean of output × weight, for weights that are exact ratios of densities.
    pub fn new() -> Self {
        Self { normalize: false }
    }

    /// That mean divided by the mean weight, so that the log-weights need only be right up to a
    /// constant. Its bias falls as 1/n.
    pub fn self_normalized() -> Self {
        Self { normalize: true }
    }
}

impl Statistic for Importance {
    type Output = ImportanceEstimate;
    keeps_totals!();

    fn describe(&self, _: &Schema, settings: &mut Settings) {
        settings.add("statistic", if self.normalize { "self-normalized" } else { "weighted" });
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        if !schema.is_weighted {
            let with = "a model that does not return a `Weighted`";
            return Err(Error::Unsupported { what: "Importance", with });
        }
        schema.require_outputs("Importance", 1)
    }

    fn output(&self, schema: &Schema, totals: &Totals) -> Result<ImportanceEstimate, Error> {
        ImportanceEstimate::new(
            &totals.joint(schema.grouping.copies)?,
            &totals.sizes,
            self.normalize,
        )
    }

    fn estimates<'a>(&self, output: &'a mut ImportanceEstimate) -> Vec<&'a mut Estimate> {
        vec![&mut output.estimate]
    }

    fn is_precise(&self, schema: &Schema, totals: &Totals, tolerance: &Tolerance) -> bool {
        let quick = |joint| weighted_mean(&joint, self.normalize);
        tolerance.accepts(totals.joint(schema.grouping.copies).and_then(quick))
            && tolerance.accepts(self.output(schema, totals).map(Estimate::from))
    }
}

/// An [`Estimate`] by importance sampling, with the diagnostics of its weights.
///
/// Its warnings judge the sums that it is made from: that of the terms, value times weight, and
/// after self-normalisation that of the weights too. So a proposal aimed at a rare event raises none,
/// although its weights are very uneven where the value is zero.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct ImportanceEstimate {
    estimate: Estimate,
    ln_normalizing_constant: Estimate,
    effective_sample_size: f64,
    /// Of the terms and of the weights.
    #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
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

    fn new(joint: &Joint, sizes: &[Magnitudes], normalize: bool) -> Result<Self, Error> {
        let estimate = weighted_mean(joint, normalize)?;
        let [terms, weights] = [TERM, WEIGHT].map(|i| sizes[i].spread());
        let doubts = [weights.warning().filter(|_| normalize), terms.warning()];
        let warning = doubts.into_iter().flatten().min_by_key(Warning::may_last);
        let is_close = terms.is_close || normalize && weights.is_close;
        let mean = joint.mean(WEIGHT);
        let ln_mean = special_fns::scalar::log(mean) + joint.shifts[WEIGHT];
        let ln_normalizing_constant = joint.function(ln_mean, &[(WEIGHT, 1.0 / mean)], 0.0)?;
        Ok(Self {
            estimate: estimate.with_verdict(Verdict { warning, is_close }),
            ln_normalizing_constant: ln_normalizing_constant.with_warnings(weights.warning()),
            effective_sample_size: weights.effective,
            pareto_k: [terms.pareto_k, weights.pareto_k],
        })
    }
}

/// The estimate without the diagnostics, which take longer.
fn weighted_mean(joint: &Joint, normalize: bool) -> Result<Estimate, Error> {
    if normalize { joint.ratio(TERM, WEIGHT) } else { joint.component(TERM) }
}
