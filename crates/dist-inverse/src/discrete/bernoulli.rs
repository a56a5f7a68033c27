use crate::search::{Target, quantiles_by_solving};
use dist_core::{Cdf, Mass, Moments, ParameterError, Support, check};
use special_fns::scalar;

/// The Bernoulli law: `true` with probability p. Its functions count `false` as 0 and `true` as 1.
///
/// It draws by inversion, one word for each value, with p rounded down to a multiple of 2⁻⁶³.
///
/// ```
/// use dist_inverse::{Bernoulli, Mass};
///
/// assert_eq!(Bernoulli::new(0.25)?.pmf(false), 0.75);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bernoulli {
    p: f64,
    /// p·2⁶³.
    count: u64,
}

impl Bernoulli {
    /// The law with success probability `p`.
    ///
    /// # Errors
    /// Unless `p` is between 0 and 1.
    #[inline]
    pub fn new(p: f64) -> Result<Self, ParameterError> {
        let p = check::probability("Bernoulli", "p", p)?.abs();
        Ok(Self { p, count: (p * (1u64 << 63) as f64) as u64 })
    }

    /// The probability of `true`.
    pub fn probability(&self) -> f64 {
        self.p
    }

    /// The carry of a sum, because SSE2 cannot compare 64-bit integers.
    #[inline(always)]
    fn value(&self, [word]: [u64; 1]) -> bool {
        ((word >> 1) + self.count) >> 63 == 1
    }

    fn solve(&self, target: Target) -> Option<bool> {
        // 1 − p keeps the absolute rounding of a p such as 0.9, and a short binary p has none.
        let is_rounded = matches!(target, Target::Cdf(_)) && self.p.to_bits().trailing_zeros() < 24;
        let rounding = |p: f64| if is_rounded { (0.5 * f64::EPSILON).min(1e-9 * p) } else { 0.0 };
        Some(target.least_atom(self, self.support(), None, rounding))
    }
}

dist_core::sampler!(Bernoulli => bool, formula: Self::value);
quantiles_by_solving!([] Bernoulli => bool);

impl Mass<bool> for Bernoulli {
    fn pmf(&self, k: bool) -> f64 {
        if k { self.p } else { 1.0 - self.p }
    }

    fn ln_pmf(&self, k: bool) -> f64 {
        if k { scalar::log(self.p) } else { scalar::log1p(0.0 - self.p) }
    }
}

impl Cdf<bool> for Bernoulli {
    fn cdf(&self, k: bool) -> f64 {
        if k { 1.0 } else { self.pmf(false) }
    }

    fn sf(&self, k: bool) -> f64 {
        if k { 0.0 } else { self.p }
    }

    fn ln_cdf(&self, k: bool) -> f64 {
        if k { 0.0 } else { self.ln_pmf(false) }
    }

    fn ln_sf(&self, k: bool) -> f64 {
        scalar::log(self.sf(k))
    }
}

impl Moments for Bernoulli {
    fn mean(&self) -> Option<f64> {
        Some(self.p)
    }

    fn variance(&self) -> Option<f64> {
        Some(self.p * (1.0 - self.p))
    }
}

impl Support<bool> for Bernoulli {
    fn support(&self) -> (bool, bool) {
        (self.p == 1.0, self.p > 0.0)
    }
}
