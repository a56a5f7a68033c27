use super::decay::Decay;
use super::{ClosedForm, fill_in_two_steps, gamma_moments};
use crate::exponential_ziggurat::{self, sampler_from_exponential};
use crate::limits;
use crate::math::{
    NEVER, ln_ratio, minus_ln, minus_ln_complement, moment, positive_part, pow_ratio, product,
    scaled_exp, scaled_square,
};
use dist_core::{Density, Moments, ParameterError, Support};

/// The Fréchet law of maxima, with P(X ≤ x) = exp(−((x − location)/scale)^−shape) on x > location.
///
/// A draw is location + scale·E^(−1/shape) for an [exponential](crate::Exponential) E, and takes
/// one word.
///
/// ```
/// use dist_inverse::{Cdf, Frechet};
///
/// assert_eq!(Frechet::new(1.0, 2.0, 3.0)?.ln_cdf(2.0), -8.0);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frechet {
    location: f64,
    scale: f64,
    shape: f64,
    /// −1/(2·shape).
    half_power: f64,
}

impl Frechet {
    /// The law above `location`, with this `scale` and tail index `shape`.
    ///
    /// # Errors
    /// Unless `location` is within ±1e290, the others are between 1e-290 and 1e290, and `shape` is at
    /// least 49/(709 − ln `scale`), which is 0.07 at scale 1. Below that, a draw could overflow.
    #[inline]
    pub fn new(location: f64, scale: f64, shape: f64) -> Result<Self, ParameterError> {
        limits::location("Frechet", "location", location)?;
        limits::size("Frechet", "scale", scale)?;
        limits::shape("Frechet", shape, scale, exponential_ziggurat::MAX_MINUS_LN)?;
        Ok(Self { location, scale, shape, half_power: -0.5 / shape })
    }

    /// The lower end of the support.
    pub fn location(&self) -> f64 {
        self.location
    }

    /// The scale.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The power with which the upper tail falls.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    #[inline(always)]
    fn value(&self, ln_exponential: f64, _: u64) -> f64 {
        self.location + scaled_exp(self.scale, ln_exponential * self.half_power)
    }

    /// The inverse of [`Decay::exponent`].
    #[inline(always)]
    fn point(&self, exponent: f64) -> f64 {
        self.location + scaled_square(self.scale, special_fns::pow(exponent, self.half_power))
    }
}

sampler_from_exponential!(Frechet, logarithm: true);

impl Decay for Frechet {
    fn exponent(&self, x: f64) -> f64 {
        pow_ratio(positive_part(x - self.location), self.scale, -self.shape)
    }

    fn ln_exponent(&self, x: f64) -> f64 {
        -self.shape * ln_ratio(positive_part(x - self.location), self.scale)
    }
}

impl Density for Frechet {
    fn pdf(&self, x: f64) -> f64 {
        let slope = self.shape / (x - self.location);
        product([slope, self.exponent(x), self.decay(x)], || self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if x <= self.location {
            return NEVER;
        }
        self.ln_density(x, self.ln_exponent(x) - ln_ratio(x - self.location, self.shape))
    }
}

impl ClosedForm for Frechet {
    #[inline(always)]
    fn lower(&self, p: f64) -> f64 {
        self.point(minus_ln(p))
    }

    #[inline(always)]
    fn upper(&self, q: f64) -> f64 {
        self.point(minus_ln_complement(q))
    }

    #[inline(always)]
    fn fill_lower(&self, probabilities: &[f64], out: &mut [f64]) {
        fill_in_two_steps(
            probabilities,
            out,
            minus_ln,
            #[inline(always)]
            |t| self.point(t),
        );
    }
}

impl Moments for Frechet {
    fn mean(&self) -> Option<f64> {
        let excess = (self.shape > 1.0).then(|| gamma_moments::mean(self.scale, -self.shape))??;
        moment(self.location + excess)
    }

    fn variance(&self) -> Option<f64> {
        (self.shape > 2.0).then(|| gamma_moments::variance(self.scale, -self.shape))?
    }
}

impl Support for Frechet {
    fn support(&self) -> (f64, f64) {
        (self.location, f64::INFINITY)
    }
}
