//! Generators that misbehave or keep count.

use prng::rand_core::{Infallible, Rng, TryRng, utils};

/// A generator that gives the same word for ever.
#[derive(Clone, Copy, Debug)]
pub struct Stuck(pub u64);

impl TryRng for Stuck {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.0 as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || Ok(self.0))
    }
}

/// A generator that counts the words drawn from it.
#[derive(Clone, Debug)]
pub struct Counting<R> {
    rng: R,
    /// The words drawn so far.
    pub words: usize,
}

impl<R> Counting<R> {
    /// Starts counting at 0.
    pub fn new(rng: R) -> Self {
        Self { rng, words: 0 }
    }
}

impl<R: Rng> TryRng for Counting<R> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.words += 1;
        self.rng.try_next_u32()
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.words += 1;
        self.rng.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.words += bytes.len().div_ceil(8);
        self.rng.try_fill_bytes(bytes)
    }
}
