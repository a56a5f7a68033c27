//! The method of Marsaglia and Tsang (2000) for a gamma law with a shape of at least 1.

use crate::stages::normal;
use crate::{Ziggurat, coin};
use dist_core::retry::{PrivateStream, mend};
use dist_core::ziggurat;
use prng::bulk::CHUNK_LEN;
use prng::simd::vectorize_into;
use prng::to_uniform_open;
use special_fns::{ln_1p, ln_unchecked, sqrt};

/// Below this d, the closed form of H is right to 1e-12. From there on, |t| < 0.14.
const LARGE: f64 = 1000.0;

/// For a normal z and t = c·z, the candidate d·(1 + t)³ stands if a uniform coin is above
/// 1 − exp(−H), where H = 3d·∫₀ᵗ s³/(1 + s) ds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cube {
    d: f64,
    c: f64,
}

impl Cube {
    /// The method for `shape`, or for `shape` + 1 if `shape` is below 1.
    #[inline(always)]
    pub(super) fn new(shape: f64) -> Self {
        let d = shape + if shape < 1.0 { 2.0 / 3.0 } else { -1.0 / 3.0 };
        Self { d, c: (1.0 / 3.0) / sqrt(d) }
    }

    /// The value for a normal and a word.
    #[inline(always)]
    pub(super) fn value(self, z: f64, word: u64) -> f64 {
        let (value, sure) = self.attempt(z, coin::coarse(word));
        if sure { value } else { self.retry(z, word) }
    }

    /// The candidate for `z`, and whether any coin from `coin` up is sure to accept it.
    ///
    /// 1/(1 + s) lies under its chord, so H ≤ ¾·d·t⁴·(1 + t/5)/(1 + t). Unlike the paper's squeeze,
    /// this one is tight at every shape.
    #[inline(always)]
    fn attempt(self, z: f64, coin: f64) -> (f64, bool) {
        let t = self.c * z;
        let (root, square) = (1.0 + t, t * t);
        let bound = (square * square) * (0.75 * self.d + (0.15 * self.d) * t);
        ((self.d * root) * (root * root), (coin * root > bound) & (root > 0.0))
    }

    /// The full test, for d below [`LARGE`].
    #[inline(always)]
    fn accepts_by_logarithm(self, z: f64, coin: f64) -> bool {
        let t = self.c * z;
        let h = 3.0 * self.d * (t * (1.0 - t * (0.5 - t * (1.0 / 3.0))) - ln_unchecked(1.0 + t));
        // A coin can round to 1.
        (t > -1.0) & (-ln_unchecked((1.0 - coin) + 1e-20) > h)
    }

    /// The full test from [`LARGE`] on, where the closed form would cancel.
    fn accepts_by_series(self, z: f64, coin: f64) -> bool {
        let t = self.c * z;
        let series = (4..23).rev().fold(0.0, |sum, j| 1.0 / f64::from(j) - t * sum);
        -ln_1p(-coin) > 3.0 * self.d * ((t * t) * (t * t)) * series
    }

    /// The private stream of a normal and a word, and their whole coin.
    #[inline(always)]
    fn resume(z: f64, word: u64) -> (PrivateStream, f64) {
        let mut stream = PrivateStream::new([z.to_bits() ^ word]);
        let coin = coin::fine(word, &mut stream);
        (stream, coin)
    }

    /// The value for a normal and a word whose [`attempt`](Self::attempt) was not sure.
    #[cold]
    fn retry(self, mut z: f64, word: u64) -> f64 {
        let (mut stream, mut coin) = Self::resume(z, word);
        while !(if self.d < LARGE {
            self.accepts_by_logarithm(z, coin)
        } else {
            self.accepts_by_series(z, coin)
        }) {
            let [first, second] = stream.words();
            (z, coin) = (normal(first), to_uniform_open(second));
            if self.attempt(z, coin).1 {
                break;
            }
        }
        self.attempt(z, coin).0
    }

    /// The first steps of [`retry`](Self::retry) without branches, and whether they were all.
    #[inline(always)]
    fn second_round(self, z: f64, word: u64) -> (f64, bool) {
        let (mut stream, coin) = Self::resume(z, word);
        let accepted = self.accepts_by_logarithm(z, coin);
        let [first, second] = stream.words();
        let (next, is_normal) = ziggurat::attempt::<Ziggurat>(first);
        let (value, sure) = self.attempt(if accepted { z } else { next }, to_uniform_open(second));
        (value, (self.d < LARGE) & (accepted | (is_normal & sure)))
    }
}

/// Replaces each normal in `values` by the value of `cube(index)` for it and its word.
#[inline(always)]
pub(super) fn cubes(values: &mut [f64], words: &[u64], cube: impl Fn(usize) -> Cube) {
    vectorize_into(
        words,
        values,
        #[inline(always)]
        move |words, values| {
            let mut unsure = [0u8; CHUNK_LEN];
            for index in 0..values.len().min(words.len()).min(CHUNK_LEN) {
                let z = values[index];
                let (value, sure) = cube(index).attempt(z, coin::coarse(words[index]));
                values[index] = if sure { value } else { z };
                unsure[index] = u8::from(!sure);
            }
            let float = f64::from_bits;
            mend(
                &unsure,
                values,
                #[inline(always)]
                |i, z| [cube(i).d.to_bits(), cube(i).c.to_bits(), z.to_bits(), words[i]],
                #[inline(always)]
                |[d, c, z, word]| Cube { d: float(d), c: float(c) }.second_round(float(z), word),
                |[d, c, z, word]| Cube { d: float(d), c: float(c) }.retry(float(z), word),
            );
        },
    );
}
