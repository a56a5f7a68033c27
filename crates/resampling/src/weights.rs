//! Resampling by weight.

use dist_core::{ParameterError, check};
use estimators::Rng;
use estimators::prng::uniform;
use estimators::special_fns::{exp, ln};

const NAME: &str = "Weights";

/// The weights of some particles, from which to draw the ancestors of the next generation.
///
/// Each scheme fills a slice of any length m with indices, in ascending order. A particle with the
/// share w of the weight comes m·w times on average, and never if its weight is zero.
///
/// ```
/// use estimators::prng::{DefaultRng, SeedableRng};
///
/// let weights = resampling::Weights::from_ln(&[-1000.0, f64::NEG_INFINITY, -1000.0])?;
/// let mut ancestors = [0; 4];
/// weights.systematic(&mut DefaultRng::seed_from_u64(42), &mut ancestors);
/// assert_eq!((ancestors, weights.effective_sample_size()), ([0, 0, 2, 2], 2.0));
/// # Ok::<(), estimators::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    /// Divided by the greatest, so that equal weights are exactly 1.
    relative: Vec<f64>,
    total: f64,
    ln_greatest: f64,
}

impl Weights {
    /// From logarithms of any size. With −∞, a weight is zero.
    ///
    /// # Errors
    /// If there are none, if one is NaN or +∞, or if all are −∞.
    pub fn from_ln(ln_weights: &[f64]) -> Result<Self, ParameterError> {
        check::within(NAME, "ln_weights.len()", ln_weights.len(), 1, usize::MAX)?;
        let mut greatest = f64::NEG_INFINITY;
        for (index, &value) in ln_weights.iter().enumerate() {
            check::that(value < f64::INFINITY, NAME, "ln_weights", value, "finite or −∞")
                .map_err(|error| error.at(index))?;
            greatest = greatest.max(value);
        }
        let ln_greatest = check::finite(NAME, "the greatest of ln_weights", greatest)?;
        let relative: Vec<_> = ln_weights.iter().map(|value| exp(value - ln_greatest)).collect();
        Ok(Self { total: relative.iter().sum(), relative, ln_greatest })
    }

    /// Each particle's share of the weight.
    pub fn shares(&self) -> impl ExactSizeIterator<Item = f64> {
        self.relative.iter().map(|weight| weight / self.total)
    }

    /// (Σw)² / Σw². A filter usually resamples when this falls below half of its particles.
    pub fn effective_sample_size(&self) -> f64 {
        self.total * self.total / self.relative.iter().map(|weight| weight * weight).sum::<f64>()
    }

    /// The logarithm of the mean weight. In a filter, that is a step's term of the log-likelihood.
    pub fn ln_mean(&self) -> f64 {
        self.ln_greatest + ln(self.total / self.relative.len() as f64)
    }

    /// Evenly spaced points with one random offset. Each count is m·w, rounded up or down. This is
    /// the usual choice, but it can do badly if the order of the particles has a period.
    pub fn systematic<R: Rng + ?Sized>(&self, rng: &mut R, ancestors: &mut [usize]) {
        let offset = uniform(rng);
        self.walk(ancestors, || offset);
    }

    /// One independent point in each of m equal parts of the weight. It never has more variance than
    /// independent draws.
    pub fn stratified<R: Rng + ?Sized>(&self, rng: &mut R, ancestors: &mut [usize]) {
        self.walk(ancestors, || uniform(rng));
    }

    /// ⌊m·w⌋ copies of each particle, and independent draws by what is left of the weights. It never
    /// has more variance than independent draws.
    pub fn residual<R: Rng + ?Sized>(&self, rng: &mut R, ancestors: &mut [usize]) {
        let (len, mut left) = (ancestors.len(), 0.0);
        let (mut counts, ends): (Vec<_>, Vec<_>) = (self.relative[..=self.last()].iter())
            .map(|weight| {
                let expected = weight * len as f64 / self.total;
                left += expected.fract();
                (expected as usize, left)
            })
            .unzip();
        for _ in counts.iter().sum()..len {
            let point = uniform(rng) * left;
            counts[ends[..ends.len() - 1].partition_point(|&end| end <= point)] += 1;
        }
        let copies = counts.into_iter().enumerate().flat_map(|(i, n)| std::iter::repeat_n(i, n));
        ancestors.iter_mut().zip(copies).for_each(|(slot, index)| *slot = index);
    }

    /// The last particle with any weight. It takes a point that rounding has put beyond the end.
    fn last(&self) -> usize {
        self.relative.iter().rposition(|&weight| weight > 0.0).unwrap_or(0)
    }

    /// Finds the particle at an offset, in [0, 1), into each equal part of the weight.
    fn walk(&self, ancestors: &mut [usize], mut offset: impl FnMut() -> f64) {
        let (step, last) = (self.total / ancestors.len() as f64, self.last());
        let (mut index, mut end) = (0, self.relative[0]);
        for (part, slot) in ancestors.iter_mut().enumerate() {
            // The start of the part is subtracted, since an offset that is added to it could round up.
            let (start, point) = (part as f64 * step, offset() * step);
            while end - start <= point && index < last {
                index += 1;
                end += self.relative[index];
            }
            *slot = index;
        }
    }
}
