//! A job as one of several in a run.

use crate::engine::{BlockWorker, InspectedWorker, Inspector, Job};
use crate::layout::{Block, Layout};
use crate::settings::Settings;
use crate::summary::Summary;
use crate::wire::Reader;
use crate::{Error, Estimate};

/// A job whose summaries `A` are passed on as the plan's `B`.
pub(super) struct Adapted<'a, A, B> {
    pub(super) job: Box<dyn Job<Summary = A> + 'a>,
    /// What the run's index of a sample exceeds the job's by.
    pub(super) shift: u64,
    pub(super) wrap: fn(A) -> B,
    pub(super) unwrap: fn(&B) -> Option<&A>,
}

impl<A, B> Adapted<'_, A, B> {
    fn renumbered(&self, error: Error) -> Error {
        let sample = error.sample().unwrap_or(0) + self.shift;
        error.renumbered(|_| sample)
    }
}

impl<A: Summary, B: Summary> Job for Adapted<'_, A, B> {
    type Summary = B;

    fn settings(&self, settings: &mut Settings) {
        self.job.settings(settings);
    }

    fn layout(&self) -> Layout {
        self.job.layout()
    }

    fn worker(&self) -> BlockWorker<'_, B> {
        let mut worker = self.inspected_worker();
        Box::new(move |block| worker(block, None))
    }

    fn inspected_worker(&self) -> InspectedWorker<'_, B> {
        let mut worker = self.job.inspected_worker();
        Box::new(move |block, inspector| {
            worker(block, inspector).map(self.wrap).map_err(|error| self.renumbered(error))
        })
    }

    fn inspect(&self, block: Block, inspector: &mut Inspector<'_>) -> Result<(), Error> {
        self.job.inspect(block, inspector).map_err(|error| self.renumbered(error))
    }

    fn decode(&self, input: &mut Reader<'_>) -> Option<B> {
        self.job.decode(input).map(self.wrap)
    }

    fn estimate(&self, summary: &B) -> Option<Estimate> {
        self.job.estimate((self.unwrap)(summary)?)
    }
}
