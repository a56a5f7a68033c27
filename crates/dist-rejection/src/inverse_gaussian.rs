use crate::limits::positive_within;
use crate::stages::{column, normal, normals, staged_sampler, update_by_words, with_scratch};
use crate::tail::{Tail, functions, least, reached};
use core::hint::select_unpredictable;
use dist_core::{Moments, ParameterError, Support};
use prng::bulk::Chunk;
use prng::to_uniform_open;
use special_fns::{ln, mills_ratio, normal_ln_pdf, sqrt};

/// The inverse Gaussian or Wald law: the time at which a Brownian motion with drift first reaches a
/// level. Two words for each value.
///
/// It is drawn by the method of Michael, Schucany and Haas (1976), with the roots in a form that
/// does not cancel.
///
/// ```
/// use dist_rejection::{InverseGaussian, Moments};
///
/// assert_eq!(InverseGaussian::new(2.0, 4.0)?.variance(), Some(2.0));
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InverseGaussian {
    mean: f64,
    shape: f64,
    /// mean/(2·shape).
    spread: f64,
}

impl InverseGaussian {
    /// The law with this mean, and the variance `mean`³/`shape`.
    ///
    /// # Errors
    /// Unless `mean` and `shape` are between 1e-75 and 1e75.
    #[inline]
    pub fn new(mean: f64, shape: f64) -> Result<Self, ParameterError> {
        let mean = positive_within("InverseGaussian", "mean", mean, (1e-75, 1e75))?;
        let shape = positive_within("InverseGaussian", "shape", shape, (1e-75, 1e75))?;
        Ok(Self { mean, shape, spread: 0.5 * mean / shape })
    }

    /// The shape.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    /// The two x with shape·(x − mean)²/(mean²·x) = z² are mean/r and mean·r, at odds of r to 1.
    #[inline(always)]
    fn root(self, z: f64, word: u64) -> f64 {
        let w = self.spread * z * z;
        let r = 1.0 + (w + sqrt(w * (w + 2.0)));
        select_unpredictable(to_uniform_open(word) * (1.0 + r) < 1.0, self.mean * r, self.mean / r)
    }

    #[inline(always)]
    fn value(&self, [first, second]: [u64; 2]) -> f64 {
        self.root(normal(first), second)
    }

    #[inline(never)]
    fn values(&self, chunk: Chunk<'_, 2>, out: &mut [f64]) {
        let law = *self;
        normals(chunk, 0, out);
        with_scratch(out.len(), |[words]| {
            column::<2, 1>(chunk, words);
            update_by_words(
                out,
                words,
                #[inline(always)]
                move |z, word| law.root(z, word),
            );
        });
    }

    /// √(shape/x)·(x + `shift`)/mean.
    fn score(&self, x: f64, shift: f64) -> f64 {
        (x + shift) / sqrt(x) * (sqrt(self.shape) / self.mean)
    }

    fn ln_density(&self, x: f64) -> f64 {
        if x <= 0.0 || x == f64::INFINITY {
            return f64::NEG_INFINITY;
        }
        normal_ln_pdf(self.score(x, -self.mean)) + (0.5 * ln(self.shape) - 1.5 * ln(x))
    }

    /// With Mills' ratio R, the lower tail is φ(a)·(R(−a) + R(b)) and the upper φ(a)·(R(a) − R(b)).
    fn tail(&self, tail: Tail, x: f64) -> f64 {
        if x <= 0.0 || x == f64::INFINITY {
            return tail.beyond(x > 0.0);
        }
        let (a, b) = (self.score(x, -self.mean), self.score(x, self.mean));
        let (middle, half_gap) = (self.score(x, 0.0), sqrt(self.shape) / sqrt(x));
        let (upper, ratios) = if a > 1000.0 {
            // The asymptotic series. Its error is below the rounding of ln φ(a).
            (true, 2.0 * half_gap / (a * b + 3.0))
        } else if half_gap * middle.max(1.0) < 0.25 {
            (true, mills_difference(middle, half_gap))
        } else if a > 0.0 {
            (true, mills_ratio(a) - mills_ratio(b))
        } else {
            (false, mills_ratio(-a) + mills_ratio(b))
        };
        tail.given_ln(upper, normal_ln_pdf(a) + ln(ratios.max(f64::MIN_POSITIVE)))
    }

    /// Positive floats are ordered as their bits, so a search of integers finds the last one.
    fn inverse(&self, upper: bool, p: f64) -> f64 {
        let (side, p) = if p > 0.5 { (!upper, 1.0 - p) } else { (upper, p) };
        let holds = |bits| reached(side, self.tail(Tail::plain(side), f64::from_bits(bits)), p);
        f64::from_bits(least((0, f64::INFINITY.to_bits()), None, holds))
    }
}

/// R(m − h) − R(m + h) for h·max(m, 1) < ¼, by Taylor's series around m.
///
/// Up to its sign, the nth derivative is Mₙ = ∫₀^∞ tⁿ·exp(−m·t − t²/2) dt, and
/// Mₙ₊₁ = n·Mₙ₋₁ − m·Mₙ. Each term is Mₙ·hⁿ/n!, and those left out add less than 1e-18 of the sum.
fn mills_difference(m: f64, h: f64) -> f64 {
    let mut even = mills_ratio(m);
    let mut odd = h * (1.0 - m * even);
    let mut sum = odd;
    for n in (2..18).step_by(2).map(f64::from) {
        even = h * (h * even - m * odd) / n;
        odd = h * (h * odd - m * even) / (n + 1.0);
        sum += odd;
    }
    2.0 * sum
}

staged_sampler!(InverseGaussian => f64);
functions!(InverseGaussian, continuous);

impl Moments for InverseGaussian {
    fn mean(&self) -> Option<f64> {
        Some(self.mean)
    }

    fn variance(&self) -> Option<f64> {
        Some(2.0 * self.spread * self.mean * self.mean)
    }
}

impl Support for InverseGaussian {
    fn support(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }
}
