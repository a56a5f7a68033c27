//! Runs a job under all the settings of a run.

use super::coordinator::{Coordinator, Ending, Finished};
use super::executor::Executor;
use super::job::Job;
use super::limits::Limits;
use super::monitor::Monitor;
use super::probe::{Budget, Candidates};
use crate::error::RUN;
use crate::layout::{Block, Layout};
use crate::summary::Summary;
use crate::{Error, MonteCarlo, StopReason};
use dist_core::check;
use prng::Seed;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

impl MonteCarlo {
    pub(crate) fn execute<J: Job>(&self, job: &J) -> Result<Finished<J::Summary>, Error> {
        let mut executor = self.executor(job, self.seed())?;
        if let Some(unit) = self.replay {
            let summary = executor.job.worker()(self.block_up_to(executor.layout, unit)?)?;
            return Ok(Finished { summary, ending: Ending::new(StopReason::Replayed) });
        }
        let shard = self.files.shard().filter(|(index, count)| index < count);
        let (layout, (index, count)) = (executor.layout, shard.unwrap_or((0, 1)));
        let own = layout.share(0..layout.blocks(), index, count);
        let planned = layout.start(own.end) - layout.start(own.start);
        executor.candidates =
            self.candidates(layout, own.start, self.tolerance()?.is_none().then_some(planned));
        self.coordinate(&executor, &Limits::new(self)?, &mut Monitor::new(self, &executor)?)
    }

    /// Has the blocks that `coordinator` needs computed, by this process or by all the ranks.
    pub(super) fn coordinate<S: Summary>(
        &self,
        executor: &Executor<'_, S>,
        limits: &Limits,
        coordinator: &mut dyn Coordinator<S>,
    ) -> Result<Finished<S>, Error> {
        #[cfg(feature = "mpi")]
        if let Some(session) = self.session {
            return super::ranks::coordinate(
                session,
                self.files.shard(),
                executor,
                limits,
                coordinator,
            );
        }
        let blocks = coordinator.begin()?;
        let compute = || executor.compute(blocks, limits, &mut |blocks| coordinator.accept(blocks));
        let outcome = catch_unwind(AssertUnwindSafe(compute)).unwrap_or_else(|payload| {
            // The coordinator saves what is sound, as after any failure.
            let _ = coordinator.end(Err(Error::Interrupted { reason: StopReason::Cancelled }));
            resume_unwind(payload)
        });
        coordinator.end(outcome.map(|limit| limit.or(limits.reached())))
    }

    pub(super) fn executor<'a, S: Summary>(
        &self,
        job: &'a dyn Job<Summary = S>,
        seed: Seed,
    ) -> Result<Executor<'a, S>, Error> {
        let threads = self.chosen_threads()?;
        Ok(Executor { job, layout: job.layout(), seed, threads, candidates: None })
    }

    /// Where a job that starts at block `first` keeps its candidates for probes, if it needs any.
    pub(super) fn candidates(
        &self,
        layout: Layout,
        first: u64,
        planned: Option<u64>,
    ) -> Option<Candidates> {
        let ranks = self.ranks();
        ((self.files.saves() || ranks > 1) && !self.files.trusts_label)
            .then(|| Candidates::new(Budget { layout, first, planned, ranks }))
    }

    /// The block that holds a unit, cut short after it.
    pub(crate) fn block_up_to(&self, layout: Layout, unit: u64) -> Result<Block, Error> {
        check::that(unit < layout.units(), RUN, "sample", unit, "below the length of the run")
            .map_err(|error| error.with_limit(layout.units()))?;
        let block = layout.block(layout.block_of(unit), self.seed());
        Ok(Block { len: unit - block.first + 1, ..block })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Estimate;
    use crate::engine::job::{BlockWorker, Inspector};
    use crate::settings::Settings;

    /// Counts its samples without drawing them.
    struct Count(Layout);

    impl Job for Count {
        type Summary = u64;

        fn settings(&self, _: &mut Settings) {}

        fn layout(&self) -> Layout {
            self.0
        }

        fn worker(&self) -> BlockWorker<'_, u64> {
            Box::new(|block| Ok(block.len))
        }

        fn inspect(&self, _: Block, _: &mut Inspector<'_>) -> Result<(), Error> {
            Ok(())
        }

        fn estimate(&self, &count: &u64) -> Option<Estimate> {
            Estimate::new(1.0, 1.0, count, 1.0).ok()
        }
    }

    #[test]
    fn runs_beyond_2_to_the_32_take_every_sample_once() {
        let (long, longest) = ((1 << 32) + 5, u64::MAX);
        for (samples, layout) in
            [(long, Layout::growing(long, 1)), (longest, Layout::even(longest, 3 << 55, 1))]
        {
            let finished = MonteCarlo::new(1).threads(2).execute(&Count(layout)).unwrap();
            assert_eq!(finished.summary, samples);
        }
    }
}
