//! How the samples of a run depend on one another.

use crate::layout::Block;

/// A tolerance is not tested on fewer independent units of a design, whose spread may be small by
/// chance.
const FEWEST_UNITS: u64 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Groups {
    /// Plain sampling: a unit of the layout is one sample.
    None,
    /// A unit is an independent set of this many points.
    Sets(u64),
    /// A unit is one point of each of this many independent sequences.
    Replicates(u64),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Grouping {
    pub(crate) groups: Groups,
    /// The samples for each point: 2 if it has a mirror image.
    pub(crate) copies: u64,
    /// How many of the first points of a unit step through the strata of one axis, in order.
    pub(crate) line: u64,
}

impl Grouping {
    pub(crate) const PLAIN: Self = Self { groups: Groups::None, copies: 1, line: 0 };

    pub(crate) fn new(groups: Groups, antithetic: bool) -> Self {
        Self { groups, copies: 1 + u64::from(antithetic), line: 0 }
    }

    /// The points in one unit of the run's layout.
    pub(crate) fn per_unit(self) -> u64 {
        match self.groups {
            Groups::None => 1,
            Groups::Sets(count) | Groups::Replicates(count) => count,
        }
    }

    /// The samples in one unit.
    pub(crate) fn cost(self) -> u64 {
        self.per_unit() * self.copies
    }

    pub(crate) fn has_replicates(self) -> bool {
        matches!(self.groups, Groups::Replicates(_))
    }

    /// How many consecutive points of a block belong to one set or replicate.
    pub(crate) fn group_len(self, block: Block) -> u64 {
        if self.has_replicates() { block.len } else { self.per_unit() }
    }

    /// The unit of the run to which point `index` of a block belongs.
    pub(crate) fn unit_of(self, block: Block, index: u64) -> u64 {
        block.first
            + if self.has_replicates() { index % block.len } else { index / self.per_unit() }
    }

    /// Whether a block evaluates its samples in the order of their units.
    pub(crate) fn is_in_order(self) -> bool {
        self.copies == 1 && !self.has_replicates()
    }

    /// Whether a tolerance may stop the run after this many units.
    pub(crate) fn may_stop_at(self, units: u64) -> bool {
        match self.groups {
            Groups::None => true,
            Groups::Sets(_) => units >= FEWEST_UNITS,
            Groups::Replicates(_) => units.is_power_of_two(),
        }
    }
}
