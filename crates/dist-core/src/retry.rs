//! Rejection with a fixed number of words for each value.
//!
//! A value's first attempt uses its own words. If that fails, further attempts draw on a
//! [`PrivateStream`] keyed by those words. So the caller's generator moves by the same amount
//! whatever happens: bulk and single draws agree, runs with different parameters stay in step, and
//! a stuck generator cannot cause a hang.

use prng::bulk::{self, CHUNK_LEN};
use prng::rand_core::{Infallible, Rng, TryRng, utils};

/// 2⁶⁴ divided by the golden ratio, made odd.
const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// The generator for the retries of one value: SplitMix64, started at a hash of the value's words.
#[derive(Clone, Debug)]
pub struct PrivateStream(u64);

impl PrivateStream {
    /// The stream that belongs to `words`.
    #[inline(always)]
    pub fn new<const W: usize>(words: [u64; W]) -> Self {
        let mut key = 0;
        for word in words {
            key = mix((key ^ word).wrapping_add(GOLDEN_GAMMA));
        }
        Self(key)
    }

    /// The next `W` words.
    #[inline(always)]
    pub fn words<const W: usize>(&mut self) -> [u64; W] {
        let mut words = [0; W];
        for word in &mut words {
            self.0 = self.0.wrapping_add(GOLDEN_GAMMA);
            *word = mix(self.0);
        }
        words
    }
}

/// Stafford's "Mix13", the output function of SplitMix64.
#[inline(always)]
fn mix(z: u64) -> u64 {
    let z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ z >> 31
}

impl TryRng for PrivateStream {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.next_u64() >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.words::<1>()[0])
    }

    #[inline]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

/// Fills `out` by a method whose first attempt nearly always succeeds.
///
/// `attempt` maps a value's words to a candidate and whether it stands; it runs on vector
/// instructions. Where it does not stand, `retry` gets the same words and returns the value.
#[inline]
pub fn fill<const W: usize, R: Rng + ?Sized, T>(
    rng: &mut R,
    out: &mut [T],
    attempt: impl Fn([u64; W]) -> (T, bool),
    retry: impl Fn([u64; W]) -> T,
) {
    bulk::fill_chunks(
        rng,
        out,
        #[inline(always)]
        |chunk, part| {
            let mut rejected = [0u8; CHUNK_LEN];
            chunk.zip_each(
                part.iter_mut().zip(&mut rejected),
                #[inline(always)]
                |words, (slot, flag)| {
                    let (value, accepted) = attempt(words);
                    *slot = value;
                    *flag = u8::from(!accepted);
                },
            );
            each_flagged(&rejected, part.len(), |index| part[index] = retry(chunk.get(index)));
        },
    );
}

/// Calls `visit` with the index of each flag that is 1, in no useful order. Flags are 0 or 1, and
/// all from `len` on are 0. For Ulam's own kernels: it is no part of the stable interface.
#[doc(hidden)]
#[inline(always)]
pub fn each_flagged(flags: &[u8; CHUNK_LEN], len: usize, mut visit: impl FnMut(usize)) {
    // Flag 8·i + k of a group becomes bit 8·k + i of its mask.
    let mut masks = [0u64; CHUNK_LEN / 64];
    for (mask, group) in masks.iter_mut().zip(flags.as_chunks::<64>().0).take(len.div_ceil(64)) {
        for (i, bytes) in group.as_chunks::<8>().0.iter().enumerate() {
            *mask |= u64::from_le_bytes(*bytes) << i;
        }
    }
    for (group, mut mask) in masks.into_iter().enumerate() {
        while mask != 0 {
            let bit = mask.trailing_zeros() as usize;
            visit(64 * group + 8 * (bit % 8) + bit / 8);
            mask &= mask - 1;
        }
    }
}

/// Mends the flagged elements of `out`, for a method whose first attempt fails often. For Ulam's
/// own kernels, inside [`vectorize_into`](prng::simd::vectorize_into): it is no part of the stable
/// interface.
///
/// `state` gives what is known of a flagged element, from its index and what it holds. The states
/// are packed, and `round` runs on them in vectors: it gives a value, and whether that is the one
/// which `retry` would give. The rest go to `retry`, one by one.
#[doc(hidden)]
#[inline(always)]
pub fn mend<const K: usize, T: Copy + Default>(
    flags: &[u8; CHUNK_LEN],
    out: &mut [T],
    state: impl Fn(usize, T) -> [u64; K],
    round: impl Fn([u64; K]) -> (T, bool),
    retry: impl Fn([u64; K]) -> T,
) {
    const BATCH: usize = 8;
    let (mut indices, mut count) = ([0u8; CHUNK_LEN], 0);
    each_flagged(flags, out.len(), |index| {
        indices[count % CHUNK_LEN] = index as u8;
        count += 1;
    });
    for batch in indices[..count].chunks(BATCH) {
        let mut columns = [[0; BATCH]; K];
        for (lane, &index) in batch.iter().enumerate() {
            let words = state(index.into(), out[usize::from(index)]);
            for (column, word) in columns.iter_mut().zip(words) {
                column[lane] = word;
            }
        }
        let (mut values, mut done) = ([T::default(); BATCH], [0u64; BATCH]);
        // A lone state is quicker by itself.
        if batch.len() > 1 {
            for lane in 0..BATCH {
                let (value, stands) = round(row(&columns, lane));
                (values[lane], done[lane]) = (value, u64::from(stands));
            }
        }
        for (lane, &index) in batch.iter().enumerate() {
            let value = if done[lane] == 1 { values[lane] } else { retry(row(&columns, lane)) };
            out[usize::from(index)] = value;
        }
    }
}

#[inline(always)]
fn row<const K: usize, const N: usize>(columns: &[[u64; N]; K], lane: usize) -> [u64; K] {
    let mut words = [0; K];
    for (word, column) in words.iter_mut().zip(columns) {
        *word = column[lane];
    }
    words
}
