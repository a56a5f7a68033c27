//! Making resamples. Each function writes into room that is as long as the data.

use estimators::prng::integer_up_to;
use estimators::prng::simd::vectorize_into;
use estimators::{DefaultRng, Rng};

/// The indices that are drawn at a time.
const CHUNK: usize = 512;

/// Draws with replacement, by Lemire's unbiased multiplication on half a word for each element.
pub(super) fn draw<T: Clone>(rng: &mut DefaultRng, data: &[T], room: &mut [T]) {
    let (len, mut words) = (data.len() as u32, [[0; 4]; CHUNK]);
    let surplus = len.wrapping_neg() % len;
    let product = move |word: [u8; 4]| u64::from(u32::from_le_bytes(word)) * u64::from(len);
    for part in room.chunks_mut(CHUNK) {
        rng.fill_bytes(words[..part.len().next_multiple_of(2)].as_flattened_mut());
        let least = vectorize_into(
            data,
            part,
            #[inline(always)]
            |data, part| {
                let Some(last) = data.len().checked_sub(1) else { return u32::MAX };
                let mut least = u32::MAX;
                for (slot, &word) in part.iter_mut().zip(&words) {
                    // The bound always holds. It spares a check, so the loop can run on vectors.
                    slot.clone_from(&data[((product(word) >> 32) as usize).min(last)]);
                    least = least.min(u32::from_le_bytes(word).wrapping_mul(len));
                }
                least
            },
        );
        if least < surplus {
            for (slot, &word) in part.iter_mut().zip(&words) {
                if (product(word) as u32) < surplus {
                    slot.clone_from(&data[integer_up_to(rng, u64::from(len) - 1) as usize]);
                }
            }
        }
    }
}

/// Draws blocks that wrap around the end. The last is cut to fit.
pub(super) fn draw_blocks<T: Clone>(rng: &mut DefaultRng, data: &[T], len: usize, room: &mut [T]) {
    for block in room.chunks_mut(len) {
        let start = integer_up_to(rng, data.len() as u64 - 1) as usize;
        let (head, wrapped) = block.split_at_mut(block.len().min(data.len() - start));
        head.clone_from_slice(&data[start..][..head.len()]);
        wrapped.clone_from_slice(&data[..wrapped.len()]);
    }
}

/// The elements whose indices are kept, in order.
pub(super) fn keep<'a, T: Clone>(
    data: &[T],
    is_kept: impl Fn(usize) -> bool,
    room: &'a mut [T],
) -> &'a [T] {
    let mut len = 0;
    for (_, element) in data.iter().enumerate().filter(|&(index, _)| is_kept(index)) {
        room[len].clone_from(element);
        len += 1;
    }
    &room[..len]
}
