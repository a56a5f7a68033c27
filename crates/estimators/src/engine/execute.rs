//! Runs a job under all the settings of a run.

use super::coordinator::{Coordinator, Ending, Finished};
use super::executor::Executor;
use super::job::Job;
use super::limits::Limits;
use super::monitor::Monitor;
use crate::error::RUN;
use crate::layout::{Block, Layout};
use crate::summary::Summary;
use crate::{Error, MonteCarlo, StopReason};
use dist_core::check;
use prng::Seed;

impl MonteCarlo {
    pub(crate) fn execute<J: Job>(&self, job: &J) -> Result<Finished<J::Summary>, Error> {
        let executor = self.executor(job, self.seed())?;
        if let Some(unit) = self.replay {
            let summary = executor.job.worker()(self.block_up_to(executor.layout, unit)?)?;
            return Ok(Finished { summary, ending: Ending::new(StopReason::Replayed) });
        }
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
            return super::ranks::coordinate(session, executor, limits, coordinator);
        }
        let blocks = coordinator.begin()?;
        let outcome = executor.compute(blocks, limits, &mut |blocks| coordinator.accept(blocks));
        coordinator.end(outcome.map(|limit| limit.or(limits.reached())))
    }

    pub(super) fn executor<'a, S: Summary>(
        &self,
        job: &'a dyn Job<Summary = S>,
        seed: Seed,
    ) -> Result<Executor<'a, S>, Error> {
        Ok(Executor { job, layout: job.layout(), seed, threads: self.chosen_threads()? })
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
    use crate::engine::job::BlockWorker;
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
