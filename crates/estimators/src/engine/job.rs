//! What a method gives the engine.

use crate::layout::{Block, Layout};
use crate::settings::Settings;
use crate::summary::Summary;
use crate::tolerance::{Holdup, Tolerance};
use crate::wire::Reader;
use crate::{Error, Estimate};

/// Computes a block, or fails with the error of its first sample that fails. It holds memory that one
/// thread reuses from block to block, which must not influence any result.
pub(crate) type BlockWorker<'a, S> = Box<dyn FnMut(Block) -> Result<S, Error> + 'a>;

/// A method, applied to a problem. The engine takes it through a pointer, and so is compiled once for
/// each kind of summary.
pub(crate) trait Job: Sync {
    type Summary: Summary;

    /// Names the method and whatever else shapes its values. The engine adds the run's settings.
    fn settings(&self, settings: &mut Settings);

    fn layout(&self) -> Layout;

    fn worker(&self) -> BlockWorker<'_, Self::Summary>;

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
