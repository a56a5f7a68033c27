use super::decay::Decay;
use super::{ClosedForm, fill_in_two_steps, gamma_moments};
use crate::exponential_ziggurat::{self, sampler_from_exponential};
use crate::limits;
use crate::math::{
    NEVER, ln_ratio, minus_ln, minus_ln_complement, positive_part, pow_ratio, product, scaled_exp,
    scaled_square, times,
};
use dist_core::{Density, Moments, ParameterError, Support};

/// The Weibull law, with P(X > x) = exp(−(x/scale)^shape) on x ≥ 0.
///
/// A draw is scale·E^(1/shape) for an [exponential](crate::Exponential) E, and takes one word.
///
/// ```
/// use dist_inverse::{Cdf, Weibull};
///
/// assert_eq!(Weibull::new(2.0, 3.0)?.ln_sf(20.0), -1000.0);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weibull {
    scale: f64,
    shape: f64,
    /// 1/(2·shape).
    half_power: f64,
}

impl Weibull {
    /// The law with this `scale` and `shape`.
    ///
    /// # Errors
    /// Unless both are between 1e-290 and 1e290, and `shape` is at least 3.9/(709 − ln `scale`), which
    /// is 0.0056 at scale 1. Below that, a draw could overflow.
    #[inline]
    pub fn new(scale: f64, shape: f64) -> Result<Self, ParameterError> {
        limits::size("Weibull", "scale", scale)?;
        limits::shape("Weibull", shape, scale, exponential_ziggurat::MAX_LN)?;
        Ok(Self { scale, shape, half_power: 0.5 / shape })
    }

    /// The scale.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The shape.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    #[inline(always)]
    fn value(&self, ln_exponential: f64, _: u64) -> f64 {
        scaled_exp(self.scale, ln_exponential * self.half_power)
    }

    /// The inverse of [`Decay::exponent`].
    #[inline(always)]
    fn point(&self, exponent: f64) -> f64 {
        scaled_square(self.scale, special_fns::pow(exponent, self.half_power))
    }
}

sampler_from_exponential!(Weibull, logarithm: true);

impl Decay for Weibull {
    fn exponent(&self, x: f64) -> f64 {
        pow_ratio(positive_part(x), self.scale, self.shape)
    }

    fn ln_exponent(&self, x: f64) -> f64 {
        self.shape * ln_ratio(positive_part(x), self.scale)
    }
}

impl Density for Weibull {
    fn pdf(&self, x: f64) -> f64 {
        if x < 0.0 {
            return 0.0;
        }
        let growth = pow_ratio(x, self.scale, self.shape - 1.0);
        product([self.shape / self.scale, growth, self.decay(x)], || self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if x < 0.0 {
            return NEVER;
        }
        let ln_growth = times(self.shape - 1.0, ln_ratio(x, self.scale));
        self.ln_density(x, ln_ratio(self.shape, self.scale) + ln_growth)
    }
}

impl ClosedForm for Weibull {
    #[inline(always)]
    fn lower(&self, p: f64) -> f64 {
        self.point(minus_ln_complement(p))
    }

    #[inline(always)]
    fn upper(&self, q: f64) -> f64 {
        self.point(minus_ln(q))
    }

    #[inline(always)]
    fn fill_lower(&self, probabilities: &[f64], out: &mut [f64]) {
        fill_in_two_steps(
            probabilities,
            out,
            minus_ln_complement,
            #[inline(always)]
            |t| self.point(t),
        );
    }
}

impl Moments for Weibull {
    fn mean(&self) -> Option<f64> {
        gamma_moments::mean(self.scale, self.shape)
    }

    fn variance(&self) -> Option<f64> {
        gamma_moments::variance(self.scale, self.shape)
    }
}

impl Support for Weibull {
    fn support(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }
}
