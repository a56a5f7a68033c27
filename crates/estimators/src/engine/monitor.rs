//! Follows the blocks of a run as they arrive in order: tolerance, trace and progress.

use super::tree::Forest;
use super::{Job, Layout, Summary, Tolerance};
use crate::{Error, Estimate, MonteCarlo, Progress, TracePoint};
use std::ops::ControlFlow;
use std::time::Instant;

/// What the monitor needs of a job, without its type.
pub(super) trait Judge<S>: Sync {
    fn estimate(&self, summary: &S) -> Result<Estimate, Error>;
    fn is_precise(&self, summary: &S, tolerance: &Tolerance) -> bool;
    fn may_stop_at(&self, units: u64) -> bool;
}

impl<J: Job> Judge<J::Summary> for J {
    fn estimate(&self, summary: &J::Summary) -> Result<Estimate, Error> {
        Job::estimate(self, summary)
    }

    fn is_precise(&self, summary: &J::Summary, tolerance: &Tolerance) -> bool {
        Job::is_precise(self, summary, tolerance)
    }

    fn may_stop_at(&self, units: u64) -> bool {
        Job::may_stop_at(self, units)
    }
}

/// Tells the observers of a run how it is going.
pub(super) struct Reporter<'a> {
    run: &'a MonteCarlo,
    start: Instant,
    last: Instant,
}

impl<'a> Reporter<'a> {
    pub(super) fn new(run: &'a MonteCarlo, start: Instant) -> Self {
        Self { run, start, last: start }
    }

    pub(super) fn is_due(&self) -> bool {
        !self.run.observers.is_empty() && self.last.elapsed() >= self.run.progress_interval
    }

    pub(super) fn report(&mut self, samples: u64, total: u64, so_far: Option<Estimate>, end: bool) {
        let elapsed = self.start.elapsed();
        let progress = Progress { samples, total, elapsed, estimate: so_far, finished: end };
        self.run.observers.iter().for_each(|observer| observer.0(&progress));
        self.last = Instant::now();
    }
}

pub(super) struct Monitor<'a, S> {
    pub(super) run: &'a MonteCarlo,
    pub(super) judge: &'a dyn Judge<S>,
    pub(super) layout: Layout,
    pub(super) tolerance: Option<Tolerance>,
    pub(super) reporter: Reporter<'a>,
    /// Where this process's part of the run ends.
    pub(super) end: u64,
    pub(super) done: Forest<S>,
    pub(super) trace: Vec<TracePoint>,
    pub(super) converged: bool,
}

impl<S: Summary> Monitor<'_, S> {
    /// Takes the next blocks, which must not cross a milestone. Breaks once the tolerance is met.
    pub(super) fn accept(&mut self, blocks: Forest<S>) -> ControlFlow<()> {
        self.done.append(blocks);
        if self.run.trace && self.layout.is_milestone(self.done.blocks().end) {
            self.trace.extend(self.estimate().as_ref().map(TracePoint::of));
        }
        self.test_tolerance();
        if self.converged {
            return ControlFlow::Break(());
        }
        if self.reporter.is_due() {
            self.report(self.estimate(), false);
        }
        ControlFlow::Continue(())
    }

    pub(super) fn test_tolerance(&mut self) {
        let end = self.done.blocks().end;
        if let Some(tolerance) = &self.tolerance
            && self.layout.is_milestone(end)
            && (end == self.end || self.judge.may_stop_at(self.layout.start(end)))
            && let Some(total) = self.done.total()
        {
            self.converged = self.judge.is_precise(&total, tolerance);
        }
    }

    pub(super) fn estimate(&self) -> Option<Estimate> {
        self.judge.estimate(&self.done.total()?).ok()
    }

    pub(super) fn report(&mut self, estimate: Option<Estimate>, finished: bool) {
        let blocks = self.done.blocks();
        let total = self.layout.samples(blocks.start..self.end);
        self.reporter.report(self.layout.samples(blocks), total, estimate, finished);
    }
}
