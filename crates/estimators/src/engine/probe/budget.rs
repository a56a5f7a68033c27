//! How much work may go into probes.

use crate::layout::Layout;

/// Probes take one part in this many of a run. Making them and checking them then stays under 1%.
const PARTS: u64 = 256;

/// A short run may spend 1% on this many units, which are enough for a few that are not zero.
const FEW: u64 = 9;

/// The units that the probes of a job may have, as the job goes on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    pub(crate) layout: Layout,
    /// The first block of the job, or of this shard of it.
    pub(crate) first: u64,
    /// The units that are to be taken in all, if that is known.
    pub(crate) planned: Option<u64>,
    /// Every rank evaluates every probe, so they share the budget.
    pub(crate) ranks: u64,
}

impl Budget {
    /// The units in all, once the blocks before `end` are done.
    pub(crate) fn at(&self, end: u64) -> u64 {
        let done = self.layout.start(end).saturating_sub(self.layout.start(self.first));
        let planned = self.planned.unwrap_or(done) / self.ranks;
        // A run that is stopped early draws on what it will do later, by about one block's work.
        (planned / PARTS).min(done / 16).max(FEW.min(planned / 100))
    }

    /// The part of that for extreme samples.
    pub(crate) fn for_extremes_at(&self, end: u64) -> u64 {
        let all = self.at(end);
        all - all / 4
    }
}
