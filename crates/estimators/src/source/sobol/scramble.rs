//! Owen's nested scrambling, with a hash in place of the tree of random digit flips.

use crate::domain::BELOW_ONE;
use prng::{DefaultRng, Rng, Seed};

/// Even numbers with no pattern: the fractional bits of the golden ratio and of √2.
const MIXERS: [u64; 2] = [0x9e37_79b9_7f4a_7c16, 0x6a09_e667_f3bc_c90a];

/// Digits start this far up a word. Reversed, they are then the 52 low bits of a float.
pub(super) const SHIFT: u32 = 12;

/// The keys of one scramble: three words for each dimension.
#[derive(Clone, Debug)]
pub(crate) struct Keys(pub(super) [Vec<u64>; 3]);

impl Keys {
    /// A dimension's keys do not depend on how many dimensions follow it.
    pub(crate) fn new(dimension: usize, seed: Seed) -> Self {
        let mut rng: DefaultRng = seed.rng();
        let mut keys = [(); 3].map(|()| Vec::with_capacity(dimension));
        for _ in 0..dimension {
            keys[0].push(rng.next_u64() | 1);
            keys[1].push(rng.next_u64() << SHIFT);
            keys[2].push(rng.next_u64() << SHIFT);
        }
        Self(keys)
    }
}

/// Flips each bit of `digits` by a function of the bits below it (Laine and Karras, 2011).
/// [`finish`] makes the last round.
///
/// The first round, with a random odd `factor` and a random `offset`, gives every pair of points
/// exactly the joint law that Owen's scramble gives it. So means and variances are Owen's for every
/// integrand, and the later rounds, which map the tree of digits onto itself independently of those
/// keys, keep that. They are there for the shape of the error: on ∫x with 2,048 points its kurtosis
/// is about 1,000 without them and under 4 with them, which Student's interval needs.
#[inline(always)]
pub(super) fn begin(digits: u64, factor: u64, offset: u64, second_offset: u64) -> u64 {
    let x = digits.wrapping_mul(factor).wrapping_add(offset);
    (x ^ x.wrapping_mul(MIXERS[0])).wrapping_add(second_offset)
}

/// Ends the scramble, and gives the middle of the cell of width 2⁻⁵² that has its digits.
#[inline(always)]
pub(super) fn finish(begun: u64) -> f64 {
    let digits = begun ^ begun.wrapping_mul(MIXERS[1]);
    let above_one = f64::from_bits((digits | 1f64.to_bits().reverse_bits()).reverse_bits());
    above_one - BELOW_ONE
}
