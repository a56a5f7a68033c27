//! xoshiro256++ on one state.

use crate::lanes::step;
use crate::source::{Source, rng_from_source, seedable};
use crate::{Error, Rng, SplitMix64};
use rand_core::utils::read_words;

/// x^(2¹²⁸) modulo the characteristic polynomial of the recurrence, from the generator's authors.
const JUMP: [u64; 4] =
    [0x180e_c6d3_3cfd_0aba, 0xd5a6_1266_f0c9_392c, 0xa958_2618_e03f_c9aa, 0x39ab_dc45_29b1_661c];
/// The same for x^(2¹⁹²).
const LONG_JUMP: [u64; 4] =
    [0x76e1_5d3e_fefd_cbbf, 0xc500_4e44_1c52_2fb3, 0x7771_0069_854e_e241, 0x3910_9bb0_2acb_e635];

/// xoshiro256++ (Blackman and Vigna, 2021), with 32 bytes of state and period 2²⁵⁶ − 1. It is one
/// lane of [`DefaultRng`](crate::DefaultRng): take it where there are very many generators.
///
/// ```
/// use prng::{Rng, Xoshiro256PlusPlus};
///
/// assert_eq!(Xoshiro256PlusPlus::from_state([1, 2, 3, 4])?.next_u64(), 41_943_041);
/// # Ok::<(), prng::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Xoshiro256PlusPlus {
    pub(crate) state: [u64; 4],
}

impl Xoshiro256PlusPlus {
    /// The authors' seeding: the state is the first four words of [`SplitMix64::new`].
    pub fn new(seed: u64) -> Self {
        let mut words = SplitMix64::new(seed);
        Self { state: core::array::from_fn(|_| words.next_u64()) }
    }

    /// The generator with exactly this state.
    ///
    /// # Errors
    /// If it is all zeros, which would stay so.
    pub fn from_state(state: [u64; 4]) -> Result<Self, Error> {
        if state == [0; 4] {
            return Err(Error::parameter("Xoshiro256PlusPlus", "state", 0u8, "nonzero"));
        }
        Ok(Self { state })
    }

    /// Skips 2¹²⁸ words.
    pub fn jump(&mut self) {
        self.apply(JUMP);
    }

    /// Skips 2¹⁹² words.
    pub fn long_jump(&mut self) {
        self.apply(LONG_JUMP);
    }

    /// Applies a polynomial in the step, which is linear over the field of two elements.
    fn apply(&mut self, polynomial: [u64; 4]) {
        let mut sum = [0; 4];
        for power in 0..256 {
            let mask = (polynomial[power / 64] >> (power % 64) & 1).wrapping_neg();
            for (total, word) in sum.iter_mut().zip(self.state) {
                *total ^= word & mask;
            }
            self.output();
        }
        self.state = sum;
    }

    /// Undoes one step.
    pub(crate) fn step_back(&mut self) {
        let [s0, s1, s2, s3] = self.state;
        let odd_words = s3.rotate_right(45);
        let old0 = s0 ^ odd_words;
        // s1 ^ s2 is old1 ^ old1 << 17, and the shift vanishes when it is made four times.
        let mixed = s1 ^ s2;
        let old1 = mixed ^ mixed << 17 ^ mixed << 34 ^ mixed << 51;
        self.state = [old0, old1, s1 ^ old1 ^ old0, odd_words ^ old1];
    }
}

impl Source<8> for Xoshiro256PlusPlus {
    #[inline(always)]
    fn output(&mut self) -> [u8; 8] {
        step(&mut self.state, u64::wrapping_add).to_le_bytes()
    }
}

rng_from_source!(Xoshiro256PlusPlus);
seedable!(
    Xoshiro256PlusPlus,
    32,
    /// The bytes are the state, little-endian. All zeros, which is no valid state, gives `new(0)`.
    |seed| Self::from_state(read_words(&seed)).unwrap_or_else(|_| Self::new(0))
);
