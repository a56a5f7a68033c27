//! Arithmetic modulo any number up to 2⁶⁴, and jumps along a linear recurrence.

use crate::Error;

/// A modulus from 2 to 2⁶⁴, held as the largest residue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modulus {
    pub(crate) max: u64,
}

impl Modulus {
    pub(crate) fn new(object: &'static str, modulus: u128) -> Result<Self, Error> {
        match u64::try_from(modulus.wrapping_sub(1)) {
            Ok(max @ 1..) => Ok(Self { max }),
            _ => Err(Error::parameter(object, "modulus", modulus, "between 2 and 2^64")),
        }
    }

    pub(crate) const fn get(self) -> u128 {
        self.max as u128 + 1
    }

    #[inline]
    pub(crate) const fn reduce(self, x: u128) -> u64 {
        if self.max & self.max.wrapping_add(1) == 0 {
            x as u64 & self.max
        } else if x >> 64 == 0 {
            x as u64 % (self.max + 1)
        } else {
            (x % self.get()) as u64
        }
    }

    /// a·b + c, which cannot overflow 128 bits.
    #[inline]
    pub(crate) const fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        self.reduce(a as u128 * b as u128 + c as u128)
    }
}

/// A term of a sequence as an affine function of `K` consecutive terms, the oldest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term<const K: usize> {
    pub(crate) weights: [u64; K],
    pub(crate) constant: u64,
}

/// A linear recurrence: the term that follows `K` given ones.
///
/// The functions are `const` so that fixed jumps are worked out by the compiler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rule<const K: usize> {
    pub(crate) next: Term<K>,
    pub(crate) modulus: Modulus,
}

impl<const K: usize> Rule<K> {
    /// The value of `term` on `window`.
    #[inline]
    pub(crate) fn evaluate(&self, term: &Term<K>, window: &[u64; K]) -> u64 {
        (term.weights.iter().zip(window))
            .fold(term.constant, |sum, (&weight, &x)| self.modulus.mul_add(weight, x, sum))
    }

    /// The jump of no steps: the oldest term itself.
    const fn stay() -> Term<K> {
        let mut weights = [0; K];
        weights[0] = 1;
        Term { weights, constant: 0 }
    }

    /// The jump of one step.
    pub(crate) const fn step(&self) -> Term<K> {
        self.successor(&Self::stay())
    }

    /// `sum` + `factor`·`term`.
    const fn add_multiple(&self, mut sum: Term<K>, factor: u64, term: &Term<K>) -> Term<K> {
        let mut i = 0;
        while i < K {
            sum.weights[i] = self.modulus.mul_add(factor, term.weights[i], sum.weights[i]);
            i += 1;
        }
        sum.constant = self.modulus.mul_add(factor, term.constant, sum.constant);
        sum
    }

    /// The term after `term`: each weight moves to the next element of the window, and the one
    /// that falls off its end is spread by the rule.
    const fn successor(&self, term: &Term<K>) -> Term<K> {
        let mut moved = Term { weights: [0; K], constant: term.constant };
        let mut i = 1;
        while i < K {
            moved.weights[i] = term.weights[i - 1];
            i += 1;
        }
        self.add_multiple(moved, term.weights[K - 1], &self.next)
    }

    /// One jump after another, in O(K²) operations.
    const fn compose(&self, first: &Term<K>, mut second: Term<K>) -> Term<K> {
        let mut sum = Term { weights: [0; K], constant: first.constant };
        let mut i = 0;
        while i < K {
            sum = self.add_multiple(sum, first.weights[i], &second);
            second = self.successor(&second);
            i += 1;
        }
        sum
    }

    /// `jump` made `count` times, by repeated squaring.
    pub(crate) const fn repeat(&self, mut jump: Term<K>, mut count: u128) -> Term<K> {
        let mut total = Self::stay();
        while count > 0 {
            if count & 1 == 1 {
                total = self.compose(&total, jump);
            }
            jump = self.compose(&jump, jump);
            count >>= 1;
        }
        total
    }

    /// The window after `jump` is made `count` times.
    pub(crate) fn advance(&self, window: &[u64; K], jump: Term<K>, count: u128) -> [u64; K] {
        let mut term = self.repeat(jump, count);
        core::array::from_fn(|_| {
            let value = self.evaluate(&term, window);
            term = self.successor(&term);
            value
        })
    }
}

/// The greatest common divisor of a residue and its modulus.
pub(crate) fn gcd(residue: u64, modulus: u128) -> u128 {
    let (mut a, mut b) = (modulus, u128::from(residue));
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
