//! Bits to uniform floats. Each value takes one word, and grows with that word.

use crate::{Rng, bulk};

/// Half the gap between 1 and the next float: 2⁻⁵³.
const HALF_EPSILON: f64 = f64::EPSILON / 2.0;

/// The top 53 bits of `word` as a multiple of 2⁻⁵³ in [0, 1).
#[inline(always)]
pub fn to_uniform(word: u64) -> f64 {
    // CPUs before AVX-512 cannot convert 64-bit integers in vectors. So the 52 bits below the top
    // one become a float in [½, 1), and the top bit says whether the ½ stays.
    let upper_half = f64::from_bits(0.5f64.to_bits() | (word >> 11 & ((1 << 52) - 1)));
    upper_half - f64::from_bits(0.5f64.to_bits() & (word >> 63).wrapping_sub(1))
}

/// The top 52 bits of `word` as an odd multiple of 2⁻⁵³ in (0, 1).
///
/// The grid is symmetric: `1.0 - u` is exact, and equals `to_uniform_open(!word)`.
#[inline(always)]
pub fn to_uniform_open(word: u64) -> f64 {
    f64::from_bits(1f64.to_bits() | word >> 12) - (1.0 - HALF_EPSILON)
}

/// Draws a uniform value in [0, 1), as [`to_uniform`] of one word.
#[inline]
pub fn uniform<R: Rng + ?Sized>(rng: &mut R) -> f64 {
    let [word] = bulk::words(rng);
    to_uniform(word)
}

/// Draws a uniform value in (0, 1), as [`to_uniform_open`] of one word.
#[inline]
pub fn uniform_open<R: Rng + ?Sized>(rng: &mut R) -> f64 {
    let [word] = bulk::words(rng);
    to_uniform_open(word)
}

/// Fills `out` with the values that repeated [`uniform`] gives, on vector instructions.
pub fn fill_uniform<R: Rng + ?Sized>(rng: &mut R, out: &mut [f64]) {
    bulk::fill_short_formula(rng, out, to_uniform);
}

/// Fills `out` with the values that repeated [`uniform_open`] gives, on vector instructions.
pub fn fill_uniform_open<R: Rng + ?Sized>(rng: &mut R, out: &mut [f64]) {
    bulk::fill_short_formula(rng, out, to_uniform_open);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{Level, with_level};
    use crate::{DefaultRng, SeedableRng};

    fn words() -> impl Iterator<Item = u64> {
        let mut rng = DefaultRng::seed_from_u64(1);
        [0, 1 << 11, (1 << 63) - 1, 1 << 63, u64::MAX]
            .into_iter()
            .chain((0..10_000).map(move |i| rng.next_u64() >> (i % 64)))
    }

    #[test]
    fn the_floats_are_the_top_bits_scaled() {
        let two_53 = (1u64 << 53) as f64;
        for word in words() {
            assert_eq!(to_uniform(word).to_bits(), ((word >> 11) as f64 / two_53).to_bits());
            assert_eq!(to_uniform_open(word), (word >> 11 | 1) as f64 / two_53);
            assert_eq!(to_uniform_open(!word), 1.0 - to_uniform_open(word));
        }
    }

    /// Behind `dyn`, the default generator is not recognised and takes the general path.
    #[test]
    fn bulk_equals_single_draws_on_both_paths() {
        let fresh = || DefaultRng::seed_from_u64(2);
        for level in Level::available() {
            let (mut single, mut fused, mut general) = (fresh(), fresh(), fresh());
            for len in [0, 1, 7, 8, 9, 63, 64, 65, 3, 256, 257, 1000] {
                let (mut a, mut b) = ([0.0; 1000], [0.0; 1000]);
                with_level(level, || {
                    fill_uniform(&mut fused, &mut a[..len]);
                    fill_uniform(&mut general as &mut dyn Rng, &mut b[..len]);
                });
                assert_eq!(a, b);
                assert!(a[..len].iter().all(|&u| u == uniform(&mut single)));
                with_level(level, || {
                    fill_uniform_open(&mut fused, &mut a[..len]);
                    fill_uniform_open(&mut general as &mut dyn Rng, &mut b[..len]);
                });
                assert_eq!(a, b);
                assert!(a[..len].iter().all(|&u| u == uniform_open(&mut single)));
            }
            assert!(single == fused && single == general);
        }
    }
}
