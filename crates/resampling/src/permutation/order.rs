//! A random order of many numbers, in constant memory.

use estimators::{DefaultRng, Rng, Seed};

/// A keyed bijection of the numbers below `len`.
pub(super) struct Order {
    len: u64,
    keys: [[u64; 2]; 6],
}

impl Order {
    pub(super) fn new(len: u64, seed: Seed) -> Self {
        let mut rng: DefaultRng = seed.rng();
        Self { len, keys: std::array::from_fn(|_| [rng.next_u64(), rng.next_u64() | 1]) }
    }

    /// The number at this place. The order repeats after `len` places.
    pub(super) fn at(&self, place: u64) -> u64 {
        let (bits, mut number) = (self.len.ilog2() + 1, place % self.len);
        // Each step is a bijection of the numbers of so many bits. So following its cycle leads back
        // below `len`, after at most two rounds on average (Black and Rogaway, 2002).
        loop {
            for [term, odd] in self.keys {
                number = number.wrapping_add(term).wrapping_mul(odd) & (u64::MAX >> (64 - bits));
                number ^= number >> bits.div_ceil(2);
            }
            if number < self.len {
                return number;
            }
        }
    }
}
