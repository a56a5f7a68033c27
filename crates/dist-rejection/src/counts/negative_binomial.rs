use super::inversion::{Inversion, values_of_each};
use super::poisson::Arrivals;
use super::search_from_normal;
use crate::gamma_family::StandardGamma;
use crate::incomplete::{Share, beta_tail};
use crate::limits::{self, MAX_SIZE};
use crate::stages::{normals, staged_sampler, with_scratch};
use crate::tail::{Tail, functions};
use dist_core::{Moments, ParameterError, Support, check};
use prng::bulk::Chunk;
use special_fns::ln;

/// The negative binomial law: the failures before so many successes, in trials that each succeed
/// with probability `p`. Three words for each value.
///
/// It is drawn as a Poisson value whose mean is a gamma value, so `successes` need not be whole.
///
/// ```
/// use dist_rejection::{Moments, NegativeBinomial};
///
/// // Counts with a given mean, and the variance mean + mean²/size.
/// let (mean, size) = (6.0, 2.0);
/// let law = NegativeBinomial::new(size, size / (size + mean))?;
/// assert_eq!((law.mean(), law.variance()), (Some(6.0), Some(24.0)));
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NegativeBinomial {
    gamma: StandardGamma,
    p: f64,
    /// (1 − p)/p.
    scale: f64,
}

impl NegativeBinomial {
    /// The law with mean `successes`·(1 − `p`)/`p`.
    ///
    /// # Errors
    /// Unless `successes` is between 1e-300 and 1e15, `p` is at most 1, and `p` is large enough that
    /// (`successes` + 200)·(1 − `p`)/`p` is at most 1e15.
    #[inline]
    pub fn new(successes: f64, p: f64) -> Result<Self, ParameterError> {
        let successes = limits::shape("NegativeBinomial", "successes", successes)?;
        let p = check::probability("NegativeBinomial", "p", p)?;
        // No gamma value exceeds (√successes + 14)² < 2·reach, so each Poisson mean is below 2⁵¹.
        let reach = successes + 200.0;
        if reach * (1.0 - p) > MAX_SIZE * p {
            let rule = "at least the lower limit for these successes";
            let error = ParameterError::new("NegativeBinomial", "p", p, rule);
            return Err(error.with_limit(reach / (reach + MAX_SIZE)));
        }
        Ok(Self { gamma: StandardGamma::new(successes), p, scale: (1.0 - p) / p })
    }

    /// The number of successes.
    pub fn successes(&self) -> f64 {
        self.gamma.shape()
    }

    /// The probability of a success.
    pub fn probability(&self) -> f64 {
        self.p
    }

    #[inline(always)]
    fn value(&self, [first, second, third]: [u64; 3]) -> u64 {
        Inversion::new(Arrivals(self.gamma.scaled([first, second], self.scale))).value([third])
    }

    #[inline(never)]
    fn values(&self, chunk: Chunk<'_, 3>, out: &mut [u64]) {
        with_scratch(out.len(), |[means, z]| {
            self.gamma.all_scaled(chunk, means, self.scale);
            normals(chunk, 2, z);
            with_scratch(out.len(), |[words]| {
                chunk.zip_each(words.iter_mut(), |[_, _, third], word| *word = third);
                values_of_each(Arrivals, (means, words, z), out);
            });
        });
    }

    fn ln_density(&self, k: u64) -> f64 {
        match k as f64 {
            0.0 => self.successes() * ln(self.p),
            k => Share::new(self.p).ln_kernel(self.successes(), k) - ln(k),
        }
    }

    fn tail(&self, tail: Tail, k: u64) -> f64 {
        beta_tail(tail, self.successes(), k as f64 + 1.0, self.p)
    }

    fn inverse(&self, upper: bool, p: f64) -> u64 {
        search_from_normal(self, upper, p)
    }
}

staged_sampler!(NegativeBinomial => u64);
functions!(NegativeBinomial, discrete);

impl Moments for NegativeBinomial {
    fn mean(&self) -> Option<f64> {
        Some(self.successes() * self.scale)
    }

    fn variance(&self) -> Option<f64> {
        Some(self.successes() * self.scale / self.p)
    }
}

impl Support<u64> for NegativeBinomial {
    fn support(&self) -> (u64, u64) {
        (0, if self.p < 1.0 { u64::MAX } else { 0 })
    }
}
