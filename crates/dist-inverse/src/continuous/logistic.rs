use super::symmetric::Symmetric;
use crate::limits;
use crate::math::{moment, product};
use core::f64::consts::{LN_2, PI};
use dist_core::{Density, Moments, ParameterError};
use special_fns::scalar;

/// The logistic law, with P(X ≤ x) = 1/(1 + exp(−(x − location)/scale)).
///
/// It draws by inversion, one word for each value.
///
/// ```
/// use dist_inverse::{Density, Logistic};
///
/// assert_eq!(Logistic::new(0.0, 1.0)?.pdf(0.0), 0.25);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Logistic {
    location: f64,
    scale: f64,
}

impl Logistic {
    /// The law with centre `location` and this `scale`.
    ///
    /// # Errors
    /// Unless `location` is within ±1e290 and `scale` is between 1e-290 and 1e290.
    #[inline]
    pub fn new(location: f64, scale: f64) -> Result<Self, ParameterError> {
        Ok(Self {
            location: limits::location("Logistic", "location", location)?,
            scale: limits::size("Logistic", "scale", scale)?,
        })
    }

    /// The centre.
    pub fn location(&self) -> f64 {
        self.location
    }

    /// The scale.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    #[inline(always)]
    fn value(&self, [word]: [u64; 1]) -> f64 {
        let u = prng::to_uniform_open(word);
        self.location + self.scale * special_fns::ln_unchecked(u / (1.0 - u))
    }
}

dist_core::sampler!(Logistic => f64, formula: Self::value);

impl Symmetric for Logistic {
    #[inline(always)]
    fn centre(&self) -> f64 {
        self.location
    }

    fn tail(&self, distance: f64) -> f64 {
        let odds = scalar::exp(-distance / self.scale);
        odds / (1.0 + odds)
    }

    fn ln_far_tail(&self, distance: f64) -> f64 {
        -distance / self.scale
    }

    #[inline(always)]
    fn distance(&self, tail: f64) -> f64 {
        // The reciprocal of a subnormal tail would overflow, so such a tail is lifted by 2⁶⁴.
        let (lift, ln_lift) =
            if tail < 1e-300 { ((1u128 << 64) as f64, 64.0 * LN_2) } else { (1.0, 0.0) };
        self.scale * (special_fns::ln_1p((1.0 - 2.0 * tail) / (tail * lift)) + ln_lift)
    }
}

impl Density for Logistic {
    fn pdf(&self, x: f64) -> f64 {
        let tail = self.tail((x - self.location).abs());
        product([1.0 / self.scale, tail, 1.0 - tail], || self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        let ln_odds = self.ln_far_tail((x - self.location).abs());
        ln_odds - 2.0 * scalar::log1p(scalar::exp(ln_odds)) - scalar::log(self.scale)
    }
}

impl Moments for Logistic {
    fn mean(&self) -> Option<f64> {
        Some(self.location)
    }

    fn variance(&self) -> Option<f64> {
        moment(PI * PI / 3.0 * self.scale * self.scale)
    }
}
