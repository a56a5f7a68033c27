use super::{MISMATCH, logarithms_of_tails, probes, require};
use crate::math::is_probability;
use crate::moments::{self, numerical_moments};
use crate::search::{fill_each, least};
use core::fmt;
use dist_core::{Cdf, ParameterError, Quantile, Support};

const NAME: &str = "FromQuantile";

/// The law with a given quantile function: a draw is that function of a uniform value in (0, 1).
///
/// It takes one word for each value, and `fill` runs on vector instructions if the closure has no
/// branches and no calls, as with the functions of `special-fns`.
///
/// A quantile function cannot resolve an upper tail below 1e-16. So the traits [`Quantile`], [`Cdf`]
/// and [`Moments`](crate::Moments), which the wrappers need, come with
/// [`with_inverse_sf`](Self::with_inverse_sf). The CDF is then found by bisection, and the moments
/// by quadrature.
///
/// ```
/// use dist_inverse::{Cdf, FromQuantile};
///
/// let law = FromQuantile::new(|u| u / (1.0 - u))?; // log-logistic
/// assert_eq!(law.quantile(0.75), 3.0);
///
/// let law = law.with_inverse_sf(|q| (1.0 - q) / q)?;
/// assert!((law.sf(1e100) / 1e-100 - 1.0).abs() < 1e-15);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy)]
pub struct FromQuantile<F, G = ()> {
    quantile: F,
    inverse_sf: G,
}

impl<F: Fn(f64) -> f64> FromQuantile<F> {
    /// The law whose quantile function is `quantile`. It must never fall, and at 0 and 1 it should
    /// give the ends of the support.
    ///
    /// # Errors
    /// If it falls or is not finite at one of 68 points of (0, 1), which include those of the
    /// least and greatest draws. That catches slips, but is no proof.
    pub fn new(quantile: F) -> Result<Self, ParameterError> {
        probes().try_fold(f64::NEG_INFINITY, |before, u| {
            let (x, rule) = (quantile(u), "finite, and must not fall up to this u");
            require(x.is_finite() && x >= before, [NAME, "quantile(u)", rule], x, u)
        })?;
        Ok(Self { quantile, inverse_sf: () })
    }

    /// Adds the quantile function from the upper end: `inverse_sf(q)` is `quantile(1 - q)`, written
    /// so that it stays accurate for a small q. The draws do not change.
    ///
    /// # Errors
    /// If the two disagree at one of the points tried.
    pub fn with_inverse_sf<G: Fn(f64) -> f64>(
        self,
        inverse_sf: G,
    ) -> Result<FromQuantile<F, G>, ParameterError> {
        for q in probes().filter(|q| (MISMATCH..1.0 - MISMATCH).contains(q)) {
            let [low, high] = [-MISMATCH, MISMATCH].map(|offset| (self.quantile)(1.0 - q + offset));
            let x = inverse_sf(q);
            let slack = 1e-12 * low.abs().max(high.abs());
            let names = [NAME, "inverse_sf(q)", "quantile(1 - q) at this q"];
            require(low - slack <= x && x <= high + slack, names, x, q)?;
        }
        Ok(FromQuantile { quantile: self.quantile, inverse_sf })
    }
}

impl<F: Fn(f64) -> f64, G> FromQuantile<F, G> {
    /// The closure's value at `p`, or NaN unless `p` is in [0, 1].
    pub fn quantile(&self, p: f64) -> f64 {
        if is_probability(p) { (self.quantile)(p.abs()) } else { f64::NAN }
    }

    /// Sets each element of `out` to the [`quantile`](Self::quantile) of its probability.
    ///
    /// # Errors
    /// If the lengths differ.
    pub fn fill_quantiles(
        &self,
        probabilities: &[f64],
        out: &mut [f64],
    ) -> Result<(), ParameterError> {
        fill_each(probabilities, out, |p| self.quantile(p))
    }

    #[inline(always)]
    fn value(&self, [word]: [u64; 1]) -> f64 {
        (self.quantile)(prng::to_uniform_open(word))
    }
}

dist_core::sampler!([F: Fn(f64) -> f64, G] FromQuantile<F, G> => f64, formula: Self::value);

impl<F: Fn(f64) -> f64, G: Fn(f64) -> f64> Quantile for FromQuantile<F, G> {
    fn quantile(&self, p: f64) -> f64 {
        Self::quantile(self, p)
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        if is_probability(q) { (self.inverse_sf)(q.abs()) } else { f64::NAN }
    }
}

impl<F: Fn(f64) -> f64, G: Fn(f64) -> f64> Cdf for FromQuantile<F, G> {
    fn cdf(&self, x: f64) -> f64 {
        match x {
            _ if x.is_nan() => x,
            _ if x >= self.support().1 => 1.0,
            _ => least(0f64.next_up(), 1.0, |p| (self.quantile)(p) > x).next_down(),
        }
    }

    fn sf(&self, x: f64) -> f64 {
        match x {
            _ if x.is_nan() => x,
            _ if x >= self.support().1 => 0.0,
            _ => least(0f64.next_up(), 1.0, |q| (self.inverse_sf)(q) <= x),
        }
    }

    logarithms_of_tails!();
}

numerical_moments!([F: Fn(f64) -> f64, G: Fn(f64) -> f64] FromQuantile<F, G>, |law| moments::of_law(law));

impl<F: Fn(f64) -> f64, G> Support for FromQuantile<F, G> {
    /// The closure's values at 0 and 1. Where it gives NaN, that end is unbounded.
    fn support(&self) -> (f64, f64) {
        ((self.quantile)(0.0).max(f64::NEG_INFINITY), (self.quantile)(1.0).min(f64::INFINITY))
    }
}

impl<F, G> fmt::Debug for FromQuantile<F, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(NAME).finish_non_exhaustive()
    }
}
