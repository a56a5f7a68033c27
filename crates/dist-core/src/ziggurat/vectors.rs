//! The ziggurat on groups of eight values.
//!
//! The vectors are spelt out because the compiler would look the widths up with a gather
//! instruction, and eight plain loads are faster.

use super::{Shape, fill_by_chunks, retry, slot, unit};
use fearless_simd::{dispatch, f64x8, prelude::*, u64x8};
use prng::bulk::{CHUNK_LEN, Chunk};
use prng::{Rng, overlap};

/// Calls `$kernel` with `STANDARD` set. Its loop waits on a chain of operations, so standard values
/// get one without the last two.
macro_rules! by_scale {
    ($kernel:ident::<$($generics:tt),*>($($arguments:expr),*; $shift:expr, $scale:expr)) => {
        if ($shift, $scale) == (0.0, 1.0) {
            $kernel::<$($generics),*, true, _>($($arguments),*, $shift, $scale)
        } else {
            $kernel::<$($generics),*, false, _>($($arguments),*, $shift, $scale)
        }
    };
}

/// Fills most of a long buffer from the default generator on AVX-512, the only level with enough
/// registers to run the generator in the same loop. Returns what is left to fill.
#[inline]
pub(super) fn fill_long<'a, Z: Shape, R: Rng + ?Sized>(
    rng: &mut R,
    out: &'a mut [f64],
    shift: f64,
    scale: f64,
) -> &'a mut [f64] {
    // Elsewhere the kernel is not even compiled: unoptimised, it is too large for WebAssembly.
    if cfg!(not(any(target_arch = "x86", target_arch = "x86_64"))) {
        return out;
    }
    match overlap::as_default_rng(rng) {
        Some((ahead, rng)) if out.len() >= ahead + 4 * CHUNK_LEN && has_registers() => {
            let (head, body) = out.split_at_mut(ahead);
            fill_by_chunks::<Z, _>(rng, head, shift, scale);
            let (chunks, rest) = body.as_chunks_mut();
            fill_chunks::<Z>(rng, chunks, shift, scale);
            rest
        }
        _ => out,
    }
}

#[inline]
fn has_registers() -> bool {
    prng::simd::Level::current() == prng::simd::Level::Avx512
}

#[inline(never)]
fn fill_chunks<Z: Shape>(
    rng: &mut prng::DefaultRng,
    out: &mut [[f64; CHUNK_LEN]],
    shift: f64,
    scale: f64,
) {
    dispatch!(prng::simd::token(), simd => by_scale!(overlapped::<Z>(simd, rng, out; shift, scale)))
}

#[inline(always)]
fn overlapped<Z: Shape, const STANDARD: bool, S: Simd>(
    simd: S,
    rng: &mut prng::DefaultRng,
    out: &mut [[f64; CHUNK_LEN]],
    shift: f64,
    scale: f64,
) {
    overlap::fill(
        simd,
        rng,
        out,
        #[inline(always)]
        |bytes, out| attempt::<Z, 1, STANDARD, S>(simd, bytes, 0, out, shift, scale),
        #[inline(always)]
        |chunk, out, rejected| mend::<Z, 1>(chunk, 0, out, rejected, shift, scale),
    );
}

/// [`transform`](super::transform) for whole groups of eight; returns how many values that was.
#[inline(always)]
pub(super) fn transform<Z: Shape, const W: usize>(
    chunk: Chunk<'_, W>,
    position: usize,
    out: &mut [f64],
    shift: f64,
    scale: f64,
) -> usize {
    dispatch!(prng::simd::token(), simd => {
        by_scale!(groups::<Z, W>(simd, chunk, position, out; shift, scale))
    })
}

#[inline(always)]
fn groups<Z: Shape, const W: usize, const STANDARD: bool, S: Simd>(
    simd: S,
    chunk: Chunk<'_, W>,
    position: usize,
    out: &mut [f64],
    shift: f64,
    scale: f64,
) -> usize {
    let (groups, _) = out.as_chunks_mut::<8>();
    let mut rejected = [0; CHUNK_LEN / 8];
    for ((group, bytes), mask) in
        groups.iter_mut().zip(chunk.as_bytes().as_chunks().0).zip(&mut rejected)
    {
        *mask = attempt::<Z, W, STANDARD, S>(simd, bytes, position, group, shift, scale);
    }
    let done = groups.as_flattened_mut();
    mend::<Z, W>(chunk, position, done, &rejected, shift, scale);
    done.len()
}

/// Writes eight candidates, and returns a bit for each that does not stand.
#[inline(always)]
fn attempt<Z: Shape, const W: usize, const STANDARD: bool, S: Simd>(
    simd: S,
    bytes: &[[[u8; 8]; W]; 8],
    position: usize,
    out: &mut [f64; 8],
    shift: f64,
    scale: f64,
) -> u8 {
    let (exponent, offset) = unit::<Z>();
    let words = u64x8::from_fn(
        simd,
        #[inline(always)]
        |i| u64::from_le_bytes(bytes[i][position]),
    );
    // Hiding the address has the slots read from memory again, not picked out of `words`.
    let bytes = core::hint::black_box(bytes);
    let widths = f64x8::from_fn(
        simd,
        #[inline(always)]
        |i| Z::WIDTHS[slot(u64::from_le_bytes(bytes[i][position]))],
    );
    let x = (((words >> 12) | exponent).bitcast::<f64x8<S>>() - offset) * widths;
    // A layer never gives −0, so adding either zero changes no bit.
    if STANDARD { x } else { x * scale + shift }.store_slice(out);
    widths.simd_eq(0.0).to_bitmask() as u8
}

/// Replaces each candidate whose bit is set in `rejected`.
#[inline(always)]
fn mend<Z: Shape, const W: usize>(
    chunk: Chunk<'_, W>,
    position: usize,
    out: &mut [f64],
    rejected: &[u8; CHUNK_LEN / 8],
    shift: f64,
    scale: f64,
) {
    for (first, masks) in (0..out.len()).step_by(64).zip(rejected.as_chunks().0) {
        let mut mask = u64::from_le_bytes(*masks);
        while mask != 0 {
            let index = first + mask.trailing_zeros() as usize;
            out[index] = shift + scale * retry::<Z>(chunk.get(index)[position]);
            mask &= mask - 1;
        }
    }
}
