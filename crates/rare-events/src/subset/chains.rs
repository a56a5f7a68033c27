//! Markov chains that keep the normal law where the margin is below a threshold.

use crate::function::{Buffers, Failure, Function, fill_normals};
use estimators::DefaultRng;
use estimators::lanes::{LANES, Lanes};
use gauss::Normal;
use prng::simd::vectorize_into;

/// The moves of a chain at each level.
pub(super) const MOVES: usize = 6;

/// The calls of the closure that a group of chains, one in each lane, makes at each level.
pub(super) const GROUP_COST: u64 = (MOVES * LANES) as u64;

/// The share of accepted moves that tuning aims at. The error is flat from 0.3 to 0.44.
const ACCEPTANCE: f64 = 0.4;

/// Points in normal coordinates, with their margins.
#[derive(Default)]
pub(super) struct Population {
    /// The coordinates of each group of points, one group after another.
    points: Vec<Lanes>,
    margins: Vec<Lanes>,
}

impl Population {
    pub(super) fn len(&self) -> usize {
        LANES * self.margins.len()
    }

    pub(super) fn clear(&mut self) {
        self.points.clear();
        self.margins.clear();
    }

    pub(super) fn append(&mut self, mut other: Self) {
        self.points.append(&mut other.points);
        self.margins.append(&mut other.margins);
    }

    pub(super) fn margins(&self) -> impl Iterator<Item = f64> {
        self.margins.iter().flat_map(Lanes::as_array).copied()
    }

    pub(super) fn coordinate(&self, index: usize, axis: usize, dimension: usize) -> f64 {
        self.points[index / LANES * dimension + axis].as_array()[index % LANES]
    }

    /// Sets `indices` to those of the points whose margins are at most `threshold`.
    pub(super) fn passing(&self, threshold: f64, indices: &mut Vec<usize>) {
        indices.clear();
        for (group, margins) in self.margins.iter().enumerate() {
            let mut bits = margins.le(threshold).to_bits();
            while bits != 0 {
                indices.push(group * LANES + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
    }
}

/// `count` of `indices` by systematic resampling, so that each is taken equally often on average.
pub(super) fn resample(indices: &[usize], count: usize, uniform: f64) -> Vec<usize> {
    let offset = ((uniform * indices.len() as f64) as usize).min(indices.len() - 1);
    (0..count).map(|i| indices[(i * indices.len() + offset) / count]).collect()
}

/// Where chains must stay, and how far they move.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) threshold: f64,
    /// The share of fresh noise in a proposal, up to 1.
    pub(super) step: f64,
}

pub(super) struct Walker<'a> {
    margin: &'a Function<'a>,
    proposal: Vec<Lanes>,
    noise: Vec<f64>,
    buffers: Buffers,
}

impl<'a> Walker<'a> {
    pub(super) fn new(margin: &'a Function<'a>) -> Self {
        let proposal = vec![Lanes::default(); margin.domain.dimension()];
        Self { margin, proposal, noise: Vec::new(), buffers: Buffers::default() }
    }

    /// Adds [`GROUP_COST`] independent points to `out`.
    pub(super) fn scatter(
        &mut self,
        rng: &mut DefaultRng,
        out: &mut Population,
    ) -> Result<(), Failure> {
        for _ in 0..MOVES {
            fill_normals(rng, &mut self.noise, &mut self.proposal);
            out.margins.push(self.margin.at(&self.proposal, &mut self.buffers)?);
            out.points.extend_from_slice(&self.proposal);
        }
        Ok(())
    }

    /// Adds to `out` every state of a group of chains that start at the points `starts` of `from`.
    /// If it `tunes`, the level's step follows the moves that are accepted.
    ///
    /// The proposal is Crank and Nicolson's, which keeps the normal law. So a move is accepted
    /// whenever it stays within the level, and works alike in any dimension.
    pub(super) fn walk(
        &mut self,
        rng: &mut DefaultRng,
        (from, starts): (&Population, &[usize]),
        (level, tunes): (&mut Level, bool),
        out: &mut Population,
    ) -> Result<(), Failure> {
        let Self { margin, proposal, noise, buffers } = self;
        let dimension = proposal.len();
        let gather = |axis| Lanes::from_fn(|lane| from.coordinate(starts[lane], axis, dimension));
        out.points.extend((0..dimension).map(gather));
        let mut margins = Lanes::from_fn(|lane| {
            from.margins[starts[lane] / LANES].as_array()[starts[lane] % LANES]
        });
        out.margins.push(margins);
        for _ in 0..MOVES {
            let (Level { threshold, step }, start) = (*level, out.points.len() - dimension);
            noise.resize(LANES * dimension, 0.0);
            Normal::standard().fill(rng, noise);
            propose(&out.points[start..], noise, step, proposal);
            let proposed = margin.at(proposal, buffers)?;
            out.points.extend_from_within(start..);
            let moved = (&mut out.points[start + dimension..], &mut margins);
            let accepted = accept((proposal, &proposed), threshold, moved);
            out.margins.push(margins);
            if tunes {
                let rate = accepted as f64 / LANES as f64;
                level.step = (step * special_fns::exp(1.5 * (rate - ACCEPTANCE))).min(1.0);
            }
        }
        Ok(())
    }
}

/// Mixes each coordinate with its fresh noise.
fn propose(current: &[Lanes], noise: &[f64], step: f64, proposal: &mut [Lanes]) {
    let kept = (1.0 - step * step).sqrt();
    vectorize_into(
        current,
        proposal,
        #[inline(always)]
        |current, proposal| {
            for ((new, old), noise) in
                proposal.iter_mut().zip(current).zip(noise.as_chunks::<LANES>().0)
            {
                let (noise, old, mut values) = (*noise, old.as_array(), [0.0; LANES]);
                for lane in 0..LANES {
                    values[lane] = kept * old[lane] + step * noise[lane];
                }
                *new = values.into();
                // Otherwise the loop goes on vectors across the coordinates, by gathers and scatters.
                std::hint::black_box(());
            }
        },
    );
}

/// Moves the chains whose proposed margins are within `threshold`, and counts them.
fn accept(
    (proposal, proposed): (&[Lanes], &Lanes),
    threshold: f64,
    (points, margins): (&mut [Lanes], &mut Lanes),
) -> u64 {
    // A blend of bits stays on vectors in this loop, where a `select` does not.
    #[inline(always)]
    fn blend(masks: &[u64; LANES], new: &Lanes, old: &mut Lanes) {
        let (new, mut values) = (new.to_array(), old.to_array());
        for ((old, new), mask) in values.iter_mut().zip(new).zip(masks) {
            *old = f64::from_bits(new.to_bits() & mask | old.to_bits() & !mask);
        }
        *old = values.into();
    }
    vectorize_into(
        proposal,
        points,
        #[inline(always)]
        |proposal, points| {
            let mut masks = [0; LANES];
            for (mask, &margin) in masks.iter_mut().zip(proposed.as_array()) {
                *mask = u64::from(margin <= threshold).wrapping_neg();
            }
            let masks = std::hint::black_box(masks);
            blend(&masks, proposed, margins);
            for (new, old) in proposal.iter().zip(points) {
                blend(&masks, new, old);
                std::hint::black_box(());
            }
            masks.iter().map(|mask| mask & 1).sum()
        },
    )
}
