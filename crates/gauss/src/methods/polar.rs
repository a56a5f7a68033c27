use super::normal_method;
use super::textbook::{self, textbook_sampler};
use crate::Normal;
use dist_core::Rng;
use prng::to_uniform_open;
use special_fns::{ln_unchecked, sqrt};

/// The normal law by Marsaglia's polar method: if (V₁, V₂) is uniform on the unit disc and
/// S = V₁² + V₂², then (V₁, V₂)·√(−2 ln S/S) are two independent standard values.
///
/// The point is drawn by rejection from the square, on the caller's generator: each try takes two
/// words, and π/4 of the tries succeed. A sampler keeps no spare value, so `sample` and `fill` give
/// the first of each pair; [`fill_pairs`](Self::fill_pairs) gives both for the same work.
///
/// ```
/// use gauss::Polar;
/// use gauss::prng::{DefaultRng, SeedableRng};
///
/// let [x, y] = Polar::standard().sample_pair(&mut DefaultRng::seed_from_u64(1));
/// assert!(x != y && x.abs() < 6.0 && y.abs() < 6.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Polar {
    law: Normal,
}

normal_method!(Polar);
textbook_sampler!(Polar);

impl Polar {
    /// Draws two independent values.
    #[inline]
    pub fn sample_pair<R: Rng + ?Sized>(&self, rng: &mut R) -> [f64; 2] {
        textbook::sample(rng, |words| self.attempt_pair(words))
    }

    /// Fills `out` with the pairs that repeated [`sample_pair`](Self::sample_pair) gives, on vector
    /// instructions.
    pub fn fill_pairs<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [[f64; 2]]) {
        let law = *self;
        textbook::fill(
            rng,
            out,
            #[inline(always)]
            move |words| law.attempt_pair(words),
        );
    }

    #[inline(always)]
    fn attempt_pair(&self, [first, second]: [u64; 2]) -> ([f64; 2], bool) {
        // Neither coordinate is ever 0, so s is at least 2⁻¹⁰³.
        let (x, y) = (2.0 * to_uniform_open(first) - 1.0, 2.0 * to_uniform_open(second) - 1.0);
        let s = x * x + y * y;
        // Outside the disc the root is not used, and `abs` spares it a negative argument.
        let factor = sqrt((2.0 * ln_unchecked(s) / s).abs());
        ([self.law.scale(x * factor), self.law.scale(y * factor)], s < 1.0)
    }

    #[inline(always)]
    fn attempt(&self, words: [u64; 2]) -> (f64, bool) {
        let ([first, _], accepted) = self.attempt_pair(words);
        (first, accepted)
    }
}
