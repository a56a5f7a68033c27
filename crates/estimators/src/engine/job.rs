//! What a method gives the engine.

use crate::accumulators::scores::Score;
use crate::layout::{Block, Layout};
use crate::settings::Settings;
use crate::summary::Summary;
use crate::tolerance::{Holdup, Tolerance};
use crate::wire::Reader;
use crate::{Error, Estimate};

/// Computes a block, or fails with the error of its first sample that fails. It holds memory that one
/// thread reuses from block to block, which must not influence any result.
pub(crate) type BlockWorker<'a, S> = Box<dyn FnMut(Block) -> Result<S, Error> + 'a>;

/// A [`BlockWorker`] that can also show the outputs of its samples.
pub(crate) type InspectedWorker<'a, S> =
    Box<dyn FnMut(Block, Option<&mut Inspector<'_>>) -> Result<S, Error> + 'a>;

/// Looks at the batches of a block, in order.
pub(crate) type Inspector<'a> = dyn FnMut(&Outputs<'_>) + 'a;

/// The bins of tallies are inspected as this many columns at most, each of neighbouring bins.
const BIN_COLUMNS: usize = 64;

/// What a model gave for a batch of sound samples.
pub(crate) struct Outputs<'a> {
    pub(crate) len: usize,
    /// A column for each output, and then one for any log-weights.
    pub(crate) cells: &'a [f64],
    pub(crate) is_weighted: bool,
    pub(crate) scores: &'a [Score],
    pub(crate) bins: usize,
    /// The units of the block before that of the sample at each place.
    pub(crate) unit: &'a dyn Fn(usize) -> u64,
}

impl Outputs<'_> {
    pub(super) fn columns(&self) -> std::slice::ChunksExact<'_, f64> {
        self.cells.chunks_exact(self.len)
    }

    /// The columns, with those of the bins after them.
    pub(super) fn width(&self) -> usize {
        self.columns().len() + self.bins.min(BIN_COLUMNS)
    }

    pub(super) fn column_of(&self, score: &Score) -> usize {
        let bins_in_column = self.bins.div_ceil(BIN_COLUMNS).next_power_of_two();
        self.columns().len() + (score.bin >> bins_in_column.trailing_zeros()) as usize
    }
}

/// A method, applied to a problem. The engine takes it through a pointer, and so is compiled once for
/// each kind of summary.
pub(crate) trait Job: Sync {
    type Summary: Summary;

    /// Names the method and whatever else shapes its values. The engine adds the run's settings.
    fn settings(&self, settings: &mut Settings);

    fn layout(&self) -> Layout;

    fn worker(&self) -> BlockWorker<'_, Self::Summary>;

    /// The worker that a run uses. It shows nothing if [`inspect`](Self::inspect) could not find the
    /// same samples again.
    fn inspected_worker(&self) -> InspectedWorker<'_, Self::Summary> {
        let mut worker = self.worker();
        Box::new(move |block, _| worker(block))
    }

    /// Shows the outputs of a block, which may be cut short, to tell this model from others.
    fn inspect(&self, block: Block, inspector: &mut Inspector<'_>) -> Result<(), Error>;

    /// Reads a summary of this job from a file or a message.
    fn decode(&self, input: &mut Reader<'_>) -> Option<Self::Summary> {
        Summary::decode(input)
    }

    /// The figure that tolerances, progress and traces follow, if there is one yet.
    fn estimate(&self, summary: &Self::Summary) -> Option<Estimate>;

    fn is_precise(&self, summary: &Self::Summary, tolerance: &Tolerance) -> bool {
        self.estimate(summary).is_some_and(|estimate| tolerance.is_met(&estimate))
    }

    /// The component that is farthest from the tolerance, if the result has several.
    fn holdup(&self, _: &Self::Summary, _: &Tolerance) -> Option<Holdup> {
        None
    }

    /// Whether a tolerance may stop the run after this many units.
    fn may_stop_at(&self, _units: u64) -> bool {
        true
    }
}
