//! Philox4x32-10.

use crate::simd;
use crate::source::{Source, rng_from_source, seedable};

const ROUNDS: usize = 10;
const MULTIPLIERS: [u64; 2] = [0xd251_1f53, 0xcd9e_8d57];
/// What each round adds to the key: the leading bits of the golden ratio and of √3.
const KEY_STEPS: [u32; 2] = [0x9e37_79b9, 0xbb67_ae85];
const LOW_HALF: u64 = u32::MAX as u64;

/// Outputs made ahead for single draws. Not part of the algorithm.
const BUFFER_LEN: usize = 128;

type Block = [[u8; 4]; 4];

/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011): a 128-bit counter, scrambled under a 64-bit
/// key. Any block of its sequence can be had at once, with no state.
///
/// The outputs are the four 32-bit parts of the block at the counter, then those at the counter
/// plus 1, and so on, as in C++'s `philox4x32`. The period is 2¹³⁰ outputs.
///
/// ```
/// use prng::{Philox4x32, Rng};
///
/// let mut rng = Philox4x32::new(7, 0);
/// rng.advance(4 * 1_000_000);
/// assert_eq!(rng.next_u32(), Philox4x32::block(7, 1_000_000)[0]);
/// ```
#[derive(Clone, Debug)]
pub struct Philox4x32 {
    pub(crate) key: u64,
    /// The counter of the block after the buffer.
    counter: u128,
    buffer: [[u8; 4]; BUFFER_LEN],
    /// How many outputs of the buffer are spent.
    used: usize,
}

impl Philox4x32 {
    /// The generator whose first four outputs are [`block`](Self::block)`(key, counter)`.
    ///
    /// The key picks the stream. The counter is only a place in it: **the generator from counter 1
    /// repeats that from counter 0, four outputs on.** Give each task another key, or a
    /// [`Seed::child`](crate::Seed::child).
    pub const fn new(key: u64, counter: u128) -> Self {
        Self { key, counter, buffer: [[0; 4]; BUFFER_LEN], used: BUFFER_LEN }
    }

    /// The four outputs at `counter`. Part 0 of the authors' arrays is the low end of each argument.
    #[inline]
    pub fn block(key: u64, counter: u128) -> [u32; 4] {
        scramble(&round_keys(key), split(counter)).map(|part| part as u32)
    }

    /// Skips `outputs` 32-bit outputs in O(1) time. A 64-bit word is two outputs.
    pub fn advance(&mut self, outputs: u128) {
        let (counter, spent) = self.position();
        let spent = spent + (outputs % 4) as usize;
        self.counter = counter.wrapping_add(outputs / 4);
        self.used = BUFFER_LEN;
        if spent > 0 {
            self.refill();
            self.used = spent;
        }
    }

    /// The counter of the block that holds the next output, and how many of its outputs are spent.
    pub(crate) fn position(&self) -> (u128, usize) {
        let blocks_ahead = (BUFFER_LEN - self.used).div_ceil(4);
        (self.counter.wrapping_sub(blocks_ahead as u128), self.used % 4)
    }

    #[cold]
    fn refill(&mut self) {
        generate(self.key, &mut self.counter, self.buffer.as_chunks_mut().0);
        self.used = 0;
    }
}

#[inline(always)]
fn split(counter: u128) -> [u64; 4] {
    [0, 32, 64, 96].map(|shift| (counter >> shift) as u64 & LOW_HALF)
}

#[inline(always)]
fn round_keys(key: u64) -> [[u64; 2]; ROUNDS] {
    let mut halves = [key as u32, (key >> 32) as u32];
    core::array::from_fn(|_| {
        let round_key = halves.map(u64::from);
        halves = [halves[0].wrapping_add(KEY_STEPS[0]), halves[1].wrapping_add(KEY_STEPS[1])];
        round_key
    })
}

/// Each part is the low half of a word whose high half is ignored: that is the form in which
/// vector instructions multiply.
#[inline(always)]
fn scramble(keys: &[[u64; 2]; ROUNDS], mut x: [u64; 4]) -> [u64; 4] {
    for key in keys {
        let first = (x[0] & LOW_HALF) * MULTIPLIERS[0];
        let second = (x[2] & LOW_HALF) * MULTIPLIERS[1];
        x = [second >> 32 ^ x[1] ^ key[0], second, first >> 32 ^ x[3] ^ key[1], first];
    }
    x
}

/// Writes the blocks from `counter` on, and moves it past them.
fn generate(key: u64, counter: &mut u128, mut blocks: &mut [Block]) {
    let keys = round_keys(key);
    while !blocks.is_empty() {
        // Until the lowest part of the counter wraps, the other three are constants.
        let [low, a, b, c] = split(*counter);
        let run;
        let len = (blocks.len() as u64).min((1 << 32) - low);
        (run, blocks) = blocks.split_at_mut(len as usize);
        simd::vectorize_into(
            &keys,
            run,
            #[inline(always)]
            |keys, run| {
                for (i, block) in run.iter_mut().enumerate() {
                    let x = scramble(keys, [low + i as u64, a, b, c]);
                    let words = block.as_flattened_mut().as_chunks_mut().0;
                    words[0] = (x[0] & LOW_HALF | x[1] << 32).to_le_bytes();
                    words[1] = (x[2] & LOW_HALF | x[3] << 32).to_le_bytes();
                }
            },
        );
        *counter = counter.wrapping_add(len.into());
    }
}

impl Source<4> for Philox4x32 {
    #[inline(always)]
    fn output(&mut self) -> [u8; 4] {
        let mut used = self.used;
        if used >= BUFFER_LEN {
            self.refill();
            used = 0;
        }
        self.used = used + 1;
        self.buffer[used]
    }

    #[inline(always)]
    fn ready_word(&mut self) -> Option<u64> {
        let bytes = *self.buffer.get(self.used..)?.as_flattened().first_chunk()?;
        self.used += 2;
        Some(u64::from_le_bytes(bytes))
    }

    fn outputs(&mut self, mut out: &mut [[u8; 4]]) {
        while !out.is_empty() {
            if self.used < BUFFER_LEN {
                let head;
                (head, out) = out.split_at_mut(out.len().min(BUFFER_LEN - self.used));
                head.copy_from_slice(&self.buffer[self.used..][..head.len()]);
                self.used += head.len();
            } else if out.len() >= BUFFER_LEN {
                let whole;
                (whole, out) = out.split_at_mut(out.len() / BUFFER_LEN * BUFFER_LEN);
                generate(self.key, &mut self.counter, whole.as_chunks_mut().0);
            } else {
                self.refill();
            }
        }
    }
}

/// Generators are equal if they have the same key and stand at the same output.
impl PartialEq for Philox4x32 {
    fn eq(&self, other: &Self) -> bool {
        (self.key, self.position()) == (other.key, other.position())
    }
}

impl Eq for Philox4x32 {}

rng_from_source!(Philox4x32);
seedable!(
    Philox4x32,
    24,
    /// The bytes are the key and then the counter, little-endian.
    |seed| {
        let [key, low, high] = rand_core::utils::read_words::<u64, 3>(&seed);
        Self::new(key, u128::from(high) << 64 | u128::from(low))
    }
);
