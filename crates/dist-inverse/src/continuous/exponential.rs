use super::ClosedForm;
use super::decay::Decay;
use crate::exponential_ziggurat::ExponentialShape;
use crate::limits;
use crate::math::{NEVER, minus_ln, minus_ln_complement, moment, positive_part, product};
use dist_core::{Density, Moments, ParameterError, Rng, Sampler, Support, ziggurat};
use special_fns::scalar;

/// The exponential law, with density rate·exp(−rate·x) on x ≥ 0.
///
/// It draws by the ziggurat method (Marsaglia and Tsang, 2000; McFarland, 2016), one word for each
/// value, because even a vector logarithm is slower. So a draw does not grow with its word. For
/// inversion, −ln(1 − u)/rate, pass uniforms to [`quantile`](crate::Quantile::quantile) or
/// [`fill_quantiles`](crate::Quantile::fill_quantiles).
///
/// ```
/// use dist_inverse::{Cdf, Exponential, Quantile};
///
/// let law = Exponential::new(2.0)?;
/// assert_eq!(law.quantile(0.5), std::f64::consts::LN_2 / 2.0);
/// assert_eq!(law.ln_sf(1000.0), -2000.0);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exponential {
    rate: f64,
    scale: f64,
}

impl Exponential {
    /// The law with mean 1/`rate`.
    ///
    /// # Errors
    /// Unless `rate` is between 1e-290 and 1e290.
    #[inline]
    pub fn new(rate: f64) -> Result<Self, ParameterError> {
        Ok(Self { rate, scale: 1.0 / limits::size("Exponential", "rate", rate)? })
    }

    /// The law with rate 1.
    pub const fn standard() -> Self {
        Self { rate: 1.0, scale: 1.0 }
    }

    /// The rate, which is 1/mean.
    pub fn rate(&self) -> f64 {
        self.rate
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

impl Decay for Exponential {
    fn exponent(&self, x: f64) -> f64 {
        self.rate * positive_part(x)
    }

    fn ln_exponent(&self, x: f64) -> f64 {
        scalar::log(self.rate) + scalar::log(positive_part(x))
    }
}

impl Density for Exponential {
    fn pdf(&self, x: f64) -> f64 {
        if x < 0.0 { 0.0 } else { product([self.rate, self.decay(x)], || self.ln_pdf(x)) }
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if x < 0.0 { NEVER } else { scalar::log(self.rate) - self.exponent(x) }
    }
}

impl ClosedForm for Exponential {
    #[inline(always)]
    fn lower(&self, p: f64) -> f64 {
        minus_ln_complement(p) / self.rate
    }

    #[inline(always)]
    fn upper(&self, q: f64) -> f64 {
        minus_ln(q) / self.rate
    }
}

impl Moments for Exponential {
    fn mean(&self) -> Option<f64> {
        Some(self.scale)
    }

    fn variance(&self) -> Option<f64> {
        moment(self.scale * self.scale)
    }
}

impl Support for Exponential {
    fn support(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }
}
