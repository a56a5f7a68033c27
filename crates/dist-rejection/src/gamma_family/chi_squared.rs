use super::Gamma;
use crate::limits;
use crate::stages::staged_sampler;
use crate::tail::functions;
use dist_core::ParameterError;

/// The chi-square law: the sum of `freedom` squared standard normal values, or the [`Gamma`] law
/// with shape `freedom`/2 and scale 2. Two words for each value.
///
/// ```
/// use dist_rejection::{ChiSquared, Quantile};
///
/// let critical = ChiSquared::new(10.0)?.inverse_sf(0.05);
/// assert!((critical - 18.307).abs() < 1e-3);
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChiSquared(Gamma);

impl ChiSquared {
    /// The law with these degrees of freedom, which need not be whole.
    ///
    /// # Errors
    /// Unless `freedom` is between 1e-300 and 1e15.
    #[inline]
    pub fn new(freedom: f64) -> Result<Self, ParameterError> {
        Ok(Self(Gamma::unchecked(0.5 * limits::shape("ChiSquared", "freedom", freedom)?, 2.0)))
    }

    /// The degrees of freedom.
    pub fn freedom(&self) -> f64 {
        2.0 * self.0.shape()
    }
}

staged_sampler!(ChiSquared => f64, via 0);
functions!(ChiSquared, via 0);
