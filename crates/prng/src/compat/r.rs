//! R's default generator.

use crate::mersenne::Twister;
use crate::source::rng_from_source;
use crate::{Mt19937, Rng};

/// What R returns in place of 0: half of its constant for 1/(2³² − 1).
const LEAST: f64 = 0.5 * 2.328_306_437_080_797e-10;

/// R's default generator, `"Mersenne-Twister"`. **Only [`next_f64`](Self::next_f64) gives the values
/// of `runif`.**
///
/// R makes a value from 32 bits, and Ulam from 64. So [`uniform`](crate::uniform) of this generator
/// takes two outputs at a time, and comes within 2⁻³² of R's second, fourth and sixth values. No
/// sampler of Ulam's repeats one of R's.
///
/// ```
/// use prng::compat::R;
///
/// let mut rng = R::new(1); // set.seed(1); runif(2)
/// assert_eq!([rng.next_f64(), rng.next_f64()], [0.26550866314209998, 0.37212389963679016]);
/// assert!((prng::uniform(&mut R::new(1)) - 0.37212389963679016).abs() < 3e-10);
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
