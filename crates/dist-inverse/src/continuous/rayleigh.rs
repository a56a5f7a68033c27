use super::ClosedForm;
use super::decay::Decay;
use crate::exponential_ziggurat::sampler_from_exponential;
use crate::limits;
use crate::math::{NEVER, ln_ratio, minus_ln, minus_ln_complement, moment, positive_part, product};
use core::f64::consts::{FRAC_PI_2, LN_2};
use dist_core::{Density, Moments, ParameterError, Support};
use special_fns::sqrt;

/// The Rayleigh law, with P(X > x) = exp(−x²/(2·scale²)) on x ≥ 0.
///
/// A draw is scale·√(2E) for an [exponential](crate::Exponential) E, and takes one word.
///
/// ```
/// use dist_inverse::{Cdf, Rayleigh};
///
/// assert_eq!(Rayleigh::new(0.5)?.ln_sf(2.0), -8.0);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rayleigh {
    scale: f64,
}

impl Rayleigh {
    /// The law of the length of a normal vector in the plane, with standard deviation `scale`.
    ///
    /// # Errors
    /// Unless `scale` is between 1e-290 and 1e290.
    #[inline]
    pub fn new(scale: f64) -> Result<Self, ParameterError> {
        Ok(Self { scale: limits::size("Rayleigh", "scale", scale)? })
    }

    /// The mode.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    #[inline(always)]
    fn value(&self, exponential: f64, _: u64) -> f64 {
        self.scale * sqrt(2.0 * exponential)
    }
}

sampler_from_exponential!(Rayleigh);

impl Decay for Rayleigh {
    fn exponent(&self, x: f64) -> f64 {
        let z = positive_part(x) / self.scale;
        0.5 * z * z
    }

    fn ln_exponent(&self, x: f64) -> f64 {
        2.0 * ln_ratio(positive_part(x), self.scale) - LN_2
    }
}

impl Density for Rayleigh {
    fn pdf(&self, x: f64) -> f64 {
        let z = positive_part(x) / self.scale;
        product([z, 1.0 / self.scale, self.decay(x)], || self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if x < 0.0 {
            return NEVER;
        }
        self.ln_density(x, ln_ratio(x, self.scale) - special_fns::scalar::log(self.scale))
    }
}

impl ClosedForm for Rayleigh {
    #[inline(always)]
    fn lower(&self, p: f64) -> f64 {
        self.scale * sqrt(2.0 * minus_ln_complement(p))
    }

    #[inline(always)]
    fn upper(&self, q: f64) -> f64 {
        self.scale * sqrt(2.0 * minus_ln(q))
    }
}

impl Moments for Rayleigh {
    fn mean(&self) -> Option<f64> {
        Some(self.scale * sqrt(FRAC_PI_2))
    }

    fn variance(&self) -> Option<f64> {
        moment((2.0 - FRAC_PI_2) * self.scale * self.scale)
    }
}

impl Support for Rayleigh {
    fn support(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }
}
