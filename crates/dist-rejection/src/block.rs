//! Blocks of a fixed length, for kernels whose elements each have their own parameters.

/// The elements of a block. No part of any algorithm.
pub(crate) const LEN: usize = 32;

/// One quantity, for each element of a block.
pub(crate) type Block<T = f64> = [T; LEN];

/// Calls `kernel` on each block of the `inputs` and of `out`, which have one length, with the
/// number of elements in it. The last block's inputs are padded with NaN.
#[inline(always)]
pub(crate) fn each_block<const K: usize>(
    inputs: [&[f64]; K],
    out: &mut [f64],
    mut kernel: impl FnMut([&Block; K], &mut Block, usize),
) {
    let (blocks, rest) = out.as_chunks_mut();
    for (index, block) in blocks.iter_mut().enumerate() {
        kernel(inputs.map(|input| &input.as_chunks().0[index]), block, LEN);
    }
    if !rest.is_empty() {
        let (mut padded, mut block) = ([[f64::NAN; LEN]; K], [0.0; LEN]);
        for (padded, input) in padded.iter_mut().zip(inputs) {
            padded[..rest.len()].copy_from_slice(input.as_chunks::<LEN>().1);
        }
        kernel(padded.each_ref(), &mut block, rest.len());
        rest.copy_from_slice(&block[..rest.len()]);
    }
}

/// Each element's bit. A look-up runs on vectors of every width, and a shift by the index does not.
const BITS: Block<u64> = {
    let (mut bits, mut index) = ([0; LEN], 0);
    while index < LEN {
        bits[index] = 1 << index;
        index += 1;
    }
    bits
};

/// Calls `test` with each index of a block, on vector instructions, and returns a bit for each
/// where it holds. Mark `test` `#[inline(always)]`.
#[inline(always)]
pub(crate) fn mask(mut test: impl FnMut(usize) -> bool) -> u64 {
    let mut mask = 0;
    for (index, &bit) in BITS.iter().enumerate() {
        mask |= if test(index) { bit } else { 0 };
    }
    mask
}

/// Whether `mask` has the bit of `index`.
#[inline(always)]
pub(crate) fn has(mask: u64, index: usize) -> bool {
    mask & BITS[index] != 0
}

/// The indices whose bits are in `mask`.
#[inline(always)]
pub(crate) fn indices(mut mask: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let index = (mask != 0).then(|| mask.trailing_zeros() as usize % LEN);
        mask &= mask.wrapping_sub(1);
        index
    })
}
