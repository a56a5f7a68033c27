//! Tests of how evenly values and tuples are spread.

use super::score::{CELL_COUNT, Score};
use super::to_uniform;
use crate::{CdfFn, ks_test};
use prng::simd::vectorize;

/// More cells than 2 to this power would leave the cache.
const MAX_CELL_BITS: u32 = 18;

const LAGS: usize = 16;

/// Values in a block that stays in the cache, and whose sums fit their integers.
const BLOCK: usize = 4096;

/// How many bits number the most equal cells that `observations` can fill.
pub(super) fn cell_bits(observations: usize) -> u32 {
    (observations / CELL_COUNT).ilog2().min(MAX_CELL_BITS)
}

pub(super) fn serial<const DIMENSION: usize>(values: &[u32]) -> Score {
    let tuples = values.as_chunks::<DIMENSION>().0;
    let bits = cell_bits(tuples.len()) / DIMENSION as u32;
    let cell = |tuple: &[u32; DIMENSION]| {
        tuple.iter().fold(0, |cell, value| cell << bits | (value >> (32 - bits)) as usize)
    };
    Score::equal_cells(1 << (bits as usize * DIMENSION), tuples.iter().map(cell))
}

pub(super) fn bit_frequency(values: &[u32]) -> Score {
    // Each byte of a sum counts one bit, so a block has at most 255 values.
    let mut ones = [0_u64; 32];
    for block in values.chunks(255) {
        for shift in 0..8 {
            let sums: u32 = block.iter().map(|value| value >> shift & 0x0101_0101).sum();
            for (byte, sum) in sums.to_le_bytes().into_iter().enumerate() {
                ones[8 * byte + shift] += u64::from(sum);
            }
        }
    }
    let n = values.len() as f64;
    let excesses = ones.iter().map(|&count| 2.0 * count as f64 - n);
    Score::chi_square(excesses.map(|excess| excess * excess / n).sum(), 32, values.len())
}

pub(super) fn kolmogorov_smirnov(values: &[u32]) -> Score {
    let uniforms: Vec<f64> = values.iter().map(|&value| to_uniform(value)).collect();
    let outcome = ks_test(&uniforms, &CdfFn::new(|u| u)).expect("there are values, all in (0, 1)");
    let (statistic, upper, method) = (outcome.statistic(), outcome.p_value(), outcome.method());
    let (lower, observations) = (1.0 - upper, values.len());
    Score { statistic, upper, lower, method, observations, freedom: None }
}

/// The mean and variance are the known ones, so the sums at different lags are uncorrelated.
pub(super) fn autocorrelation(values: &[u32]) -> Score {
    // The leading 15 bits as an odd integer around 0, and its variance.
    let centred = |value: &u32| ((value >> 16 | 1) as i32 - (1 << 15)) as i16;
    let variance = f64::from((1 << 30) - 1) / 3.0;

    let products = values.len() - LAGS;
    let (mut sums, mut block) = ([0_i128; LAGS], Vec::new());
    for start in (0..products).step_by(BLOCK) {
        block.clear();
        block.extend(values[start..].iter().take(BLOCK + LAGS).map(centred));
        let earlier = &block[..block.len() - LAGS];
        for (lag, sum) in (1..).zip(&mut sums) {
            let pairs = earlier.iter().zip(&block[lag..]);
            *sum += i128::from(vectorize(
                #[inline(always)]
                || pairs.map(|(&a, &b)| i64::from(i32::from(a) * i32::from(b))).sum::<i64>(),
            ));
        }
    }
    let scores = sums.iter().map(|&sum| sum as f64 / variance / (products as f64).sqrt());
    Score::chi_square(scores.map(|z| z * z).sum(), LAGS as u64, values.len())
}
