use super::Weights;
use super::guide::WORDS;
use crate::forward::{field, forward};
use crate::search::{Target, quantiles_by_solving};
use alloc::vec::Vec;
use dist_core::{ParameterError, Rng, Sampler, check_memory};
use prng::bulk;

/// A finite law on the indices of a list of weights, by the alias method (Walker, 1977; Vose, 1991).
///
/// A draw takes one word and one look-up whatever the weights are, but does not grow with its
/// word. The table is built in integers, and gives each index exactly the probability that
/// [`Categorical`](crate::Categorical) does. Quantiles are found by bisection.
///
/// ```
/// use dist_inverse::Alias;
/// use prng::{DefaultRng, SeedableRng};
///
/// let mut indices = [0; 100];
/// Alias::new(&[1.0, 0.0, 3.0])?.fill(&mut DefaultRng::seed_from_u64(1), &mut indices);
/// assert!(indices.contains(&2) && !indices.contains(&1));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Alias {
    law: Weights,
    /// A power of two of them. The low bits of a word pick a column, whose own low bits hold its
    /// alias. The column's index is kept if the word's other bits are below the column's.
    columns: Vec<u64>,
}

impl Alias {
    /// The law that gives each index a probability in proportion to its weight.
    ///
    /// # Errors
    /// Unless there are 1 to 2²⁷ weights, each is finite and not negative, and one is positive.
    /// Also if the memory for the tables cannot be had.
    pub fn new(weights: &[f64]) -> Result<Self, ParameterError> {
        Self::named("Alias", weights)
    }

    /// Like [`new`](Self::new), with errors in the name of `object`.
    pub(super) fn named(object: &'static str, weights: &[f64]) -> Result<Self, ParameterError> {
        let law = Weights::new(object, weights)?;
        let len = law.len().next_power_of_two();
        // The columns, and two lists of them that grow by doubling.
        check_memory!(object, 20 * len as u128)?;
        let (bits, full) = (len.ilog2(), WORDS / len as u64);

        // Each column holds its index's count of words until it is closed.
        let mut columns = Vec::with_capacity(len);
        let mut before = 0;
        columns.extend(
            (0..law.len())
                .map(|k| law.words_to(k))
                .map(|to| to - core::mem::replace(&mut before, to)),
        );
        columns.resize(len, 0);
        let (mut short, mut tall): (Vec<u32>, Vec<u32>) =
            (0..len as u32).partition(|&k| columns[k as usize] < full);
        while let (Some(k), Some(&donor)) = (short.pop(), tall.last()) {
            let own = columns[k as usize];
            columns[k as usize] = own << (bits + 1) | u64::from(donor);
            columns[donor as usize] -= full - own;
            if columns[donor as usize] < full {
                short.extend(tall.pop());
            }
        }
        // The counts are exact, so the columns left are full: each is its own alias.
        for k in tall {
            columns[k as usize] = k.into();
        }
        Ok(Self { law, columns })
    }

    /// Sets each element of `out` to `value` of the index that its word gives.
    #[inline]
    pub(super) fn fill_with<R: Rng + ?Sized, T>(
        &self,
        rng: &mut R,
        out: &mut [T],
        value: impl Fn(usize) -> T,
    ) {
        let columns = &self.columns[..];
        bulk::fill(
            rng,
            out,
            #[inline(always)]
            move |[word]| value(index(columns, word)),
        );
    }

    fn solve(&self, target: Target) -> Option<usize> {
        Some(self.law.solve(target))
    }
}

#[inline(always)]
fn index(columns: &[u64], word: u64) -> usize {
    let mask = columns.len() as u64 - 1;
    let column = columns[(word & mask) as usize];
    (core::hint::select_unpredictable(word | mask < column, word, column) & mask) as usize
}

impl Sampler for Alias {
    type Value = usize;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> usize {
        let [word] = bulk::words(rng);
        index(&self.columns, word)
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [usize]) {
        self.fill_with(rng, out, |index| index);
    }
}

impl core::fmt::Debug for Alias {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Alias").field("law", &self.law).finish_non_exhaustive()
    }
}

dist_core::sampler!(Alias => usize);
quantiles_by_solving!([] Alias => usize);
forward!([] Alias, Mass<usize>, field!);
forward!([] Alias, Cdf<usize>, field!);
forward!([] Alias, Moments, field!);
forward!([] Alias, Support<usize>, field!);
