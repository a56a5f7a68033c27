//! Tests for linear relations among bits, modulo 2.

use super::score::{CELL_COUNT, Score};
use crate::Method;
use prng::simd::{vectorize, vectorize_into};

/// The longest sequence whose complexity is found. The work grows with its square.
pub(super) const MAX_BITS: usize = 1 << 19;

/// The matrices that are reduced side by side, one in each vector lane.
const LANES: usize = 16;

/// The probability that a random 32 × 32 matrix has rank 32 − `deficit`.
fn rank_probability(deficit: i32) -> f64 {
    let nonzero = |dimension: i32| 1.0 - libm::scalbn(1.0, -dimension);
    let factor = |i: i32| nonzero(32 - i) * nonzero(32 - i) / nonzero(32 - deficit - i);
    libm::scalbn((0..32 - deficit).map(factor).product(), -deficit * deficit)
}

/// How many rows of each matrix depend on those before them. `rows[i][lane]` is row `i`.
#[inline(always)]
fn deficits(rows: &mut [[u32; LANES]; 32]) -> [usize; LANES] {
    for index in 0..32 {
        let pivot = rows[index];
        let lowest = pivot.map(|row| row & row.wrapping_neg());
        for row in &mut rows[index + 1..] {
            for lane in 0..LANES {
                row[lane] ^= if row[lane] & lowest[lane] != 0 { pivot[lane] } else { 0 };
            }
        }
    }
    std::array::from_fn(|lane| rows.iter().filter(|row| row[lane] == 0).count())
}

pub(super) fn binary_rank(values: &[u32]) -> Score {
    let matrices = values.as_chunks::<32>().0;
    let from = |deficit: usize| (deficit as i32..8).map(rank_probability).sum::<f64>();
    let is_thick = |&deficit: &usize| matrices.len() as f64 * from(deficit) >= CELL_COUNT as f64;
    let last = (2..8).take_while(is_thick).last().unwrap_or(1);
    let mut counts = vec![0; last + 1];
    for group in matrices.chunks(LANES) {
        let mut rows = [[0; LANES]; 32];
        for (lane, matrix) in group.iter().enumerate() {
            rows.iter_mut().zip(matrix).for_each(|(row, &value)| row[lane] = value);
        }
        let deficits = vectorize(
            #[inline(always)]
            || deficits(&mut rows),
        );
        deficits[..group.len()].iter().for_each(|&deficit| counts[deficit.min(last)] += 1);
    }
    Score::cells(
        &counts,
        |cell| if cell == last { from(cell) } else { rank_probability(cell as i32) },
    )
}

/// For an even number n of random bits, the lengths n/2, n/2 + 1, n/2 − 1, n/2 + 2, … have the
/// probabilities ½, ¼, ⅛, … (Rueppel, 1986).
pub(super) fn complexity(values: &[u32]) -> Score {
    let observations = values.len().min(MAX_BITS) & !1;
    let length = berlekamp_massey(&values[..observations]);
    let excess = 2 * length as i32 - observations as i32;
    let upper = libm::scalbn(1.0, if excess > 0 { 1 - excess } else { excess });
    let (statistic, lower) = (length as f64, 1.0 - upper / 2.0);
    Score { statistic, upper, lower, method: Method::Exact, observations, freedom: None }
}

/// The length of the shortest linear recurrence for the leading bits.
///
/// This keeps the products of the two connection polynomials with the sequence, not the polynomials
/// themselves. A discrepancy is then one bit to read, and an update one shifted sum.
fn berlekamp_massey(values: &[u32]) -> usize {
    let mut current = vec![0_u64; values.len() / 64 + 2];
    for (index, value) in values.iter().enumerate() {
        current[index / 64] |= u64::from(value >> 31) << (index % 64);
    }
    // The product before the last change of length, from the bit of that change on.
    let mut earlier = vec![0; current.len()];
    shift_in(&current, 1, &mut earlier);
    earlier[0] ^= 1;

    let mut length = 0;
    for index in 0..values.len() {
        let (rest, offset) = (&mut current[index / 64..], (index % 64) as u32);
        if rest[0] >> offset & 1 == 0 {
            continue;
        }
        let lengthens = 2 * length <= index;
        let from_here = lengthens.then(|| shifted_out(rest, offset));
        shift_in(&earlier, offset, rest);
        if let Some(from_here) = from_here {
            (length, earlier) = (index + 1 - length, from_here);
        }
    }
    length
}

/// Adds `bits`, moved up by `offset` < 64, to `sum`, as far as that reaches.
fn shift_in(bits: &[u64], offset: u32, sum: &mut [u64]) {
    sum[0] ^= bits[0] << offset;
    vectorize_into(
        bits,
        &mut sum[1..],
        #[inline(always)]
        |bits, sum| {
            for (slot, (low, high)) in sum.iter_mut().zip(bits.iter().zip(&bits[1..])) {
                *slot ^= high << offset | low >> 1 >> (63 - offset);
            }
        },
    );
}

/// `bits` moved down by `offset` < 64.
fn shifted_out(bits: &[u64], offset: u32) -> Vec<u64> {
    let mut out = vec![0; bits.len()];
    for (slot, (low, high)) in out.iter_mut().zip(bits.iter().zip(&bits[1..])) {
        *slot = low >> offset | high << 1 << (63 - offset);
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rueppel's count of the sequences of each complexity checks every short input at once.
    #[test]
    fn all_sequences_of_twelve_bits_have_the_known_complexities() {
        let mut counts = [0; 13];
        for sequence in 0..1_u32 << 12 {
            let values: Vec<u32> = (0..12).map(|bit| sequence >> bit << 31).collect();
            counts[berlekamp_massey(&values)] += 1;
        }
        assert_eq!(counts, [1, 2, 8, 32, 128, 512, 2048, 1024, 256, 64, 16, 4, 1]);
    }

    #[test]
    fn rank_probabilities_are_those_of_diehard() {
        let published = [0.2887880952, 0.5775761902, 0.1283502644];
        for (deficit, p) in (0..).zip(published) {
            assert!((rank_probability(deficit) - p).abs() < 1e-9);
        }
    }
}
