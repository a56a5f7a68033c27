use crate::Normal;
use crate::normal::map;
use crate::score::{finite, ln_tail};
use core::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, LN_2};
use dist_core::{Cdf, Density, Moments, ParameterError, Quantile, Rng, Sampler, Support};
use dist_core::{check, ziggurat};
use dist_rejection::Ziggurat;
use prng::bulk;
use special_fns::{ln, normal_ln_sf, normal_pdf, normal_quantile};

/// √(2/π): the standard half-normal law's mean, and its density at 0.
pub(crate) const SQRT_2_OVER_PI: f64 = 0.7978845608028654;

/// The half-normal law: that of scale·|Z| for a standard normal Z. One word for each value.
///
/// ```
/// use gauss::{Cdf, HalfNormal};
///
/// let error = HalfNormal::new(2.0)?;
/// assert!((error.cdf(2.0) - 0.6826894921370859).abs() < 1e-15);
/// # Ok::<(), gauss::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HalfNormal {
    signed: Normal,
}

impl HalfNormal {
    /// The law of the size of a normal value with mean 0 and standard deviation `scale`.
    ///
    /// # Errors
    /// Unless `scale` is between 1e-290 and 1e290.
    #[inline]
    pub fn new(scale: f64) -> Result<Self, ParameterError> {
        check::positive("HalfNormal", "scale", scale)?;
        let sd = check::within("HalfNormal", "scale", scale, 1e-290, 1e290)?;
        Ok(Self { signed: Normal { mean: 0.0, sd } })
    }

    /// The standard deviation of the normal value whose size is taken.
    pub fn scale(&self) -> f64 {
        self.signed.sd
    }
}

/// P(|Z| ≤ z) for z ≥ 0.
pub(crate) fn standard_cdf(z: f64) -> f64 {
    special_fns::scalar::erf(FRAC_1_SQRT_2 * z)
}

/// The z with P(|Z| ≤ z) = `p`, for `p` in [0, ½].
pub(crate) fn standard_quantile(p: f64) -> f64 {
    // The sum rounds off the last digits of `p`, and one step of Newton's method restores them.
    let z = if p < 1e-9 { 0.0 } else { normal_quantile(0.5 + 0.5 * p) };
    z + (p - standard_cdf(z)) / (2.0 * normal_pdf(z))
}

/// The z with P(|Z| > z) = `q`, for `q` in [0, ½].
pub(crate) fn standard_inverse_sf(q: f64) -> f64 {
    // Half of the least float would round to 0.
    -normal_quantile(if q == 5e-324 { q } else { 0.5 * q })
}

impl Sampler for HalfNormal {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.signed.sample(rng).abs()
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        bulk::draw_chunks(rng, out, |chunk, part| {
            ziggurat::transform::<Ziggurat, 1>(chunk, 0, part, 0.0, self.signed.sd);
            map(part, f64::abs);
        });
    }
}

dist_core::sampler!(HalfNormal => f64);

impl Density for HalfNormal {
    fn pdf(&self, x: f64) -> f64 {
        if x < 0.0 { 0.0 } else { 2.0 * self.signed.pdf(x) }
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if x < 0.0 { f64::NEG_INFINITY } else { LN_2 + self.signed.ln_pdf(x) }
    }
}

impl Cdf for HalfNormal {
    fn cdf(&self, x: f64) -> f64 {
        if x <= 0.0 { 0.0 } else { standard_cdf(x / self.signed.sd) }
    }

    fn sf(&self, x: f64) -> f64 {
        if x <= 0.0 { 1.0 } else { (2.0 * self.signed.sf(x)).clamp(0.0, 1.0) }
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        ln_tail(self.sf(x), || match self.cdf(x) {
            ..1e-300 if x > 0.0 => ln(x) + ln(SQRT_2_OVER_PI / self.signed.sd),
            p => ln(p),
        })
    }

    fn ln_sf(&self, x: f64) -> f64 {
        ln_tail(self.cdf(x), || LN_2 + normal_ln_sf(x / self.signed.sd))
    }
}

impl Quantile for HalfNormal {
    fn quantile(&self, p: f64) -> f64 {
        match p {
            0.0..=0.5 => self.signed.sd * standard_quantile(p),
            _ if p > 0.5 => self.inverse_sf(1.0 - p),
            _ => f64::NAN,
        }
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        match q {
            0.0..=0.5 => self.signed.sd * standard_inverse_sf(q),
            _ if q > 0.5 => self.quantile(1.0 - q),
            _ => f64::NAN,
        }
    }
}

impl Moments for HalfNormal {
    fn mean(&self) -> Option<f64> {
        Some(SQRT_2_OVER_PI * self.signed.sd)
    }

    fn variance(&self) -> Option<f64> {
        finite((1.0 - FRAC_2_PI) * self.signed.sd * self.signed.sd)
    }
}

impl Support for HalfNormal {
    fn support(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }
}
