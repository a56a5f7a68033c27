//! What can go wrong in a run.

use dist_core::ParameterError;
use std::fmt;
use std::sync::Arc;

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
        /// The index of the first such sample, from 0. It is the same at any thread count.
        sample: u64,
        /// Its value.
        value: f64,
    },
    /// A closure returned an error.
    #[non_exhaustive]
    Closure {
        /// The index of the first such sample, from 0. It is the same at any thread count.
        sample: u64,
        /// What the closure returned.
        source: Arc<dyn std::error::Error + Send + Sync>,
    },
    /// Every value was finite, but their sum or their spread was not.
    Overflow,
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
}

impl Error {
    #[cold]
    pub(crate) fn closure(sample: u64, source: impl Into<BoxedError>) -> Self {
        Self::Closure { sample, source: source.into().into() }
    }

    /// The index of the sample that failed, if one did. See [`MonteCarlo::replay`].
    ///
    /// [`MonteCarlo::replay`]: crate::MonteCarlo::replay
    pub fn sample(&self) -> Option<u64> {
        match self {
            Self::NonFinite { sample, .. } | Self::Closure { sample, .. } => Some(*sample),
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
            Self::Overflow => {
                f.write_str("the values are too large to sum: scale them below 1e300")
            }
            Self::Unsupported { what, with } => {
                write!(f, "{what} cannot be combined with {with}")
            }
            Self::Threads { cause } => write!(f, "MonteCarlo: cannot start the threads: {cause}"),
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
