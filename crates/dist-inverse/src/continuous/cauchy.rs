use super::symmetric::Symmetric;
use crate::limits;
use crate::math::{ln_ratio, product};
use core::f64::consts::PI;
use dist_core::{Density, Moments, ParameterError};
use special_fns::scalar;

/// With w = u·(1 − u), tan π(u − ½) is (u − ½)·P(w)/(w·Q(w)) to a relative 4e-17, which needs no
/// reduction of the angle. The coefficients are from `fit_cauchy.py`; Q's last, left out, is 1.
const P: [f64; 5] = [
    169.49645736996402,
    289.56440055967346,
    89.87001851823423,
    6.868038327576912,
    0.07083723038832407,
];
const Q: [f64; 3] = [266.24441264148726, 188.60228412821508, 29.74098184861321];

/// The Cauchy law, with density scale/(π·(scale² + (x − median)²)). It has no mean.
///
/// It draws by inversion, one word for each value.
///
/// ```
/// use dist_inverse::{Cauchy, Cdf, Moments};
///
/// let law = Cauchy::new(0.0, 2.0)?;
/// assert_eq!((law.cdf(2.0), law.mean()), (0.75, None));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cauchy {
    median: f64,
    scale: f64,
}

impl Cauchy {
    /// The law with quartiles at `median` ± `scale`.
    ///
    /// # Errors
    /// Unless `median` is within ±1e290 and `scale` is between 1e-290 and 1e290.
    #[inline]
    pub fn new(median: f64, scale: f64) -> Result<Self, ParameterError> {
        Ok(Self {
            median: limits::location("Cauchy", "median", median)?,
            scale: limits::size("Cauchy", "scale", scale)?,
        })
    }

    /// The centre.
    pub fn median(&self) -> f64 {
        self.median
    }

    /// The distance from the median to either quartile.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    #[inline(always)]
    fn value(&self, [word]: [u64; 1]) -> f64 {
        let u = prng::to_uniform_open(word);
        let w = u * (1.0 - u);
        let square = w * w;
        let top = (P[0] + w * P[1]) + square * ((P[2] + w * P[3]) + square * P[4]);
        let bottom = (Q[0] + w * Q[1]) + square * (Q[2] + w);
        self.median + self.scale * ((u - 0.5) * top / (w * bottom))
    }
}

dist_core::sampler!(Cauchy => f64, formula: Self::value);

impl Symmetric for Cauchy {
    #[inline(always)]
    fn centre(&self) -> f64 {
        self.median
    }

    fn tail(&self, distance: f64) -> f64 {
        scalar::atan2(self.scale, distance) / PI
    }

    fn ln_far_tail(&self, distance: f64) -> f64 {
        -ln_ratio(distance, self.scale / PI)
    }

    #[inline(always)]
    fn distance(&self, tail: f64) -> f64 {
        self.scale / special_fns::tan_pi(tail)
    }
}

impl Density for Cauchy {
    fn pdf(&self, x: f64) -> f64 {
        let radius = scalar::hypot(x - self.median, self.scale);
        product([self.scale / radius, 1.0 / (PI * radius)], || self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        let radius = scalar::hypot(x - self.median, self.scale);
        -2.0 * ln_ratio(radius, self.scale) - scalar::log(PI * self.scale)
    }
}

impl Moments for Cauchy {
    fn mean(&self) -> Option<f64> {
        None
    }

    fn variance(&self) -> Option<f64> {
        None
    }
}
