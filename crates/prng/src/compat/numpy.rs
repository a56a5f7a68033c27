//! NumPy's two interfaces.

use super::SeedSequence;
use crate::source::rng_from_source;
use crate::{Error, Mt19937, Pcg64, Rng, to_uniform};

/// NumPy's `default_rng`: PCG64, seeded through a [`SeedSequence`]. **Only its uniform values are
/// NumPy's**; Ulam's samplers give other values than `normal` and its like.
///
/// ```
/// assert_eq!(prng::compat::NumPy::new(42).next_f64(), 0.7739560485559633);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumPy {
    pub(crate) bits: Pcg64,
    pub(crate) sequence: SeedSequence,
}

impl NumPy {
    /// The generator `default_rng(seed)`.
    pub fn new(seed: u128) -> Self {
        Self::from_seed_sequence(SeedSequence::new(seed))
    }

    /// The generator `default_rng(sequence)`.
    pub fn from_seed_sequence(sequence: SeedSequence) -> Self {
        let mut parts = [0; 8];
        sequence.generate_state(&mut parts);
        // NumPy pairs the parts with the low one first, and the pairs with the high one first.
        let number = |first: usize| {
            [1, 0, 3, 2].iter().fold(0, |number, i| number << 32 | u128::from(parts[first + i]))
        };
        Self { bits: Pcg64::new(number(0), number(4)), sequence }
    }

    /// The next child generator. Calling this n times gives those of `rng.spawn(n)`.
    #[must_use]
    pub fn spawn(&mut self) -> Self {
        Self::from_seed_sequence(self.sequence.spawn())
    }

    /// The next value of `random()`: in [0, 1), with 53 random bits. It equals
    /// [`uniform`](crate::uniform) of this generator.
    #[inline]
    pub fn next_f64(&mut self) -> f64 {
        to_uniform(self.bits.next_u64())
    }
}

rng_from_source!(NumPy, bits);

/// NumPy's `RandomState`, which is also behind `np.random.seed` and `np.random.rand`. **Only
/// [`next_f64`](Self::next_f64) gives the values of `random_sample()`**;
/// [`uniform`](crate::uniform) and Ulam's samplers give others.
///
/// ```
/// assert_eq!(prng::compat::NumPyLegacy::new(42).next_f64(), 0.3745401188473625);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumPyLegacy(pub(crate) Mt19937);

impl NumPyLegacy {
    /// The generator `RandomState(seed)`.
    pub fn new(seed: u32) -> Self {
        Self(Mt19937::new(seed))
    }

    /// The generator `RandomState(key)` for a list of integers. With one element n, it is also
    /// Python's own `random.seed(n)`.
    ///
    /// # Errors
    /// If `key` is empty.
    pub fn from_array(key: &[u32]) -> Result<Self, Error> {
        Mt19937::from_array(key).map(Self)
    }

    /// The next value of `random_sample()`: in [0, 1), with 53 random bits.
    #[inline]
    pub fn next_f64(&mut self) -> f64 {
        let (high, low) = (self.0.next_u32() >> 5, self.0.next_u32() >> 6);
        to_uniform(u64::from(high) << 37 | u64::from(low) << 11)
    }
}

rng_from_source!(NumPyLegacy, 0);
