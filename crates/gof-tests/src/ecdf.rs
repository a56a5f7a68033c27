//! The empirical distribution function.

use crate::input::{self, DATA};
use dist_core::{Cdf, ParameterError, Quantile, Support, check};
use special_fns::scalar;

/// The empirical distribution function Fₙ of a sample: the share of it that is at most x.
///
/// ```
/// use gof_tests::{Cdf, Ecdf, Quantile};
///
/// let ecdf = Ecdf::new(&[3.0, 1.0, 2.0, 2.0])?;
/// assert_eq!((ecdf.cdf(2.0), ecdf.quantile(0.25)), (0.75, 1.0));
/// assert!(ecdf.steps().eq([(1.0, 0.25), (2.0, 0.75), (3.0, 1.0)]));
/// # Ok::<(), gof_tests::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Ecdf {
    sorted: Vec<f64>,
}

impl Ecdf {
    /// Sorts a copy of `data`. Infinite values are valid.
    ///
    /// # Errors
    /// If `data` is empty or has a NaN.
    pub fn new(data: &[f64]) -> Result<Self, ParameterError> {
        Ok(Self { sorted: input::sorted("Ecdf", DATA, data)? })
    }

    /// The data in increasing order.
    pub fn sorted(&self) -> &[f64] {
        &self.sorted
    }

    /// Each distinct value x with Fₙ(x), in increasing order.
    pub fn steps(&self) -> impl Iterator<Item = (f64, f64)> {
        self.sorted.chunk_by(|a, b| a == b).scan(0, |count, ties| {
            *count += ties.len();
            Some((ties[0], self.share(*count)))
        })
    }

    /// The half-width √(ln(2/α) / 2n) of the Dvoretzky–Kiefer–Wolfowitz band, with Massart's
    /// constant and α = 1 − `confidence`. With at least that confidence, the true CDF is this
    /// close to Fₙ everywhere at once, whatever the law.
    ///
    /// # Errors
    /// If `confidence` is not strictly between 0 and 1.
    pub fn dkw_half_width(&self, confidence: f64) -> Result<f64, ParameterError> {
        let holds = confidence > 0.0 && confidence < 1.0;
        check::that(holds, "Ecdf", "confidence", confidence, "strictly between 0 and 1")?;
        Ok((scalar::log(2.0 / (1.0 - confidence)) / (2.0 * self.sorted.len() as f64)).sqrt())
    }

    /// The lower and upper edge of that band at `x`, kept within [0, 1].
    ///
    /// # Errors
    /// If `x` is NaN, or `confidence` is not strictly between 0 and 1.
    pub fn dkw_band(&self, x: f64, confidence: f64) -> Result<(f64, f64), ParameterError> {
        check::that(!x.is_nan(), "Ecdf", "x", x, "a number")?;
        let (centre, half_width) = (self.cdf(x), self.dkw_half_width(confidence)?);
        Ok(((centre - half_width).max(0.0), (centre + half_width).min(1.0)))
    }

    fn share(&self, count: usize) -> f64 {
        count as f64 / self.sorted.len() as f64
    }

    fn count_up_to(&self, x: f64) -> Option<usize> {
        (!x.is_nan()).then(|| self.sorted.partition_point(|&value| value <= x))
    }

    /// The least value for which `is_reached` holds, given that `p` is a probability.
    fn first(&self, p: f64, is_reached: impl Fn(f64) -> bool) -> f64 {
        if !(0.0..=1.0).contains(&p) {
            return f64::NAN;
        }
        self.sorted[self.sorted.partition_point(|&x| !is_reached(x))]
    }
}

impl Cdf for Ecdf {
    fn cdf(&self, x: f64) -> f64 {
        self.count_up_to(x).map_or(f64::NAN, |count| self.share(count))
    }

    fn sf(&self, x: f64) -> f64 {
        self.count_up_to(x).map_or(f64::NAN, |count| self.share(self.sorted.len() - count))
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        scalar::log(self.cdf(x))
    }

    fn ln_sf(&self, x: f64) -> f64 {
        scalar::log(self.sf(x))
    }
}

impl Quantile for Ecdf {
    fn quantile(&self, p: f64) -> f64 {
        self.first(p, |x| self.cdf(x) >= p)
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        self.first(q, |x| self.sf(x) <= q)
    }
}

impl Support for Ecdf {
    fn support(&self) -> (f64, f64) {
        (self.sorted[0], self.sorted[self.sorted.len() - 1])
    }
}
