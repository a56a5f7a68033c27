//! Latin hypercubes.

use super::grouping::Groups;
use super::placed::{Placement, by_groups, into_stratum};
use super::supply::Position;
use crate::Error;
use crate::error::RUN;
use crate::settings::Settings;
use dist_core::check;
use prng::{DefaultRng, Rng};

/// The most coordinates in one hypercube. Its permutations then take 256 MiB on each thread.
const MAX_COORDINATES: usize = 1 << 26;

#[derive(Clone)]
pub(super) struct Hypercubes {
    size: usize,
    /// The stratum of each coordinate of each point of the present hypercube.
    ranks: Vec<u32>,
}

impl Hypercubes {
    pub(super) fn new(size: usize, dimension: usize) -> Result<Self, Error> {
        check::within(RUN, "the hypercube's size", size, 1, MAX_COORDINATES / dimension)?;
        Ok(Self { size, ranks: Vec::new() })
    }

    /// Draws a permutation for each axis, by Fisher and Yates. The first axis needs none, because
    /// the order of the points does not matter.
    fn shuffle(&mut self, rng: &mut DefaultRng, dimension: usize) {
        let ranks = &mut self.ranks;
        ranks.resize(self.size * dimension, 0);
        for point in 0..self.size {
            ranks[point * dimension] = point as u32;
            for axis in 1..dimension {
                // Without rejection, a choice is uneven by less than 2⁻³⁸.
                let other = ((u128::from(rng.next_u64()) * (point as u128 + 1)) >> 64) as usize;
                ranks[point * dimension + axis] = ranks[other * dimension + axis];
                ranks[other * dimension + axis] = point as u32;
            }
        }
    }
}

impl Placement for Hypercubes {
    fn describe(&self, settings: &mut Settings) {
        settings.add("method", "latin hypercube").add("size", self.size);
    }

    fn groups(&self) -> Groups {
        Groups::Sets(self.size as u64)
    }

    fn line(&self) -> u64 {
        self.size as u64
    }

    fn place(
        &mut self,
        position: Position,
        rng: &mut DefaultRng,
        dimension: usize,
        out: &mut [f64],
    ) -> Result<(), Error> {
        let width = 1.0 / self.size as f64;
        for (_, done, part) in by_groups((position.point, self.size as u64), dimension, out) {
            if done == 0 {
                self.shuffle(rng, dimension);
            }
            prng::fill_uniform_open(rng, part);
            for (u, &rank) in part.iter_mut().zip(&self.ranks[done as usize * dimension..]) {
                *u = into_stratum(*u, rank, width);
            }
        }
        Ok(())
    }
}
