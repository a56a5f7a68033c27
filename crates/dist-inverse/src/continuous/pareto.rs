use super::ClosedForm;
use super::decay::Decay;
use crate::exponential_ziggurat::{self, sampler_from_exponential};
use crate::limits;
use crate::math::{
    NEVER, hold, ln_ratio, minus_ln_complement, moment, pow_ratio, product, scaled_square,
};
use dist_core::{Density, Moments, ParameterError, Support};

/// The Pareto law, with P(X > x) = (scale/x)^shape on x ≥ scale.
///
/// Its quantile is scale·(1 − u)^(−1/shape). A draw is scale·exp(E/shape) for an
/// [exponential](crate::Exponential) E, and takes one word.
///
/// ```
/// use dist_inverse::{Cdf, Moments, Pareto};
///
/// let law = Pareto::new(1.0, 2.0)?;
/// assert_eq!(law.sf(4.0), 1.0 / 16.0);
/// assert_eq!((law.mean(), law.variance()), (Some(2.0), None));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pareto {
    scale: f64,
    shape: f64,
    /// 1/(2·shape).
    half_power: f64,
}

impl Pareto {
    /// The law with least value `scale` and tail index `shape`.
    ///
    /// # Errors
    /// Unless both are between 1e-290 and 1e290, and `shape` is at least 47/(709 − ln `scale`), which
    /// is 0.067 at scale 1. Below that, a draw could overflow.
    #[inline]
    pub fn new(scale: f64, shape: f64) -> Result<Self, ParameterError> {
        limits::size("Pareto", "scale", scale)?;
        limits::shape("Pareto", shape, scale, exponential_ziggurat::MAX)?;
        Ok(Self { scale, shape, half_power: 0.5 / shape })
    }

    /// The lower end of the support.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The power with which the upper tail falls.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    #[inline(always)]
    fn value(&self, exponential: f64, _: u64) -> f64 {
        scaled_square(self.scale, special_fns::exp_unchecked(exponential * self.half_power))
    }
}

sampler_from_exponential!(Pareto);

impl Decay for Pareto {
    fn exponent(&self, x: f64) -> f64 {
        self.shape * ln_ratio(hold(x, self.scale, f64::INFINITY), self.scale)
    }

    fn decay(&self, x: f64) -> f64 {
        pow_ratio(hold(x, self.scale, f64::INFINITY), self.scale, -self.shape)
    }
}

impl Density for Pareto {
    fn pdf(&self, x: f64) -> f64 {
        if x < self.scale {
            0.0
        } else {
            product([self.shape / x, self.decay(x)], || self.ln_pdf(x))
        }
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if x < self.scale { NEVER } else { self.ln_density(x, -ln_ratio(x, self.shape)) }
    }
}

impl ClosedForm for Pareto {
    #[inline(always)]
    fn lower(&self, p: f64) -> f64 {
        scaled_square(self.scale, special_fns::exp(minus_ln_complement(p) * self.half_power))
    }

    #[inline(always)]
    fn upper(&self, q: f64) -> f64 {
        scaled_square(self.scale, special_fns::pow(q, -self.half_power))
    }
}

impl Moments for Pareto {
    fn mean(&self) -> Option<f64> {
        (self.shape > 1.0).then(|| self.scale * (self.shape / (self.shape - 1.0))).and_then(moment)
    }

    fn variance(&self) -> Option<f64> {
        let excess = self.scale / (self.shape - 1.0);
        (self.shape > 2.0)
            .then(|| excess * excess * (self.shape / (self.shape - 2.0)))
            .and_then(moment)
    }
}

impl Support for Pareto {
    fn support(&self) -> (f64, f64) {
        (self.scale, f64::INFINITY)
    }
}
