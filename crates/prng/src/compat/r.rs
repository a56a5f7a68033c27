//! R's default generator.

use crate::mersenne::Twister;
use crate::source::rng_from_source;
use crate::{Mt19937, Rng};

/// What R returns in place of 0: half of its constant for 1/(2³² − 1).
const LEAST: f64 = 0.5 * 2.328_306_437_080_797e-10;

/// R's default generator, `"Mersenne-Twister"`.
///
/// ```
/// assert_eq!(prng::compat::R::new(1).next_f64(), 0.26550866314209998);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct R(pub(crate) Mt19937);

impl R {
    /// The generator after `set.seed(seed)`.
    pub fn new(seed: i32) -> Self {
        let mut state = seed.cast_unsigned();
        let mut next = || {
            state = state.wrapping_mul(69_069).wrapping_add(1);
            state
        };
        // R discards 50 terms, and overwrites the next with the position.
        for _ in 0..51 {
            next();
        }
        Self(Mt19937(Twister::from_words(core::array::from_fn(|_| next()))))
    }

    /// The next value of `runif`: in (0, 1), with 32 random bits.
    #[inline]
    pub fn next_f64(&mut self) -> f64 {
        (f64::from(self.0.next_u32()) / 4_294_967_296.0).max(LEAST)
    }
}

rng_from_source!(R, 0);
