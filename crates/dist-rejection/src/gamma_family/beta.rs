use super::pair::GammaPair;
use super::standard::join;
use crate::incomplete::{Share, beta_inverse, beta_tail};
use crate::limits;
use crate::stages::staged_sampler;
use crate::tail::{Tail, functions};
use core::hint::select_unpredictable;
use dist_core::{Moments, ParameterError, Support};
use prng::bulk::Chunk;

/// The beta law, with a density proportional to x^(a − 1)·(1 − x)^(b − 1) on [0, 1]. Four words for
/// each value.
///
/// It is drawn as G₁/(G₁ + G₂) from two gamma values, which may both lie far below the least float.
/// With a shape near 0, many values round to exactly 0 or 1.
///
/// ```
/// use dist_rejection::{Beta, Quantile};
///
/// // A rate after 7 successes and 3 failures, from a flat prior.
/// let posterior = Beta::new(8.0, 4.0)?;
/// assert!((posterior.quantile(0.025) - 0.3903).abs() < 1e-4);
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Beta(GammaPair);

impl Beta {
    /// The law with mean `a`/(`a` + `b`).
    ///
    /// # Errors
    /// Unless `a` and `b` are between 1e-300 and 1e15.
    #[inline]
    pub fn new(a: f64, b: f64) -> Result<Self, ParameterError> {
        Ok(Self(GammaPair::new(limits::shape("Beta", "a", a)?, limits::shape("Beta", "b", b)?)))
    }

    /// The shapes `a` and `b`.
    pub fn shapes(&self) -> (f64, f64) {
        self.0.shapes()
    }

    #[inline(always)]
    fn value(&self, words: [u64; 4]) -> f64 {
        self.0.value(words, share, tilted_share)
    }

    #[inline(never)]
    fn values(&self, chunk: Chunk<'_, 4>, out: &mut [f64]) {
        self.0.values(chunk, out, share, tilted_share);
    }

    fn ln_density(&self, x: f64) -> f64 {
        let (a, b) = self.shapes();
        if (0.0..=1.0).contains(&x) { Share::new(x).ln_density(a, b) } else { f64::NEG_INFINITY }
    }

    fn tail(&self, tail: Tail, x: f64) -> f64 {
        let (a, b) = self.shapes();
        if x > 0.0 && x < 1.0 { beta_tail(tail, a, b, x) } else { tail.beyond(x > 0.0) }
    }

    fn inverse(&self, upper: bool, p: f64) -> f64 {
        let (a, b) = self.shapes();
        beta_inverse(upper, a, b, p)
    }
}

/// x/(x + y). The smaller share is formed first, so that values near 1 are rounded only once.
#[inline(always)]
fn share(x: f64, y: f64) -> f64 {
    let smaller = select_unpredictable(x < y, x, y) / (x + y);
    select_unpredictable(x < y, smaller, 1.0 - smaller)
}

/// The [`share`] of x·exp(`tilt`) against y.
#[inline(always)]
fn tilted_share(x: f64, y: f64, tilt: f64) -> f64 {
    let pick = |negative, positive| select_unpredictable(tilt < 0.0, negative, positive);
    let shrunk = join(pick(x, y), -tilt.abs());
    share(pick(shrunk, x), pick(y, shrunk))
}

staged_sampler!(Beta => f64);
functions!(Beta, continuous);

impl Moments for Beta {
    fn mean(&self) -> Option<f64> {
        let (a, b) = self.shapes();
        Some(a / (a + b))
    }

    fn variance(&self) -> Option<f64> {
        let (a, b) = self.shapes();
        Some(a / (a + b) * (b / (a + b)) / (a + b + 1.0))
    }
}

impl Support for Beta {
    fn support(&self) -> (f64, f64) {
        (0.0, 1.0)
    }
}
