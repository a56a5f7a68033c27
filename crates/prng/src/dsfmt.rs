//! The double-precision SIMD-oriented Fast Mersenne Twister.

use crate::mersenne::{self, Word};
use crate::source::{Source, rng_from_source, seedable};
use crate::{Error, simd};

/// The outputs that one refill makes, in 191 pairs.
pub(crate) const LEN: usize = 382;
/// The state as 32-bit parts, the lung included.
const PARTS: usize = 2 * (LEN + 2);

// The authors' parameters for the exponent 19937.
const MIDDLE: usize = 2 * 117;
const LEFT_SHIFT: u32 = 19;
const RIGHT_SHIFT: u32 = 12;
const MASKS: [u64; 2] = [0x000f_faff_ffff_fb3f, 0x000f_fdff_fc90_fffd];
const FIXED_POINT: [u64; 2] = [0x9001_4964_b32f_4329, 0x3b8d_12ac_548a_7c7a];
const PARITY_CHECK: [u64; 2] = [0x3d84_e1ac_0dc8_2880, 1];

/// How far behind a word is the newest one that it depends on.
const STRIDE: usize = LEN - MIDDLE;

/// dSFMT19937 (Saito and Matsumoto, 2009), which makes floats directly. Its period is a multiple of
/// 2¹⁹⁹³⁷ − 1.
///
/// An output has 52 random bits. [`next_f64`](Self::next_f64) uses them all. As an
/// [`Rng`](crate::Rng) it gives the low 32 of each, as the authors' `dsfmt_genrand_uint32` does.
///
/// ```
/// use prng::Dsfmt19937;
///
/// assert_eq!(Dsfmt19937::from_array(&[42])?.next_f64(), 0.5331830160438613);
/// # Ok::<(), prng::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dsfmt19937 {
    /// The bits of floats in [1, 2).
    pub(crate) words: [u64; LEN],
    /// The authors' name for the pair that carries over from each step to the next.
    pub(crate) lung: [u64; 2],
    /// How many words are spent, from 1 to `LEN`: a refill waits until an output needs it.
    pub(crate) used: usize,
}

impl Dsfmt19937 {
    /// The authors' seeding by a number, `dsfmt_init_gen_rand`.
    pub fn new(seed: u32) -> Self {
        Self::from_parts(&mersenne::expand(seed))
    }

    /// The authors' seeding by an array, `dsfmt_init_by_array`.
    ///
    /// # Errors
    /// If `key` is empty.
    pub fn from_array(key: &[u32]) -> Result<Self, Error> {
        match key {
            [] => Err(Error::parameter("Dsfmt19937", "key.len()", 0u8, "at least 1")),
            _ => Ok(Self::from_key(key)),
        }
    }

    pub(crate) fn from_key(key: &[u32]) -> Self {
        const LAG: usize = 11;
        const HALFWAY: usize = (PARTS - LAG) / 2;
        let [_, first_multiplier, second_multiplier] = <u32 as Word>::SEEDING;
        let around =
            |count: usize| [0, HALFWAY, HALFWAY + LAG, PARTS - 1].map(|d| (count + d) % PARTS);
        let mut parts = [0x8b8b_8b8b_u32; PARTS];

        let first_pass = PARTS.max(key.len() + 1);
        let mut terms = core::iter::once(key.len() as u32).chain(key.iter().copied());
        for [here, middle, lagged, before] in (0..first_pass).map(around) {
            let x = parts[here] ^ parts[middle] ^ parts[before];
            let mixed = (x ^ x >> 27).wrapping_mul(first_multiplier);
            parts[middle] = parts[middle].wrapping_add(mixed);
            parts[here] = mixed.wrapping_add(terms.next().unwrap_or(0)).wrapping_add(here as u32);
            parts[lagged] = parts[lagged].wrapping_add(parts[here]);
        }
        for [here, middle, lagged, before] in (first_pass..first_pass + PARTS).map(around) {
            let x = parts[here].wrapping_add(parts[middle]).wrapping_add(parts[before]);
            let mixed = (x ^ x >> 27).wrapping_mul(second_multiplier);
            parts[middle] ^= mixed;
            parts[here] = mixed.wrapping_sub(here as u32);
            parts[lagged] ^= parts[here];
        }
        Self::from_parts(&parts)
    }

    fn from_parts(parts: &[u32; PARTS]) -> Self {
        let word = |i: usize| u64::from(parts[2 * i + 1]) << 32 | u64::from(parts[2 * i]);
        let words = core::array::from_fn(|i| word(i) & ((1 << 52) - 1) | 1f64.to_bits());
        let mut rng = Self { words, lung: [word(LEN), word(LEN + 1)], used: LEN };
        rng.lung[1] ^= u64::from(!rng.is_certified());
        rng
    }

    /// The authors' parity check. A state that passes it has the long period.
    fn is_certified(&self) -> bool {
        let [a, b] = [0, 1].map(|i| (self.lung[i] ^ FIXED_POINT[i]) & PARITY_CHECK[i]);
        (a ^ b).count_ones() % 2 == 1
    }

    /// Along the long period the parity check passes half the time, and elsewhere never. So this
    /// is wrong for one state in 2¹²⁸.
    pub(crate) fn has_long_period(&self) -> bool {
        let mut rng = self.clone();
        (0..128).any(|_| {
            rng.refill();
            rng.is_certified()
        })
    }

    /// The next output as a multiple of 2⁻⁵² in [0, 1): `dsfmt_genrand_close_open`.
    #[inline]
    pub fn next_f64(&mut self) -> f64 {
        to_float(self.next())
    }

    /// Fills `out` with the values that repeated [`next_f64`](Self::next_f64) gives.
    pub fn fill_f64(&mut self, out: &mut [f64]) {
        self.fill(out, to_float);
    }

    #[cold]
    fn refill(&mut self) {
        simd::vectorize_into(
            &(),
            self,
            #[inline(always)]
            |(), rng| {
                // No pair depends on a new one within a run of `STRIDE`, except through the lung.
                for start in [0, STRIDE, 2 * STRIDE] {
                    let middle = (start + MIDDLE) % LEN;
                    recur(rng, start..LEN.min(start + STRIDE), middle);
                }
            },
        );
    }

    #[inline(always)]
    fn next(&mut self) -> u64 {
        if self.used >= LEN {
            self.refill();
            self.used = 0;
        }
        self.used += 1;
        self.words[self.used - 1]
    }

    #[inline(always)]
    fn fill<T>(&mut self, mut out: &mut [T], convert: impl Fn(u64) -> T) {
        while !out.is_empty() {
            if self.used >= LEN {
                self.refill();
                self.used = 0;
            }
            let head;
            (head, out) = out.split_at_mut(out.len().min(LEN - self.used));
            simd::vectorize_into(
                &self.words[self.used..],
                head,
                #[inline(always)]
                |words, head| head.iter_mut().zip(words).for_each(|(x, &word)| *x = convert(word)),
            );
            self.used += head.len();
        }
    }
}

#[inline(always)]
fn to_float(word: u64) -> f64 {
    f64::from_bits(word) - 1.0
}

/// Replaces a run of at most [`STRIDE`] words. Only the second loop is sequential.
#[inline(always)]
fn recur(rng: &mut Dsfmt19937, run: core::ops::Range<usize>, middle: usize) {
    let mut lungs = [0; STRIDE];
    let lungs = &mut lungs[..run.len()];
    for (i, lung) in lungs.iter_mut().enumerate() {
        *lung = rng.words[run.start + i] << LEFT_SHIFT ^ rng.words[middle + i];
    }
    let [mut low, mut high] = rng.lung;
    for pair in lungs.as_chunks_mut().0 {
        (low, high) = (pair[0] ^ high.rotate_left(32), pair[1] ^ low.rotate_left(32));
        *pair = [low, high];
    }
    rng.lung = [low, high];
    for (i, (word, &lung)) in rng.words[run].iter_mut().zip(&*lungs).enumerate() {
        *word ^= lung >> RIGHT_SHIFT ^ lung & if i % 2 == 0 { MASKS[0] } else { MASKS[1] };
    }
}

impl Source<4> for Dsfmt19937 {
    #[inline(always)]
    fn output(&mut self) -> [u8; 4] {
        (self.next() as u32).to_le_bytes()
    }

    fn outputs(&mut self, out: &mut [[u8; 4]]) {
        self.fill(out, |word| (word as u32).to_le_bytes());
    }
}

rng_from_source!(Dsfmt19937);
seedable!(
    Dsfmt19937,
    32,
    /// The bytes are the key of `from_array`, little-endian.
    |seed| Self::from_key(&rand_core::utils::read_words::<u32, 8>(&seed))
);
