use crate::limits;
use crate::math::{hold, moment, product};
use dist_core::{Cdf, Density, Moments, ParameterError, Quantile, Rng, Sampler, Support};

/// The law of location + scale·X. It has every function that the law of X has.
///
/// The functions of a point are taken at (x − location)/scale. That is rounded, so exactly at an
/// atom of X the CDF may show either side of the jump. A draw beyond the largest float is held to it,
/// and such a quantile is infinite.
///
/// ```
/// use dist_inverse::{Exponential, LocationScale, Moments, Support};
///
/// let law = LocationScale::new(Exponential::new(1.0)?, 10.0, 2.0)?;
/// assert_eq!((law.support().0, law.mean()), (10.0, Some(12.0)));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LocationScale<L> {
    law: L,
    location: f64,
    scale: f64,
}

impl<L> LocationScale<L> {
    /// `law` stretched by `scale`, and then moved by `location`. For a mirror image, see
    /// [`Transformed`](crate::Transformed).
    ///
    /// # Errors
    /// Unless `location` is within ±1e290 and `scale` is between 1e-290 and 1e290.
    #[inline]
    pub fn new(law: L, location: f64, scale: f64) -> Result<Self, ParameterError> {
        limits::location("LocationScale", "location", location)?;
        limits::size("LocationScale", "scale", scale)?;
        Ok(Self { law, location, scale })
    }

    #[inline(always)]
    fn outer(&self, x: f64) -> f64 {
        self.location + self.scale * x
    }

    #[inline(always)]
    fn drawn(&self, x: f64) -> f64 {
        hold(self.outer(x), f64::MIN, f64::MAX)
    }

    fn inner(&self, x: f64) -> f64 {
        match (x - self.location) / self.scale {
            // An underflow must not carry a point across 0, where many laws start.
            0.0 if x < self.location => 0f64.next_down(),
            z => z,
        }
    }
}

impl<L: Sampler<Value = f64>> Sampler for LocationScale<L> {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.drawn(self.law.sample(rng))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        super::fill_mapped(&self.law, rng, out, |x| self.drawn(x));
    }
}

dist_core::sampler!([L: Sampler<Value = f64>] LocationScale<L> => f64);

impl<L: Density> Density for LocationScale<L> {
    fn pdf(&self, x: f64) -> f64 {
        product([self.law.pdf(self.inner(x)), 1.0 / self.scale], || self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        self.law.ln_pdf(self.inner(x)) - special_fns::scalar::log(self.scale)
    }
}

impl<L: Cdf> Cdf for LocationScale<L> {
    fn cdf(&self, x: f64) -> f64 {
        self.law.cdf(self.inner(x))
    }

    fn sf(&self, x: f64) -> f64 {
        self.law.sf(self.inner(x))
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        self.law.ln_cdf(self.inner(x))
    }

    fn ln_sf(&self, x: f64) -> f64 {
        self.law.ln_sf(self.inner(x))
    }
}

impl<L: Quantile> Quantile for LocationScale<L> {
    fn quantile(&self, p: f64) -> f64 {
        self.outer(self.law.quantile(p))
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        self.outer(self.law.inverse_sf(q))
    }

    fn fill_quantiles(&self, probabilities: &[f64], out: &mut [f64]) -> Result<(), ParameterError> {
        self.law.fill_quantiles(probabilities, out)?;
        super::map(out, &|x| self.outer(x));
        Ok(())
    }
}

impl<L: Moments> Moments for LocationScale<L> {
    fn mean(&self) -> Option<f64> {
        moment(self.outer(self.law.mean()?))
    }

    fn variance(&self) -> Option<f64> {
        moment(self.law.variance()? * self.scale * self.scale)
    }
}

impl<L: Support> Support for LocationScale<L> {
    fn support(&self) -> (f64, f64) {
        let (low, high) = self.law.support();
        (self.outer(low), self.outer(high))
    }
}
