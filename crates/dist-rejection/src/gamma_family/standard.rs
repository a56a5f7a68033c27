//! The gamma law of scale 1, from two words. Every law of the family draws through it.
//!
//! A value comes in two parts, as `factor`·exp(`exponent`). Below shape 1 the value itself can lie
//! far under the least float, while the ratios that other laws take of it do not.

use crate::coin;
use crate::stages::{normal, normals, update, with_scratch};
use dist_core::retry::{PrivateStream, each_flagged};
use prng::bulk::{CHUNK_LEN, Chunk};
use prng::simd::vectorize_into;
use prng::to_uniform_open;
use special_fns::{exp_unchecked, ln_unchecked, sqrt};

/// No factor is smaller, so ratios of factors are finite. The cube stays above it by itself, since
/// its test refuses what has a chance under 2⁻⁶⁵.
const MIN_FACTOR: f64 = 1e-40;

/// The method of Marsaglia and Tsang (2000) for a shape of at least 1.
///
/// For a normal z and t = c·z, the candidate d·(1 + t)³ stands with probability exp(−H), where
/// H = 3d·∫₀ᵗ s³/(1 + s) ds = ¾·d·t⁴·E\[1/(1 + t·S)\] and S has the density 4s³ on [0, 1].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cube {
    pub(super) d: f64,
    pub(super) c: f64,
}

impl Cube {
    /// The method for `shape`, or for `shape` + 1 if `shape` is below 1.
    #[inline(always)]
    pub(super) fn new(shape: f64) -> Self {
        let d = shape + if shape < 1.0 { 2.0 / 3.0 } else { -1.0 / 3.0 };
        Self { d, c: (1.0 / 3.0) / sqrt(d) }
    }

    /// The candidate for `z`, and whether a uniform of at least `coin` is sure to accept it.
    ///
    /// 1/(1 + t·s) lies under its chord, so the mean in H is at most (1 + t/5)/(1 + t). Unlike the
    /// paper's squeeze, this one is tight at every shape.
    #[inline(always)]
    pub(super) fn attempt(self, z: f64, coin: f64) -> (f64, bool) {
        let t = self.c * z;
        let (root, square) = (1.0 + t, t * t);
        let bound = (0.75 * self.d) * (square * square) * (1.0 + 0.2 * t);
        ((self.d * root) * (root * root), (coin * root > bound) & (root > 0.0))
    }

    /// The value for a normal and a word whose [`attempt`](Self::attempt) was not sure.
    #[cold]
    pub(super) fn retry(self, mut z: f64, word: u64) -> f64 {
        let mut stream = PrivateStream::new([z.to_bits() ^ word]);
        let mut coin = coin::fine(word, &mut stream);
        let [mut first, mut second] = stream.words();
        while !self.accepts(z, coin) {
            (z, coin) = (normal(first), to_uniform_open(second));
            if let (value, true) = self.attempt(z, coin) {
                return value;
            }
            [first, second] = stream.words();
        }
        self.attempt(z, coin).0
    }

    /// Whether −ln(1 − `coin`) > H.
    #[inline(always)]
    fn accepts(self, z: f64, coin: f64) -> bool {
        let t = self.c * z;
        let leading = (0.75 * self.d) * ((t * t) * (t * t));
        // By Jensen's inequality the mean in H is at least 1/(1 + 4t/5); and −ln(1 − w) is at most
        // w·(1 − w/2)/(1 − w).
        let refused = coin * (1.0 - 0.5 * coin) * (1.0 + 0.8 * t) < leading * (1.0 - coin);
        !(refused | (t <= -1.0)) && -libm::log1p(-coin) > leading * mean_reciprocal(t)
    }

    /// The value for a normal and a word.
    #[inline(always)]
    pub(super) fn value(self, z: f64, word: u64) -> f64 {
        let (value, sure) = self.attempt(z, coin::coarse(word));
        if sure { value } else { self.retry(z, word) }
    }
}

/// E\[1/(1 + t·S)\] for t > −1. Its closed form cancels near 0, which is where large shapes live.
fn mean_reciprocal(t: f64) -> f64 {
    if t.abs() < 0.125 {
        // The terms left out add less than 8⁻¹⁷/5.
        (4..21).rev().fold(0.0, |sum, j| 4.0 / f64::from(j) - t * sum)
    } else {
        4.0 * (t * (1.0 - t * (0.5 - t / 3.0)) - libm::log1p(t)) / ((t * t) * (t * t))
    }
}

/// Replaces the normals in `values` by the values of the cubes `cube(index)`, with the words at
/// position `P`.
#[inline(always)]
pub(super) fn cubes<const W: usize, const P: usize>(
    chunk: Chunk<'_, W>,
    values: &mut [f64],
    cube: impl Fn(usize) -> Cube,
) {
    vectorize_into(
        chunk.as_bytes(),
        values,
        #[inline(always)]
        move |bytes, values| {
            let mut unsure = [0u8; CHUNK_LEN];
            let word = |index: usize| u64::from_le_bytes(bytes[index][P]);
            for index in 0..values.len().min(bytes.len()).min(CHUNK_LEN) {
                let z = values[index];
                let (value, sure) = cube(index).attempt(z, coin::coarse(word(index)));
                values[index] = if sure { value } else { z };
                unsure[index] = u8::from(!sure);
            }
            each_flagged(&unsure, values.len(), |index| {
                values[index] = cube(index).retry(values[index], word(index));
            });
        },
    );
}

/// ln U for the uniform U of a word. Its bits are apart from those of the word's coin.
#[inline(always)]
pub(super) fn ln_uniform(word: u64) -> f64 {
    ln_unchecked(to_uniform_open(word))
}

/// Sets each element of `out` to `multiple` times the [`ln_uniform`] of its word at position `P`.
#[inline(never)]
pub(super) fn ln_uniforms<const W: usize, const P: usize>(
    chunk: Chunk<'_, W>,
    out: &mut [f64],
    multiple: f64,
) {
    vectorize_into(
        chunk.as_bytes(),
        out,
        #[inline(always)]
        move |bytes, out| {
            for (slot, words) in out.iter_mut().zip(bytes) {
                *slot = multiple * ln_uniform(u64::from_le_bytes(words[P]));
            }
        },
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
        if self.shape == 1.0 {
            return -ln_uniform(second);
        }
        let z = normal(first);
        if self.shape == 0.5 { half_square(z) } else { self.cube.value(z, second) }
    }

    /// The exponent of the value of two words.
    #[inline(always)]
    pub(crate) fn exponent(&self, [_, second]: [u64; 2]) -> f64 {
        if self.has_exponent() { self.power * ln_uniform(second) } else { 0.0 }
    }

    /// Sets each element of `out` to the [`factor`](Self::factor) of its words at `P` − 1 and `P`.
    #[inline(never)]
    pub(crate) fn factors<const W: usize, const P: usize>(
        &self,
        chunk: Chunk<'_, W>,
        out: &mut [f64],
    ) {
        if self.shape == 1.0 {
            return ln_uniforms::<W, P>(chunk, out, -1.0);
        }
        normals(chunk, P - 1, out);
        if self.shape == 0.5 {
            half_squares(out);
        } else {
            let cube = self.cube;
            cubes::<W, P>(
                chunk,
                out,
                #[inline(always)]
                move |_| cube,
            );
        }
    }

    /// Likewise for the [`exponent`](Self::exponent). `out` must hold zeros.
    #[inline(always)]
    pub(crate) fn exponents<const W: usize, const P: usize>(
        &self,
        chunk: Chunk<'_, W>,
        out: &mut [f64],
    ) {
        if self.has_exponent() {
            ln_uniforms::<W, P>(chunk, out, self.power);
        }
    }

    /// `scale` times the value of two words.
    #[inline(always)]
    pub(crate) fn scaled(&self, words: [u64; 2], scale: f64) -> f64 {
        let factor = scale * self.factor(words);
        if self.has_exponent() { join(factor, self.exponent(words)) } else { factor }
    }

    /// Sets each element of `out` to the [`scaled`](Self::scaled) value of its first two words.
    #[inline(always)]
    pub(crate) fn all_scaled<const W: usize>(
        &self,
        chunk: Chunk<'_, W>,
        out: &mut [f64],
        scale: f64,
    ) {
        self.factors::<W, 1>(chunk, out);
        if self.has_exponent() {
            with_scratch(out.len(), |[exponents]| {
                self.exponents::<W, 1>(chunk, exponents);
                join_all(out, exponents, scale);
            });
        } else if scale != 1.0 {
            scale_all(out, scale);
        }
    }
}

#[inline(always)]
fn half_square(z: f64) -> f64 {
    0.5 * z * z + MIN_FACTOR
}

fn half_squares(values: &mut [f64]) {
    update(
        values,
        [],
        #[inline(always)]
        |z, []| half_square(z),
    );
}

/// `factor`·exp(`exponent`) for an exponent up to 1,416. The power comes in two halves, because it
/// may be out of range where the product is not.
#[inline(always)]
pub(super) fn join(factor: f64, exponent: f64) -> f64 {
    let half = if exponent < -1416.0 { 0.0 } else { exp_unchecked(0.5 * exponent) };
    factor * half * half
}

fn join_all(factors: &mut [f64], exponents: &[f64], scale: f64) {
    update(
        factors,
        [exponents],
        #[inline(always)]
        move |factor, [exponent]| join(scale * factor, exponent),
    );
}

fn scale_all(values: &mut [f64], scale: f64) {
    update(
        values,
        [],
        #[inline(always)]
        move |value, []| scale * value,
    );
}
