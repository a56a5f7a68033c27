//! Why a call was refused.

use dist_core::{Number, ParameterError};
use std::fmt;

/// The error of every fallible call in this crate. The message names the object, the argument, the
/// place in it, the value found and the rule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A number, a length or an element of a list broke a rule.
    Parameter(ParameterError),
    /// An array has the wrong shape.
    #[non_exhaustive]
    Shape {
        /// The type or function that refused.
        object: &'static str,
        /// The array.
        argument: &'static str,
        /// Its shape.
        found: Vec<usize>,
        /// The shape that the other arguments call for.
        needed: Vec<usize>,
    },
    /// An entry of a matrix broke a rule.
    #[non_exhaustive]
    Entry {
        /// The type or function that refused.
        object: &'static str,
        /// The matrix.
        argument: &'static str,
        /// The entry's row and column.
        index: (usize, usize),
        /// The entry.
        value: f64,
        /// What it must be.
        rule: &'static str,
    },
    /// A matrix differs from its transpose by more than rounding explains.
    #[non_exhaustive]
    Asymmetric {
        /// The type or function that refused.
        object: &'static str,
        /// The matrix.
        argument: &'static str,
        /// The row and column of an entry above the diagonal.
        index: (usize, usize),
        /// That entry.
        value: f64,
        /// Its mirror image below the diagonal.
        mirrored: f64,
    },
    /// A matrix is not positive semidefinite, by more than rounding explains.
    /// [`nearest_correlation`](crate::nearest_correlation) and
    /// [`repair_covariance`](crate::repair_covariance) repair it.
    #[non_exhaustive]
    Indefinite {
        /// The type or function that refused.
        object: &'static str,
        /// The matrix.
        argument: &'static str,
        /// The row and column of an entry that contradicts the others.
        index: (usize, usize),
        /// That entry.
        value: f64,
        /// The bound that the other entries set on it.
        limit: f64,
    },
    /// An iteration reached its limit before its answer was accurate.
    #[non_exhaustive]
    NotConverged {
        /// The type or function that gave up.
        object: &'static str,
        /// What it was computing.
        task: &'static str,
    },
}

impl From<ParameterError> for Error {
    fn from(error: ParameterError) -> Self {
        Self::Parameter(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = |x: &f64| Number::from(*x);
        match self {
            Self::Parameter(error) => error.fmt(f),
            Self::Shape { object, argument, found, needed } => {
                write!(f, "{object}: the shape of {argument} is {found:?}, but must be {needed:?}")
            }
            Self::Entry { object, argument, index: (i, j), value, rule } => {
                write!(f, "{object}: {argument}[{i}, {j}] is {}, but must be {rule}", number(value))
            }
            Self::Asymmetric { object, argument, index: (i, j), value, mirrored } => write!(
                f,
                "{object}: {argument}[{i}, {j}] is {}, but must be equal to {argument}[{j}, {i}] ({})",
                number(value),
                number(mirrored)
            ),
            Self::Indefinite { object, argument, index: (i, j), value, limit } => write!(
                f,
                "{object}: {argument}[{i}, {j}] is {}, but must be at {} {} for the matrix to be \
                 positive semidefinite, given its other entries; `nearest_correlation` and \
                 `repair_covariance` make a valid matrix near it",
                number(value),
                if value < limit { "least" } else { "most" },
                number(limit)
            ),
            Self::NotConverged { object, task } => write!(f, "{object}: {task} did not converge"),
        }
    }
}

impl std::error::Error for Error {}
