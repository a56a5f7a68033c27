//! Runs a job under all the settings of a run.

use super::monitor::{Judge, Monitor, Reporter};
use super::threads::{Crew, Limits};
use super::tree::Forest;
use super::{Block, Job, Layout, Summary};
use crate::monte_carlo::NAME;
use crate::{Error, Estimate, MonteCarlo, StopReason, TracePoint, Warning};
use dist_core::{ParameterError, check};
use prng::Seed;
use std::time::Instant;

/// The merged summary of a run, and how the run went.
#[derive(Clone, Debug)]
pub(crate) struct Finished<S> {
    pub(crate) summary: S,
    pub(super) stop_reason: StopReason,
    pub(super) trace: Vec<TracePoint>,
    pub(super) warnings: Vec<Warning>,
}

impl<S> Finished<S> {
    /// Adds to an estimate how the run went.
    pub(crate) fn stamp(&self, estimate: Estimate) -> Estimate {
        estimate.with_warnings(self.warnings.clone()).ended(self.stop_reason, self.trace.clone())
    }
}

impl MonteCarlo {
    /// Runs a job whose result is its one estimate.
    pub(crate) fn estimate<J: Job>(&self, job: &J) -> Result<Estimate, Error> {
        let finished = self.execute(job)?;
        Ok(finished.stamp(Job::estimate(job, &finished.summary)?))
    }

    pub(crate) fn execute<J: Job>(&self, job: &J) -> Result<Finished<J::Summary>, Error> {
        self.drive(&self.crew(job, self.seed())?, job)
    }

    pub(super) fn crew<'a, J: Job>(
        &self,
        job: &'a J,
        seed: Seed,
    ) -> Result<Crew<'a, J::Summary>, Error> {
        Ok(Crew { work: job, layout: job.layout(), seed, threads: self.thread_count()? })
    }

    /// The block that holds a unit, cut short after it.
    pub(crate) fn block_up_to(&self, layout: Layout, unit: u64) -> Result<Block, Error> {
        check::that(unit < layout.units(), NAME, "sample", unit, "below the length of the run")
            .map_err(|error| error.with_limit(layout.units()))?;
        let block = layout.block(layout.block_of(unit), self.seed());
        Ok(Block { len: unit - block.first + 1, ..block })
    }

    fn drive<S: Summary>(
        &self,
        crew: &Crew<'_, S>,
        judge: &dyn Judge<S>,
    ) -> Result<Finished<S>, Error> {
        let (layout, tolerance, start) = (crew.layout, self.tolerance()?, Instant::now());
        if let Some(unit) = self.replay {
            let summary = crew.work.worker()(self.block_up_to(layout, unit)?)?;
            let stop_reason = StopReason::Replayed;
            return Ok(Finished { summary, stop_reason, trace: Vec::new(), warnings: Vec::new() });
        }
        let mut monitor = Monitor {
            run: self,
            judge,
            layout,
            tolerance,
            reporter: Reporter::new(self, start),
            end: layout.blocks(),
            done: Forest::starting_at(0),
            trace: Vec::new(),
            converged: false,
        };
        let limits = Limits::new(self, start);
        let stop = crew.compute(0..monitor.end, &limits, &mut |blocks| monitor.accept(blocks))?;

        let mut warnings = Vec::new();
        let stop_reason = if monitor.converged {
            StopReason::Tolerance
        } else {
            warnings.extend(tolerance.map(|_| Warning::ToleranceNotMet));
            stop.unwrap_or(StopReason::SampleLimit)
        };
        let summary = total(&monitor.done)?;
        let finished = Finished { summary, stop_reason, trace: monitor.trace.clone(), warnings };
        if !self.observers.is_empty() {
            monitor.report(monitor.estimate().map(|estimate| finished.stamp(estimate)), true);
        }
        Ok(finished)
    }
}

pub(super) fn total<S: Summary>(forest: &Forest<S>) -> Result<S, Error> {
    forest.total().ok_or_else(|| ParameterError::new(NAME, "samples", 0, "at least 2").into())
}
