use dist_core::{ParameterError, check};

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

    #[inline(always)]
    fn value(&self, [word]: [u64; 1]) -> f64 {
        -self.scale * special_fns::ln_unchecked(prng::to_uniform_open(!word))
    }
}

dist_core::sampler!(Exponential => f64, formula: Self::value);
