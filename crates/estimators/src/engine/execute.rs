//! Runs a job under all the settings of a run.

use super::monitor::Monitor;
use super::threads::{Crew, Limits};
use super::tree::Forest;
use super::{Block, Job, Layout, Settings, Summary};
use crate::monte_carlo::NAME;
use crate::{Error, Estimate, MonteCarlo, StopReason, TracePoint, Warning};
use dist_core::{ParameterError, check};
use prng::Seed;
use std::ops::{ControlFlow, Range};

/// The merged summary of a run, and how the run went.
#[derive(Clone, Debug)]
pub(crate) struct Finished<S> {
    pub(crate) summary: S,
    pub(super) ending: Ending,
}

#[derive(Clone, Debug)]
pub(super) struct Ending {
    pub(super) reason: StopReason,
    pub(super) trace: Vec<TracePoint>,
    pub(super) missed_tolerance: bool,
    /// Why a checkpoint was not saved.
    pub(super) unsaved: Option<String>,
}

impl<S> Finished<S> {
    /// Adds to an estimate how the run went.
    pub(crate) fn stamp(&self, estimate: Estimate) -> Estimate {
        self.ending.stamp(estimate)
    }
}

impl Ending {
    pub(super) fn new(reason: StopReason) -> Self {
        Self { reason, trace: Vec::new(), missed_tolerance: false, unsaved: None }
    }

    pub(super) fn stamp(&self, estimate: Estimate) -> Estimate {
        estimate
            .with_warnings(self.missed_tolerance.then_some(Warning::ToleranceNotMet))
            .with_warnings(self.unsaved.clone().map(|cause| Warning::CheckpointFailed { cause }))
            .ended(self.reason, self.trace.clone())
    }
}

/// Says which blocks are needed, and takes them in order. Under MPI only that of rank 0 acts.
pub(super) trait Leader<S>: Send {
    /// What every file and rank of the run must agree on.
    #[cfg_attr(not(feature = "mpi"), allow(dead_code))]
    fn settings(&self) -> Settings;

    /// The blocks that are left to compute.
    fn begin(&mut self) -> Result<Range<u64>, Error>;

    /// Takes the next blocks, which do not cross a milestone. Breaks if it needs no more.
    fn accept(&mut self, blocks: Forest<S>) -> ControlFlow<()>;

    /// Takes the failure or the limit that was met, if any. A limit may come after the last block.
    fn end(&mut self, outcome: Result<Option<StopReason>, Error>) -> Result<Finished<S>, Error>;
}

impl MonteCarlo {
    /// Runs a job whose result is its one estimate.
    pub(crate) fn estimate<J: Job>(&self, job: &J) -> Result<Estimate, Error> {
        let finished = self.execute(job)?;
        Ok(finished.stamp(job.estimate(&finished.summary)?))
    }

    pub(crate) fn execute<J: Job>(&self, job: &J) -> Result<Finished<J::Summary>, Error> {
        let crew = self.crew(job, self.seed())?;
        if let Some(unit) = self.replay {
            let summary = crew.work.worker()(self.block_up_to(crew.layout, unit)?)?;
            return Ok(Finished { summary, ending: Ending::new(StopReason::Replayed) });
        }
        self.conduct(&crew, &Limits::new(self), &mut Monitor::new(self, &crew, job)?)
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

    pub(super) fn crew<'a, J: Job>(
        &self,
        job: &'a J,
        seed: Seed,
    ) -> Result<Crew<'a, J::Summary>, Error> {
        Ok(Crew { work: job, layout: job.layout(), seed, threads: self.chosen_threads()? })
    }

    /// The block that holds a unit, cut short after it.
    pub(crate) fn block_up_to(&self, layout: Layout, unit: u64) -> Result<Block, Error> {
        check::that(unit < layout.units(), NAME, "sample", unit, "below the length of the run")
            .map_err(|error| error.with_limit(layout.units()))?;
        let block = layout.block(layout.block_of(unit), self.seed());
        Ok(Block { len: unit - block.first + 1, ..block })
    }
}

pub(super) fn total<S: Summary>(forest: &Forest<S>) -> Result<S, Error> {
    forest.total().ok_or_else(|| ParameterError::new(NAME, "samples", 0, "at least 2").into())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Counts its samples without drawing them.
    struct Count(Layout);

    impl Job for Count {
        type Summary = u64;
        type Scratch = ();

        fn settings(&self, _: &mut Settings) {}

        fn layout(&self) -> Layout {
            self.0
        }

        fn scratch(&self) {}

        fn block(&self, (): &mut (), block: Block) -> Result<u64, Error> {
            Ok(block.len)
        }

        fn estimate(&self, &count: &u64) -> Result<Estimate, Error> {
            Estimate::new(1.0, 1.0, count, 1.0)
        }
    }

    #[test]
    fn runs_beyond_2_to_the_32_take_every_sample_once() {
        let (long, longest) = ((1 << 32) + 5, u64::MAX);
        for (samples, layout) in
            [(long, Layout::growing(long, 1)), (longest, Layout::even(longest, 3 << 55, 1))]
        {
            let estimate = MonteCarlo::new(1).threads(2).estimate(&Count(layout)).unwrap();
            assert_eq!(estimate.samples(), samples);
        }
    }
}
