use crate::limits;
use crate::math::{NEVER, ln_tail};
use crate::search::{Target, least_near, quantiles_by_solving};
use dist_core::retry::PrivateStream;
use dist_core::{Cdf, Mass, Moments, ParameterError, Point, Rng, Sampler, Support};
use prng::bulk::{self, Chunk};

const LOW_HALF: u64 = 0xffff_ffff;

/// The uniform law on the integers from `low` to `high`, both included.
///
/// A draw takes one word, scaled to the range. The few words that would favour some values are
/// rejected (Lemire, 2019), so there is no bias.
///
/// ```
/// use dist_inverse::{Cdf, DiscreteUniform, Moments};
///
/// let die = DiscreteUniform::new(1, 6)?;
/// assert_eq!((die.cdf(3), die.mean()), (0.5, Some(3.5)));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DiscreteUniform {
    low: i64,
    /// high − low.
    span: u64,
}

impl DiscreteUniform {
    /// The law on `low..=high`.
    ///
    /// # Errors
    /// If `high` is below `low`.
    #[inline]
    pub fn new(low: i64, high: i64) -> Result<Self, ParameterError> {
        limits::interval("DiscreteUniform", low, high)?;
        Ok(Self { low, span: high.abs_diff(low) })
    }

    #[inline(always)]
    fn value(self, word: u64) -> i64 {
        let product = u128::from(word) * u128::from(self.span) + u128::from(word);
        let offset = if (product as u64) < self.span {
            self.check_surplus(word, product)
        } else {
            (product >> 64) as u64
        };
        self.low.wrapping_add_unsigned(offset)
    }

    /// [`value`](Self::value) for a chunk, from the 32-bit products that vectors have; if `ROUGH`,
    /// from that of each word's high half alone. Returns whether every value is sure to be right.
    #[inline(always)]
    fn fill_narrow<const ROUGH: bool>(self, chunk: Chunk<'_, 1>, out: &mut [i64]) -> bool {
        let (count, mut doubt) = (u64::from(self.span as u32 + 1), 0);
        chunk.zip_each(
            out.iter_mut(),
            #[inline(always)]
            |[word], slot| {
                // The bits of word·count from 32 up lie between these two.
                let high = (word >> 32) * count;
                let least = if ROUGH { high } else { high + (((word & LOW_HALF) * count) >> 32) };
                let most = if ROUGH { high + count } else { least };
                *slot = self.low.wrapping_add_unsigned(least >> 32);
                // The product of a surplus word has only zeros in bits 32 to 63.
                doubt |= least.wrapping_sub(1) ^ most;
            },
        );
        doubt <= LOW_HALF
    }

    #[cold]
    fn check_surplus(self, word: u64, product: u128) -> u64 {
        let surplus = self.span.checked_add(1).map_or(0, |count| count.wrapping_neg() % count);
        if product as u64 >= surplus {
            (product >> 64) as u64
        } else {
            prng::integer_up_to(&mut PrivateStream::new([word]), self.span)
        }
    }

    fn count(&self) -> i128 {
        i128::from(self.span) + 1
    }

    /// How many values are at most `k`.
    fn count_to(&self, k: i64) -> i128 {
        (k.ordinal() - self.low.ordinal() + 1).clamp(0, self.count())
    }

    fn contains(&self, k: i64) -> bool {
        k >= self.low && k.abs_diff(self.low) <= self.span
    }

    fn solve(&self, target: Target) -> Option<i64> {
        let below = match target {
            Target::Cdf(p) => (p * self.count() as f64) as i128,
            Target::Sf(q) => self.count() - (q * self.count() as f64) as i128,
        };
        let guess = i64::from_ordinal(self.low.ordinal() + below);
        Some(least_near(guess, self.support(), |k| target.is_reached(self, k)))
    }
}

impl Sampler for DiscreteUniform {
    type Value = i64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> i64 {
        let [word] = bulk::words(rng);
        self.value(word)
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [i64]) {
        bulk::fill_chunks(
            rng,
            out,
            #[inline(always)]
            |chunk, part| {
                // With more values than 2²⁰, the rough products would too often leave a doubt.
                let law = *self;
                let is_done = match law.span {
                    0..0x10_0000 => law.fill_narrow::<true>(chunk, part),
                    0x10_0000..LOW_HALF => law.fill_narrow::<false>(chunk, part),
                    _ => false,
                };
                if !is_done {
                    chunk.zip_each(part.iter_mut(), |[word], slot| *slot = law.value(word));
                }
            },
        );
    }
}

dist_core::sampler!(DiscreteUniform => i64);
quantiles_by_solving!([] DiscreteUniform => i64);

impl Mass<i64> for DiscreteUniform {
    fn pmf(&self, k: i64) -> f64 {
        if self.contains(k) { 1.0 / self.count() as f64 } else { 0.0 }
    }

    fn ln_pmf(&self, k: i64) -> f64 {
        if self.contains(k) { 0.0 - special_fns::scalar::log(self.count() as f64) } else { NEVER }
    }
}

impl Cdf<i64> for DiscreteUniform {
    fn cdf(&self, k: i64) -> f64 {
        self.count_to(k) as f64 / self.count() as f64
    }

    fn sf(&self, k: i64) -> f64 {
        (self.count() - self.count_to(k)) as f64 / self.count() as f64
    }

    fn ln_cdf(&self, k: i64) -> f64 {
        ln_tail(self.cdf(k), || self.sf(k), || NEVER)
    }

    fn ln_sf(&self, k: i64) -> f64 {
        ln_tail(self.sf(k), || self.cdf(k), || NEVER)
    }
}

impl Moments for DiscreteUniform {
    fn mean(&self) -> Option<f64> {
        Some((2 * self.low.ordinal() + i128::from(self.span)) as f64 / 2.0)
    }

    fn variance(&self) -> Option<f64> {
        Some(self.span as f64 * (self.span as f64 + 2.0) / 12.0)
    }
}

impl Support<i64> for DiscreteUniform {
    fn support(&self) -> (i64, i64) {
        (self.low, self.low.wrapping_add_unsigned(self.span))
    }
}
