use super::StandardGamma;
use crate::incomplete::{gamma_inverse, gamma_tail, ln_gamma_density};
use crate::limits;
use crate::stages::staged_sampler;
use crate::tail::{Tail, functions};
use dist_core::{Moments, ParameterError, Support};
use prng::bulk::Chunk;

/// The gamma law, with a density proportional to x^(shape − 1)·exp(−x/scale) on x ≥ 0. Two words
/// for each value.
///
/// It is drawn by the method of Marsaglia and Tsang (2000); the shapes ½ and 1 come from one and two
/// squared normal values. A value below the least float is 0, as half of them are at shape 0.001.
///
/// ```
/// use dist_rejection::{Cdf, Gamma, Moments};
/// use prng::{DefaultRng, SeedableRng};
///
/// let law = Gamma::new(2.5, 4.0)?;
/// assert_eq!(law.mean(), Some(10.0));
/// let x = law.sample(&mut DefaultRng::seed_from_u64(1));
/// assert!(x > 0.0 && law.sf(x) < 1.0);
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gamma {
    standard: StandardGamma,
    scale: f64,
}

impl Gamma {
    /// The law with mean `shape`·`scale`.
    ///
    /// # Errors
    /// Unless `shape` is between 1e-300 and 1e15, and `scale` between 1e-290 and 1e290.
    #[inline]
    pub fn new(shape: f64, scale: f64) -> Result<Self, ParameterError> {
        let shape = limits::shape("Gamma", "shape", shape)?;
        Ok(Self::unchecked(shape, limits::scale("Gamma", "scale", scale)?))
    }

    /// The law with mean `shape`/`rate`.
    ///
    /// # Errors
    /// Unless `shape` is between 1e-300 and 1e15, and `rate` between 1e-290 and 1e290.
    #[inline]
    pub fn with_rate(shape: f64, rate: f64) -> Result<Self, ParameterError> {
        let shape = limits::shape("Gamma", "shape", shape)?;
        Ok(Self::unchecked(shape, 1.0 / limits::scale("Gamma", "rate", rate)?))
    }

    #[inline(always)]
    pub(super) fn unchecked(shape: f64, scale: f64) -> Self {
        Self { standard: StandardGamma::new(shape), scale }
    }

    /// The shape.
    pub fn shape(&self) -> f64 {
        self.standard.shape()
    }

    /// The scale, which is 1/rate.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    #[inline(always)]
    pub(super) fn value(&self, words: [u64; 2]) -> f64 {
        self.standard.scaled(words, self.scale)
    }

    #[inline(never)]
    pub(super) fn values(&self, chunk: Chunk<'_, 2>, out: &mut [f64]) {
        self.standard.all_scaled(chunk, out, self.scale);
    }

    fn ln_density(&self, x: f64) -> f64 {
        ln_gamma_density(self.shape(), self.scale, x)
    }

    fn tail(&self, tail: Tail, x: f64) -> f64 {
        gamma_tail(tail, self.shape(), self.scale, x)
    }

    fn inverse(&self, upper: bool, p: f64) -> f64 {
        gamma_inverse(upper, self.shape(), self.scale, p)
    }
}

staged_sampler!(Gamma => f64);
functions!(Gamma, continuous);

impl Moments for Gamma {
    fn mean(&self) -> Option<f64> {
        Some(self.shape() * self.scale)
    }

    fn variance(&self) -> Option<f64> {
        Some(self.shape() * self.scale * self.scale).filter(|variance| variance.is_finite())
    }
}

impl Support for Gamma {
    fn support(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }
}
