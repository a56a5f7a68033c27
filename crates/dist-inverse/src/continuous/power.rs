use super::ClosedForm;
use super::decay::Decay;
use crate::exponential_ziggurat::sampler_from_exponential;
use crate::limits;
use crate::math::{
    NEVER, hold, ln_ratio, minus_ln_complement, moment, pow_ratio, product, scaled_exp,
    scaled_square, times,
};
use dist_core::{Density, Moments, ParameterError, Support};

/// The power-function law, with P(X ≤ x) = (x/scale)^shape on [0, scale].
///
/// Its quantile is scale·u^(1/shape). A draw is scale·exp(−E/shape) for an
/// [exponential](crate::Exponential) E, and takes one word.
///
/// ```
/// use dist_inverse::{Density, Power, Quantile};
///
/// let law = Power::new(1.0, 2.0)?; // density 2x on [0, 1]
/// assert_eq!(law.pdf(0.25), 0.5);
/// assert!((law.quantile(0.49) - 0.7).abs() < 1e-15);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Power {
    scale: f64,
    shape: f64,
    /// 1/(2·shape).
    half_power: f64,
}

impl Power {
    /// The law on [0, `scale`] whose CDF grows as x^`shape`.
    ///
    /// # Errors
    /// Unless both are between 1e-290 and 1e290.
    #[inline]
    pub fn new(scale: f64, shape: f64) -> Result<Self, ParameterError> {
        limits::size("Power", "scale", scale)?;
        limits::size("Power", "shape", shape)?;
        Ok(Self { scale, shape, half_power: 0.5 / shape })
    }

    /// The upper end of the support.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The power with which the CDF rises.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    #[inline(always)]
    fn value(&self, exponential: f64, _: u64) -> f64 {
        scaled_exp(self.scale, exponential * -self.half_power)
    }

    fn excludes(&self, x: f64) -> bool {
        x < 0.0 || x > self.scale
    }
}

sampler_from_exponential!(Power);

impl Decay for Power {
    fn exponent(&self, x: f64) -> f64 {
        self.shape * ln_ratio(hold(x, 0.0, self.scale), self.scale).abs()
    }

    fn decay(&self, x: f64) -> f64 {
        pow_ratio(hold(x, 0.0, self.scale), self.scale, self.shape)
    }
}

impl Density for Power {
    fn pdf(&self, x: f64) -> f64 {
        if self.excludes(x) {
            return 0.0;
        }
        product([self.shape / self.scale, pow_ratio(x, self.scale, self.shape - 1.0)], || {
            self.ln_pdf(x)
        })
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if self.excludes(x) {
            return NEVER;
        }
        ln_ratio(self.shape, self.scale) + times(self.shape - 1.0, ln_ratio(x, self.scale))
    }
}

impl ClosedForm for Power {
    #[inline(always)]
    fn lower(&self, p: f64) -> f64 {
        scaled_square(self.scale, special_fns::pow(p, self.half_power))
    }

    #[inline(always)]
    fn upper(&self, q: f64) -> f64 {
        scaled_square(self.scale, special_fns::exp(minus_ln_complement(q) * -self.half_power))
    }
}

impl Moments for Power {
    fn mean(&self) -> Option<f64> {
        Some(self.scale * (self.shape / (self.shape + 1.0)))
    }

    fn variance(&self) -> Option<f64> {
        let gap = self.scale / (self.shape + 1.0);
        moment(gap * (self.shape / (self.shape + 2.0)) * gap)
    }
}

impl Support for Power {
    fn support(&self) -> (f64, f64) {
        (0.0, self.scale)
    }
}
