use super::normal_method;
use crate::Normal;
use dist_core::Rng;
use prng::{bulk, to_uniform_open};
use special_fns::{ln, ln_unchecked, sin_cos_pi, sqrt};

/// The normal law by the method of Box and Muller (1958): √(−2 ln U₁)·(cos 2πU₂, sin 2πU₂) are two
/// independent standard values.
///
/// A pair takes two words. A sampler keeps no spare value, so `sample` and `fill` give the first of
/// each pair; [`fill_pairs`](Self::fill_pairs) gives both for the same work. No value lies beyond
/// 8.6 standard deviations, which leaves out a probability of 1e-16.
///
/// ```
/// use gauss::BoxMuller;
/// use gauss::prng::{DefaultRng, SeedableRng};
///
/// let mut pairs = [[0.0; 2]; 5000];
/// BoxMuller::standard().fill_pairs(&mut DefaultRng::seed_from_u64(1), &mut pairs);
/// let values: &[f64] = pairs.as_flattened();
/// assert!((values.iter().map(|z| z * z).sum::<f64>() / 10_000.0 - 1.0).abs() < 0.06);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BoxMuller {
    law: Normal,
}

normal_method!(BoxMuller);

impl BoxMuller {
    /// The pair that two given uniforms make. Both values are NaN unless `u1` is in (0, 1] and `u2`
    /// is in [0, 1].
    #[inline]
    pub fn transform(&self, u1: f64, u2: f64) -> [f64; 2] {
        let valid = u1 > 0.0 && u1 <= 1.0 && (0.0..=1.0).contains(&u2);
        self.on_circle(if valid { ln(u1) } else { f64::NAN }, u2)
    }

    /// Draws two independent values.
    #[inline]
    pub fn sample_pair<R: Rng + ?Sized>(&self, rng: &mut R) -> [f64; 2] {
        self.pair(bulk::words(rng))
    }

    /// Fills `out` with the pairs that repeated [`sample_pair`](Self::sample_pair) gives, on vector
    /// instructions.
    pub fn fill_pairs<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [[f64; 2]]) {
        bulk::fill(
            rng,
            out,
            #[inline(always)]
            |words| self.pair(words),
        );
    }

    #[inline(always)]
    fn on_circle(&self, ln_u1: f64, u2: f64) -> [f64; 2] {
        let radius = sqrt(-2.0 * ln_u1);
        let (sin, cos) = sin_cos_pi(2.0 * u2);
        [self.law.scale(radius * cos), self.law.scale(radius * sin)]
    }

    #[inline(always)]
    fn pair(&self, [first, second]: [u64; 2]) -> [f64; 2] {
        self.on_circle(ln_unchecked(to_uniform_open(first)), to_uniform_open(second))
    }

    #[inline(always)]
    fn value(&self, words: [u64; 2]) -> f64 {
        self.pair(words)[0]
    }
}

dist_core::sampler!(BoxMuller => f64, formula: Self::value);
