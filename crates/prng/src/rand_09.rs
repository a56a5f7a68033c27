//! The bridge to rand 0.9.
//!
//! It is a type of its own, and no older type gains a trait by it. Both versions of rand have a
//! `next_u64`, a `seed_from_u64` and a `sample`, so with both on one type, such a call would turn
//! ambiguous in one crate when another crate of the build asked for the feature.

use rand_core::{Infallible, Rng, SeedableRng, TryRng};

/// A generator of Ulam as one of rand 0.9, or one of rand 0.9 as one that Ulam's laws take. Needs
/// the feature `rand-09`.
///
/// It owns the generator or borrows it, and passes every call on, so the values are the same.
///
/// ```
/// # use rand_09 as rand;
/// use prng::{DefaultRng, Rand09, Seed};
/// use rand::{Rng, SeedableRng, rngs::SmallRng};
///
/// let mut ours = Rand09::new(Seed::new(1).rng::<DefaultRng>());
/// assert!((1..=6).contains(&ours.random_range(1..=6)));
///
/// let mut theirs = SmallRng::seed_from_u64(1);
/// let mut values = [0.0; 100];
/// prng::fill_uniform(&mut Rand09::new(&mut theirs), &mut values);
/// assert!(values.iter().all(|u| (0.0..1.0).contains(u)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rand09<R>(R);

impl<R> Rand09<R> {
    /// Wraps a generator, or a mutable reference to one.
    pub const fn new(generator: R) -> Self {
        Self(generator)
    }

    /// The generator inside.
    pub const fn get_mut(&mut self) -> &mut R {
        &mut self.0
    }

    /// Gives the generator back.
    pub fn into_inner(self) -> R {
        self.0
    }
}

impl<R: Rng> rand_core_09::RngCore for Rand09<R> {
    #[inline]
    fn next_u32(&mut self) -> u32 {
        self.0.next_u32()
    }

    #[inline]
    fn next_u64(&mut self) -> u64 {
        self.0.next_u64()
    }

    #[inline]
    fn fill_bytes(&mut self, bytes: &mut [u8]) {
        self.0.fill_bytes(bytes);
    }
}

impl<R: rand_core_09::RngCore> TryRng for Rand09<R> {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.0.next_u32())
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0.next_u64())
    }

    #[inline]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.fill_bytes(bytes);
        Ok(())
    }
}

impl<R: SeedableRng> rand_core_09::SeedableRng for Rand09<R> {
    type Seed = R::Seed;

    fn from_seed(seed: R::Seed) -> Self {
        Self(R::from_seed(seed))
    }

    fn seed_from_u64(value: u64) -> Self {
        Self(R::seed_from_u64(value))
    }
}

impl<R: rand_core_09::SeedableRng> SeedableRng for Rand09<R> {
    type Seed = R::Seed;

    fn from_seed(seed: R::Seed) -> Self {
        Self(R::from_seed(seed))
    }

    fn seed_from_u64(value: u64) -> Self {
        Self(R::seed_from_u64(value))
    }
}
