//! The Mersenne Twister on words of 32 and of 64 bits.

use crate::source::{Source, rng_from_source, seedable};
use crate::{Error, simd};
use core::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};
use rand_core::utils::read_words;

/// A word type, with the constants that Matsumoto and Nishimura chose for it.
pub(crate) trait Word:
    Copy
    + Eq
    + From<u32>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    const BITS: u32;
    /// The distance to the middle word of the recurrence.
    const MIDDLE: usize;
    /// The last row of the twist matrix.
    const TWIST: Self;
    /// The tempering shifts: right, left, left, right.
    const SHIFTS: [u32; 4];
    /// The masks of the first three shifts.
    const MASKS: [Self; 3];
    /// The multipliers of seeding by a number, and of the two passes of seeding by an array.
    const SEEDING: [Self; 3];

    /// `self`·`factor` + `term`, wrapping.
    fn times_plus(self, factor: Self, term: Self) -> Self;
}

impl Word for u32 {
    const BITS: u32 = 32;
    const MIDDLE: usize = 397;
    const TWIST: u32 = 0x9908_b0df;
    const SHIFTS: [u32; 4] = [11, 7, 15, 18];
    const MASKS: [u32; 3] = [u32::MAX, 0x9d2c_5680, 0xefc6_0000];
    const SEEDING: [u32; 3] = [1_812_433_253, 1_664_525, 1_566_083_941];

    #[inline(always)]
    fn times_plus(self, factor: u32, term: u32) -> u32 {
        self.wrapping_mul(factor).wrapping_add(term)
    }
}

impl Word for u64 {
    const BITS: u32 = 64;
    const MIDDLE: usize = 156;
    const TWIST: u64 = 0xb502_6f5a_a966_19e9;
    const SHIFTS: [u32; 4] = [29, 17, 37, 43];
    const MASKS: [u64; 3] = [0x5555_5555_5555_5555, 0x71d6_7fff_eda6_0000, 0xfff7_eee0_0000_0000];
    const SEEDING: [u64; 3] =
        [6_364_136_223_846_793_005, 3_935_559_000_370_003_845, 2_862_933_555_777_941_757];

    #[inline(always)]
    fn times_plus(self, factor: u64, term: u64) -> u64 {
        self.wrapping_mul(factor).wrapping_add(term)
    }
}

/// The bits of the oldest word that are no part of the 19,937.
const LOW_BITS: u32 = 0x7fff_ffff;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Twister<W, const N: usize> {
    pub(crate) words: [W; N],
    /// How many words are spent, from 1 to `N`: a twist waits until an output needs it, so each
    /// position in the sequence has one form.
    pub(crate) used: usize,
}

/// The authors' expansion of a number into `N` words.
pub(crate) fn expand<W: Word, const N: usize>(seed: W) -> [W; N] {
    let mut words = [seed; N];
    for i in 1..N {
        words[i] = fold(words[i - 1]).times_plus(W::SEEDING[0], W::from(i as u32));
    }
    words
}

#[inline(always)]
fn fold<W: Word>(word: W) -> W {
    word ^ word >> (W::BITS - 2)
}

#[inline(always)]
fn temper<W: Word>(y: W) -> W {
    let y = y ^ (y >> W::SHIFTS[0] & W::MASKS[0]);
    let y = y ^ (y << W::SHIFTS[1] & W::MASKS[1]);
    let y = y ^ (y << W::SHIFTS[2] & W::MASKS[2]);
    y ^ y >> W::SHIFTS[3]
}

#[inline(always)]
fn recur<W: Word>(oldest: W, next: W, middle: W) -> W {
    let (zero, low) = (W::from(0), W::from(LOW_BITS));
    let joined = oldest & !low | next & low;
    middle ^ joined >> 1 ^ if next & W::from(1) == zero { zero } else { W::TWIST }
}

/// Replaces every word. The loops part where an index wraps, so that each runs on vectors.
#[inline(always)]
fn twist<W: Word, const N: usize>(words: &mut [W; N]) {
    for i in 0..N - W::MIDDLE {
        words[i] = recur(words[i], words[i + 1], words[i + W::MIDDLE]);
    }
    for i in N - W::MIDDLE..N - 1 {
        words[i] = recur(words[i], words[i + 1], words[i + W::MIDDLE - N]);
    }
    words[N - 1] = recur(words[N - 1], words[0], words[W::MIDDLE - 1]);
}

impl<W: Word, const N: usize> Twister<W, N> {
    pub(crate) fn from_words(words: [W; N]) -> Self {
        Self { words, used: N }
    }

    fn from_array(object: &'static str, key: &[W]) -> Result<Self, Error> {
        if key.is_empty() {
            return Err(Error::parameter(object, "key.len()", 0u8, "at least 1"));
        }
        Ok(Self::from_key(key))
    }

    /// The authors' `init_by_array`, for a key that is not empty.
    fn from_key(key: &[W]) -> Self {
        let (zero, one) = (W::from(0), W::from(1));
        let mut words: [W; N] = expand(W::from(19_650_218));
        let first_pass = N.max(key.len());
        for count in 0..first_pass + N - 1 {
            let (i, j) = (1 + count % (N - 1), count % key.len());
            let (multiplier, term) = if count < first_pass {
                (W::SEEDING[1], key[j].times_plus(one, W::from(j as u32)))
            } else {
                (W::SEEDING[2], W::from(i as u32).times_plus(!zero, zero))
            };
            let mixed = words[i] ^ fold(words[i - 1]).times_plus(multiplier, zero);
            words[i] = mixed.times_plus(one, term);
            if i == N - 1 {
                words[0] = words[i];
            }
        }
        words[0] = one << (W::BITS - 1);
        Self::from_words(words)
    }

    /// Whether all 19,937 bits that matter are 0, as they would stay.
    pub(crate) fn is_zero(&self) -> bool {
        let zero = W::from(0);
        self.words[0] & !W::from(LOW_BITS) == zero && self.words[1..].iter().all(|&w| w == zero)
    }

    #[cold]
    fn refill(&mut self) {
        simd::vectorize_into(
            &(),
            &mut self.words,
            #[inline(always)]
            |(), words| twist(words),
        );
    }

    #[inline(always)]
    fn next(&mut self) -> W {
        let mut used = self.used;
        if used >= N {
            self.refill();
            used = 0;
        }
        self.used = used + 1;
        temper(self.words[used])
    }

    #[inline(always)]
    fn fill<B>(&mut self, mut out: &mut [B], encode: impl Fn(W) -> B) {
        while !out.is_empty() {
            if self.used >= N {
                self.refill();
                self.used = 0;
            }
            let head;
            (head, out) = out.split_at_mut(out.len().min(N - self.used));
            simd::vectorize_into(
                &self.words[self.used..],
                head,
                #[inline(always)]
                |words, head| {
                    for (slot, &word) in head.iter_mut().zip(words) {
                        *slot = encode(temper(word));
                    }
                },
            );
            self.used += head.len();
        }
    }
}

/// The Mersenne Twister MT19937 (Matsumoto and Nishimura, 1998), with 32-bit outputs and period
/// 2¹⁹⁹³⁷ − 1: C++'s `mt19937`. Its bits are linear, which tests of linear complexity detect.
///
/// ```
/// use prng::{Mt19937, Rng};
///
/// let mut rng = Mt19937::new(5489);
/// assert_eq!((0..10_000).map(|_| rng.next_u32()).last(), Some(4_123_659_995));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mt19937(pub(crate) Twister<u32, 624>);

/// The 64-bit Mersenne Twister (Nishimura, 2000), with period 2¹⁹⁹³⁷ − 1: C++'s `mt19937_64`.
///
/// ```
/// use prng::{Mt19937_64, Rng};
///
/// let mut rng = Mt19937_64::new(5489);
/// assert_eq!((0..10_000).map(|_| rng.next_u64()).last(), Some(9_981_545_732_273_789_042));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mt19937_64(pub(crate) Twister<u64, 312>);

macro_rules! twister_interface {
    ($generator:ident, $word:ty, $bytes:literal) => {
        impl $generator {
            /// The authors' seeding by a number, which is also C++'s.
            pub fn new(seed: $word) -> Self {
                Self(Twister::from_words(expand(seed)))
            }

            /// The authors' seeding by an array, `init_by_array`.
            ///
            /// # Errors
            /// If `key` is empty.
            pub fn from_array(key: &[$word]) -> Result<Self, Error> {
                Twister::from_array(stringify!($generator), key).map(Self)
            }
        }

        impl Source<$bytes> for $generator {
            #[inline(always)]
            fn output(&mut self) -> [u8; $bytes] {
                self.0.next().to_le_bytes()
            }

            fn outputs(&mut self, out: &mut [[u8; $bytes]]) {
                self.0.fill(out, <$word>::to_le_bytes);
            }
        }

        rng_from_source!($generator);
        seedable!(
            $generator,
            32,
            /// The bytes are the key of `from_array`, little-endian.
            |seed| Self(Twister::from_key(&read_words::<$word, { 32 / $bytes }>(&seed)))
        );
    };
}
twister_interface!(Mt19937, u32, 4);
twister_interface!(Mt19937_64, u64, 8);
