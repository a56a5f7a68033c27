//! MRG32k3a.

use crate::Error;
use crate::modular::{Modulus, Rule, Term};
use crate::source::{Source, rng_from_source, seedable};

const M1: u64 = (1 << 32) - 209;
const M2: u64 = (1 << 32) - 22_853;
const A12: u64 = 1_403_580;
const MINUS_A13: u64 = 810_728;
const A21: u64 = 527_612;
const MINUS_A23: u64 = 1_370_589;

const RULES: [Rule<3>; 2] = [
    Rule {
        next: Term { weights: [M1 - MINUS_A13, A12, 0], constant: 0 },
        modulus: Modulus { max: M1 - 1 },
    },
    Rule {
        next: Term { weights: [M2 - MINUS_A23, 0, A21], constant: 0 },
        modulus: Modulus { max: M2 - 1 },
    },
];

const fn jumps(steps: u128) -> [Term<3>; 2] {
    [RULES[0].repeat(RULES[0].step(), steps), RULES[1].repeat(RULES[1].step(), steps)]
}

const STEP: [Term<3>; 2] = jumps(1);
const SUBSTREAM: [Term<3>; 2] = jumps(1 << 76);
const STREAM: [Term<3>; 2] = jumps(1 << 127);

/// 2⁶⁴/m₁² − 1 in units of 2⁻⁶⁴, rounded down: it stretches two digits in base m₁ over a word.
const STRETCH: u128 = (((M1 * M1).wrapping_neg() as u128) << 64) / (M1 * M1) as u128;

/// L'Ecuyer's MRG32k3a (1999): two combined recurrences of order 3, with a period near 2¹⁹¹, cut
/// into the streams and substreams of L'Ecuyer, Simard, Chen and Kelton (2002). It is R's
/// `"L'Ecuyer-CMRG"`.
///
/// [`next_f64`](Self::next_f64) takes one step and gives the published output. A step has a little
/// under 32 bits, so a word takes two: they are the digits of a fraction in base 2³² − 209.
///
/// ```
/// use prng::Mrg32k3a;
///
/// let mut first = Mrg32k3a::from_state([12_345; 6])?;
/// let mut replication = first.stream(3).substream(10);
/// assert_eq!(first.next_f64(), 0.12701112204657714);
/// assert!(replication.next_f64() < 1.0);
/// # Ok::<(), prng::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mrg32k3a {
    /// The last three terms of each recurrence, the oldest first.
    windows: [[u64; 3]; 2],
}

impl Mrg32k3a {
    /// The generator with exactly this state, in the authors' order: three terms of the first
    /// recurrence and three of the second, the oldest first. Their default is six times 12345.
    ///
    /// # Errors
    /// If one of the first three is not below 2³² − 209, one of the last three is not below
    /// 2³² − 22853, or either three are all 0.
    pub fn from_state(state: [u32; 6]) -> Result<Self, Error> {
        const OBJECT: &str = "Mrg32k3a";
        let state = state.map(u64::from);
        for (i, &term) in state.iter().enumerate() {
            let (rule, modulus) = ("below its modulus", [M1, M2][i / 3]);
            if term >= modulus {
                return Err(Error::past_limit(OBJECT, "state", Some(i), term, rule, modulus));
            }
        }
        let [a, b, c, d, e, f] = state;
        let windows = [[a, b, c], [d, e, f]];
        for (window, name) in windows.iter().zip(["state[0..3]", "state[3..6]"]) {
            if *window == [0; 3] {
                return Err(Error::parameter(OBJECT, name, 0u8, "nonzero"));
            }
        }
        Ok(Self { windows })
    }

    /// The state, as [`from_state`](Self::from_state) takes it.
    pub fn state(&self) -> [u32; 6] {
        core::array::from_fn(|i| self.windows[i / 3][i % 3] as u32)
    }

    /// Takes one step and returns the published output, in (0, 1).
    #[inline]
    pub fn next_f64(&mut self) -> f64 {
        self.step() as f64 * (1.0 / (M1 + 1) as f64)
    }

    /// Skips `steps` steps in O(log `steps`) time. A word is two steps.
    pub fn advance(&mut self, steps: u128) {
        *self = self.after(STEP, steps);
    }

    /// The generator `index` streams on from this one's present state. A stream is 2¹²⁷ steps; the
    /// period holds about 2⁶⁴ − 2⁴⁸ of them.
    ///
    /// Streams are stretches of one sequence, so take them all from one generator:
    /// `stream(1).stream(1)` is `stream(2)`. For tasks within tasks, use
    /// [`Seed::child`](crate::Seed::child).
    #[must_use]
    pub fn stream(&self, index: u64) -> Self {
        self.after(STREAM, index.into())
    }

    /// The generator `index` substreams on from this one's present state. A substream is 2⁷⁶
    /// steps, so substream 2⁵¹ is the next stream. They nest no better than a
    /// [`stream`](Self::stream) does; [`Seed::child`](crate::Seed::child) nests to any depth.
    #[must_use]
    pub fn substream(&self, index: u64) -> Self {
        self.after(SUBSTREAM, index.into())
    }

    fn after(&self, jumps: [Term<3>; 2], count: u128) -> Self {
        Self { windows: [0, 1].map(|i| RULES[i].advance(&self.windows[i], jumps[i], count)) }
    }

    /// The combined output, from 1 to m₁.
    #[inline(always)]
    fn step(&mut self) -> u64 {
        let [[x3, x2, x1], [y3, y2, y1]] = self.windows;
        let x = (A12 * x2 + MINUS_A13 * (M1 - x3)) % M1;
        let y = (A21 * y1 + MINUS_A23 * (M2 - y3)) % M2;
        self.windows = [[x2, x1, x], [y2, y1, y]];
        x + core::hint::select_unpredictable(x > y, 0, M1) - y
    }
}

impl Source<8> for Mrg32k3a {
    #[inline(always)]
    fn output(&mut self) -> [u8; 8] {
        let digits = (self.step() - 1) * M1 + (self.step() - 1);
        (digits + ((u128::from(digits) * STRETCH) >> 64) as u64).to_le_bytes()
    }
}

rng_from_source!(Mrg32k3a);
seedable!(
    Mrg32k3a,
    24,
    /// Each four bytes, little-endian, give a term of the state: 1 plus their remainder by the
    /// modulus less 1. So every seed is valid.
    |seed| {
        let parts = rand_core::utils::read_words::<u32, 6>(&seed);
        let term = |i: usize| 1 + u64::from(parts[i]) % RULES[i / 3].modulus.max;
        Self { windows: [[0, 1, 2].map(term), [3, 4, 5].map(term)] }
    }
);
