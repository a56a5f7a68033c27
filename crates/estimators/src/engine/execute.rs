//! Runs a job under all the settings of a run.

use super::job::Job;
use super::leader::{Ending, Finished, Leader};
use super::monitor::Monitor;
use super::threads::{Crew, Limits};
use crate::error::RUN;
use crate::layout::{Block, Layout};
use crate::summary::Summary;
use crate::{Error, MonteCarlo, StopReason};
use dist_core::check;
use prng::Seed;

impl MonteCarlo {
    pub(crate) fn execute<J: Job>(&self, job: &J) -> Result<Finished<J::Summary>, Error> {
        let crew = self.crew(job, self.seed())?;
        if let Some(unit) = self.replay {
            let summary = crew.job.worker()(self.block_up_to(crew.layout, unit)?)?;
            return Ok(Finished { summary, ending: Ending::new(StopReason::Replayed) });
        }
        self.conduct(&crew, &Limits::new(self), &mut Monitor::new(self, &crew)?)
    }

    /// Has the blocks that `leader` needs computed, by this process or by all the ranks.
    pub(super) fn conduct<S: Summary>(
        &self,
        crew: &Crew<'_, S>,
        limits: &Limits,
        leader: &mut dyn Leader<S>,
    ) -> Result<Finished<S>, Error> {
        #[cfg(feature = "mpi")]
        if let Some(session) = self.session {
            return super::ranks::conduct(session, crew, limits, leader);
        }
        let blocks = leader.begin()?;
        let outcome = crew.compute(blocks, limits, &mut |blocks| leader.accept(blocks));
        leader.end(outcome.map(|limit| limit.or(limits.reached())))
    }

    pub(super) fn crew<'a, S: Summary>(
        &self,
        job: &'a dyn Job<Summary = S>,
        seed: Seed,
    ) -> Result<Crew<'a, S>, Error> {
        Ok(Crew { job, layout: job.layout(), seed, threads: self.chosen_threads()? })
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
