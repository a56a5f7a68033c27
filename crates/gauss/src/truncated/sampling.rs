//! Drawing from the truncated normal law.

use super::TruncatedNormal;
use crate::Normal;
use crate::methods::fill_inverted;
use crate::score::standardize;
use dist_core::retry::{self, PrivateStream};
use dist_core::{Rng, Sampler};
use prng::{bulk, to_uniform, to_uniform_open};
use special_fns::{exp, exp_m1, ln_1p, normal_cdf, normal_quantile};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Method {
    Inverted(Inverted),
    Tilted(Tilted),
}

/// Inversion. The interval is mirrored to lie mostly below the mean, where Φ is accurate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Inverted {
    /// Φ at the far end, and its rise over the interval.
    start: f64,
    mass: f64,
    /// The standard deviation, negative if the interval is mirrored.
    step: f64,
}

/// Rejection. At t standard deviations from the end nearer the mean, the density is an exponential
/// times exp(−(t − touch)²/2), which is the chance that a proposal stands (Robert, 1995).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tilted {
    origin: f64,
    /// The standard deviation, negative if the interval lies below the origin.
    step: f64,
    /// The exponential's mean, and its probability of falling in the interval.
    scale: f64,
    mass: f64,
    touch: f64,
}

impl Method {
    pub(super) const POINT: Self = Self::Inverted(Inverted { start: 0.5, mass: 0.0, step: 0.0 });

    /// `gap` and `width` are the interval's distance from the mean and its length, in standard units.
    #[inline]
    pub(super) fn new(parent: Normal, low: f64, high: f64, gap: f64, width: f64) -> Self {
        let Normal { mean, sd } = parent;
        let (from, to) = (standardize(low, mean, sd), standardize(high, mean, sd));
        let (origin, step, near, far) =
            if from > -to { (low, sd, from, to) } else { (high, -sd, -to, -from) };
        if gap < 2.5 && width > 1.0 {
            let start = if far == f64::INFINITY { 0.0 } else { normal_cdf(-far) };
            return Self::Inverted(Inverted {
                start,
                mass: normal_cdf(-near) - start,
                step: -step,
            });
        }
        // Touching at the middle suits a narrow interval, and at the proposal's mean a far one. A
        // rate of 1e-100 stands for 0.
        let touch = if gap * width > 2.0 { 1.0 / gap } else { 0.5 * width };
        let rate = (near + touch).max(1e-100);
        let mass = if width == f64::INFINITY { 1.0 } else { -exp_m1(-rate * width) };
        Self::Tilted(Tilted { origin, step, scale: 1.0 / rate, mass, touch })
    }
}

/// A uniform that rises with `word` if `step` is positive, and falls otherwise. So values rise with
/// their words either way, which keeps runs with different parameters alike.
#[inline(always)]
fn directed_uniform(word: u64, step: f64) -> f64 {
    to_uniform_open(word ^ ((step.to_bits() as i64) >> 63) as u64)
}

impl Inverted {
    #[inline(always)]
    fn probability(self, word: u64) -> f64 {
        const BELOW_ONE: f64 = 1.0 - f64::EPSILON / 2.0;
        let p = self.start + self.mass * directed_uniform(word, self.step);
        if p < BELOW_ONE { p } else { BELOW_ONE }
    }
}

impl Tilted {
    /// The low bits of a word, which its proposal does not use, are the leading bits of the uniform
    /// that judges it. They pick one of so many cells.
    const CELLS: u64 = 1 << 12;

    /// The proposal of a word, and minus the logarithm of its chance.
    #[inline(always)]
    fn propose(self, word: u64) -> (f64, f64) {
        let t = -ln_1p(-self.mass * directed_uniform(word, self.step)) * self.scale;
        (self.origin + self.step * t, 0.5 * (t - self.touch) * (t - self.touch))
    }

    /// The proposal, and whether its whole cell lies under a cubic that lies under its chance.
    #[inline(always)]
    fn attempt(self, word: u64) -> (f64, bool) {
        let (x, y) = self.propose(word);
        // 1 less the cell's upper edge.
        let room = to_uniform(!word << 52);
        (x, y * (1.0 - y * (0.5 - y * (1.0 / 6.0))) <= room)
    }

    /// Finishes the test of a word that `attempt` left open, and tries again if it fails.
    #[cold]
    fn retry(self, word: u64) -> f64 {
        let mut stream = PrivateStream::new([word]);
        let cell = (word % Self::CELLS) as f64;
        let (mut word, mut judge) =
            (word, (cell + prng::uniform(&mut stream)) / Self::CELLS as f64);
        loop {
            let (x, y) = self.propose(word);
            if judge <= 1.0 - y || judge <= exp(-y) {
                return x;
            }
            (word, judge) = (stream.next_u64(), prng::uniform(&mut stream));
        }
    }
}

impl TruncatedNormal {
    /// `x`, or the bound that rounding has carried it past.
    #[inline(always)]
    pub(super) fn confine(&self, x: f64) -> f64 {
        let x = if x < self.low { self.low } else { x };
        if x > self.high { self.high } else { x }
    }
}

impl Sampler for TruncatedNormal {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let [word] = bulk::words(rng);
        self.confine(match self.method {
            Method::Inverted(method) => {
                self.parent.mean + method.step * normal_quantile(method.probability(word))
            }
            Method::Tilted(method) => match method.attempt(word) {
                (x, true) => x,
                _ => method.retry(word),
            },
        })
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        let law = *self;
        match self.method {
            Method::Inverted(method) => fill_inverted(
                rng,
                out,
                #[inline(always)]
                move |word| method.probability(word),
                #[inline(always)]
                move |z| law.confine(law.parent.mean + method.step * z),
            ),
            Method::Tilted(method) => retry::fill(
                rng,
                out,
                #[inline(always)]
                move |[word]| {
                    let (x, stands) = method.attempt(word);
                    (law.confine(x), stands)
                },
                move |[word]| law.confine(method.retry(word)),
            ),
        }
    }
}

dist_core::sampler!(TruncatedNormal => f64);
