//! Runs for methods that adapt: several jobs, each shaped by the results of those before.

use super::Job;
use super::execute::total;
use super::monitor::Reporter;
use super::threads::Limits;
use super::tree::Forest;
use crate::{Error, Estimate, MonteCarlo, StopReason, TracePoint, Warning};
use prng::Seed;
use std::ops::ControlFlow;
use std::time::Instant;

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
        if self.replay.is_some() {
            return Err(Error::Unsupported { what: method, with: "replay" });
        }
        let start = Instant::now();
        Ok(Passes {
            run: self,
            limits: Limits::new(self, start),
            reporter: Reporter::new(self, start),
            has_tolerance: self.tolerance()?.is_some(),
            samples: 0,
            latest: None,
            trace: Vec::new(),
        })
    }

    /// Runs the whole of a small job on this process's threads, whatever the other settings.
    pub(crate) fn pilot<J: Job>(&self, job: &J, seed: Seed) -> Result<J::Summary, Error> {
        let (crew, mut done) = (self.crew(job, seed)?, Forest::starting_at(0));
        crew.compute(0..crew.layout.blocks(), &Limits::default(), &mut |blocks| {
            done.append(blocks);
            ControlFlow::Continue(())
        })?;
        total(&done)
    }
}

impl Passes<'_> {
    /// Runs a job on the children of `seed`. If a limit cuts it short, says which.
    pub(crate) fn run<J: Job>(
        &mut self,
        job: &J,
        seed: Seed,
    ) -> Result<(J::Summary, Option<StopReason>), Error> {
        let (crew, mut done) = (self.run.crew(job, seed)?, Forest::starting_at(0));
        let layout = crew.layout;
        let stop = crew.compute(0..layout.blocks(), &self.limits, &mut |blocks| {
            self.samples = self.samples.saturating_add(layout.samples(blocks.blocks()));
            done.append(blocks);
            if self.reporter.is_due() {
                let total = self.run.sample_cap().max(self.samples);
                self.reporter.report(self.samples, total, self.latest.clone(), false);
            }
            ControlFlow::Continue(())
        })?;
        Ok((total(&done)?, stop))
    }

    /// Notes the estimate so far, for the observers and the trace.
    pub(crate) fn report(&mut self, estimate: &Estimate) {
        if self.run.trace {
            self.trace.push(TracePoint::of(estimate));
        }
        self.latest = Some(estimate.clone());
    }

    pub(crate) fn finish(mut self, estimate: Estimate, stop_reason: StopReason) -> Estimate {
        let missed = self.has_tolerance && stop_reason != StopReason::Tolerance;
        let estimate = (estimate.with_warnings(missed.then_some(Warning::ToleranceNotMet)))
            .ended(stop_reason, self.trace);
        let total = self.run.sample_cap().max(self.samples);
        self.reporter.report(self.samples, total, Some(estimate.clone()), true);
        estimate
    }
}
