//! What the pipeline asks of a source.

use super::grouping::Grouping;
use crate::Error;
use crate::layout::Block;
use crate::model::{Columns, Input, Worker};
use crate::settings::Settings;

pub(crate) trait Source: Sync {
    /// Names the method, and whatever else shapes its points. The names are part of the file format.
    fn describe(&self, settings: &mut Settings);

    fn grouping(&self) -> Grouping;

    /// The most samples in a batch, if the model has room for `most`. Another length would give
    /// other bits.
    fn batch_len(&self, most: usize) -> usize {
        most
    }

    /// What an output of 1 counts for, if that is the same in every sample.
    fn unit(&self) -> Option<f64> {
        Some(1.0)
    }

    fn feeder(&self) -> Feeder<'_>;
}

/// Adds a batch's points to an input that has only its generator, and has a model's worker fill the
/// columns. It holds one thread's memory. Calls go through a block in order.
pub(crate) type Feeder<'a> =
    Box<dyn FnMut(Position, Input<'_>, &mut Worker<'_>, Columns<'_>) -> Result<(), Error> + 'a>;

/// Where a batch starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub(crate) block: Block,
    /// The index of its first point among those of the block.
    pub(crate) point: u64,
}
