//! Making the next chunk's words in the same loop that uses this chunk's.
//!
//! The generator keeps the vector units busy, and a table look-up the load units. In one loop they
//! run side by side. This serves Ulam's own kernels, and is no part of the stable interface.

use crate::bulk::{CHUNK_LEN, CacheAligned, Chunk};
use crate::lanes::{LANES, step};
use crate::{DefaultRng, simd};
use fearless_simd::{prelude::*, u64x8};

/// The default generator, if `rng` is that, and how many words it has made ahead.
#[inline(always)]
pub fn as_default_rng<R: ?Sized>(rng: &mut R) -> Option<(usize, &mut DefaultRng)> {
    simd::as_default_rng(rng).map(|rng| (rng.buffered(), rng))
}

/// Draws a word for each element of `out`, from a generator that has made none ahead. Each group of
/// eight goes through `group`, and then each chunk through `end`, with what its groups returned.
#[inline(always)]
pub fn fill<S: Simd, T>(
    simd: S,
    rng: &mut DefaultRng,
    out: &mut [[T; CHUNK_LEN]],
    group: impl Fn(&[[[u8; 8]; 1]; 8], &mut [T; 8]) -> u8,
    end: impl Fn(Chunk<'_, 1>, &mut [T], &[u8; CHUNK_LEN / 8]),
) {
    let mut buffers = CacheAligned([[[[0; 8]; 1]; CHUNK_LEN]; 2]);
    let [mut words, mut next] = buffers.0.each_mut();
    let count = out.len();
    if count > 0 {
        crate::Rng::fill_bytes(rng, words.as_flattened_mut().as_flattened_mut());
    }
    let lanes = rng.lanes_mut();
    for (index, part) in out.iter_mut().enumerate() {
        let mut states = [[u64x8::splat(simd, 0); 4]; LANES / 8];
        for (half, state) in states.iter_mut().enumerate() {
            for (vector, words) in state.iter_mut().zip(&*lanes) {
                *vector = u64x8::from_slice(simd, &words[8 * half..][..8]);
            }
        }
        let mut results = [0; CHUNK_LEN / 8];
        for row in 0..CHUNK_LEN / LANES {
            for (half, state) in states.iter_mut().enumerate() {
                let i = LANES / 8 * row + half;
                results[i] = group(&words.as_chunks().0[i], &mut part.as_chunks_mut().0[i]);
                let made = step(
                    state,
                    #[inline(always)]
                    |a, b| a + b,
                );
                for (slot, word) in next[8 * i..][..8].iter_mut().zip(made.as_slice()) {
                    *slot = [word.to_le_bytes()];
                }
            }
        }
        // The words made beside the last chunk are dropped, and the generator stays before them.
        if index + 1 < count {
            for (half, state) in states.iter().enumerate() {
                for (vector, words) in state.iter().zip(&mut *lanes) {
                    vector.store_slice(&mut words[8 * half..][..8]);
                }
            }
        }
        end(Chunk(words), part, &results);
        (words, next) = (next, words);
    }
}
