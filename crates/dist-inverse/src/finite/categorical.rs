use super::{Guide, Weights};
use crate::forward::{field, forward};
use crate::search::{Target, quantiles_by_solving};
use dist_core::{ParameterError, Rng, Sampler};

/// A finite law on the indices of a list of weights, by inversion with a guide table.
///
/// A draw takes one word and constant time on average, and never falls as its word grows. The
/// quantile at u is the index k with p₀ + … + pₖ₋₁ < u ≤ p₀ + … + pₖ, also in constant time, so the
/// law suits quasi-random and antithetic inputs.
///
/// A weight of 0 is never drawn. Any other is drawn with its probability to within 2⁻⁵², and more
/// closely near the ends of the list. Time and memory are linear: a long list takes at most 40
/// bytes for each weight.
///
/// ```
/// use dist_inverse::{Categorical, Mass, Quantile};
///
/// let law = Categorical::new(&[1.0, 0.0, 3.0])?;
/// assert_eq!(law.pmf(2), 0.75);
/// assert_eq!((law.quantile(0.25), law.quantile(0.26)), (Some(0), Some(2)));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Categorical {
    law: Weights,
    guide: Guide,
}

impl Categorical {
    /// The law that gives each index a probability in proportion to its weight.
    ///
    /// # Errors
    /// Unless there are 1 to 2²⁷ weights, each is finite and not negative, and one is positive.
    /// Also if the memory for the tables cannot be had.
    pub fn new(weights: &[f64]) -> Result<Self, ParameterError> {
        Self::named("Categorical", weights)
    }

    /// Like [`new`](Self::new), with errors in the name of `object`.
    pub(crate) fn named(object: &'static str, weights: &[f64]) -> Result<Self, ParameterError> {
        let law = Weights::new(object, weights)?;
        Ok(Self { guide: Guide::new(law.len(), |k| law.words_to(k)), law })
    }

    pub(crate) fn weights(&self) -> &Weights {
        &self.law
    }

    /// Draws `value` of an index and of the word that gave it.
    #[inline(always)]
    pub(crate) fn sample_with<R: Rng + ?Sized, T>(
        &self,
        rng: &mut R,
        value: impl Fn(usize, u64) -> T,
    ) -> T {
        let [word] = prng::bulk::words(rng);
        value(self.guide.look_up(|k| self.law.words_to(k))(word), word)
    }

    /// Fills `out` with the values that repeated [`sample_with`](Self::sample_with) gives.
    #[inline]
    pub(crate) fn fill_with<R: Rng + ?Sized, T>(
        &self,
        rng: &mut R,
        out: &mut [T],
        value: impl Fn(usize, u64) -> T,
    ) {
        prng::bulk::fill_chunks(
            rng,
            out,
            #[inline(always)]
            |chunk, part| {
                let index = self.guide.look_up(|k| self.law.words_to(k));
                chunk.zip_each(
                    part.iter_mut(),
                    #[inline(always)]
                    |[word], slot| *slot = value(index(word), word),
                );
            },
        );
    }

    pub(crate) fn solve(&self, target: Target) -> Option<usize> {
        let p = match target {
            Target::Cdf(p) => p,
            Target::Sf(q) => 1.0 - q,
        };
        let guess = self.guide.guess((p * (1u128 << 64) as f64) as u64);
        Some(self.law.solve_from(target, Some(guess)))
    }
}

impl Sampler for Categorical {
    type Value = usize;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> usize {
        self.sample_with(rng, |index, _| index)
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [usize]) {
        self.fill_with(rng, out, |index, _| index);
    }
}

dist_core::sampler!(Categorical => usize);
quantiles_by_solving!([] Categorical => usize);
forward!([] Categorical, Mass<usize>, field!);
forward!([] Categorical, Cdf<usize>, field!);
forward!([] Categorical, Moments, field!);
forward!([] Categorical, Support<usize>, field!);
