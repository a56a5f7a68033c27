use super::pair::GammaPair;
use super::standard::join;
use crate::incomplete::Share;
use crate::limits::{MAX_SIZE, positive_within};
use crate::stages::staged_sampler;
use crate::tail::{Tail, functions};
use dist_core::{Moments, ParameterError, Support};
use prng::bulk::Chunk;
use special_fns::ln;

/// The F law of Fisher and Snedecor: the ratio of two chi-square values, each over its degrees of
/// freedom. Four words for each value.
///
/// ```
/// use dist_rejection::{Cdf, FisherF};
///
/// let p_value = FisherF::new(3.0, 20.0)?.sf(3.0984);
/// assert!((p_value - 0.05).abs() < 1e-5);
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FisherF {
    pair: GammaPair,
    /// n/m.
    scale: f64,
}

impl FisherF {
    /// The law with `m` degrees of freedom in the numerator and `n` in the denominator.
    ///
    /// # Errors
    /// Unless `m` and `n` are between 0.2 and 1e15. With fewer, values overflow.
    #[inline]
    pub fn new(m: f64, n: f64) -> Result<Self, ParameterError> {
        let m = positive_within("FisherF", "m", m, (0.2, MAX_SIZE))?;
        let n = positive_within("FisherF", "n", n, (0.2, MAX_SIZE))?;
        Ok(Self { pair: GammaPair::new(0.5 * m, 0.5 * n), scale: n / m })
    }

    /// The degrees of freedom `m` and `n`.
    pub fn freedoms(&self) -> (f64, f64) {
        let (a, b) = self.pair.shapes();
        (2.0 * a, 2.0 * b)
    }

    #[inline(always)]
    fn value(&self, words: [u64; 4]) -> f64 {
        self.pair.value(words, self.ratio(), self.tilted_ratio())
    }

    #[inline(never)]
    fn values(&self, chunk: Chunk<'_, 4>, out: &mut [f64]) {
        self.pair.values(chunk, out, self.ratio(), self.tilted_ratio());
    }

    #[inline(always)]
    fn ratio(&self) -> impl Fn(f64, f64) -> f64 {
        let scale = self.scale;
        #[inline(always)]
        move |x, y| scale * x / y
    }

    #[inline(always)]
    fn tilted_ratio(&self) -> impl Fn(f64, f64, f64) -> f64 {
        let ratio = self.ratio();
        #[inline(always)]
        move |x, y, tilt| join(ratio(x, y), tilt)
    }

    /// The point of the beta law that matches `x`.
    fn share(&self, x: f64) -> Share {
        Share::from_odds(x / self.scale, || ln(x) - ln(self.scale))
    }

    fn ln_density(&self, x: f64) -> f64 {
        let (a, b) = self.pair.shapes();
        if x < 0.0 {
            f64::NEG_INFINITY
        } else if x == 0.0 {
            self.share(x).ln_density(a, b) - ln(self.scale)
        } else if x == f64::INFINITY {
            -x
        } else {
            self.share(x).ln_kernel(a, b) - ln(x)
        }
    }

    fn tail(&self, tail: Tail, x: f64) -> f64 {
        let (a, b) = self.pair.shapes();
        if x > 0.0 && x < f64::INFINITY {
            self.share(x).tail(tail, a, b)
        } else {
            tail.beyond(x > 0.0)
        }
    }

    fn inverse(&self, upper: bool, p: f64) -> f64 {
        let (a, b) = self.pair.shapes();
        Share::inverse(upper, a, b, p).scaled_odds(self.scale, false)
    }
}

staged_sampler!(FisherF => f64);
functions!(FisherF, continuous);

impl Moments for FisherF {
    fn mean(&self) -> Option<f64> {
        let (_, n) = self.freedoms();
        (n > 2.0).then(|| n / (n - 2.0))
    }

    fn variance(&self) -> Option<f64> {
        let ((m, n), mean) = (self.freedoms(), self.mean()?);
        (n > 4.0).then(|| 2.0 * mean * mean * (m + n - 2.0) / (m * (n - 4.0)))
    }
}

impl Support for FisherF {
    fn support(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }
}
