use super::symmetric::Symmetric;
use crate::exponential_ziggurat::{SPARE_BIT, sampler_from_exponential};
use crate::limits;
use crate::math::{minus_ln, moment, product};
use core::f64::consts::LN_2;
use dist_core::{Density, Moments, ParameterError};

/// The Laplace law, with density exp(−|x − location|/scale)/(2·scale).
///
/// A draw is an [exponential](crate::Exponential) value with a random sign, and takes one word.
///
/// ```
/// use dist_inverse::{Density, Laplace};
///
/// assert_eq!(Laplace::new(1.0, 2.0)?.pdf(1.0), 0.25);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Laplace {
    location: f64,
    scale: f64,
}

impl Laplace {
    /// The law with centre `location` and mean absolute deviation `scale`.
    ///
    /// # Errors
    /// Unless `location` is within ±1e290 and `scale` is between 1e-290 and 1e290.
    #[inline]
    pub fn new(location: f64, scale: f64) -> Result<Self, ParameterError> {
        Ok(Self {
            location: limits::location("Laplace", "location", location)?,
            scale: limits::size("Laplace", "scale", scale)?,
        })
    }

    /// The centre.
    pub fn location(&self) -> f64 {
        self.location
    }

    /// The mean distance from the centre.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    #[inline(always)]
    fn value(&self, exponential: f64, word: u64) -> f64 {
        let signed = f64::from_bits(exponential.to_bits() | word >> SPARE_BIT << 63);
        self.location + self.scale * signed
    }
}

sampler_from_exponential!(Laplace);

impl Symmetric for Laplace {
    #[inline(always)]
    fn centre(&self) -> f64 {
        self.location
    }

    fn tail(&self, distance: f64) -> f64 {
        0.5 * special_fns::scalar::exp(-distance / self.scale)
    }

    fn ln_far_tail(&self, distance: f64) -> f64 {
        -distance / self.scale - LN_2
    }

    #[inline(always)]
    fn distance(&self, tail: f64) -> f64 {
        self.scale * minus_ln(2.0 * tail)
    }
}

impl Density for Laplace {
    fn pdf(&self, x: f64) -> f64 {
        product([1.0 / self.scale, self.tail((x - self.location).abs())], || self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        self.ln_far_tail((x - self.location).abs()) - special_fns::scalar::log(self.scale)
    }
}

impl Moments for Laplace {
    fn mean(&self) -> Option<f64> {
        Some(self.location)
    }

    fn variance(&self) -> Option<f64> {
        moment(2.0 * self.scale * self.scale)
    }
}
