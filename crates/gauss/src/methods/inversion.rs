use super::normal_method;
use crate::Normal;
use crate::normal::map;
use dist_core::{Rng, Sampler};
use prng::{bulk, to_uniform_open};
use special_fns::{normal_quantile, slice};

/// The normal law by inversion: the quantile of one uniform value.
///
/// A value takes one word and rises with it, as antithetic and common random numbers want. No value
/// lies beyond 8.3 standard deviations, which leaves out a probability of 2e-16.
///
/// ```
/// use gauss::{Inversion, Quantile};
/// use gauss::prng::{DefaultRng, SeedableRng};
///
/// let law = Inversion::new(1.0, 2.0)?;
/// let u = prng::uniform_open(&mut DefaultRng::seed_from_u64(1));
/// assert_eq!(law.sample(&mut DefaultRng::seed_from_u64(1)), law.quantile(u));
/// # Ok::<(), gauss::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inversion {
    law: Normal,
}

normal_method!(Inversion);

/// Sets each element of `out` to `point` of the standard quantile of `probability` of its word.
#[inline]
pub(crate) fn fill_inverted<R: Rng + ?Sized>(
    rng: &mut R,
    out: &mut [f64],
    probability: impl Fn(u64) -> f64 + Copy,
    point: impl Fn(f64) -> f64 + Copy,
) {
    for part in out.chunks_mut(8 * bulk::CHUNK_LEN) {
        bulk::fill_short_formula(rng, part, probability);
        slice::normal_quantile(part);
        map(part, point);
    }
}

impl Sampler for Inversion {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.law.scale(normal_quantile(prng::uniform_open(rng)))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        let law = self.law;
        fill_inverted(rng, out, to_uniform_open, move |z| law.scale(z));
    }
}

dist_core::sampler!(Inversion => f64);
