//! Drawing from the truncated normal law.

use super::TruncatedNormal;
use super::redrawn::Redrawn;
use super::tilted::Tilted;
use crate::Normal;
use crate::methods::fill_inverted;
use crate::score::standardize;
use dist_core::{Rng, Sampler};
use prng::{bulk, to_uniform_open};
use special_fns::{normal_cdf, normal_quantile};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Method {
    Redrawn(Redrawn),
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

impl Method {
    pub(super) const POINT: Self = Self::Inverted(Inverted { start: 0.5, mass: 0.0, step: 0.0 });

    /// `width` is the interval's length in standard units.
    #[inline]
    pub(super) fn new(parent: Normal, low: f64, high: f64, width: f64) -> Self {
        let Normal { mean, sd } = parent;
        let (from, to) = (standardize(low, mean, sd), standardize(high, mean, sd));
        if let Some(method) = Redrawn::new(from, to) {
            return Self::Redrawn(method);
        }
        let (origin, step, near, far) =
            if from > -to { (low, sd, from, to) } else { (high, -sd, -to, -from) };
        if near < 2.5 && width > 1.0 {
            let start = if far == f64::INFINITY { 0.0 } else { normal_cdf(-far) };
            return Self::Inverted(Inverted {
                start,
                mass: normal_cdf(-near) - start,
                step: -step,
            });
        }
        Self::Tilted(Tilted::new(origin, step, near, width))
    }
}

/// A uniform that rises with `word` if `step` is positive, and falls otherwise. So values rise with
/// their words either way, which keeps runs with different parameters alike.
#[inline(always)]
pub(super) fn directed_uniform(word: u64, step: f64) -> f64 {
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
            Method::Redrawn(method) => self.parent.scale(method.value(word)),
            Method::Inverted(method) => {
                self.parent.mean + method.step * normal_quantile(method.probability(word))
            }
            Method::Tilted(method) => method.value(word),
        })
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        let law = *self;
        match self.method {
            Method::Redrawn(method) => bulk::draw_chunks(rng, out, |chunk, part| {
                method.transform(chunk, part, move |z| law.confine(law.parent.scale(z)));
            }),
            Method::Inverted(method) => fill_inverted(
                rng,
                out,
                #[inline(always)]
                move |word| method.probability(word),
                #[inline(always)]
                move |z| law.confine(law.parent.mean + method.step * z),
            ),
            Method::Tilted(method) => bulk::fill_chunks(
                rng,
                out,
                #[inline(always)]
                move |chunk, part| method.transform(chunk, part, |x| law.confine(x)),
            ),
        }
    }
}

dist_core::sampler!(TruncatedNormal => f64);
