//! Why a call was refused.

use dist_core::{Number, ParameterError};
use std::fmt;

/// The error of every fallible call in this crate. The message names the object, the argument, the
/// place in it, the value found and the rule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A number, a length or an element of a list broke a rule, or the memory that a call needs
    /// cannot be had.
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
        /// The least eigenvalue of the matrix scaled to a unit diagonal, to about four digits. It
        /// is −∞ if a variable without variance has a covariance.
        least_eigenvalue: f64,
        /// The number of variables that `least_eigenvalue` was computed from, if they were not all.
        /// That of the whole matrix is no greater.
        variables: Option<usize>,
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
            Self::Indefinite {
                object,
                argument,
                index: (i, j),
                value,
                limit,
                least_eigenvalue,
                variables,
            } => {
                write!(f, "{object}: {argument} is not positive semidefinite")?;
                if least_eigenvalue.is_finite() {
                    let rounded = format!("{least_eigenvalue:.2e}").parse();
                    let rounded = number(&rounded.unwrap_or(*least_eigenvalue));
                    write!(f, ": scaled to a unit diagonal, its least eigenvalue is {rounded}")?;
                    f.write_str(if variables.is_some() { " or less" } else { "" })?;
                }
                // A variance is seldom at fault: it is only where the factorisation came to a stop.
                if i != j {
                    let side = if value < limit { "least" } else { "most" };
                    let (value, limit) = (number(value), number(limit));
                    write!(f, "; {argument}[{i}, {j}] is {value}, but must be at {side} {limit}")?;
                    f.write_str(", given the other entries")?;
                }
                f.write_str(
                    "; `nearest_correlation` and `repair_covariance` make a valid matrix near it",
                )
            }
            Self::NotConverged { object, task } => write!(f, "{object}: {task} did not converge"),
        }
    }
}

impl std::error::Error for Error {}
