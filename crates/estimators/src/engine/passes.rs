//! Runs for methods that adapt: several jobs, each shaped by the results of those before.

use super::job::Job;
use super::leader::{Ending, Finished, Leader, total};
use super::reporter::Reporter;
use super::threads::{Crew, Limits};
use super::tree::Forest;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::{Error, Estimate, MonteCarlo, StopReason, TracePoint};
use prng::Seed;
use std::ops::{ControlFlow, Range};

/// A run of several jobs under one clock. The method tests the tolerance itself.
pub(crate) struct Passes<'a> {
    run: &'a MonteCarlo,
    limits: Limits,
    reporter: Reporter<'a>,
    has_tolerance: bool,
    samples: u64,
    latest: Option<Estimate>,
    trace: Vec<TracePoint>,
}

impl MonteCarlo {
    /// Starts a run of several jobs, unless a setting needs the run to be a single one.
    pub(crate) fn passes(&self, method: &'static str) -> Result<Passes<'_>, Error> {
        let files = self.files.usage()?.map(|usage| usage.name());
        if let Some(with) = self.replay.map(|_| "replay").or(files) {
            return Err(Error::Unsupported { what: method, with });
        }
        Ok(Passes {
            run: self,
            limits: Limits::new(self),
            reporter: Reporter::new(self),
            has_tolerance: self.tolerance()?.is_some(),
            samples: 0,
            latest: None,
            trace: Vec::new(),
        })
    }
}

impl Passes<'_> {
    /// Runs a job on the children of `seed`. If a limit cuts it short, says which.
    pub(crate) fn run<J: Job>(
        &mut self,
        job: &J,
        seed: Seed,
    ) -> Result<(J::Summary, Option<StopReason>), Error> {
        let (run, limits) = (self.run, self.limits.clone());
        let crew = run.crew(job, seed)?;
        let mut pass = Pass { passes: self, crew: &crew, done: Forest::starting_at(0) };
        let Finished { summary, ending } = run.conduct(&crew, &limits, &mut pass)?;
        Ok((summary, Some(ending.reason).filter(|&reason| reason != StopReason::SampleLimit)))
    }

    /// Notes the estimate so far, for the observers and the trace.
    pub(crate) fn report(&mut self, estimate: &Estimate) {
        if self.run.trace {
            self.trace.push(TracePoint::of(estimate));
        }
        self.latest = Some(estimate.clone());
    }

    pub(crate) fn finish(mut self, mut estimate: Estimate, reason: StopReason) -> Estimate {
        let missed_tolerance = self.has_tolerance && reason != StopReason::Tolerance;
        let trace = std::mem::take(&mut self.trace);
        Ending { reason, trace, missed_tolerance, unsaved: None }.stamp(&mut estimate);
        self.tell_observers(Some(estimate.clone()), true);
        estimate
    }

    fn tell_observers(&mut self, estimate: Option<Estimate>, finished: bool) {
        let total = self.run.sample_cap().max(self.samples);
        self.reporter.report(self.samples, total, estimate, finished);
    }
}

/// The leader of one of the jobs.
struct Pass<'a, 'b, S> {
    passes: &'a mut Passes<'b>,
    crew: &'a Crew<'a, S>,
    done: Forest<S>,
}

impl<S: Summary> Leader<S> for Pass<'_, '_, S> {
    fn settings(&self) -> Settings {
        let mut settings = self.crew.settings();
        settings.add("label", self.passes.run.files.label.as_deref().unwrap_or_default());
        settings
    }

    fn begin(&mut self) -> Result<Range<u64>, Error> {
        Ok(0..self.crew.layout.blocks())
    }

    fn accept(&mut self, blocks: Forest<S>) -> ControlFlow<()> {
        let passes = &mut *self.passes;
        passes.samples = passes.samples.saturating_add(self.crew.layout.samples(blocks.blocks()));
        self.done.append(blocks);
        if passes.reporter.is_due() {
            passes.tell_observers(passes.latest.clone(), false);
        }
        ControlFlow::Continue(())
    }

    fn end(&mut self, outcome: Result<Option<StopReason>, Error>) -> Result<Finished<S>, Error> {
        let ending = Ending::new(outcome?.unwrap_or(StopReason::SampleLimit));
        Ok(Finished { summary: total(&self.done)?, ending })
    }
}
