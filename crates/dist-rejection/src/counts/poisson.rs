use super::expansion::Expansion;
use super::inversion::{Count, Inversion, Walkable, inversion_sampler};
use super::walk::{Walk, still_below};
use super::{round, search_from_normal};
use crate::incomplete::{gamma_tail, ln_gamma_density};
use crate::limits::MAX_SIZE;
use crate::tail::{Tail, functions};
use dist_core::{Moments, ParameterError, Support, check};
use special_fns::exp_unchecked;

/// The Poisson law, P(k) = exp(−mean)·meanᵏ/k!. One word for each value.
///
/// It is drawn by exact inversion: of a uniform value below a mean of 6, and of a normal one from
/// there on. Within either range, the same word gives no smaller a count at a larger mean.
///
/// ```
/// use dist_rejection::Poisson;
/// use prng::{DefaultRng, SeedableRng};
///
/// let mut counts = [0; 1000];
/// Poisson::new(30.0)?.fill(&mut DefaultRng::seed_from_u64(1), &mut counts);
/// assert!(counts.iter().sum::<u64>().abs_diff(30_000) < 700);
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Poisson(Inversion<Arrivals>);

impl Poisson {
    /// The law with this mean. With `mean` 0 every value is 0.
    ///
    /// # Errors
    /// Unless `mean` is between 0 and 1e15.
    #[inline(always)]
    pub fn new(mean: f64) -> Result<Self, ParameterError> {
        Ok(Self(Inversion::new(Arrivals(check::within("Poisson", "mean", mean, 0.0, MAX_SIZE)?))))
    }

    fn ln_density(&self, k: u64) -> f64 {
        ln_gamma_density(k as f64 + 1.0, 1.0, self.0.law.0)
    }

    fn tail(&self, tail: Tail, k: u64) -> f64 {
        self.0.law.tail(tail, k)
    }

    fn inverse(&self, upper: bool, p: f64) -> u64 {
        search_from_normal(self, upper, p)
    }
}

inversion_sampler!(Poisson);
functions!(Poisson, discrete);

impl Moments for Poisson {
    fn mean(&self) -> Option<f64> {
        Some(self.0.law.0)
    }

    fn variance(&self) -> Option<f64> {
        self.mean()
    }
}

impl Support<u64> for Poisson {
    fn support(&self) -> (u64, u64) {
        self.0.law.support()
    }
}

/// The Poisson law with a mean below 2⁵¹.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Arrivals(pub(super) f64);

impl Count for Arrivals {
    #[inline(always)]
    fn variance(&self) -> f64 {
        self.0
    }

    #[inline(always)]
    fn expansion(&self) -> Expansion {
        let (whole, base) = round(self.0);
        Expansion::new(base, self.0 - whole, self.0, [1.0; 3])
    }
}

impl Walkable for Arrivals {
    fn support(&self) -> (u64, u64) {
        (0, if self.0 > 0.0 { u64::MAX } else { 0 })
    }

    fn tail(&self, tail: Tail, k: u64) -> f64 {
        gamma_tail(tail.flipped_if(true), k as f64 + 1.0, 1.0, self.0)
    }

    #[inline(always)]
    fn walk(&self) -> Walk {
        let (mean, first) = (self.0, exp_unchecked(-self.0));
        Walk { start: 0, descending: false, first, still: still_below(mean), rise: mean }
    }

    #[inline(always)]
    fn growth(&self, _: f64) -> f64 {
        1.0
    }
}
