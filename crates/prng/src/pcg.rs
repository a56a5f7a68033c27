//! The permuted congruential generators with 128 bits of state.

use crate::Error;
use crate::source::{Source, rng_from_source, seedable};

const MULTIPLIER: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;
const CHEAP_MULTIPLIER: u64 = 0xda94_2042_e4dd_58b5;

/// x ← `A`·x + increment, modulo 2¹²⁸.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Congruence<const A: u128> {
    pub(crate) state: u128,
    pub(crate) increment: u128,
}

impl<const A: u128> Congruence<A> {
    fn new(seed: u128, stream: u128) -> Self {
        let increment = stream << 1 | 1;
        let mut congruence = Self { state: seed.wrapping_add(increment), increment };
        congruence.step();
        congruence
    }

    fn from_seed(seed: [u8; 32]) -> Self {
        let halves = seed.as_chunks().0;
        Self::new(u128::from_le_bytes(halves[0]), u128::from_le_bytes(halves[1]))
    }

    fn from_state(object: &'static str, state: u128, increment: u128) -> Result<Self, Error> {
        if increment & 1 == 0 {
            return Err(Error::parameter(object, "increment", increment, "odd"));
        }
        Ok(Self { state, increment })
    }

    #[inline(always)]
    fn step(&mut self) {
        self.state = self.state.wrapping_mul(A).wrapping_add(self.increment);
    }

    /// The powers of one map commute, so each binary digit of `steps` is applied as it comes.
    fn advance(&mut self, mut steps: u128) {
        let (mut multiplier, mut increment) = (A, self.increment);
        while steps > 0 {
            if steps & 1 == 1 {
                self.state = self.state.wrapping_mul(multiplier).wrapping_add(increment);
            }
            increment = increment.wrapping_mul(multiplier.wrapping_add(1));
            multiplier = multiplier.wrapping_mul(multiplier);
            steps >>= 1;
        }
    }
}

/// PCG64 (O'Neill, 2014; XSL RR 128/64), the generator behind NumPy's `default_rng`. Period 2¹²⁸.
///
/// Streams that differ only in their increment can be correlated. For parallel work, seed each
/// from a child [`Seed`](crate::Seed).
///
/// ```
/// use prng::{Pcg64, Rng};
///
/// assert_eq!(Pcg64::new(42, 54).next_u64(), 0x86b1_da1d_7206_2b68);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pcg64(pub(crate) Congruence<MULTIPLIER>);

/// PCG64 with a 64-bit multiplier and the stronger output function DXSM, as NumPy's `PCG64DXSM`.
/// Period 2¹²⁸.
///
/// Its streams are related as those of [`Pcg64`] are, though the output hides that better. For
/// parallel work, seed each generator from a child [`Seed`](crate::Seed).
///
/// ```
/// use prng::{Pcg64Dxsm, Rng, SeedableRng};
///
/// let mut rng = Pcg64Dxsm::seed_from_u64(1);
/// let first = rng.next_u64();
/// rng.advance(u128::MAX); // once round the period, less one
/// assert_eq!(rng.next_u64(), first);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pcg64Dxsm(pub(crate) Congruence<{ CHEAP_MULTIPLIER as u128 }>);

impl Source<8> for Pcg64 {
    #[inline(always)]
    fn output(&mut self) -> [u8; 8] {
        self.0.step();
        let (high, low) = ((self.0.state >> 64) as u64, self.0.state as u64);
        (high ^ low).rotate_right((high >> 58) as u32).to_le_bytes()
    }
}

impl Source<8> for Pcg64Dxsm {
    #[inline(always)]
    fn output(&mut self) -> [u8; 8] {
        let (high, low) = ((self.0.state >> 64) as u64, self.0.state as u64);
        self.0.step();
        let mixed = (high ^ high >> 32).wrapping_mul(CHEAP_MULTIPLIER);
        (mixed ^ mixed >> 48).wrapping_mul(low | 1).to_le_bytes()
    }
}

macro_rules! pcg_interface {
    ($generator:ident) => {
        impl $generator {
            /// The seeding of the author's C++ library. The top bit of `stream` is not used.
            ///
            /// **Two streams are not independent.** Each is the other's sequence of states under
            /// an affine map, and those with the same seed can be visibly correlated. For parallel
            /// work, seed each generator from a [`Seed::child`](crate::Seed::child).
            pub fn new(seed: u128, stream: u128) -> Self {
                Self(Congruence::new(seed, stream))
            }

            /// The generator with exactly this state: NumPy's `state` and `inc`.
            ///
            /// The increment picks the stream, and **two streams are not independent**: see
            /// [`new`](Self::new), and take a [`Seed::child`](crate::Seed::child) for each task.
            ///
            /// # Errors
            /// If the increment is even.
            pub fn from_state(state: u128, increment: u128) -> Result<Self, Error> {
                Congruence::from_state(stringify!($generator), state, increment).map(Self)
            }

            /// Skips `words` words in O(log `words`) time.
            pub fn advance(&mut self, words: u128) {
                self.0.advance(words);
            }
        }

        rng_from_source!($generator);
        seedable!(
            $generator,
            32,
            /// The bytes are the two arguments of `new`, little-endian. So seeds that differ only
            /// in their second half are dependent streams: take a
            /// [`Seed::child`](crate::Seed::child) for each task.
            |seed| Self(Congruence::from_seed(seed))
        );
    };
}
pcg_interface!(Pcg64);
pcg_interface!(Pcg64Dxsm);
