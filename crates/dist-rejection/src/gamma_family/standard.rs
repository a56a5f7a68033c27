//! The gamma law of scale 1, from two words. Every law of the family draws through it.
//!
//! A value comes in two parts, as `factor`·exp(`exponent`). Below shape 1 the value itself can lie
//! far under the least float, while the ratios that other laws take of it do not.

use super::cube::{Cube, fill_cubes};
use crate::stages::{column, normal, normals, update, update_by_words, with_scratch};
use prng::bulk::Chunk;
use prng::to_uniform_open;
use special_fns::{exp_unchecked, ln_unchecked};

/// No factor is smaller, so ratios of factors are finite. The cube stays above it by itself, since
/// its test refuses what has a chance under 1e-20.
const MIN_FACTOR: f64 = 1e-40;

/// ln U for the uniform U of a word. Its bits are apart from those of the word's coin.
#[inline(always)]
pub(super) fn ln_uniform(word: u64) -> f64 {
    ln_unchecked(to_uniform_open(word))
}

/// Sets each element of `out` to `multiple` times the [`ln_uniform`] of its word.
#[inline(never)]
fn ln_uniforms(words: &[u64], out: &mut [f64], multiple: f64) {
    update_by_words(
        out,
        words,
        #[inline(always)]
        move |_, word| multiple * ln_uniform(word),
    );
}

/// The sampler for one shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StandardGamma {
    shape: f64,
    cube: Cube,
    /// A gamma value of shape a + 1 times U^(1/a) has shape a. This is 1/a, or 0 if not needed.
    power: f64,
}

impl StandardGamma {
    /// The sampler for a shape that its caller has checked.
    #[inline(always)]
    pub(crate) fn new(shape: f64) -> Self {
        let power = if shape < 1.0 && shape != 0.5 { 1.0 / shape } else { 0.0 };
        Self { shape, cube: Cube::new(shape), power }
    }

    #[inline(always)]
    pub(crate) fn shape(&self) -> f64 {
        self.shape
    }

    /// Whether the exponents can differ from 0.
    #[inline(always)]
    pub(crate) fn has_exponent(&self) -> bool {
        self.power != 0.0
    }

    /// The factor of the value of two words.
    #[inline(always)]
    pub(crate) fn factor(&self, [first, second]: [u64; 2]) -> f64 {
        let z = normal(first);
        match self.shape {
            0.5 => half_squares([z]),
            1.0 => half_squares([z, normal(second)]),
            _ => self.cube.value(z, second),
        }
    }

    /// The exponent of the value of two words.
    #[inline(always)]
    pub(crate) fn exponent(&self, [_, second]: [u64; 2]) -> f64 {
        if self.has_exponent() { self.power * ln_uniform(second) } else { 0.0 }
    }

    /// The method of the factor, unless that is made of squares.
    #[inline(always)]
    pub(super) fn cube(&self) -> Option<Cube> {
        (self.shape != 0.5 && self.shape != 1.0).then_some(self.cube)
    }

    /// Sets `out` to `scale` times the [`factor`](Self::factor) of each value's pair of words number
    /// `PAIR`.
    #[inline(never)]
    pub(crate) fn factors<const W: usize, const PAIR: usize>(
        &self,
        chunk: Chunk<'_, W>,
        out: &mut [f64],
        scale: f64,
    ) {
        match self.shape {
            0.5 => {
                normals(chunk, 2 * PAIR, out);
                update(
                    out,
                    [],
                    #[inline(always)]
                    move |z, []| scale * half_squares([z]),
                );
            }
            1.0 => with_scratch(out.len(), |[others]| {
                normals(chunk, 2 * PAIR, out);
                normals(chunk, 2 * PAIR + 1, others);
                update(
                    out,
                    [others],
                    #[inline(always)]
                    move |z, [other]| scale * half_squares([z, other]),
                );
            }),
            _ => {
                let cube = self.cube;
                fill_cubes::<W, PAIR>(
                    chunk,
                    out,
                    scale,
                    #[inline(always)]
                    move |_| cube,
                );
            }
        }
    }

    /// Sets `out`, which must hold zeros, to the [`exponent`](Self::exponent) of each value's word at
    /// position `P`.
    #[inline(always)]
    pub(crate) fn exponents<const W: usize, const P: usize>(
        &self,
        chunk: Chunk<'_, W>,
        out: &mut [f64],
    ) {
        if self.has_exponent() {
            with_scratch(out.len(), |[words]| {
                column::<W, P>(chunk, words);
                ln_uniforms(words, out, self.power);
            });
        }
    }

    /// `scale` times the value of two words.
    #[inline(always)]
    pub(crate) fn scaled(&self, words @ [first, second]: [u64; 2], scale: f64) -> f64 {
        if !self.has_exponent() {
            return scale * self.factor(words);
        }
        // Begun before the cube's branches, this long chain runs on while one is mispredicted.
        let half = half_power(self.exponent(words));
        scale * self.cube.value(normal(first), second) * half * half
    }

    /// Sets each element of `out` to the [`scaled`](Self::scaled) value of its first two words.
    #[inline(always)]
    pub(crate) fn all_scaled<const W: usize>(
        &self,
        chunk: Chunk<'_, W>,
        out: &mut [f64],
        scale: f64,
    ) {
        self.factors::<W, 0>(chunk, out, scale);
        if self.has_exponent() {
            with_scratch(out.len(), |[exponents]| {
                self.exponents::<W, 1>(chunk, exponents);
                join_all(out, exponents);
            });
        }
    }
}

/// Half the sum of the squares of `N` normal values, which has the shape `N`/2.
#[inline(always)]
fn half_squares<const N: usize>(normals: [f64; N]) -> f64 {
    let mut sum = MIN_FACTOR;
    for z in normals {
        sum += 0.5 * z * z;
    }
    sum
}

/// `factor`·exp(`exponent`) for an exponent up to 1,416. The power comes in two halves, because it
/// may be out of range where the product is not.
#[inline(always)]
pub(super) fn join(factor: f64, exponent: f64) -> f64 {
    let half = half_power(exponent);
    factor * half * half
}

#[inline(always)]
fn half_power(exponent: f64) -> f64 {
    if exponent < -1416.0 { 0.0 } else { exp_unchecked(0.5 * exponent) }
}

fn join_all(factors: &mut [f64], exponents: &[f64]) {
    update(
        factors,
        [exponents],
        #[inline(always)]
        move |factor, [exponent]| join(factor, exponent),
    );
}
