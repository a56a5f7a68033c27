use super::binomial::{Chance, Trials};
use super::inversion::{value_of, values_of_each};
use super::{round, to_float};
use crate::limits::{self, MAX_SIZE};
use crate::one_hot::one_hot_covariance;
use crate::stages::{normal, with_scratch};
use alloc::{vec, vec::Vec};
use dist_core::{ParameterError, Rng, Sampler, check};
use prng::bulk::{self, CHUNK_LEN};
use special_fns::exp;

/// Fewer draws are not worth the set-up of the vector path.
const FEW: usize = 8;

/// The multinomial law: how many of `n` trials fall in each category. One word for each category
/// but the last, whatever `n` is.
///
/// Each count is drawn as a [`Binomial`](super::Binomial) value from the trials that are left.
///
/// ```
/// use dist_rejection::Multinomial;
/// use prng::{DefaultRng, SeedableRng};
///
/// let die = Multinomial::new(600, &[1.0; 6])?;
/// let mut counts = [0; 6];
/// die.sample_into(&mut DefaultRng::seed_from_u64(1), &mut counts)?;
/// assert_eq!(counts.iter().sum::<u64>(), 600);
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Multinomial {
    n: u64,
    probabilities: Vec<f64>,
    /// For each category but the last, its chance against those after it.
    chances: Vec<Chance>,
}

impl Multinomial {
    /// The law whose probabilities are proportional to `weights`. A zero weight is never drawn.
    ///
    /// # Errors
    /// If `n` is above 10¹⁵, a weight is negative, infinite or NaN, or none is positive.
    pub fn new(n: u64, weights: &[f64]) -> Result<Self, ParameterError> {
        const NAME: &str = "Multinomial";
        check::within(NAME, "n", n, 0, MAX_SIZE as u64)?;
        check::that(!weights.is_empty(), NAME, "weights.len()", 0, "at least 1")?;
        let mut top = 0.0f64;
        for (index, &weight) in weights.iter().enumerate() {
            top = top.max(
                check::non_negative(NAME, "weights", weight).map_err(|error| error.at(index))?,
            );
        }
        check::that(top > 0.0, NAME, "the largest weight", top, "positive")?;

        // Dividing by the largest keeps the sums finite.
        let mut probabilities: Vec<_> = weights.iter().map(|weight| weight.abs() / top).collect();
        let mut chances = vec![Chance::new(0.0, 1.0); weights.len() - 1];
        let mut after = probabilities[chances.len()];
        for (chance, &weight) in chances.iter_mut().zip(&probabilities).rev() {
            let total = weight + after;
            if weight > 0.0 {
                *chance = Chance::new(weight / total, after / total);
            }
            after = total;
        }
        probabilities.iter_mut().for_each(|weight| *weight /= after);
        Ok(Self { n, probabilities, chances })
    }

    /// The number of categories.
    pub fn dimension(&self) -> usize {
        self.probabilities.len()
    }

    /// The number of trials.
    pub fn trials(&self) -> u64 {
        self.n
    }

    /// The probability of each category.
    pub fn probabilities(&self) -> &[f64] {
        &self.probabilities
    }

    /// Fills `out` with draws, one after the other, as repeated [`sample`](Self::sample) gives them.
    /// It allocates nothing, and is the fast path.
    ///
    /// # Errors
    /// If `out` does not hold a whole number of draws.
    pub fn sample_into<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        out: &mut [u64],
    ) -> Result<(), ParameterError> {
        limits::rows("Multinomial", out.len(), self.dimension())?;
        self.draw(rng, out);
        Ok(())
    }

    /// Each count's word waits in the count's own place.
    fn draw<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [u64]) {
        for block in out.chunks_mut(self.dimension().saturating_mul(CHUNK_LEN)) {
            for draw in block.chunks_exact_mut(self.dimension()) {
                draw[..self.chances.len()].fill_with(|| bulk::words::<1, R>(rng)[0]);
            }
            self.count(block);
        }
    }

    fn count(&self, block: &mut [u64]) {
        let (dimension, last) = (self.dimension(), self.chances.len());
        if block.len() / FEW >= dimension {
            return self.count_many(block);
        }
        for draw in block.chunks_exact_mut(dimension) {
            let mut left = self.n;
            for (slot, &chance) in draw.iter_mut().zip(&self.chances) {
                *slot = value_of(Trials { n: to_float(left), chance }, *slot);
                left -= *slot;
            }
            draw[last] = left;
        }
    }

    /// One category of all the draws at a time.
    fn count_many(&self, block: &mut [u64]) {
        let (dimension, draws) = (self.dimension(), block.len() / self.dimension());
        with_scratch(draws, |[left, z]| {
            with_scratch(draws, |[words, counts]| {
                left.fill(to_float(self.n));
                for (category, &chance) in self.chances.iter().enumerate() {
                    let column = block[category..].iter().step_by(dimension);
                    for ((word, z), &slot) in words.iter_mut().zip(&mut *z).zip(column) {
                        (*word, *z) = (slot, normal(slot));
                    }
                    values_of_each::<16, _>(
                        move |n| Trials { n, chance },
                        (left, words, z),
                        counts,
                    );
                    let column = block[category..].iter_mut().step_by(dimension);
                    for ((left, &count), slot) in left.iter_mut().zip(&*counts).zip(column) {
                        (*left, *slot) = (*left - to_float(count), count);
                    }
                }
                for (draw, &left) in block.chunks_exact_mut(dimension).zip(&*left) {
                    draw[dimension - 1] = round(left).1;
                }
            });
        });
    }

    /// The logarithm of the probability of `counts`. It is −∞ unless they add up to `n`.
    ///
    /// # Errors
    /// If the length of `counts` is not the dimension.
    pub fn ln_pmf(&self, counts: &[u64]) -> Result<f64, ParameterError> {
        check::length("Multinomial", "counts.len()", counts.len(), self.dimension())?;
        if counts.iter().try_fold(self.n, |left, &count| left.checked_sub(count)) != Some(0) {
            return Ok(f64::NEG_INFINITY);
        }
        let mut left = self.n;
        let terms = counts.iter().zip(&self.chances).map(|(&count, chance)| {
            left -= count;
            chance.ln_mass(count, left)
        });
        Ok(terms.sum())
    }

    /// The probability of `counts`.
    ///
    /// # Errors
    /// If the length of `counts` is not the dimension.
    pub fn pmf(&self, counts: &[u64]) -> Result<f64, ParameterError> {
        self.ln_pmf(counts).map(exp)
    }

    /// The mean of each count.
    pub fn mean(&self) -> Vec<f64> {
        self.probabilities.iter().map(|p| self.n as f64 * p).collect()
    }

    /// The covariance of counts `i` and `j`, or `None` if there is no such category.
    pub fn covariance(&self, i: usize, j: usize) -> Option<f64> {
        Some(self.n as f64 * one_hot_covariance(self.probabilities.iter().copied(), i, j)?)
    }
}

impl Sampler for Multinomial {
    type Value = Vec<u64>;

    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Vec<u64> {
        let mut draw = vec![0; self.dimension()];
        self.draw(rng, &mut draw);
        draw
    }
}

dist_core::sampler!(Multinomial => Vec<u64>);
