//! Independent scrambles of the Sobol sequence, as a design.

use super::Sobol;
use super::scramble::Keys;
use crate::error::RUN;
use crate::settings::Settings;
use crate::source::grouping::Groups;
use crate::source::placed::{Placement, by_groups};
use crate::source::supply::Position;
use crate::{Error, MonteCarlo};
use dist_core::check;
use prng::DefaultRng;
use std::sync::Arc;

/// The fewest replicates of a run of fixed length. With under ten, Student's interval fails on
/// skewed errors (L'Ecuyer, Nakayama, Owen and Tuffin, 2023); more would each be shorter.
const FIXED_REPLICATES: u64 = 16;

/// A run to a tolerance needs more, or it would stop when its error bar is small by chance.
const OPEN_REPLICATES: u64 = 32;

const MAX_REPLICATES: usize = 1024;

#[derive(Clone)]
pub(in crate::source) struct Replicates {
    sequence: Sobol,
    keys: Arc<[Keys]>,
}

impl Replicates {
    /// `copies` is the number of samples that each point gives.
    pub(in crate::source) fn new(
        run: &MonteCarlo,
        count: Option<usize>,
        dimension: usize,
        copies: u64,
    ) -> Result<Self, Error> {
        let sequence = Sobol::unscrambled(dimension)?;
        let count = match count {
            Some(count) => check::within(RUN, "replicates", count, 2, MAX_REPLICATES)? as u64,
            None if run.tolerance()?.is_some() => OPEN_REPLICATES,
            None => {
                // As many more as fit, since each has a power of two of points.
                let points = (run.sample_cap() / copies).max(2 * FIXED_REPLICATES);
                points >> (points / FIXED_REPLICATES).ilog2()
            }
        };
        let seeds = run.seed().child(u64::MAX);
        let keys = (0..count).map(|index| Keys::new(dimension, seeds.child(index)));
        Ok(Self { sequence, keys: keys.collect() })
    }
}

impl Placement for Replicates {
    fn describe(&self, settings: &mut Settings) {
        settings.add("method", "sobol").add("replicates", self.keys.len());
    }

    fn groups(&self) -> Groups {
        Groups::Replicates(self.keys.len() as u64)
    }

    fn place(
        &mut self,
        Position { block, point }: Position,
        _: &mut DefaultRng,
        dimension: usize,
        out: &mut [f64],
    ) -> Result<(), Error> {
        for (replicate, done, part) in by_groups((point, block.len), dimension, out) {
            if done == 0 {
                self.sequence.set_keys(&self.keys[replicate as usize]);
                self.sequence.seek(block.first)?;
            }
            self.sequence.fill(part)?;
        }
        Ok(())
    }
}
