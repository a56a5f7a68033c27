//! The linear recurrence of any order.

use crate::Error;
use crate::modular::{Modulus, Rule, Term};
use crate::source::{Source, rng_from_source};

/// The recurrence of order `K`: xₙ = (a₁xₙ₋₁ + … + aₖxₙ₋ₖ + c) mod m, also known as a multiple
/// recursive generator. **For teaching only**: [`Mrg32k3a`](crate::Mrg32k3a) is its production form.
///
/// ```
/// use prng::textbook::Recurrence;
///
/// // The last digits of the Fibonacci numbers.
/// let mut fibonacci = Recurrence::new([1, 1], 0, 10, [0, 1])?;
/// assert_eq!([(); 7].map(|()| fibonacci.next_state()), [1, 2, 3, 5, 8, 3, 1]);
/// # Ok::<(), prng::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recurrence<const K: usize> {
    pub(crate) rule: Rule<K>,
    /// The last `K` terms, the oldest first.
    pub(crate) window: [u64; K],
}

impl<const K: usize> Recurrence<K> {
    /// The generator with `multipliers` a₁, …, aₖ and first terms `seed` = x₀, …, xₖ₋₁. So a₁
    /// multiplies the last element of the seed. All numbers are taken modulo `modulus`.
    ///
    /// # Errors
    /// If `K` is 0, the modulus is not between 2 and 2⁶⁴, every multiplier is 0, or the increment
    /// and the whole seed are 0.
    pub fn new(
        multipliers: [u64; K],
        increment: u64,
        modulus: u128,
        seed: [u64; K],
    ) -> Result<Self, Error> {
        let names = ["Recurrence", "the largest multiplier", "the largest element of seed"];
        Self::named(names, multipliers, increment, modulus, seed)
    }

    /// [`new`](Self::new), with the names that its errors give to the object and two arguments.
    pub(super) fn named(
        [object, multiplier_name, seed_name]: [&'static str; 3],
        multipliers: [u64; K],
        increment: u64,
        modulus: u128,
        seed: [u64; K],
    ) -> Result<Self, Error> {
        if K == 0 {
            return Err(Error::parameter(object, "the order", 0u8, "at least 1"));
        }
        let modulus = Modulus::new(object, modulus)?;
        let reduce = |x: u64| modulus.reduce(x.into());
        let refuse = |name, values: [u64; K], rule| {
            Err(Error::parameter(object, name, values.into_iter().fold(0, u64::max), rule))
        };
        let mut next = Term { weights: multipliers.map(reduce), constant: reduce(increment) };
        next.weights.reverse();
        let window = seed.map(reduce);
        if next.weights == [0; K] {
            return refuse(multiplier_name, multipliers, "nonzero modulo the modulus");
        }
        if next.constant == 0 && window == [0; K] {
            return refuse(seed_name, seed, "nonzero modulo the modulus, as the increment is 0");
        }
        Ok(Self { rule: Rule { next, modulus }, window })
    }

    /// The last `K` terms, the oldest first.
    pub fn state(&self) -> [u64; K] {
        self.window
    }

    /// Takes one step and returns the new term.
    #[inline]
    pub fn next_state(&mut self) -> u64 {
        let term = self.rule.evaluate(&self.rule.next, &self.window);
        self.window.copy_within(1.., 0);
        self.window[K - 1] = term;
        term
    }

    /// Takes one step and returns the new term over the modulus, in [0, 1).
    #[inline]
    pub fn next_f64(&mut self) -> f64 {
        super::to_fraction(self.next_state(), self.rule.modulus)
    }

    /// Skips `steps` steps in O(K² log `steps`) time.
    pub fn advance(&mut self, steps: u128) {
        self.window = self.rule.advance(&self.window, self.rule.step(), steps);
    }
}

impl<const K: usize> Source<8> for Recurrence<K> {
    #[inline]
    fn output(&mut self) -> [u8; 8] {
        super::to_word(self.next_state(), self.rule.modulus)
    }
}

rng_from_source!(const K; Recurrence<K>);
