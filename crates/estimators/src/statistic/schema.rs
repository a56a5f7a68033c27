//! What a statistic is told about the samples of a run.

use crate::Error;
use crate::source::{Grouping, Groups};
use dist_core::check;

/// What the samples of a run are like.
#[derive(Clone, Debug)]
pub struct Schema {
    pub(crate) outputs: usize,
    /// The bins of the tallies.
    pub(crate) bins: usize,
    pub(crate) is_weighted: bool,
    /// Whether the one output says if an event happened.
    pub(crate) is_event: bool,
    pub(crate) grouping: Grouping,
    /// What an output of 1 counts for, if that is the same in every sample.
    pub(crate) unit: Option<f64>,
    /// The units of the run's layout, unless it stops early.
    pub(crate) units: u64,
}

impl Schema {
    /// The outputs of each sample.
    pub fn outputs(&self) -> usize {
        self.outputs
    }

    /// Whether each sample has an importance weight.
    pub fn is_weighted(&self) -> bool {
        self.is_weighted
    }

    /// Whether the samples are independent. On a design they are not, and an error must come from
    /// the spread between their [groups](super::custom::Batch::group).
    pub fn is_independent(&self) -> bool {
        self.grouping.cost() == 1
    }

    /// The number of groups, if they are Sobol replicates, of which every block has a part. Any
    /// other group lies within one block.
    pub fn replicates(&self) -> Option<u64> {
        match self.grouping.groups {
            Groups::Replicates(count) => Some(count),
            Groups::None | Groups::Sets(_) => None,
        }
    }

    /// Whether the outputs, or their weights, have been multiplied by the volume of a box or by the
    /// Jacobian of an infinite range. Their means are then integrals, but their law is not that of
    /// the closure's values.
    pub fn is_scaled(&self) -> bool {
        self.unit != Some(1.0)
    }

    /// The same samples with this many of their outputs, and no tallies.
    pub(crate) fn of_outputs(&self, outputs: usize) -> Self {
        Self { outputs, bins: 0, ..self.clone() }
    }

    /// How many groups can be incomplete between batches: every replicate, or one set.
    pub(crate) fn open_groups(&self) -> usize {
        self.replicates().unwrap_or((self.grouping.per_unit() > 1).into()) as usize
    }

    /// The independent groups that this many samples make.
    pub(crate) fn groups_in(&self, samples: u64) -> u64 {
        self.replicates().unwrap_or(samples.div_ceil(self.grouping.cost()))
    }

    /// Refuses outputs that have been multiplied by a volume. Any weights take it in their place.
    pub(crate) fn require_own_values(&self, what: &'static str) -> Result<(), Error> {
        let with = "a box whose volume is not 1, since that multiplies the outputs";
        let are_own = self.is_weighted || !self.is_scaled();
        if are_own { Ok(()) } else { Err(Error::Unsupported { what, with }) }
    }

    pub(crate) fn require_weights(&self, what: &'static str) -> Result<(), Error> {
        let with = "a model that does not return a `Weighted`";
        if self.is_weighted { Ok(()) } else { Err(Error::Unsupported { what, with }) }
    }

    /// Refuses the samples, on behalf of the statistic `name`, unless each has this many outputs.
    ///
    /// # Errors
    /// [`Error::Parameter`] if they have another number.
    pub fn require_outputs(&self, name: &'static str, count: usize) -> Result<(), Error> {
        let (argument, rule) = ("the number of the model's outputs", "the number that it takes");
        check::that(self.outputs == count, name, argument, self.outputs, rule)
            .map_err(|error| error.with_limit(count))?;
        Ok(())
    }

    /// Refuses the samples, on behalf of the statistic `name`, unless they are independent, have no
    /// weights and are not [scaled](Self::is_scaled).
    ///
    /// # Errors
    /// [`Error::Unsupported`], with the first of those that fails.
    pub fn require_plain(&self, name: &'static str) -> Result<(), Error> {
        let faults = [
            (!self.is_independent(), "a design, whose samples are not independent"),
            (self.is_weighted, "weighted samples"),
            (self.is_scaled(), "a box whose volume is not 1, since that multiplies the outputs"),
        ];
        match faults.into_iter().find(|fault| fault.0) {
            Some((_, with)) => Err(Error::Unsupported { what: name, with }),
            None => Ok(()),
        }
    }
}
