//! Reasons to doubt an estimate.

use std::fmt;

/// With fewer terms that count than this, a sum is too far from normal for its interval.
pub(crate) const FEW: u64 = 30;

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
    /// A checkpoint could not be saved. The estimate itself is sound.
    #[non_exhaustive]
    CheckpointFailed {
        /// The file, and the system's reason for the latest failure.
        cause: String,
    },
}

impl Warning {
    /// Whether it is about a whole run, and so comes with each of its estimates.
    pub(crate) fn is_of_run(&self) -> bool {
        matches!(self, Self::ToleranceNotMet | Self::HeldUp { .. } | Self::CheckpointFailed { .. })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DOUBT: &str = "the error bar cannot be trusted";
        match self {
            Self::HeavyTails { tail_index } => write!(
                f,
                "the tails look too heavy for a variance (tail index {tail_index:.2}): {DOUBT}"
            ),
            Self::FewNonZero { count } => write!(f, "too few non-zero values ({count}): {DOUBT}"),
            Self::NearlyConstant { count } => {
                write!(f, "too few values differ from the rest ({count}): {DOUBT}")
            }
            Self::DegenerateWeights { effective_sample_size, pareto_k } => write!(
                f,
                "the weights are degenerate (effective sample size {effective_sample_size:.1}, \
                 Pareto k {pareto_k:.2}): {DOUBT}"
            ),
            Self::NoVariationLeft => {
                write!(f, "no variation is left to measure the error by: {DOUBT}")
            }
            Self::ControlMismatch { control, found } => write!(
                f,
                "control {control} has the mean {found:e}, which is not the one given: the estimate \
                 is biased"
            ),
            Self::UncertainDenominator { relative_error } => {
                write!(f, "the denominator is uncertain by {:.0}%: {DOUBT}", 100.0 * relative_error)
            }
            Self::FewInTail { count } => {
                write!(f, "too few values lie beyond the quantile ({count}): {DOUBT}")
            }
            Self::InconsistentPasses { p_value } => {
                write!(f, "the passes disagree (p = {p_value:.1e}): {DOUBT}")
            }
            Self::Underflow { ln_magnitude } => {
                write!(f, "the estimate underflows: its magnitude is exp({ln_magnitude:.3})")
            }
            Self::CorrelatedBatches { correlation } => write!(
                f,
                "neighbouring batches are correlated ({correlation:.2}), so they are too short: \
                 {DOUBT}"
            ),
            Self::ToleranceNotMet => f.write_str("the run ended before it met its tolerance"),
            Self::HeldUp { part, component } => {
                write!(f, "component {component}")?;
                part.iter().try_for_each(|part| write!(f, " of statistic {part}"))?;
                f.write_str(" was farthest from the tolerance")
            }
            Self::Nonlinear => write!(f, "the function bends too much within its error: {DOUBT}"),
            Self::DominantSample { share } => {
                write!(f, "one sample makes up {:.0}% of the variance: {DOUBT}", 100.0 * share)
            }
            Self::CheckpointFailed { cause } => write!(f, "a checkpoint was not saved: {cause}"),
        }
    }
}
