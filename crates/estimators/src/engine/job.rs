//! What a method gives the engine.

use super::{Block, Layout, Reader, Settings, Tolerance, Writer};
use crate::{Error, Estimate};

/// All that must be kept of some consecutive blocks.
pub(crate) trait Summary: Clone + Send {
    /// Takes in the blocks that come next. It need not be associative, but must not panic.
    fn merge(&mut self, later: &Self);

    fn encode(&self, out: &mut Writer);

    /// Reads back exactly what [`encode`](Self::encode) wrote, or gives `None`.
    fn decode(input: &mut Reader<'_>) -> Option<Self>;
}

/// A method, applied to a problem.
pub(crate) trait Job: Sync {
    type Summary: Summary;

    /// Memory that one thread reuses from block to block. It must not influence any result.
    type Scratch;

    /// Names the method and whatever else shapes its values. The engine adds the run's settings.
    fn settings(&self, settings: &mut Settings);

    fn layout(&self) -> Layout;

    fn scratch(&self) -> Self::Scratch;

    /// Computes a block, or fails with the error of its first sample that fails.
    fn block(&self, scratch: &mut Self::Scratch, block: Block) -> Result<Self::Summary, Error>;

    /// The figure that tolerances, progress and traces follow. Before the end of a run, an error
    /// only means that there is no estimate yet.
    fn estimate(&self, summary: &Self::Summary) -> Result<Estimate, Error>;

    fn is_precise(&self, summary: &Self::Summary, tolerance: &Tolerance) -> bool {
        tolerance.accepts(self.estimate(summary))
    }

    /// Whether a tolerance may stop the run after this many units.
    fn may_stop_at(&self, _units: u64) -> bool {
        true
    }
}

/// A count.
impl Summary for u64 {
    fn merge(&mut self, later: &Self) {
        *self = self.saturating_add(*later);
    }

    fn encode(&self, out: &mut Writer) {
        out.u64(*self);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        input.u64()
    }
}

/// A sum.
impl Summary for f64 {
    fn merge(&mut self, later: &Self) {
        *self += later;
    }

    fn encode(&self, out: &mut Writer) {
        out.f64(*self);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        input.f64()
    }
}

impl<A: Summary, B: Summary> Summary for (A, B) {
    fn merge(&mut self, later: &Self) {
        self.0.merge(&later.0);
        self.1.merge(&later.1);
    }

    fn encode(&self, out: &mut Writer) {
        self.0.encode(out);
        self.1.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some((A::decode(input)?, B::decode(input)?))
    }
}

/// Merges element by element. An element that only one side has is kept as it is.
impl<S: Summary> Summary for Vec<S> {
    fn merge(&mut self, later: &Self) {
        for (own, other) in self.iter_mut().zip(later) {
            own.merge(other);
        }
        self.extend(later.iter().skip(self.len()).cloned());
    }

    fn encode(&self, out: &mut Writer) {
        out.list(self, S::encode);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        input.list(S::decode)
    }
}
