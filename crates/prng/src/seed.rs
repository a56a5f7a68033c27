//! Seeds and the tree of streams below each.

use crate::chacha::{self, Purpose};
use crate::{Error, SeedableRng};
use core::fmt;
use core::str::FromStr;

/// A node in a tree of independent random streams.
///
/// A seed is a 256-bit key. Each step down the tree hashes the key with the child's index, so a
/// seed, its children and their children all differ, short of a collision of the hash. It
/// prints as 64 hexadecimal digits, and parses from them.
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

/// The bytes of the key in order, each as two hexadecimal digits.
impl fmt::Display for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// Reads what `Display` writes, in either case. A plain number is refused: see [`Seed::new`].
impl FromStr for Seed {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let len = text.chars().count();
        let mut key = [0; 32];
        for (index, found) in text.chars().enumerate() {
            let stray = Some((index, found));
            let digit = found.to_digit(16).ok_or(Error::SeedText { len, stray })?;
            if let Some(byte) = key.get_mut(index / 2) {
                *byte = *byte << 4 | digit as u8;
            }
        }
        if len == 64 { Ok(Self(key)) } else { Err(Error::SeedText { len, stray: None }) }
    }
}
