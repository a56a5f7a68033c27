use crate::exponential_ziggurat::ExponentialShape;
use crate::math::{ln_tail, minus_ln, minus_ln_complement, times};
use crate::search::{Target, quantiles_by_solving};
use dist_core::ties::rounding_of_formula;
use dist_core::{Cdf, Mass, Moments, ParameterError, Rng, Sampler, Support, check, ziggurat};
use prng::bulk::{self, CHUNK_LEN};
use special_fns::scalar;

/// The geometric law of the number of failures before the first success: P(k) = p·(1 − p)ᵏ for
/// k ≥ 0.
///
/// A draw is ⌊−E/ln(1 − p)⌋ for an [exponential](crate::Exponential) E, and takes one word.
///
/// ```
/// use dist_inverse::{Geometric, Mass, Quantile};
///
/// let law = Geometric::new(0.5)?;
/// assert_eq!(law.pmf(2), 0.125);
/// assert_eq!(law.quantile(0.75), Some(1));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Geometric {
    p: f64,
    /// −ln(1 − p).
    rate: f64,
    scale: f64,
}

impl Geometric {
    /// The law with success probability `p`.
    ///
    /// # Errors
    /// Unless `p` is between 1e-13 and 1. Below that, one word cannot tell neighbouring counts
    /// apart.
    #[inline]
    pub fn new(p: f64) -> Result<Self, ParameterError> {
        check::probability("Geometric", "p", p)?;
        let rate = minus_ln_complement(check::within("Geometric", "p", p, 1e-13, 1.0)?);
        Ok(Self { p, rate, scale: 1.0 / rate })
    }

    /// The probability of a success.
    pub fn probability(&self) -> f64 {
        self.p
    }

    /// (1 − p)^`count`, exactly where 1 − p and its power are floats.
    fn failures(&self, count: f64) -> f64 {
        let q = 1.0 - self.p;
        if 1.0 - q == self.p { scalar::pow(q, count) } else { scalar::exp(-count * self.rate) }
    }

    fn solve(&self, target: Target) -> Option<u64> {
        let exponent = match target {
            Target::Cdf(p) => minus_ln_complement(p),
            Target::Sf(q) => minus_ln(q),
        };
        let guess = (exponent * self.scale) as u64;
        Some(target.least_atom(self, self.support(), Some(guess), rounding_of_formula))
    }
}

/// ⌊x⌋ for x in [0, 2⁵²), by way of the low bits of 2⁵² + x: CPUs before AVX-512 cannot convert to
/// 64-bit integers in vectors.
#[inline(always)]
fn floor(x: f64) -> u64 {
    const TWO_52: f64 = (1u64 << 52) as f64;
    let rounded = x + TWO_52;
    rounded.to_bits() - TWO_52.to_bits() - u64::from(rounded - TWO_52 > x)
}

impl Sampler for Geometric {
    type Value = u64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
        floor(ziggurat::sample::<ExponentialShape, R>(rng, -0.0, self.scale))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [u64]) {
        let mut times = [0.0; CHUNK_LEN];
        bulk::draw_chunks(rng, out, |chunk, part| {
            let times = &mut times[..part.len()];
            ziggurat::transform::<ExponentialShape, 1>(chunk, 0, times, -0.0, self.scale);
            prng::simd::vectorize_into(
                &*times,
                part,
                #[inline(always)]
                |times, part| {
                    for (slot, &time) in part.iter_mut().zip(times) {
                        *slot = floor(time);
                    }
                },
            );
        });
    }
}

dist_core::sampler!(Geometric => u64);
quantiles_by_solving!([] Geometric => u64);

impl Mass for Geometric {
    fn pmf(&self, k: u64) -> f64 {
        self.p * self.failures(k as f64)
    }

    fn ln_pmf(&self, k: u64) -> f64 {
        scalar::log(self.p) - times(k as f64, self.rate)
    }
}

impl Cdf<u64> for Geometric {
    fn cdf(&self, k: u64) -> f64 {
        match self.ln_sf(k) {
            _ if k == 0 => self.p,
            ln_sf @ -0.5.. => -scalar::expm1(ln_sf),
            _ => 1.0 - self.sf(k),
        }
    }

    fn sf(&self, k: u64) -> f64 {
        self.failures(k as f64 + 1.0)
    }

    fn ln_cdf(&self, k: u64) -> f64 {
        ln_tail(self.cdf(k), || self.sf(k), || scalar::log(self.p))
    }

    fn ln_sf(&self, k: u64) -> f64 {
        -(k as f64 + 1.0) * self.rate
    }
}

impl Moments for Geometric {
    fn mean(&self) -> Option<f64> {
        Some((1.0 - self.p) / self.p)
    }

    fn variance(&self) -> Option<f64> {
        Some((1.0 - self.p) / (self.p * self.p))
    }
}

impl Support<u64> for Geometric {
    fn support(&self) -> (u64, u64) {
        (0, if self.p < 1.0 { u64::MAX } else { 0 })
    }
}
