//! The method of Marsaglia and Tsang (2000) for a gamma law with a shape of at least 1.

use crate::stages::normal;
use crate::ziggurat::{attempt_given, widths};
use crate::{Ziggurat, coin};
use dist_core::retry::{PrivateStream, mend};
use dist_core::ziggurat;
use prng::bulk::{CHUNK_LEN, Chunk};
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

    /// The candidate for two words, given the `width` of the first one's layer, and 1 unless it is
    /// sure.
    #[inline(always)]
    pub(super) fn first_round(self, width: f64, [first, second]: [u64; 2]) -> (f64, u8) {
        let (z, is_normal) = attempt_given(width, first);
        let (value, sure) = self.attempt(z, coin::coarse(second));
        (value, u8::from(!(is_normal & sure)))
    }

    /// The first steps of [`value`](Self::value) without branches, and whether they were all.
    #[inline(always)]
    fn second_round(self, z: f64, word: u64) -> (f64, bool) {
        let (mut stream, coin) = Self::resume(z, word);
        let accepted = self.attempt(z, coin::coarse(word)).1 | self.accepts_by_logarithm(z, coin);
        let [first, second] = stream.words();
        let (next, is_normal) = ziggurat::attempt::<Ziggurat>(first);
        let (value, sure) = self.attempt(if accepted { z } else { next }, to_uniform_open(second));
        (value, (self.d < LARGE) & (accepted | (is_normal & sure)))
    }
}

/// The pair of words number `pair` of one value.
#[inline(always)]
fn words<const W: usize>(bytes: &[[u8; 8]; W], pair: usize) -> [u64; 2] {
    [u64::from_le_bytes(bytes[2 * pair]), u64::from_le_bytes(bytes[2 * pair + 1])]
}

/// Sets each element of `out` to `scale` times the value of `cube(index)` for its pair of words
/// number `PAIR`.
#[inline(always)]
pub(super) fn fill_cubes<const W: usize, const PAIR: usize>(
    chunk: Chunk<'_, W>,
    out: &mut [f64],
    scale: f64,
    cube: impl Fn(usize) -> Cube,
) {
    widths(chunk, 2 * PAIR, out);
    vectorize_into(
        chunk.as_bytes(),
        out,
        #[inline(always)]
        move |bytes, out| {
            let mut unsure = [0; CHUNK_LEN];
            for i in 0..out.len().min(bytes.len()).min(CHUNK_LEN) {
                let (value, flag) = cube(i).first_round(out[i], words(&bytes[i], PAIR));
                (out[i], unsure[i]) = (scale * value, flag);
            }
            mend_cubes(&unsure, out, scale, |i| (cube(i), words(&bytes[i], PAIR)));
        },
    );
}

/// [`fill_cubes`] for both pairs of four words, which are then taken apart only once.
#[inline(never)]
pub(super) fn fill_two_cubes(chunk: Chunk<'_, 4>, out: [&mut [f64]; 2], cubes: [Cube; 2]) {
    let [firsts, seconds] = out;
    widths(chunk, 0, firsts);
    widths(chunk, 2, seconds);
    vectorize_into(
        chunk.as_bytes(),
        firsts,
        #[inline(always)]
        move |bytes, firsts| {
            let mut unsure = [[0; CHUNK_LEN]; 2];
            for i in 0..firsts.len().min(seconds.len()).min(bytes.len()).min(CHUNK_LEN) {
                let x = cubes[0].first_round(firsts[i], words(&bytes[i], 0));
                let y = cubes[1].first_round(seconds[i], words(&bytes[i], 1));
                ((firsts[i], unsure[0][i]), (seconds[i], unsure[1][i])) = (x, y);
            }
            for (pair, out) in [firsts, seconds].into_iter().enumerate() {
                mend_cubes(&unsure[pair], out, 1.0, |i| (cubes[pair], words(&bytes[i], pair)));
            }
        },
    );
}

/// Sets each flagged element of `out` to `scale` times the value of its cube and its words.
#[inline(always)]
fn mend_cubes(
    unsure: &[u8; CHUNK_LEN],
    out: &mut [f64],
    scale: f64,
    source: impl Fn(usize) -> (Cube, [u64; 2]),
) {
    let float = f64::from_bits;
    mend(
        unsure,
        out,
        #[inline(always)]
        |i, _| {
            let (Cube { d, c }, [first, second]) = source(i);
            [d.to_bits(), c.to_bits(), normal(first).to_bits(), second]
        },
        #[inline(always)]
        |[d, c, z, word]| {
            let (value, done) = Cube { d: float(d), c: float(c) }.second_round(float(z), word);
            (scale * value, done)
        },
        |[d, c, z, word]| scale * Cube { d: float(d), c: float(c) }.value(float(z), word),
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Gamma;
    use alloc::vec::Vec;
    use prng::{DefaultRng, Rng, SeedableRng};

    /// The chance that `z` is refused, with H by Simpson's rule.
    fn refusal(cube: Cube, z: f64) -> f64 {
        let step = cube.c * z / 1000.0;
        let height = |i: f64| (i * step) * (i * step) * (i * step) / (1.0 + i * step);
        let panel = |i: f64| (height(i) + 4.0 * height(i + 0.5) + height(i + 1.0)) * step / 6.0;
        -special_fns::scalar::expm1(-3.0 * cube.d * (0..1000).map(|i| panel(i.into())).sum::<f64>())
    }

    #[test]
    fn the_squeeze_and_both_full_tests_cut_at_the_chance_of_refusal() {
        for shape in [1.0, 1.3, 2.5, 30.0, 1000.3, 1000.4, 1e6, 1e15] {
            let cube = Cube::new(shape);
            let (accepts, slack): (fn(Cube, f64, f64) -> bool, _) = if cube.d < LARGE {
                (Cube::accepts_by_logarithm, 2e-12)
            } else {
                (Cube::accepts_by_series, 0.0)
            };
            for z in (-52..=52).map(|i| 0.25 * f64::from(i) + 0.1).filter(|z| cube.c * z > -0.9) {
                let edge = refusal(cube, z);
                let (below, above) = (edge * (1.0 - 1e-9) - slack, edge * (1.0 + 1e-9) + slack);
                assert!(!cube.attempt(z, below).1, "the squeeze at shape {shape}, z {z}");
                assert!(below < 0.0 || !accepts(cube, z, below), "shape {shape}, z {z}");
                assert!(above > 1.0 || accepts(cube, z, above), "shape {shape}, z {z}");
            }
        }
    }

    /// A word of the ziggurat's widest layer whose normal value is near `z`.
    fn word_near(z: f64) -> u64 {
        ((0.5 - 0.5 * z / normal(0)) * (1u64 << 52) as f64) as u64 * 4096
    }

    /// Each case holds z and the coin's first bits where the squeeze cannot accept, so every value
    /// is a retry. The cases are a negative cube, the closed form and the series.
    #[test]
    fn retries_refuse_as_often_as_they_should_and_then_draw_the_whole_law() {
        const DRAWS: usize = 40_000;
        for (shape, z) in [(1.0, -3.0), (1.0, 0.3), (2.5, -0.4), (1001.0, 1.9)] {
            let (cube, mut rng) = (Cube::new(shape), DefaultRng::seed_from_u64(1));
            let first = word_near(z);
            let z = normal(first);
            let (candidate, sure) = cube.attempt(z, 0.0);
            assert!(!sure);
            let words: Vec<_> = (0..DRAWS).map(|_| rng.next_u64() << 12).collect();
            let mut values: Vec<_> = words.iter().map(|&word| cube.value(z, word)).collect();

            let mut bulk = [0.0; CHUNK_LEN];
            mend_cubes(&[1; CHUNK_LEN], &mut bulk, 1.0, |i| (cube, [first, words[i]]));
            assert_eq!(bulk, values[..CHUNK_LEN]);
            let by_vectors = words.iter().filter(|&&word| cube.second_round(z, word).1).count();
            assert!(by_vectors < DRAWS && (by_vectors > 0) == (cube.d < LARGE));

            values.retain(|&x| x != candidate);
            let share = if candidate < 0.0 { 1.0 } else { 4096.0 * refusal(cube, z) };
            // Five standard deviations at the most.
            assert!((values.len() as f64 - share * DRAWS as f64).abs() < 500.0, "shape {shape}");
            let outcome = gof_tests::ks_test(&values, &Gamma::new(shape, 1.0).unwrap()).unwrap();
            assert!(values.len() > 10_000 && !outcome.rejects(1e-6), "shape {shape}");
        }
    }
}
