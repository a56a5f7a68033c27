//! The loop under every bulk method: draw words, then transform them on vector instructions.
//!
//! Words are always read through [`Rng::fill_bytes`], eight little-endian bytes each, for single
//! values too. So bulk and single draws agree even on a generator whose `next_u64` orders its
//! bytes in another way.

// The hidden items serve Ulam's own kernels, and are no part of the stable interface.

use crate::{Rng, simd};

/// The most values in one [`Chunk`]. Their words stay in the first-level cache.
#[doc(hidden)]
pub const CHUNK_LEN: usize = 256;

/// Short fills get a short buffer, because clearing the long one would cost more than their work.
const SHORT_LEN: usize = 16;

/// Draws the `W` words of one value.
#[inline(always)]
pub fn words<const W: usize, R: Rng + ?Sized>(rng: &mut R) -> [u64; W] {
    let mut bytes = [[0; 8]; W];
    rng.fill_bytes(bytes.as_flattened_mut());
    decode(&bytes)
}

#[inline(always)]
fn decode<const W: usize>(bytes: &[[u8; 8]; W]) -> [u64; W] {
    let mut words = [0; W];
    for i in 0..W {
        words[i] = u64::from_le_bytes(bytes[i]);
    }
    words
}

/// The words of consecutive values, `W` for each.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Chunk<'a, const W: usize>(pub(crate) &'a [[[u8; 8]; W]]);

impl<'a, const W: usize> Chunk<'a, W> {
    /// The words as little-endian bytes.
    #[inline(always)]
    pub fn as_bytes(self) -> &'a [[[u8; 8]; W]] {
        self.0
    }

    /// The words of the value at `index`.
    ///
    /// # Panics
    /// If the chunk has no such value.
    #[inline(always)]
    pub fn get(self, index: usize) -> [u64; W] {
        decode(&self.0[index])
    }

    /// Calls `visit` with each value's words and the next item of `items`, until either ends.
    #[inline(always)]
    pub fn zip_each<I: Iterator>(self, items: I, mut visit: impl FnMut([u64; W], I::Item)) {
        for (bytes, item) in self.0.iter().zip(items) {
            visit(decode(bytes), item);
        }
    }
}

#[repr(align(64))]
pub(crate) struct CacheAligned<T>(pub(crate) T);

/// Draws `W` words for each element of `out`, and hands them to `transform` a chunk at a time,
/// with the matching part of `out`.
#[doc(hidden)]
#[inline]
pub fn draw_chunks<const W: usize, R: Rng + ?Sized, T>(
    rng: &mut R,
    out: &mut [T],
    mut transform: impl FnMut(Chunk<'_, W>, &mut [T]),
) {
    let (mut short, mut long);
    let buffer: &mut [[[u8; 8]; W]] = if out.len() <= SHORT_LEN {
        short = CacheAligned([[[0; 8]; W]; SHORT_LEN]);
        &mut short.0
    } else {
        long = CacheAligned([[[0; 8]; W]; CHUNK_LEN]);
        &mut long.0
    };
    for part in out.chunks_mut(CHUNK_LEN) {
        let bytes = &mut buffer[..part.len()];
        rng.fill_bytes(bytes.as_flattened_mut().as_flattened_mut());
        transform(Chunk(bytes), part);
    }
}

/// Like [`draw_chunks`], with `transform` run inside [`simd::vectorize_into`]: mark it
/// `#[inline(always)]`.
#[doc(hidden)]
#[inline]
pub fn fill_chunks<const W: usize, R: Rng + ?Sized, T>(
    rng: &mut R,
    out: &mut [T],
    mut transform: impl FnMut(Chunk<'_, W>, &mut [T]),
) {
    draw_chunks(rng, out, |chunk, part| {
        simd::vectorize_into(
            chunk.0,
            part,
            #[inline(always)]
            |bytes, part| transform(Chunk(&bytes[..part.len()]), part),
        );
    });
}

/// Sets each element of `out` to `formula` of its own `W` words.
///
/// ```
/// use prng::{DefaultRng, SeedableRng, bulk};
///
/// let mut heads = [false; 100];
/// bulk::fill(&mut DefaultRng::seed_from_u64(1), &mut heads, |[word]| word >> 63 == 1);
/// assert!(heads.contains(&true) && heads.contains(&false));
/// ```
#[inline]
pub fn fill<const W: usize, R: Rng + ?Sized, T>(
    rng: &mut R,
    out: &mut [T],
    formula: impl Fn([u64; W]) -> T,
) {
    fill_chunks(
        rng,
        out,
        #[inline(always)]
        |chunk, part| {
            chunk.zip_each(
                part.iter_mut(),
                #[inline(always)]
                |words, slot| *slot = formula(words),
            );
        },
    );
}

/// Like [`fill`], for a formula of one word and a few instructions. The default generator then runs
/// it on each word as it is made, with no buffer between them.
#[doc(hidden)]
#[inline]
pub fn fill_short_formula<R: Rng + ?Sized, T>(
    rng: &mut R,
    out: &mut [T],
    formula: impl Fn(u64) -> T + Copy,
) {
    match simd::as_default_rng(rng) {
        Some(rng) => rng.fill_mapped(out, formula),
        None => fill(
            rng,
            out,
            #[inline(always)]
            |[word]| formula(word),
        ),
    }
}
