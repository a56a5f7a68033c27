use super::Categorical;
use crate::forward::{field, forward};
use crate::math::{Sum, hold};
use alloc::vec::Vec;
use dist_core::{
    Cdf, Mass, Moments, ParameterError, Point, Quantile, Rng, Sampler, Support, check,
};

/// The table reaches out to where each tail has this probability, if it has room.
const TAIL: f64 = 1e-12;
const ROOM: i128 = 1 << 20;

/// Any law on integers, with its probabilities in a table for the fastest repeated draws.
///
/// It draws by inversion as [`Categorical`] does, one word for each value. The table holds up to 2²⁰
/// values about the median, and building it takes one `pmf` for each. Values beyond it come from the
/// law's own quantiles, so no tail is cut off. The functions are those of the law.
///
/// ```
/// use dist_inverse::{Geometric, Mass, Tabulated};
/// use prng::{DefaultRng, SeedableRng};
///
/// let law = Tabulated::new(Geometric::new(0.25)?)?;
/// let mut counts = [0; 1000];
/// law.fill(&mut DefaultRng::seed_from_u64(1), &mut counts);
/// assert!(counts.contains(&0) && law.pmf(0) == 0.25);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Tabulated<L, K = u64> {
    law: L,
    /// The values of the table.
    values: Vec<K>,
    /// The lower tail, each of the values, and the upper tail.
    indices: Categorical,
}

impl<L: Mass<K> + Cdf<K> + Quantile<K>, K: Point + Ord> Tabulated<L, K> {
    /// Tabulates `law`.
    ///
    /// # Errors
    /// If the law's functions give no quantile, or probabilities that do not add up to 1.
    pub fn new(law: L) -> Result<Self, ParameterError> {
        let rank = |quantile| match K::from_quantile(quantile) {
            Some(k) => Ok(k.ordinal()),
            None => Err(ParameterError::new("Tabulated", "a quantile", f64::NAN, "a number")),
        };
        let median = rank(law.quantile(0.5))?;
        let first = rank(law.quantile(TAIL))?.clamp(median - ROOM / 2, median);
        let last = rank(law.inverse_sf(TAIL))?.clamp(median, first + ROOM - 1);
        let values: Vec<_> = (first..=last).map(K::from_ordinal).collect();

        let mut weights = Vec::with_capacity(values.len() + 2);
        weights.push(K::from_ordinal(first).previous().map_or(0.0, |k| law.cdf(k)));
        weights.extend(values.iter().map(|&k| law.pmf(k)));
        weights.push(law.sf(K::from_ordinal(last)));
        let total = Sum::of(weights.iter().copied());
        check::that((total - 1.0).abs() < 1e-8, "Tabulated", "the total probability", total, "1")?;
        Ok(Self { law, values, indices: Categorical::named("Tabulated", &weights)? })
    }

    #[inline(always)]
    fn value(&self, values: &[K], index: usize, word: u64) -> K {
        match values.get(index.wrapping_sub(1)) {
            Some(&k) => k,
            None => self.tail_value(index > 0, word),
        }
    }

    #[cold]
    fn tail_value(&self, upper: bool, word: u64) -> K {
        let tail = ((if upper { !word } else { word }) as f64 + 0.5) / (1u128 << 64) as f64;
        let (quantile, low, high) = if upper {
            (self.law.inverse_sf(tail), self.values[self.values.len() - 1].ordinal() + 1, i128::MAX)
        } else {
            (self.law.quantile(tail), i128::MIN, self.values[0].ordinal() - 1)
        };
        let rank = K::from_quantile(quantile).map_or(self.values[0].ordinal(), K::ordinal);
        K::from_ordinal(hold(rank, low, high))
    }
}

impl<L: Mass<K> + Cdf<K> + Quantile<K>, K: Point + Ord> Sampler for Tabulated<L, K> {
    type Value = K;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> K {
        self.indices.sample_with(rng, |index, word| self.value(&self.values, index, word))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [K]) {
        let values = &self.values[..];
        self.indices.fill_with(
            rng,
            out,
            #[inline(always)]
            |index, word| self.value(values, index, word),
        );
    }
}

dist_core::sampler!([L: Mass<K> + Cdf<K> + Quantile<K>, K: Point + Ord] Tabulated<L, K> => K);
forward!([L: Mass<K>, K] Tabulated<L, K>, Mass<K>, field!);
forward!([L: Cdf<K>, K] Tabulated<L, K>, Cdf<K>, field!);
forward!([L: Quantile<K>, K: Point] Tabulated<L, K>, Quantile<K>, field!);
forward!([L: Moments, K] Tabulated<L, K>, Moments, field!);
forward!([L: Support<K>, K] Tabulated<L, K>, Support<K>, field!);
