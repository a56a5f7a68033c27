//! The default generator.

use crate::chacha::{self, Purpose};
use crate::lanes::{LANES, Lanes, Map, Word, generate};
use crate::{Seed, SeedableRng, Xoshiro256PlusPlus};
use rand_core::{Infallible, TryRng};

/// Words made ahead for single draws. Not part of the algorithm.
const BUFFER_LEN: usize = 4 * LANES;

/// The generator to use unless you need a particular one: sixteen interleaved lanes of xoshiro256++
/// (Blackman and Vigna, 2021), each with period 2²⁵⁶ − 1.
///
/// Word `n` is output `n / 16` of lane `n % 16`, on every CPU. `next_u64` takes one word, `next_u32`
/// the high half of one, and `fill_bytes` one for each eight bytes or part of eight, little-endian.
/// The seed is hashed into the lanes, so every seed is valid, all zeros included.
///
/// ```
/// use prng::{DefaultRng, Rng, Seed, SeedableRng};
///
/// let mut rng = DefaultRng::seed_from_u64(42);
/// let mut same: DefaultRng = Seed::new(42).rng();
/// assert_eq!(rng.next_u64(), same.next_u64());
/// ```
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct DefaultRng {
    /// The state after the last word in the buffer.
    lanes: Lanes,
    buffer: [Word; BUFFER_LEN],
    /// How many words of the buffer are spent.
    used: usize,
}

impl DefaultRng {
    /// Skips 2¹³² words, which is 2¹²⁸ in each lane. Drawing and jumping commute.
    ///
    /// Jumps give streams that provably do not overlap; [`Seed::child`] is the quicker way to
    /// reach a stream by its number.
    pub fn jump(&mut self) {
        self.move_lanes(Xoshiro256PlusPlus::jump);
    }

    /// Skips 2¹⁹⁶ words, which is 2⁶⁴ jumps.
    pub fn long_jump(&mut self) {
        self.move_lanes(Xoshiro256PlusPlus::long_jump);
    }

    fn move_lanes(&mut self, jump: fn(&mut Xoshiro256PlusPlus)) {
        let mut position = self.position();
        position.iter_mut().for_each(jump);
        *self = Self::at(&position);
    }

    /// The lanes as they would be with no buffer: each just before its next unread word, and the
    /// one whose turn it is first. This depends on the words to come and on nothing else.
    pub(crate) fn position(&self) -> [Xoshiro256PlusPlus; LANES] {
        core::array::from_fn(|turn| {
            let index = self.used + turn;
            let mut lane = Xoshiro256PlusPlus { state: self.lanes.map(|row| row[index % LANES]) };
            for _ in (index..BUFFER_LEN).step_by(LANES) {
                lane.step_back();
            }
            lane
        })
    }

    /// The inverse of [`position`](Self::position).
    pub(crate) fn at(position: &[Xoshiro256PlusPlus; LANES]) -> Self {
        Self::from_lanes([0, 1, 2, 3].map(|j| position.each_ref().map(|lane| lane.state[j])))
    }

    #[inline]
    fn from_lanes(lanes: Lanes) -> Self {
        Self { lanes, buffer: [[0; 8]; BUFFER_LEN], used: BUFFER_LEN }
    }

    /// How many words are made ahead.
    #[cfg(feature = "simd")]
    #[inline]
    pub(crate) fn buffered(&self) -> usize {
        BUFFER_LEN - self.used
    }

    /// The lanes, to step by whole rows while no word is made ahead.
    #[cfg(feature = "simd")]
    #[inline]
    pub(crate) fn lanes_mut(&mut self) -> &mut Lanes {
        assert_eq!(self.buffered(), 0);
        &mut self.lanes
    }

    #[inline(always)]
    fn next_word(&mut self) -> Word {
        let mut used = self.used;
        if used >= BUFFER_LEN {
            self.refill();
            used = 0;
        }
        self.used = used + 1;
        self.buffer[used]
    }

    #[cold]
    fn refill(&mut self) {
        generate(&mut self.lanes, self.buffer.as_chunks_mut().0, u64::to_le_bytes);
        self.used = 0;
    }

    fn fill_words(&mut self, out: &mut [Word]) {
        self.fill_mapped(out, u64::to_le_bytes);
    }

    /// Sets each element of `out` to `map` of the next word: first from the buffer, then from whole
    /// rows as they are made.
    #[inline]
    pub(crate) fn fill_mapped<T>(&mut self, out: &mut [T], map: impl Map<T>) {
        let mut rest = self.take_buffered(out, map);
        if rest.len() >= BUFFER_LEN {
            let rows;
            (rows, rest) = rest.as_chunks_mut();
            generate(&mut self.lanes, rows, map);
        }
        if !rest.is_empty() {
            self.refill();
            self.take_buffered(rest, map);
        }
    }

    /// Returns the part of `out` that the buffer could not fill.
    #[inline]
    fn take_buffered<'a, T>(&mut self, out: &'a mut [T], map: impl Map<T>) -> &'a mut [T] {
        let ready = &self.buffer[self.used..];
        let (head, rest) = out.split_at_mut(ready.len().min(out.len()));
        for (slot, word) in head.iter_mut().zip(ready) {
            *slot = map(u64::from_le_bytes(*word));
        }
        self.used += head.len();
        rest
    }
}

/// Generators are equal if they will give the same words, however they came to be where they are.
impl PartialEq for DefaultRng {
    fn eq(&self, other: &Self) -> bool {
        self.position() == other.position()
    }
}

impl Eq for DefaultRng {}

impl TryRng for DefaultRng {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((u64::from_le_bytes(self.next_word()) >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(u64::from_le_bytes(self.next_word()))
    }

    // Inlined so that the few words of a single draw compile to plain loads.
    #[inline(always)]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        let (words, tail) = bytes.as_chunks_mut();
        if words.len() <= 4 {
            for word in words {
                *word = self.next_word();
            }
        } else {
            self.fill_words(words);
        }
        if !tail.is_empty() {
            tail.copy_from_slice(&self.next_word()[..tail.len()]);
        }
        Ok(())
    }
}

impl SeedableRng for DefaultRng {
    type Seed = [u8; 32];

    // A lane of all zeros would stay so. It takes 256 zero bits from the hash, which no one can find.
    fn from_seed(seed: [u8; 32]) -> Self {
        let words = chacha::first_blocks(&seed, Purpose::Lanes);
        let mut lanes = [[0; LANES]; 4];
        lanes.as_flattened_mut().copy_from_slice(words.as_flattened());
        Self::from_lanes(lanes)
    }

    fn seed_from_u64(value: u64) -> Self {
        Seed::new(value).rng()
    }
}
