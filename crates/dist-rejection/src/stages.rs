//! The steps from which a law's vector path is put together. Each works on one chunk of values.

use crate::Ziggurat;
use dist_core::ziggurat;
use prng::bulk::{CHUNK_LEN, Chunk};
use prng::simd::vectorize_into;

/// Runs `work` on `N` scratch columns of `len` zeros, for `len` up to [`CHUNK_LEN`]. Short chunks
/// get short columns, because clearing long ones would cost more than their work.
#[inline(always)]
pub(crate) fn with_scratch<const N: usize, T: Copy + Default>(
    len: usize,
    work: impl FnOnce([&mut [T]; N]),
) {
    #[repr(align(64))]
    struct CacheAligned<T>(T);
    const SHORT_LEN: usize = 32;

    let (mut short, mut long);
    work(if len <= SHORT_LEN {
        short = CacheAligned([[T::default(); SHORT_LEN]; N]);
        short.0.each_mut().map(|column| &mut column[..len])
    } else {
        long = CacheAligned([[T::default(); CHUNK_LEN]; N]);
        long.0.each_mut().map(|column| &mut column[..len])
    });
}

/// The standard normal value of one word.
#[inline(always)]
pub(crate) fn normal(word: u64) -> f64 {
    ziggurat::value::<Ziggurat>(word)
}

/// Sets each element of `out` to the [`normal`] of its word at `position`.
#[inline(always)]
pub(crate) fn normals<const W: usize>(chunk: Chunk<'_, W>, position: usize, out: &mut [f64]) {
    ziggurat::transform::<Ziggurat, W>(chunk, position, out, -0.0, 1.0);
}

/// Sets each element of `out` to its word at position `P`. A kernel that read them from the chunk
/// would leave its last vectors to scalar code, for fear of reading past the end.
#[inline(never)]
pub(crate) fn column<const W: usize, const P: usize>(chunk: Chunk<'_, W>, out: &mut [u64]) {
    vectorize_into(
        chunk.as_bytes(),
        out,
        #[inline(always)]
        |bytes, out| {
            for (slot, words) in out.iter_mut().zip(bytes) {
                *slot = u64::from_le_bytes(words[P]);
            }
        },
    );
}

/// Replaces each element `x` of `out` by `formula(x, word)`, on vector instructions.
#[inline(always)]
pub(crate) fn update_by_words(out: &mut [f64], words: &[u64], formula: impl Fn(f64, u64) -> f64) {
    vectorize_into(
        words,
        out,
        #[inline(always)]
        move |words, out| {
            for (slot, &word) in out.iter_mut().zip(words) {
                *slot = formula(*slot, word);
            }
        },
    );
}

/// Replaces each element `x` of `out` by `formula(x, row)`, where `row` holds the matching element
/// of each of the `columns`. It runs on vector instructions: mark `formula` `#[inline(always)]`.
#[inline(always)]
pub(crate) fn update<const N: usize>(
    out: &mut [f64],
    columns: [&[f64]; N],
    formula: impl Fn(f64, [f64; N]) -> f64,
) {
    vectorize_into(
        &columns,
        out,
        #[inline(always)]
        move |columns, out| {
            let mut columns = *columns;
            for column in &mut columns {
                *column = &column[..out.len()];
            }
            for index in 0..out.len() {
                let mut row = [0.0; N];
                for (element, column) in row.iter_mut().zip(columns) {
                    *element = column[index];
                }
                out[index] = formula(out[index], row);
            }
        },
    );
}

/// Gives a law its `sample` and `fill` from its methods `value([u64; W])` and
/// `values(Chunk<W>, out)`. The second is not generic, so its kernels are compiled once.
macro_rules! staged_sampler {
    ($law:ty => $value:ty $(, via $inner:tt)?) => {
        impl dist_core::Sampler for $law {
            type Value = $value;

            #[inline(always)]
            fn sample<R: dist_core::Rng + ?Sized>(&self, rng: &mut R) -> $value {
                self$(.$inner)?.value(prng::bulk::words(rng))
            }

            fn fill<R: dist_core::Rng + ?Sized>(&self, rng: &mut R, out: &mut [$value]) {
                prng::bulk::draw_chunks(rng, out, |chunk, part| self$(.$inner)?.values(chunk, part));
            }
        }
        dist_core::sampler!($law => $value);
    };
}
pub(crate) use staged_sampler;
