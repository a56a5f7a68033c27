//! Stratified sampling: sweeps that put one point in every cell of a grid.

use super::grouping::Groups;
use super::placed::{Placement, by_groups, into_stratum};
use super::supply::Position;
use crate::Error;
use crate::error::RUN;
use crate::settings::Settings;
use dist_core::check;
use prng::DefaultRng;

/// The most points in one sweep, which a thread cannot interrupt.
const MAX_CELLS: u64 = 1 << 30;

#[derive(Clone)]
pub(super) struct Strata {
    /// The parts of each leading axis.
    counts: Vec<u32>,
    cells: u64,
    /// Where the next point goes.
    cell: Vec<u32>,
}

impl Strata {
    pub(super) fn new(counts: &[usize], dimension: usize) -> Result<Self, Error> {
        check::within(RUN, "strata.len()", counts.len(), 1, dimension)?;
        let mut cells = 1u64;
        for (axis, &count) in counts.iter().enumerate() {
            check::within(RUN, "strata", count as u64, 1, MAX_CELLS)
                .map_err(|error| error.at(axis))?;
            cells = cells.saturating_mul(count as u64);
        }
        check::within(RUN, "the product of the strata", cells, 1, MAX_CELLS)?;
        let counts: Vec<u32> = counts.iter().map(|&count| count as u32).collect();
        Ok(Self { cell: vec![0; counts.len()], cells, counts })
    }
}

impl Placement for Strata {
    fn describe(&self, settings: &mut Settings) {
        let counts: Vec<String> = self.counts.iter().map(u32::to_string).collect();
        settings.add("method", "stratified").add("strata", counts.join(" "));
    }

    fn groups(&self) -> Groups {
        Groups::Sets(self.cells)
    }

    fn line(&self) -> u64 {
        self.counts.iter().find(|&&count| count > 1).map_or(0, |&count| count.into())
    }

    fn place(
        &mut self,
        position: Position,
        rng: &mut DefaultRng,
        dimension: usize,
        out: &mut [f64],
    ) -> Result<(), Error> {
        for (_, done, part) in by_groups((position.point, self.cells), dimension, out) {
            if done == 0 {
                self.cell.fill(0);
            }
            prng::fill_uniform_open(rng, part);
            for point in part.chunks_mut(dimension) {
                stratify(point, &self.counts, &mut self.cell);
            }
        }
        Ok(())
    }
}

/// Moves the leading coordinates of `point` into `cell`, and steps to the next cell.
#[inline(always)]
fn stratify(point: &mut [f64], counts: &[u32], cell: &mut [u32]) {
    let mut carry = 1;
    for ((u, &count), index) in point.iter_mut().zip(counts).zip(cell) {
        *u = into_stratum(*u, *index, 1.0 / f64::from(count));
        let next = *index + carry;
        (*index, carry) = if next == count { (0, 1) } else { (next, 0) };
    }
}
