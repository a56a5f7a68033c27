//! SplitMix64.

use crate::simd;
use crate::source::{Source, rng_from_source, seedable};

/// 2⁶⁴ divided by the golden ratio, made odd.
const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// SplitMix64 (Steele, Lea and Flood, 2014): a hashed counter with period 2⁶⁴, in which every word
/// occurs once. Its one word of state suits seeding and short streams.
///
/// ```
/// use prng::{Rng, SplitMix64};
///
/// assert_eq!(SplitMix64::new(0).next_u64(), 0xe220_a839_7b1d_cdaf);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SplitMix64 {
    pub(crate) counter: u64,
}

impl SplitMix64 {
    /// The generator whose state is `seed`, as in Java's `SplittableRandom`.
    ///
    /// Every seed is a place in one and the same sequence, so two generators can overlap. For
    /// parallel work, seed a larger generator from each [`Seed::child`](crate::Seed::child).
    #[inline]
    pub const fn new(seed: u64) -> Self {
        Self { counter: seed }
    }

    /// Skips `words` words in O(1) time.
    #[inline]
    pub fn advance(&mut self, words: u128) {
        self.counter = self.counter.wrapping_add(GOLDEN_GAMMA.wrapping_mul(words as u64));
    }
}

impl Source<8> for SplitMix64 {
    #[inline(always)]
    fn output(&mut self) -> [u8; 8] {
        self.counter = self.counter.wrapping_add(GOLDEN_GAMMA);
        // Stafford's "Mix13".
        let z = self.counter;
        let z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (z ^ z >> 31).to_le_bytes()
    }

    fn outputs(&mut self, out: &mut [[u8; 8]]) {
        simd::vectorize_into(
            &*self,
            out,
            #[inline(always)]
            |start, out| {
                let mut rng = start.clone();
                for slot in out {
                    *slot = rng.output();
                }
            },
        );
        self.advance(out.len() as u128);
    }
}

rng_from_source!(SplitMix64);
seedable!(
    SplitMix64,
    8,
    /// The bytes are the state, little-endian.
    |seed| Self::new(u64::from_le_bytes(seed))
);
