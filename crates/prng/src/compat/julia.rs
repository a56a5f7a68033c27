//! Julia's default generator up to version 1.6.

use crate::Dsfmt19937;
use crate::source::rng_from_source;

/// The `MersenneTwister` of Julia up to 1.6, which was its default generator. **Only
/// [`next_f64`](Self::next_f64) gives the values of `rand()`**; [`uniform`](crate::uniform) and
/// Ulam's samplers give others.
///
/// It follows repeated calls of `rand()`. Julia fills long arrays and draws integers in other ways.
///
/// ```
/// assert_eq!(prng::compat::Julia16::new(42).next_f64(), 0.5331830160438613);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Julia16(pub(crate) Dsfmt19937);

impl Julia16 {
    /// The generator after `Random.seed!(seed)`, or `MersenneTwister(seed)`.
    pub fn new(seed: u128) -> Self {
        Self(super::with_digits(seed, Dsfmt19937::from_key))
    }

    /// The next value of `rand()`: in [0, 1), with 52 random bits.
    #[inline]
    pub fn next_f64(&mut self) -> f64 {
        self.0.next_f64()
    }
}

rng_from_source!(Julia16, 0);
