//! The linear congruential generator.

use super::Recurrence;
use crate::Error;
use crate::modular::{Modulus, Rule, Term};
use crate::source::rng_from_source;

const MERSENNE_31: u128 = (1 << 31) - 1;

/// The linear congruential generator x ← (a·x + c) mod m: *multiplicative* if c is 0, and *mixed*
/// otherwise. **For teaching only.**
///
/// ```
/// use prng::textbook::Lcg;
///
/// let mut lcg = Lcg::multiplicative(123, 10, 7)?;
/// assert_eq!([(); 5].map(|()| lcg.next_state()), [1, 3, 9, 7, 1]);
/// assert_eq!(lcg.next_f64(), 0.3);
/// # Ok::<(), prng::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lcg(pub(crate) Recurrence<1>);

impl Lcg {
    /// The generator with x₀ = `seed`. All numbers are taken modulo `modulus`.
    ///
    /// # Errors
    /// If the modulus is not between 2 and 2⁶⁴, the multiplier is 0, or both the increment and the
    /// seed are 0.
    pub fn new(multiplier: u64, increment: u64, modulus: u128, seed: u64) -> Result<Self, Error> {
        let names = ["Lcg", "multiplier", "seed"];
        Recurrence::named(names, [multiplier], increment, modulus, [seed]).map(Self)
    }

    /// Lehmer's generator x ← a·x mod m.
    ///
    /// # Errors
    /// As [`new`](Self::new) with an increment of 0.
    pub fn multiplicative(multiplier: u64, modulus: u128, seed: u64) -> Result<Self, Error> {
        Self::new(multiplier, 0, modulus, seed)
    }

    /// The minimal standard of Park and Miller (1988), C++'s `minstd_rand0`: a = 7⁵, m = 2³¹ − 1.
    ///
    /// # Errors
    /// If the seed is a multiple of m, such as 0.
    pub fn minimal_standard(seed: u64) -> Result<Self, Error> {
        Self::multiplicative(16_807, MERSENNE_31, seed)
    }

    /// The minimal standard as revised in 1993, C++'s `minstd_rand`: a = 48271, m = 2³¹ − 1.
    ///
    /// # Errors
    /// If the seed is a multiple of m, such as 0.
    pub fn revised_minimal_standard(seed: u64) -> Result<Self, Error> {
        Self::multiplicative(48_271, MERSENNE_31, seed)
    }

    /// IBM's RANDU, whose triples all lie on 15 planes: a = 65539, m = 2³¹. Its longest period,
    /// 2²⁹, needs an odd seed.
    ///
    /// # Errors
    /// If the seed is a multiple of m, such as 0.
    pub fn randu(seed: u64) -> Result<Self, Error> {
        Self::multiplicative(65_539, 1 << 31, seed)
    }

    /// The generator of Borland C: a = 22695477, c = 1, m = 2³². Its `rand` returned bits 16 to 30
    /// of the state.
    pub fn borland(seed: u64) -> Self {
        Self::binary(22_695_477, 1, 32, seed)
    }

    /// The simple generator of glibc, which `random` uses when given 8 bytes of state:
    /// a = 1103515245, c = 12345, m = 2³¹.
    ///
    /// As in `srandom`, the seed is cut to 32 bits, and 0 then stands for 1.
    pub fn glibc(seed: u64) -> Self {
        let seed = if seed as u32 == 0 { 1 } else { seed };
        Self::binary(1_103_515_245, 12_345, 31, seed)
    }

    fn binary(multiplier: u64, increment: u64, bits: u32, seed: u64) -> Self {
        let max = (1 << bits) - 1;
        let next = Term { weights: [multiplier], constant: increment };
        Self(Recurrence { rule: Rule { next, modulus: Modulus { max } }, window: [seed & max] })
    }

    /// The multiplier a, reduced modulo m.
    pub fn multiplier(&self) -> u64 {
        self.0.rule.next.weights[0]
    }

    /// The increment c, reduced modulo m.
    pub fn increment(&self) -> u64 {
        self.0.rule.next.constant
    }

    /// The modulus m.
    pub fn modulus(&self) -> u128 {
        self.0.rule.modulus.get()
    }

    /// The state x.
    pub fn state(&self) -> u64 {
        self.0.window[0]
    }

    /// Takes one step and returns the new state.
    #[inline]
    pub fn next_state(&mut self) -> u64 {
        self.0.next_state()
    }

    /// Takes one step and returns x/m, in [0, 1).
    #[inline]
    pub fn next_f64(&mut self) -> f64 {
        self.0.next_f64()
    }

    /// Skips `steps` steps in O(log `steps`) time.
    pub fn advance(&mut self, steps: u128) {
        self.0.advance(steps);
    }
}

rng_from_source!(Lcg, 0);
