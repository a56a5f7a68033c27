//! Von Neumann's middle-square method.

use crate::Error;
use crate::modular::Modulus;
use crate::source::{Source, rng_from_source};

/// Von Neumann's middle-square method: square a number of d decimal digits, and keep the middle d
/// of the 2d. **For teaching only**: it soon falls into a short cycle, often at 0.
///
/// ```
/// use prng::textbook::MiddleSquare;
///
/// let mut rng = MiddleSquare::new(4, 1234)?;
/// assert_eq!(rng.next_state(), 5227); // 1234² = 01 5227 56
/// # Ok::<(), prng::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MiddleSquare {
    pub(crate) digits: u32,
    state: u64,
}

impl MiddleSquare {
    /// The generator on numbers of `digits` decimal digits, starting from `seed`.
    ///
    /// # Errors
    /// If `digits` is not an even number from 2 to 18, or the seed has more digits than that.
    pub fn new(digits: u32, seed: u64) -> Result<Self, Error> {
        const OBJECT: &str = "MiddleSquare";
        if !(2..=18).contains(&digits) || digits % 2 == 1 {
            return Err(Error::parameter(OBJECT, "digits", digits, "even, from 2 to 18"));
        }
        let limit = 10u64.pow(digits);
        if seed >= limit {
            return Err(Error::past_limit(OBJECT, "seed", None, seed, "below 10^digits", limit));
        }
        Ok(Self { digits, state: seed })
    }

    /// The current number.
    pub fn state(&self) -> u64 {
        self.state
    }

    /// Takes one step and returns the new number.
    pub fn next_state(&mut self) -> u64 {
        let square = u128::from(self.state).pow(2);
        self.state = self.modulus().reduce(square / 10u128.pow(self.digits / 2));
        self.state
    }

    /// Takes one step and returns the new digits as a decimal fraction, in [0, 1).
    pub fn next_f64(&mut self) -> f64 {
        super::to_fraction(self.next_state(), self.modulus())
    }

    fn modulus(&self) -> Modulus {
        Modulus { max: 10u64.pow(self.digits) - 1 }
    }
}

impl Source<8> for MiddleSquare {
    fn output(&mut self) -> [u8; 8] {
        super::to_word(self.next_state(), self.modulus())
    }
}

rng_from_source!(MiddleSquare);
