//! Tests on grids with far more cells than points, whose counts follow Poisson laws.

use super::score::Score;

/// With more points, a cell's number would not fit 64 bits.
const MAX_BIRTHDAYS: usize = 1 << 23;

/// With more points, a side of the grid would need over 24 bits.
const MAX_PAIRS: usize = 1 << 30;

/// The cell of each tuple among 2^`bits`, in order. The sides differ by at most one bit.
fn sorted_cells<const DIMENSION: usize>(tuples: &[[u32; DIMENSION]], bits: u32) -> Vec<u64> {
    let sides: [u32; DIMENSION] =
        std::array::from_fn(|axis| (bits + axis as u32) / DIMENSION as u32);
    let cell = |tuple: &[u32; DIMENSION]| {
        let append =
            |cell, (value, side): (&u32, u32)| cell << side | u64::from(value >> (32 - side));
        tuple.iter().zip(sides).fold(0, append)
    };
    let mut cells: Vec<u64> = tuples.iter().map(cell).collect();
    cells.sort_unstable();
    cells
}

fn repeats(sorted: &[u64]) -> usize {
    sorted.windows(2).filter(|pair| pair[0] == pair[1]).count()
}

pub(super) fn collisions(values: &[u32]) -> Score {
    let pairs = values.as_chunks::<2>().0;
    let pairs = &pairs[..pairs.len().min(MAX_PAIRS)];
    // With 256 cells or more for each point, the variance is within 0.7% of the mean.
    let bits = pairs.len().ilog2() + 9;
    let (n, cells) = (pairs.len() as f64, (1_u64 << bits) as f64);
    let mean = n + cells * special_fns::scalar::expm1(n * special_fns::scalar::log1p(-1.0 / cells));
    Score::poisson(repeats(&sorted_cells(pairs, bits)), mean, pairs.len())
}

/// Marsaglia's test, in L'Ecuyer and Simard's form (2001).
pub(super) fn birthday_spacings(values: &[u32]) -> Score {
    let triples = values.as_chunks::<3>().0;
    let triples = &triples[..triples.len().min(MAX_BIRTHDAYS)];
    // The mean n³ / (4 · days) is 16 to 32, but no more than a small share of n.
    let count = triples.len() as u128;
    let bits = (count.pow(3) / (4 * (count / 256).clamp(1, 16))).ilog2();
    let mut spacings = sorted_cells(triples, bits);

    // The year is a circle.
    let days = 1_u64 << bits;
    let mut next = spacings[0] + days;
    for day in spacings.iter_mut().rev() {
        (*day, next) = (next - *day, *day);
    }
    spacings.sort_unstable();

    // The second factor allows for a spacing that comes three times.
    let n = triples.len() as f64;
    let crowding = n * n / days as f64;
    let mean = n * crowding / 4.0 * (1.0 - 2.0 * crowding / 9.0);
    Score::poisson(repeats(&spacings), mean, triples.len())
}
