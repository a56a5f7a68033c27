//! What can be wrong with a density, a bound or a domain.

use core::fmt;
use dist_core::{Number, ParameterError};

/// A failure of a sampler that runs the user's own functions, on points of type `X`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error<X = f64> {
    /// An argument broke a rule.
    Parameter(ParameterError),
    /// The target rises above the envelope M·g, so the values drawn would have the wrong law.
    #[non_exhaustive]
    BoundTooSmall {
        /// Where it does.
        point: X,
        /// f/(M·g) there, which must be at most 1.
        ratio: f64,
        /// The bound that was given.
        bound: f64,
        /// The least bound that would do at this point. Other points may need more.
        needed: f64,
        /// Whether `bound` and `needed` are ln M, because the sampler was given logarithms.
        logarithmic: bool,
    },
    /// The ratio of the target to the proposal's density has no finite bound.
    #[non_exhaustive]
    Unbounded {
        /// Where it is infinite, or the end of the interval towards which it keeps growing.
        point: X,
    },
    /// A density is NaN, negative, or infinite where it must not be.
    #[non_exhaustive]
    InvalidDensity {
        /// The type or function that called it.
        object: &'static str,
        /// The argument that the density was given as.
        function: &'static str,
        /// Where it was called.
        point: X,
        /// What it returned.
        value: f64,
    },
    /// One value took more tries than the limit.
    #[non_exhaustive]
    TooManyTries {
        /// The type that gave up.
        object: &'static str,
        /// The limit.
        limit: u64,
    },
    /// A density f is not T-concave: −1/√f is not concave.
    #[non_exhaustive]
    NotConcave {
        /// A point at which that shows.
        point: X,
    },
    /// No envelope or bound could be fitted.
    #[non_exhaustive]
    NoEnvelope {
        /// The type or function that tried.
        object: &'static str,
        /// Why not, and what may help.
        reason: &'static str,
    },
}

impl<X> From<ParameterError> for Error<X> {
    fn from(error: ParameterError) -> Self {
        Self::Parameter(error)
    }
}

impl<X: fmt::Debug> fmt::Display for Error<X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parameter(error) => error.fmt(f),
            Self::BoundTooSmall { point, ratio, bound, needed, logarithmic } => {
                let [ratio, bound, needed] = [ratio, bound, needed].map(|&x| Number::Float(x));
                let name = if *logarithmic { "ln_bound" } else { "bound" };
                write!(
                    f,
                    "Rejection: {name} is {bound}, but must be at least {needed}: \
                     at {point:?} the target is {ratio} times the envelope"
                )
            }
            Self::Unbounded { point } => {
                write!(f, "find_bound: the ratio of the densities is unbounded near {point:?}")
            }
            Self::InvalidDensity { object, function, point, value } => {
                let rule = if *value == f64::INFINITY { "finite" } else { "a valid density" };
                let value = Number::Float(*value);
                write!(f, "{object}: {function} is {value} at {point:?}, but must be {rule}")
            }
            Self::TooManyTries { object, limit } => {
                write!(f, "{object}: no proposal was accepted within max_tries ({limit})")
            }
            Self::NotConcave { point } => write!(
                f,
                "TransformedDensityRejection: -1/sqrt(density) is not concave near {point:?}, \
                 but must be"
            ),
            Self::NoEnvelope { object, reason } => write!(f, "{object}: {reason}"),
        }
    }
}

impl<X: fmt::Debug> core::error::Error for Error<X> {}
