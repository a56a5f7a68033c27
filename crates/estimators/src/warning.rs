//! Reasons to doubt an estimate.

use std::fmt;

/// With fewer terms that count than this, a sum is too far from normal for its interval.
pub(crate) const FEW: u64 = 30;

/// A doubt that may last for ever holds a run from its tolerance for this many samples at most.
pub(crate) const PATIENCE: u64 = 1 << 20;

/// What some samples say about the error bar of their mean.
#[derive(Clone, Debug, Default)]
pub(crate) struct Verdict {
    pub(crate) warning: Option<Warning>,
    /// Whether the tail is nearly long enough for a warning. A run to a tolerance looks many times,
    /// and would otherwise stop just when it has been spared its large values.
    pub(crate) is_close: bool,
}

impl From<Warning> for Verdict {
    fn from(warning: Warning) -> Self {
        Self { warning: Some(warning), is_close: false }
    }
}

/// Whether `terms` that count, out of `samples`, are too few to trust.
pub(crate) fn are_few(terms: u64, samples: u64) -> bool {
    terms < FEW && 2 * terms < samples
}

/// Something that the reader of an estimate must know. It is printed with the estimate.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Warning {
    /// The extreme values fall off too slowly for a variance to exist, and a few of them make up
    /// much of the error bar.
    #[non_exhaustive]
    HeavyTails {
        /// The fitted α in P(|X| > x) ∝ x^−α. A variance needs α > 2, and a mean α > 1.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        tail_index: f64,
    },
    /// Too few values differ from zero for the central limit theorem.
    #[non_exhaustive]
    FewNonZero {
        /// How many do.
        count: u64,
    },
    /// Too few values differ from one common, non-zero value for the central limit theorem.
    #[non_exhaustive]
    NearlyConstant {
        /// About how many do.
        count: u64,
    },
    /// A few importance weights outweigh all the others.
    #[non_exhaustive]
    DegenerateWeights {
        /// The effective sample size, (Σw)² / Σw².
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        effective_sample_size: f64,
        /// The shape of a generalised Pareto law fitted to the largest weights.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        pareto_k: f64,
    },
    /// The values vary, but the method has cancelled all of that variation, to within rounding. Either
    /// the estimate is exact, or its error lies in something that no sample has shown.
    NoVariationLeft,
    /// The integrand jumps, and nearly all the units of a design have as many points on each side of
    /// the jump. Their spread then does not show the error that comes from its exact place.
    #[non_exhaustive]
    UnresolvedJump {
        /// How far one point on the other side would move the estimate. The error may be three times
        /// that.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        step: f64,
    },
    /// The values have a long tail, and are too few to show how it ends. Their mean is far from
    /// normal, and more often too near the short side.
    #[non_exhaustive]
    UnsettledTail {
        /// The skewness of the mean, as far as the samples show it. It is at most 1 in magnitude.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        skewness: f64,
    },
    /// The values look like the rounding errors of a difference: 0, or a few odd steps either side of
    /// it. What was to be measured may then lie in samples too rare to have been seen.
    #[non_exhaustive]
    RoundingNoise {
        /// The greatest magnitude among them.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        size: f64,
    },
    /// The samples of a control variate contradict the mean that was given for it.
    #[non_exhaustive]
    ControlMismatch {
        /// Its index among the controls.
        control: usize,
        /// Its mean in the samples.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        found: f64,
    },
    /// The denominator of a ratio is not known well enough for the delta method.
    #[non_exhaustive]
    UncertainDenominator {
        /// Its standard error, as a fraction of its size.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        relative_error: f64,
    },
    /// Too few samples lie beyond a quantile.
    #[non_exhaustive]
    FewInTail {
        /// How many do.
        count: u64,
    },
    /// The passes of VEGAS differ by more than their errors allow.
    #[non_exhaustive]
    InconsistentPasses {
        /// The chance of such a difference.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        p_value: f64,
    },
    /// The warm-up of VEGAS saw large values in a place that its maps no longer visit, and too few
    /// samples were left to train another map.
    #[non_exhaustive]
    LostPeak {
        /// How many times the usual value a sample there would have. It is 0 if the values there
        /// were small, but rose towards something other than the known peaks.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        excess: f64,
    },
    /// The estimate is not zero, but too small for a float to hold all its digits.
    #[non_exhaustive]
    Underflow {
        /// The logarithm of its magnitude.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        ln_magnitude: f64,
    },
    /// The batches of a series are too short for their means to be independent.
    #[non_exhaustive]
    CorrelatedBatches {
        /// The correlation between neighbouring batch means.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        correlation: f64,
    },
    /// A tolerance was asked for, and the run ended before it was met.
    ToleranceNotMet,
    /// Comes with [`ToleranceNotMet`](Self::ToleranceNotMet) if a result has several components, and
    /// names the one that was farthest from the tolerance.
    #[non_exhaustive]
    HeldUp {
        /// The index of its statistic, if the run had a tuple of them.
        part: Option<usize>,
        /// Its index among the components of that statistic's result.
        component: usize,
    },
    /// A function of means bends too much within their errors for the delta method.
    Nonlinear,
    /// One sample makes up much of the variance: the tails are heavy, or few values stand out.
    #[non_exhaustive]
    DominantSample {
        /// Its share in the sum of the squared deviations from the mean.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        share: f64,
    },
    /// The mean weight is clearly above 1, which a ratio of two densities cannot give.
    #[non_exhaustive]
    UnnormalizedWeights {
        /// That mean.
        #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
        mean_weight: f64,
    },
    /// A checkpoint could not be saved. The estimate itself is sound.
    #[non_exhaustive]
    CheckpointFailed {
        /// The file, and the system's reason for the latest failure.
        cause: String,
    },
    /// A doubt of a statistic or a method outside this crate, in its own words.
    Custom(String),
}

impl Warning {
    /// Whether it is about a whole run, and so comes with each of its estimates.
    pub(crate) fn is_of_run(&self) -> bool {
        matches!(self, Self::ToleranceNotMet | Self::HeldUp { .. } | Self::CheckpointFailed { .. })
    }

    /// Whether it can stay at any number of samples, so that a run must not wait for it to go.
    pub(crate) fn may_last(&self) -> bool {
        matches!(
            self,
            Self::NoVariationLeft
                | Self::UnresolvedJump { .. }
                | Self::UnsettledTail { .. }
                | Self::RoundingNoise { .. }
                | Self::UnnormalizedWeights { .. }
        )
    }
}

/// Each text says what was found, and then what to do.
impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DOUBT: &str = "the error bar cannot be trusted";
        match self {
            Self::HeavyTails { tail_index } => write!(
                f,
                "the tails look too heavy for a variance (tail index {tail_index:.2}): change the \
                 variable, or sample the tail by importance; until then {DOUBT}"
            ),
            Self::FewNonZero { count } => write!(
                f,
                "too few non-zero values ({count}): take more samples, or aim them at those values \
                 by importance; until then {DOUBT}"
            ),
            Self::NearlyConstant { count } => write!(
                f,
                "too few values differ from the rest ({count}): take more samples, or aim them at \
                 those values by importance; until then {DOUBT}"
            ),
            Self::DegenerateWeights { effective_sample_size, pareto_k } => write!(
                f,
                "the weights are degenerate (effective sample size {effective_sample_size:.1}, \
                 Pareto k {pareto_k:.2}): use a wider proposal, or one nearer the target; until \
                 then {DOUBT}"
            ),
            Self::NoVariationLeft => write!(
                f,
                "no variation is left to measure the error by: look for a rare case that does not \
                 cancel, with more samples; unless the result is known to be exact, {DOUBT}"
            ),
            Self::UnresolvedJump { step } => write!(
                f,
                "the design has not resolved a jump, so the error may be {:.1e}: split the domain \
                 at the jump, or use more replicates or sweeps; until then {DOUBT}",
                3.0 * step
            ),
            Self::UnsettledTail { skewness } => write!(
                f,
                "the samples are too few for their long tail (skewness of the mean {skewness:.2}): \
                 take many more, or use a proposal that reaches further into it; until then {DOUBT}"
            ),
            Self::RoundingNoise { size } => write!(
                f,
                "the values look like rounding errors (up to {size:.1e}): take a larger step in the \
                 difference, or rewrite it so that less cancels; until then {DOUBT}"
            ),
            Self::Custom(text) => f.write_str(text),
            Self::ControlMismatch { control, found } => write!(
                f,
                "control {control} has the mean {found:e}, which is not the one given: correct that \
                 mean, or drop the control; until then the estimate is biased"
            ),
            Self::UncertainDenominator { relative_error } => write!(
                f,
                "the denominator is uncertain by {:.0}%: take more samples; until then {DOUBT}",
                100.0 * relative_error
            ),
            Self::FewInTail { count } => write!(
                f,
                "too few values lie beyond the quantile ({count}): take more samples, or aim them \
                 at the tail by importance; until then {DOUBT}"
            ),
            Self::InconsistentPasses { p_value } => write!(
                f,
                "the passes disagree (p = {p_value:.1e}): lengthen the warm-up; until then {DOUBT}"
            ),
            Self::Underflow { ln_magnitude } => write!(
                f,
                "the estimate underflows: its magnitude is exp({ln_magnitude:.3}); use that \
                 logarithm, or add a constant to the log-weights"
            ),
            Self::LostPeak { .. } => f.write_str(
                "the warm-up saw a peak that the map has since lost: take more samples, or cut the \
                 domain between the peaks; until then a part of the integral may be missing",
            ),
            Self::CorrelatedBatches { correlation } => write!(
                f,
                "neighbouring batches are correlated ({correlation:.2}), so they are too short: \
                 lengthen the series, or take fewer batches, as `from_correlated` does; until then \
                 {DOUBT}"
            ),
            Self::HeldUp { part, component } => {
                write!(f, "component {component}")?;
                part.iter().try_for_each(|part| write!(f, " of statistic {part}"))?;
                f.write_str(
                    " was farthest from the tolerance: take more samples, or leave it out with \
                     `tolerance_on`",
                )
            }
            Self::Nonlinear => write!(
                f,
                "the function bends too much within its error: take more samples; until then {DOUBT}"
            ),
            Self::DominantSample { share } => {
                write!(
                    f,
                    "one sample makes up {:.0}% of the variance: take more samples, and if it stays so, \
                 sample the tail by importance; until then {DOUBT}",
                    100.0 * share
                )
            }
            Self::UnnormalizedWeights { mean_weight } => write!(
                f,
                "the mean weight is {mean_weight:.3e}, not 1: correct the constant of the \
                 log-weights, or add `self_normalized`; until then the estimate is biased"
            ),
            Self::ToleranceNotMet => f.write_str(
                "the run ended before it met its tolerance: see to any other warning, then allow \
                 more samples or time, or use a method with less variance",
            ),
            Self::CheckpointFailed { cause } => write!(
                f,
                "a checkpoint was not saved: {cause}; the estimate is sound, but put that right \
                 before you rely on resuming"
            ),
        }
    }
}
