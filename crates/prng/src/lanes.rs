//! The xoshiro256++ recurrence, on one state or on the lanes of the default generator.

use core::ops::{BitOr, BitXorAssign, Shl, Shr};

/// Part of the default generator's algorithm: another count gives other values. It is two of the
/// widest vectors, because one step of a lane waits for the last, and a CPU can overlap two.
pub(crate) const LANES: usize = 16;

/// A word as little-endian bytes.
pub(crate) type Word = [u8; 8];
/// Word `j` of lane `i` is at `[j][i]`, so that one instruction steps all lanes.
pub(crate) type Lanes = [[u64; LANES]; 4];

/// A function of one word. Being passed by value keeps what it captures in registers.
pub(crate) trait Map<T>: Fn(u64) -> T + Copy {}
impl<T, F: Fn(u64) -> T + Copy> Map<T> for F {}

/// Steps every lane once for each row, and stores `map` of each word.
#[inline(never)]
pub(crate) fn generate<T>(lanes: &mut Lanes, rows: &mut [[T; LANES]], map: impl Map<T>) {
    #[cfg(feature = "simd")]
    fearless_simd::dispatch!(crate::simd::token(), simd => generate_vectors(simd, lanes, rows, map));
    #[cfg(not(feature = "simd"))]
    for lane in 0..LANES {
        let mut state = lanes.map(|words| words[lane]);
        for row in &mut *rows {
            row[lane] = map(step(&mut state, u64::wrapping_add));
        }
        for (words, word) in lanes.iter_mut().zip(state) {
            words[lane] = word;
        }
    }
}

/// The compiler does not find the vectors in a recurrence by itself, so they are spelt out.
#[cfg(feature = "simd")]
#[inline(always)]
fn generate_vectors<S: fearless_simd::Simd, T>(
    simd: S,
    lanes: &mut Lanes,
    rows: &mut [[T; LANES]],
    map: impl Map<T>,
) {
    use fearless_simd::prelude::*;
    /// Narrow vectors take several passes over the rows: this many stay in the first-level cache.
    const ROWS_AT_ONCE: usize = 128;
    // Two native vectors of lanes at a time: the state of more would not stay in registers.
    let width = S::u64s::LEN;
    for rows in rows.chunks_mut(ROWS_AT_ONCE) {
        for first in (0..LANES).step_by(2 * width) {
            let parts = [first..first + width, first + width..first + 2 * width];
            let mut states = [[S::u64s::splat(simd, 0); 4]; 2];
            for (state, part) in states.iter_mut().zip(&parts) {
                for (vector, words) in state.iter_mut().zip(&*lanes) {
                    *vector = S::u64s::from_slice(simd, &words[part.clone()]);
                }
            }
            for row in &mut *rows {
                for (state, part) in states.iter_mut().zip(&parts) {
                    let words = step(
                        state,
                        #[inline(always)]
                        |a, b| a + b,
                    );
                    for (slot, word) in row[part.clone()].iter_mut().zip(words.as_slice()) {
                        *slot = map(*word);
                    }
                }
            }
            for (state, part) in states.iter().zip(&parts) {
                for (vector, words) in state.iter().zip(&mut *lanes) {
                    vector.store_slice(&mut words[part.clone()]);
                }
            }
        }
    }
}

/// One step of xoshiro256++ on words or on vectors of words, with `add` as their wrapping sum.
#[inline(always)]
pub(crate) fn step<T>([s0, s1, s2, s3]: &mut [T; 4], add: impl Fn(T, T) -> T) -> T
where
    T: Copy + BitOr<Output = T> + BitXorAssign + Shl<u32, Output = T> + Shr<u32, Output = T>,
{
    let sum = add(*s0, *s3);
    let word = add(sum << 23 | sum >> 41, *s0);
    let shifted = *s1 << 17;
    *s2 ^= *s0;
    *s3 ^= *s1;
    *s1 ^= *s2;
    *s0 ^= *s3;
    *s2 ^= shifted;
    *s3 = *s3 << 45 | *s3 >> 19;
    word
}
