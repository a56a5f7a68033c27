use super::ClosedForm;
use super::decay::Decay;
use crate::exponential_ziggurat::sampler_from_exponential;
use crate::limits;
use crate::math::{minus_ln, minus_ln_complement, moment, product};
use core::f64::consts::PI;
use dist_core::{Density, Moments, ParameterError, Support};

/// The Euler–Mascheroni constant.
const EULER_GAMMA: f64 = 0.5772156649015329;

/// The Gumbel law of maxima, with P(X ≤ x) = exp(−exp(−(x − location)/scale)).
///
/// A draw is location − scale·ln E for an [exponential](crate::Exponential) E, and takes one word.
///
/// ```
/// use dist_inverse::{Cdf, Gumbel};
///
/// assert_eq!(Gumbel::new(3.0, 2.0)?.ln_cdf(3.0), -1.0);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gumbel {
    location: f64,
    scale: f64,
}

impl Gumbel {
    /// The law with mode `location` and this `scale`.
    ///
    /// # Errors
    /// Unless `location` is within ±1e290 and `scale` is between 1e-290 and 1e290.
    #[inline]
    pub fn new(location: f64, scale: f64) -> Result<Self, ParameterError> {
        Ok(Self {
            location: limits::location("Gumbel", "location", location)?,
            scale: limits::size("Gumbel", "scale", scale)?,
        })
    }

    /// The mode.
    pub fn location(&self) -> f64 {
        self.location
    }

    /// The scale.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    #[inline(always)]
    fn value(&self, exponential: f64, _: u64) -> f64 {
        self.location - self.scale * special_fns::ln_unchecked(exponential)
    }
}

sampler_from_exponential!(Gumbel);

impl Decay for Gumbel {
    fn exponent(&self, x: f64) -> f64 {
        special_fns::scalar::exp(self.ln_exponent(x))
    }

    fn ln_exponent(&self, x: f64) -> f64 {
        (self.location - x) / self.scale
    }
}

impl Density for Gumbel {
    fn pdf(&self, x: f64) -> f64 {
        product([1.0 / self.scale, self.exponent(x), self.decay(x)], || self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        self.ln_density(x, self.ln_exponent(x) - special_fns::scalar::log(self.scale))
    }
}

impl ClosedForm for Gumbel {
    #[inline(always)]
    fn lower(&self, p: f64) -> f64 {
        self.location + self.scale * minus_ln(minus_ln(p))
    }

    #[inline(always)]
    fn upper(&self, q: f64) -> f64 {
        self.location + self.scale * minus_ln(minus_ln_complement(q))
    }
}

impl Moments for Gumbel {
    fn mean(&self) -> Option<f64> {
        Some(self.location + EULER_GAMMA * self.scale)
    }

    fn variance(&self) -> Option<f64> {
        moment(PI * PI / 6.0 * self.scale * self.scale)
    }
}

impl Support for Gumbel {
    fn support(&self) -> (f64, f64) {
        (f64::NEG_INFINITY, f64::INFINITY)
    }
}
