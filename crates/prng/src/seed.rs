//! Seeds and the tree of streams below each.

use crate::SeedableRng;
use crate::chacha::{self, Purpose};

/// A node in a tree of independent random streams.
///
/// A seed is a 256-bit key. Each step down the tree hashes the key with the child's index, so a
/// seed, its children and their children all differ, short of a collision of the hash.
///
/// ```
/// use prng::{DefaultRng, Rng, Seed};
///
/// let experiment = Seed::new(42);
/// let mut first: DefaultRng = experiment.child(0).rng();
/// let mut second: DefaultRng = experiment.child(1).rng();
/// assert_ne!(first.next_u64(), second.next_u64());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Seed([u8; 32]);

impl Seed {
    /// The root of the tree for `value`. Every value is as good as any other, 0 included.
    pub fn new(value: u64) -> Self {
        Self([0; 32]).hash(Purpose::Root, value)
    }

    /// The seed of stream `index` below this one.
    #[must_use]
    pub fn child(self, index: u64) -> Self {
        self.hash(Purpose::Child, index)
    }

    /// A generator of any kind, with the whole of its seed filled from this one.
    pub fn rng<R: SeedableRng>(self) -> R {
        let mut seed = R::Seed::default();
        for (counter, part) in (0..).zip(seed.as_mut().chunks_mut(64)) {
            part.copy_from_slice(
                &chacha::block(&self.0, Purpose::Generator, counter)[..part.len()],
            );
        }
        R::from_seed(seed)
    }

    /// The seed whose key is `bytes`: the inverse of [`to_bytes`](Self::to_bytes).
    pub const fn from_bytes(bytes: [u8; 32]) -> Self {
        Self(bytes)
    }

    /// The key, for storage.
    pub const fn to_bytes(self) -> [u8; 32] {
        self.0
    }

    fn hash(self, purpose: Purpose, value: u64) -> Self {
        let block = chacha::block(&self.0, purpose, value);
        Self(core::array::from_fn(|i| block[i]))
    }
}

impl From<u64> for Seed {
    fn from(value: u64) -> Self {
        Self::new(value)
    }
}
