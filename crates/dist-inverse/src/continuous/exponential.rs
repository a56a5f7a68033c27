use crate::exponential_ziggurat::ExponentialShape;
use dist_core::{ParameterError, Rng, Sampler, check, ziggurat};

/// The exponential law, with density rate·exp(−rate·x) on x ≥ 0. One word for each value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exponential {
    scale: f64,
}

impl Exponential {
    /// The law with mean 1/`rate`.
    ///
    /// # Errors
    /// Unless `rate` is between 1e-290 and 1e290, where every value is a normal float.
    #[inline]
    pub fn new(rate: f64) -> Result<Self, ParameterError> {
        check::positive("Exponential", "rate", rate)?;
        Ok(Self { scale: 1.0 / check::within("Exponential", "rate", rate, 1e-290, 1e290)? })
    }
}

impl Sampler for Exponential {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        ziggurat::sample::<ExponentialShape, R>(rng, -0.0, self.scale)
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        ziggurat::fill::<ExponentialShape, R>(rng, out, -0.0, self.scale);
    }
}

dist_core::sampler!(Exponential => f64);
