//! The truncated normal law.

mod functions;
mod mass;
mod redrawn;
mod sampling;
mod tilted;

use crate::Normal;
use crate::score::standardize;
use dist_core::{ParameterError, check};
use sampling::Method;

/// A normal law restricted to an interval, which may be unbounded, very narrow or far out in a tail.
///
/// Everything is computed from the point of the interval nearest the mean, so nothing cancels or
/// underflows. Each value takes one word, and building a law for a single draw is cheap.
///
/// | interval, in standard deviations | method |
/// | --- | --- |
/// | holds nearly all of the law, or of its half on one side of the mean | the ziggurat, until a value is in range |
/// | otherwise, wider than 1 and within 2.5 of the mean | inversion |
/// | any other | rejection from a truncated exponential |
///
/// At least 93% of the tries succeed. For values that always rise with their uniforms, use
/// [`fill_quantiles`](crate::Quantile::fill_quantiles).
///
/// ```
/// use gauss::{Moments, TruncatedNormal};
/// use gauss::prng::{DefaultRng, SeedableRng};
///
/// let law = TruncatedNormal::new(0.0, 1.0, 38.0, f64::INFINITY)?;
/// assert!(law.sample(&mut DefaultRng::seed_from_u64(1)) >= 38.0);
/// assert!((law.mean().unwrap() - 38.026279466575869).abs() < 1e-13);
/// # Ok::<(), gauss::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TruncatedNormal {
    parent: Normal,
    low: f64,
    high: f64,
    method: Method,
}

impl TruncatedNormal {
    /// The normal law with this mean and standard deviation, given that it lies in [`low`, `high`].
    /// Either bound may be infinite. With `sd` 0 it is the point mass at `mean`.
    ///
    /// # Errors
    /// - If [`Normal::new`] refuses `mean` and `sd`, or `low` is not below `high`.
    /// - If `sd` is 0 and `mean` is outside the interval.
    /// - If the interval is more than 1e150 standard deviations from the mean, or narrower than
    ///   1e-150 of one.
    /// - If it is unbounded and its values could overflow.
    #[inline]
    pub fn new(mean: f64, sd: f64, low: f64, high: f64) -> Result<Self, ParameterError> {
        const NAME: &str = "TruncatedNormal";
        let parent = Normal::named(NAME, mean, sd)?;
        check::that(low < f64::INFINITY, NAME, "low", low, "finite or -inf")?;
        check::that(high > low, NAME, "high", high, "greater than low")
            .map_err(|error| error.with_limit(low))?;
        let mode = mean.clamp(low, high);
        if sd == 0.0 {
            check::that(mode == mean, NAME, "mean", mean, "between low and high if sd is 0")?;
            return Ok(Self { parent, low, high, method: Method::POINT });
        }

        let (gap, width) = (standardize(mode, mean, sd).abs(), standardize(high, low, sd));
        let (nearest, far) = if mode == low { ("low", high) } else { ("high", low) };
        check::that(gap <= 1e150, NAME, nearest, mode, "within 1e150 sd of the mean")?;
        check::that(width >= 1e-150, NAME, "high", high, "at least 1e-150 sd above low")?;
        let fits = far.is_finite() || (mode.abs() + 15.0 * sd).is_finite();
        check::that(fits, NAME, "sd", sd, "small enough that no value overflows")?;
        Ok(Self { parent, low, high, method: Method::new(parent, low, high, width) })
    }

    /// The normal law before the cut.
    pub fn parent(&self) -> Normal {
        self.parent
    }

    /// The two ends of the interval.
    pub fn bounds(&self) -> (f64, f64) {
        (self.low, self.high)
    }
}
