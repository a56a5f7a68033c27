//! What can go wrong in a run.

use dist_core::ParameterError;
use std::fmt;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::sync::Arc;

/// The object that the errors of a run's settings name.
pub(crate) const RUN: &str = "MonteCarlo";

/// The error of a closure that can fail.
pub(crate) type BoxedError = Box<dyn std::error::Error + Send + Sync>;

/// Why there is no estimate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// A setting or an argument broke a rule.
    Parameter(ParameterError),
    /// A value was infinite or NaN.
    #[non_exhaustive]
    NonFinite {
        /// The index of the first sample that failed, from 0. It is the same at any thread count.
        sample: u64,
        /// Its value.
        value: f64,
    },
    /// A closure returned an error.
    #[non_exhaustive]
    Closure {
        /// The index of the first sample that failed, from 0. It is the same at any thread count.
        sample: u64,
        /// What the closure returned.
        source: Arc<dyn std::error::Error + Send + Sync>,
    },
    /// A history of [`model::histories`](crate::model::histories) did not end.
    #[non_exhaustive]
    StepLimit {
        /// The index of the first sample that failed, from 0. It is the same at any thread count.
        sample: u64,
        /// The steps that it had taken.
        steps: u64,
    },
    /// Every value was finite, but their sum or their spread was not.
    Overflow,
    /// Every importance weight was zero.
    ZeroWeights,
    /// The mean that a ratio divides by was zero.
    ZeroDenominator,
    /// Different parts of a run put its quantile so far apart that their values cannot have one law.
    Drift,
    /// The run was stopped before it had any estimate.
    #[non_exhaustive]
    Interrupted {
        /// What stopped it.
        reason: crate::StopReason,
    },
    /// Two things were asked for that do not go together.
    #[non_exhaustive]
    Unsupported {
        /// The first.
        what: &'static str,
        /// The second.
        with: &'static str,
    },
    /// The system would not start the threads.
    #[non_exhaustive]
    Threads {
        /// Its reason.
        cause: String,
    },
    /// The file of a checkpoint or a shard cannot be used. It has not been changed.
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong.
        problem: FileProblem,
    },
    /// Not all the shards of a run were given.
    #[non_exhaustive]
    MissingShards {
        /// The indices of the first 100 that were not.
        first: Vec<u64>,
        /// How many were not.
        count: u64,
        /// How many the run has.
        shards: u64,
    },
    /// Another MPI rank failed, or the ranks disagree.
    #[non_exhaustive]
    Rank {
        /// The rank at fault.
        rank: u64,
        /// What happened there.
        cause: String,
    },
}

/// What is wrong with the file of a checkpoint or a shard.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileProblem {
    /// The system refused.
    #[non_exhaustive]
    Io {
        /// What the file could not be: "read", "written" or "locked".
        action: &'static str,
        /// The kind of the system's error.
        kind: ErrorKind,
        /// Its message.
        cause: String,
    },
    /// Another run is using it.
    InUse,
    /// It is damaged, or was never such a file.
    #[non_exhaustive]
    Damaged {
        /// How that shows.
        cause: &'static str,
    },
    /// A later version of this crate wrote it.
    #[non_exhaustive]
    NewerFormat {
        /// The version of its format.
        found: u64,
        /// The latest that this crate reads.
        known: u64,
    },
    /// It is from a run with another method, seed, label or other setting.
    #[non_exhaustive]
    OtherSettings {
        /// The name of the first setting that differs.
        setting: String,
        /// Its value in the file.
        found: String,
        /// Its value in this run.
        expected: String,
    },
    /// It has the same settings, but the model gave other values on some of its samples.
    OtherProblem,
    /// It holds the same shard as another file of the merge.
    #[non_exhaustive]
    DuplicateShard {
        /// The shard.
        index: u64,
        /// The other file.
        other: PathBuf,
    },
    /// It holds a shard that was stopped. Running that shard again resumes it.
    #[non_exhaustive]
    UnfinishedShard {
        /// The shard.
        index: u64,
        /// The samples that it has.
        done: u64,
        /// The samples that it needs.
        total: u64,
    },
}

impl fmt::Display for FileProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io { action, cause, .. } => write!(f, "cannot be {action}: {cause}"),
            Self::InUse => f.write_str("is in use by another run"),
            Self::Damaged { cause } => write!(f, "is damaged: {cause}"),
            Self::NewerFormat { found, known } => {
                write!(f, "is in the newer format {found}, but this version reads up to {known}")
            }
            Self::OtherSettings { setting, found, expected } => {
                write!(f, "is from another run: `{setting}` is {found} there, but {expected} here")
            }
            Self::OtherProblem => {
                f.write_str("is from another problem: its samples had other values")
            }
            Self::DuplicateShard { index, other } => {
                write!(f, "is a duplicate: shard {index} is also in {}", other.display())
            }
            Self::UnfinishedShard { index, done, total } => {
                write!(f, "is unfinished: shard {index} has {done} of its {total} samples")
            }
        }
    }
}

impl Error {
    /// [`Unsupported`](Self::Unsupported), for a statistic or a method of your own.
    ///
    /// ```
    /// let error = estimators::Error::unsupported("a median", "weights");
    /// assert_eq!(error.to_string(), "a median cannot be combined with weights");
    /// ```
    pub fn unsupported(what: &'static str, with: &'static str) -> Self {
        Self::Unsupported { what, with }
    }

    #[cold]
    pub(crate) fn closure(sample: u64, source: impl Into<BoxedError>) -> Self {
        Self::Closure { sample, source: source.into().into() }
    }

    /// Turns the place of a failed sample in a batch into its index in the run.
    pub(crate) fn renumbered(mut self, index: impl Fn(usize) -> u64) -> Self {
        if let Self::NonFinite { sample, .. }
        | Self::Closure { sample, .. }
        | Self::StepLimit { sample, .. } = &mut self
        {
            *sample = index(*sample as usize);
        }
        self
    }

    /// The error of the first of `values` that is not finite, where `values[0]` is sample `first`.
    #[cold]
    pub(crate) fn non_finite(first: u64, values: &[f64]) -> Option<Self> {
        let offset = values.iter().position(|value| !value.is_finite())?;
        Some(Self::NonFinite { sample: first + offset as u64, value: values[offset] })
    }

    /// The index of the sample that failed, if one did. See [`MonteCarlo::replay`].
    ///
    /// [`MonteCarlo::replay`]: crate::MonteCarlo::replay
    pub fn sample(&self) -> Option<u64> {
        match self {
            Self::NonFinite { sample, .. }
            | Self::Closure { sample, .. }
            | Self::StepLimit { sample, .. } => Some(*sample),
            _ => None,
        }
    }
}

impl From<ParameterError> for Error {
    fn from(error: ParameterError) -> Self {
        Self::Parameter(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parameter(error) => error.fmt(f),
            Self::NonFinite { sample, value } => {
                write!(f, "sample {sample} is {value}, but must be finite")
            }
            Self::Closure { sample, source } => write!(f, "sample {sample} failed: {source}"),
            Self::StepLimit { sample, steps } => write!(
                f,
                "sample {sample} has not ended after {steps} steps: look for a NaN in its state, or \
                 raise `max_steps`"
            ),
            Self::Overflow => {
                f.write_str("the values are too large to sum: scale them below 1e300")
            }
            Self::ZeroWeights => f.write_str(
                "every log-weight is −∞, but one must be finite: the proposal never reached the target",
            ),
            Self::ZeroDenominator => f.write_str("the denominator's mean is 0, but must not be"),
            Self::Drift => f.write_str(
                "the law of the values changed during the run, but a quantile needs it to stay the same",
            ),
            Self::Interrupted { reason } => write!(f, "there is no estimate yet: {reason}"),
            Self::Unsupported { what, with } => {
                write!(f, "{what} cannot be combined with {with}")
            }
            Self::Threads { cause } => write!(f, "MonteCarlo: cannot start the threads: {cause}"),
            Self::File { path, problem } => write!(f, "{} {problem}", path.display()),
            Self::MissingShards { first, count, shards } => {
                let indices: Vec<_> = first.iter().map(u64::to_string).collect();
                let more = if *count > first.len() as u64 { ", …" } else { "" };
                write!(f, "missing {count} of {shards} shards: {}{more}", indices.join(", "))
            }
            Self::Rank { rank, cause } => write!(f, "MPI rank {rank} failed: {cause}"),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Closure { source, .. } => Some(&**source),
            _ => None,
        }
    }
}
