//! The value that [`StandardGamma`] gives, for a block of shapes.

use crate::block::{Block, LEN, has, indices, mask};
use crate::gamma_family::StandardGamma;
use crate::gamma_family::cube::Cube;
use crate::gamma_family::standard::{join, ln_uniform};
use crate::limits::{MAX_SIZE, MIN_SHAPE};
use crate::stages::normal;
use crate::ziggurat::block_widths;
use prng::simd::vectorize_into;

/// Sets each element of `out` to the value of its shape for its two words.
pub(crate) fn values(shapes: &Block, words: &Block<[[u8; 8]; 2]>, out: &mut Block) {
    let widths = block_widths(words);
    vectorize_into(
        &(shapes, words, &widths),
        out,
        #[inline(always)]
        |&(shapes, words, widths), out| {
            // A loop that read one word of each pair would leave its last vector to scalar code.
            let [mut firsts, mut seconds] = [[0; LEN]; 2];
            for i in 0..LEN {
                firsts[i] = u64::from_le_bytes(words[i][0]);
                seconds[i] = u64::from_le_bytes(words[i][1]);
            }
            let pair = |i: usize| [firsts[i], seconds[i]];
            let drawn = mask(
                #[inline(always)]
                |i| (MIN_SHAPE..=MAX_SIZE).contains(&shapes[i]),
            );
            let mut factors = [0.0; LEN];
            let unsure = mask(
                #[inline(always)]
                |i| {
                    let (factor, unsure) = Cube::new(shapes[i]).first_round(widths[i], pair(i));
                    let other = if (0.0..MIN_SHAPE).contains(&shapes[i]) { 0.0 } else { f64::NAN };
                    factors[i] = if has(drawn, i) { factor } else { other };
                    unsure != 0
                },
            );
            let squares = mask(
                #[inline(always)]
                |i| StandardGamma::new(shapes[i]).cube().is_none(),
            );
            for i in indices(drawn & unsure & !squares) {
                factors[i] = Cube::new(shapes[i]).value(normal(firsts[i]), seconds[i]);
            }
            for i in indices(squares) {
                factors[i] = StandardGamma::new(shapes[i]).factor(pair(i));
            }
            let small = mask(
                #[inline(always)]
                |i| shapes[i] < 1.0,
            );
            let powers = drawn & small & !squares;
            if powers != 0 {
                for i in 0..LEN {
                    let value = join(factors[i], 1.0 / shapes[i] * ln_uniform(seconds[i]));
                    factors[i] = if has(powers, i) { value } else { factors[i] };
                }
            }
            *out = factors;
        },
    );
}
