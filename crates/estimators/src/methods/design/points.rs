//! The points of each design, in the open unit cube.

use crate::engine::{Block, Settings};
use crate::methods::sobol::{Keys, Sobol};
use crate::monte_carlo::NAME;
use crate::region::BELOW_ONE;
use crate::{Error, MonteCarlo};
use dist_core::check;
use prng::{DefaultRng, Rng};

/// The fewest replicates of a Sobol run of fixed length. With under ten, Student's interval fails on
/// skewed errors (L'Ecuyer, Nakayama, Owen and Tuffin, 2023); more would each be shorter.
const FIXED_REPLICATES: u64 = 16;

/// A run to a tolerance needs more, or it would stop when its error bar is small by chance.
const OPEN_REPLICATES: u64 = 32;

const MAX_REPLICATES: usize = 1024;

/// The most points in one sweep over the strata, which a thread cannot interrupt.
const MAX_STRATA: u64 = 1 << 30;

/// The most coordinates in one hypercube. Its permutations then take 256 MiB on each thread.
const MAX_HYPERCUBE: usize = 1 << 26;

/// A design as the user gave it.
#[derive(Clone, Debug)]
pub(in crate::methods) enum Scheme {
    Independent,
    Stratified(Vec<usize>),
    LatinHypercube(usize),
    Sobol { replicates: Option<usize> },
}

/// A checked design, with what it carries from one batch of points to the next.
#[derive(Clone, Debug)]
pub(super) enum Points {
    Independent,
    Stratified {
        strata: Vec<u32>,
        cell: Vec<u32>,
    },
    /// `ranks` holds the stratum of each coordinate of each point.
    LatinHypercube {
        size: usize,
        ranks: Vec<u32>,
    },
    Sobol {
        sequence: Sobol,
        keys: std::sync::Arc<[Keys]>,
    },
}

impl Points {
    /// `copies` is the number of samples that each point gives.
    pub(super) fn new(
        run: &MonteCarlo,
        scheme: &Scheme,
        dimension: usize,
        copies: u64,
    ) -> Result<Self, Error> {
        Ok(match *scheme {
            Scheme::Independent => Self::Independent,
            Scheme::Stratified(ref strata) => {
                check::within(NAME, "strata.len()", strata.len(), 1, dimension)?;
                let mut cells = 1u64;
                for (axis, &count) in strata.iter().enumerate() {
                    check::within(NAME, "strata", count as u64, 1, MAX_STRATA)
                        .map_err(|error| error.at(axis))?;
                    cells = cells.saturating_mul(count as u64);
                }
                check::within(NAME, "the product of the strata", cells, 1, MAX_STRATA)?;
                let strata: Vec<u32> = strata.iter().map(|&count| count as u32).collect();
                Self::Stratified { cell: vec![0; strata.len()], strata }
            }
            Scheme::LatinHypercube(size) => {
                check::within(NAME, "the hypercube's size", size, 1, MAX_HYPERCUBE / dimension)?;
                Self::LatinHypercube { size, ranks: Vec::new() }
            }
            Scheme::Sobol { replicates } => {
                let sequence = Sobol::unscrambled(dimension)?;
                let count = match replicates {
                    Some(count) => {
                        check::within(NAME, "replicates", count, 2, MAX_REPLICATES)? as u64
                    }
                    None if run.tolerance()?.is_some() => OPEN_REPLICATES,
                    None => {
                        // As many more as fit, since each has a power of two of points.
                        let points = (run.sample_cap() / copies).max(2 * FIXED_REPLICATES);
                        points >> (points / FIXED_REPLICATES).ilog2()
                    }
                };
                let seeds = run.seed().child(u64::MAX);
                let keys = (0..count).map(|index| Keys::new(dimension, seeds.child(index)));
                Self::Sobol { sequence, keys: keys.collect() }
            }
        })
    }

    /// The points in one unit of the run's layout.
    pub(super) fn per_unit(&self) -> u64 {
        match self {
            Self::Independent => 1,
            Self::Stratified { strata, .. } => strata.iter().copied().map(u64::from).product(),
            Self::LatinHypercube { size, .. } => *size as u64,
            Self::Sobol { keys, .. } => keys.len() as u64,
        }
    }

    /// Whether a unit of the layout is one point of each replicate, instead of an independent set.
    pub(super) fn has_replicates(&self) -> bool {
        matches!(self, Self::Sobol { .. })
    }

    /// How many consecutive points of a block are summed together.
    pub(super) fn group_len(&self, block: Block) -> u64 {
        if self.has_replicates() { block.len } else { self.per_unit() }
    }

    /// The unit of the run to which point `index` of a block belongs.
    pub(super) fn unit_of(&self, block: Block, index: u64) -> u64 {
        block.first
            + if self.has_replicates() { index % block.len } else { index / self.per_unit() }
    }

    pub(super) fn describe(&self, settings: &mut Settings) {
        match self {
            Self::Independent => settings.add("method", "independent"),
            Self::Stratified { strata, .. } => {
                let counts: Vec<String> = strata.iter().map(u32::to_string).collect();
                settings.add("method", "stratified").add("strata", counts.join(" "))
            }
            Self::LatinHypercube { size, .. } => {
                settings.add("method", "latin hypercube").add("size", size)
            }
            Self::Sobol { keys, .. } => {
                settings.add("method", "sobol").add("replicates", keys.len())
            }
        };
    }

    /// Writes the points of `block` from `index` on. Calls must go through a block in order.
    pub(super) fn fill(
        &mut self,
        (block, mut index): (Block, u64),
        rng: &mut DefaultRng,
        dimension: usize,
        mut out: &mut [f64],
    ) -> Result<(), Error> {
        if matches!(self, Self::Independent) {
            prng::fill_uniform_open(rng, out);
            return Ok(());
        }
        let group_len = self.group_len(block);
        while !out.is_empty() {
            let (group, done) = (index / group_len, index % group_len);
            let count = (group_len - done).min((out.len() / dimension) as u64);
            let part;
            (part, out) = out.split_at_mut(count as usize * dimension);
            index += count;
            match self {
                Self::Independent => {}
                Self::Stratified { strata, cell } => {
                    if done == 0 {
                        cell.fill(0);
                    }
                    prng::fill_uniform_open(rng, part);
                    part.chunks_mut(dimension).for_each(|point| stratify(point, strata, cell));
                }
                Self::LatinHypercube { size, ranks } => {
                    if done == 0 {
                        shuffle_ranks(rng, *size, dimension, ranks);
                    }
                    prng::fill_uniform_open(rng, part);
                    let width = 1.0 / *size as f64;
                    for (u, &rank) in part.iter_mut().zip(&ranks[done as usize * dimension..]) {
                        *u = into_stratum(*u, rank, width);
                    }
                }
                Self::Sobol { sequence, keys } => {
                    if done == 0 {
                        sequence.set_keys(&keys[group as usize]);
                        sequence.seek(block.first)?;
                    }
                    sequence.fill(part)?;
                }
            }
        }
        Ok(())
    }
}

/// Keeps the result, and 1 minus it, strictly inside (0, 1).
#[inline(always)]
fn into_stratum(u: f64, stratum: u32, width: f64) -> f64 {
    ((f64::from(stratum) + u) * width).clamp(1.0 - BELOW_ONE, BELOW_ONE)
}

/// Moves the leading coordinates of `point` into `cell`, and steps to the next cell.
#[inline(always)]
fn stratify(point: &mut [f64], strata: &[u32], cell: &mut [u32]) {
    let mut carry = 1;
    for ((u, &count), index) in point.iter_mut().zip(strata).zip(cell) {
        *u = into_stratum(*u, *index, 1.0 / f64::from(count));
        let next = *index + carry;
        (*index, carry) = if next == count { (0, 1) } else { (next, 0) };
    }
}

/// Draws a permutation for each axis, by Fisher and Yates. The first axis needs none, because the
/// order of the points does not matter.
fn shuffle_ranks(rng: &mut DefaultRng, size: usize, dimension: usize, ranks: &mut Vec<u32>) {
    ranks.resize(size * dimension, 0);
    for point in 0..size {
        ranks[point * dimension] = point as u32;
        for axis in 1..dimension {
            // Without rejection, a choice is uneven by less than 2⁻³⁸.
            let other = ((u128::from(rng.next_u64()) * (point as u128 + 1)) >> 64) as usize;
            ranks[point * dimension + axis] = ranks[other * dimension + axis];
            ranks[other * dimension + axis] = point as u32;
        }
    }
}
