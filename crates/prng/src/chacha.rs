//! The hash behind seeds and streams: Bernstein's ChaCha block function with eight rounds.
//!
//! It is written here because this crate takes no dependency beyond its traits and its dispatch.

/// What a block is used for. It goes into the nonce, so that no two uses share an input.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// A number becomes a seed.
    Root = 0,
    /// A seed and an index become a child seed.
    Child = 1,
    /// A seed becomes the seed bytes of a generator.
    Generator = 2,
    /// The seed bytes of the default generator become its lanes.
    Lanes = 3,
}

/// Block `counter` of the ChaCha8 stream with this key, and `purpose` as its 64-bit nonce.
pub(crate) fn block(key: &[u8; 32], purpose: Purpose, counter: u64) -> [u8; 64] {
    let mut output = [0; 64];
    for (bytes, word) in output.as_chunks_mut().0.iter_mut().zip(hash(input(key, purpose, counter)))
    {
        *bytes = word.to_le_bytes();
    }
    output
}

/// Blocks 0 to 7 as little-endian words, made side by side on vector instructions.
pub(crate) fn first_blocks(key: &[u8; 32], purpose: Purpose) -> [[u64; 8]; 8] {
    let mut columns = [[0; 8]; 16];
    crate::simd::vectorize_into(
        &input(key, purpose, 0),
        &mut columns,
        #[inline(always)]
        |first, columns| {
            for counter in 0..8 {
                let mut input = *first;
                input[COUNTER] = counter as u32;
                for (column, word) in columns.iter_mut().zip(hash(input)) {
                    column[counter] = word;
                }
            }
        },
    );
    core::array::from_fn(|counter| {
        let half = |i: usize| u64::from(columns[i][counter]);
        core::array::from_fn(|i| half(2 * i) | half(2 * i + 1) << 32)
    })
}

/// Where the counter starts in a block's input.
const COUNTER: usize = 12;

#[inline(always)]
fn input(key: &[u8; 32], purpose: Purpose, counter: u64) -> [u32; 16] {
    let mut input = [0; 16];
    input[..4].copy_from_slice(&rand_core::utils::read_words::<u32, 4>(b"expand 32-byte k"));
    input[4..COUNTER].copy_from_slice(&rand_core::utils::read_words::<u32, 8>(key));
    input[COUNTER..15].copy_from_slice(&[counter as u32, (counter >> 32) as u32, purpose as u32]);
    input
}

#[inline(always)]
fn hash(input: [u32; 16]) -> [u32; 16] {
    let mut x = input;
    // Written out, as a loop within would keep the loop over blocks off the vectors.
    double_round(&mut x);
    double_round(&mut x);
    double_round(&mut x);
    double_round(&mut x);
    for (word, first) in x.iter_mut().zip(input) {
        *word = word.wrapping_add(first);
    }
    x
}

#[inline(always)]
fn double_round(x: &mut [u32; 16]) {
    for column in 0..4 {
        quarter_round(x, [column, 4 + column, 8 + column, 12 + column]);
    }
    for i in 0..4 {
        quarter_round(x, [i, 4 + (i + 1) % 4, 8 + (i + 2) % 4, 12 + (i + 3) % 4]);
    }
}

#[inline(always)]
fn quarter_round(x: &mut [u32; 16], [a, b, c, d]: [usize; 4]) {
    for (sum, term, mixed, turn) in [(a, b, d, 16), (c, d, b, 12), (a, b, d, 8), (c, d, b, 7)] {
        x[sum] = x[sum].wrapping_add(x[term]);
        x[mixed] = (x[mixed] ^ x[sum]).rotate_left(turn);
    }
}
