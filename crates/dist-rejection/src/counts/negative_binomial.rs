use super::inversion::{Inversion, Walkable, all_walked, values_of_each, walked};
use super::poisson::Arrivals;
use super::search_from_normal;
use super::walk::{Walk, still_below};
use crate::gamma_family::StandardGamma;
use crate::incomplete::{Share, beta_tail};
use crate::limits::{self, MAX_SIZE};
use crate::stages::{column, normals, staged_sampler, with_scratch};
use crate::tail::{Tail, functions};
use dist_core::{Moments, ParameterError, Support, check};
use prng::bulk::Chunk;
use special_fns::{exp_unchecked, ln, ln_unchecked};

/// The negative binomial law: the failures before so many successes, in trials that each succeed
/// with probability `p`. Three words for each value.
///
/// `successes` need not be whole. A law whose mean and eight standard deviations add up to at most
/// 48 is drawn by inversion, and any other as a Poisson value whose mean is a gamma value.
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
    law: Failures,
    method: Method,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Walk(Walk),
    Mixture(StandardGamma),
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Failures {
    successes: f64,
    p: f64,
    /// (1 − p)/p.
    scale: f64,
}

impl Walkable for Failures {
    fn support(&self) -> (u64, u64) {
        (0, if self.p < 1.0 { u64::MAX } else { 0 })
    }

    fn tail(&self, tail: Tail, k: u64) -> f64 {
        beta_tail(tail, self.successes, k as f64 + 1.0, self.p)
    }

    #[inline]
    fn walk(&self) -> Walk {
        let (first, q) = (exp_unchecked(self.successes * ln_unchecked(self.p)), 1.0 - self.p);
        let still = still_below(self.successes * self.scale);
        Walk { start: 0, descending: false, first, still, rise: q }
    }

    #[inline(always)]
    fn growth(&self, j: f64) -> f64 {
        self.successes + j
    }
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
        let law = Failures { successes, p, scale: (1.0 - p) / p };
        let mean = successes * law.scale;
        let narrow = mean < 48.0 && 64.0 * mean <= p * (48.0 - mean) * (48.0 - mean);
        let method = if narrow {
            Method::Walk(law.walk())
        } else {
            Method::Mixture(StandardGamma::new(successes))
        };
        Ok(Self { law, method })
    }

    /// The number of successes.
    pub fn successes(&self) -> f64 {
        self.law.successes
    }

    /// The probability of a success.
    pub fn probability(&self) -> f64 {
        self.law.p
    }

    #[inline(always)]
    fn value(&self, [first, second, third]: [u64; 3]) -> u64 {
        match &self.method {
            Method::Walk(walk) => walked(self.law, walk, third),
            Method::Mixture(gamma) => {
                let mean = gamma.scaled([first, second], self.law.scale);
                Inversion::new(Arrivals(mean)).value(|| third)
            }
        }
    }

    #[inline(never)]
    fn values(&self, chunk: Chunk<'_, 3>, out: &mut [u64]) {
        match &self.method {
            Method::Walk(walk) => with_scratch(out.len(), |[words]| {
                for (slot, [_, _, third]) in words.iter_mut().zip(chunk.as_bytes()) {
                    *slot = *third;
                }
                all_walked(self.law, walk, words, out);
            }),
            Method::Mixture(gamma) => with_scratch(out.len(), |[means, z]| {
                gamma.all_scaled(chunk, means, self.law.scale);
                normals(chunk, 2, z);
                with_scratch(out.len(), |[words]| {
                    column::<3, 2>(chunk, words);
                    values_of_each::<11, _>(Arrivals, (means, words, z), out);
                });
            }),
        }
    }

    fn ln_density(&self, k: u64) -> f64 {
        match k as f64 {
            0.0 => self.successes() * ln(self.law.p),
            k => Share::new(self.law.p).ln_kernel(self.successes(), k) - ln(k),
        }
    }

    fn tail(&self, tail: Tail, k: u64) -> f64 {
        self.law.tail(tail, k)
    }

    fn inverse(&self, upper: bool, p: f64) -> u64 {
        search_from_normal(self, upper, p)
    }
}

staged_sampler!(NegativeBinomial => u64);
functions!(NegativeBinomial, discrete);

impl Moments for NegativeBinomial {
    fn mean(&self) -> Option<f64> {
        Some(self.successes() * self.law.scale)
    }

    fn variance(&self) -> Option<f64> {
        Some(self.successes() * self.law.scale / self.law.p)
    }
}

impl Support<u64> for NegativeBinomial {
    fn support(&self) -> (u64, u64) {
        self.law.support()
    }
}
