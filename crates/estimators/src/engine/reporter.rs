//! Reports of progress.

use crate::clock::Stopwatch;
use crate::{Estimate, Holdup, MonteCarlo, Progress, StopReason};

/// What a run that has not ended shows at most: a warning can hold it past any forecast.
const NEARLY_DONE: f64 = 0.99;

/// Tells the observers of a run how it is going.
pub(crate) struct Reporter<'a> {
    run: &'a MonteCarlo,
    since_start: Stopwatch,
    since_report: Stopwatch,
    /// For the next report.
    pub(super) holdup: Option<Holdup>,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(run: &'a MonteCarlo) -> Self {
        let clock = Stopwatch::start();
        Self { run, since_start: clock, since_report: clock, holdup: None }
    }

    pub(crate) fn is_due(&self) -> bool {
        !self.run.observers.is_empty() && self.since_report.elapsed() >= self.run.progress_interval
    }

    pub(crate) fn report(&mut self, samples: u64, total: u64, so_far: Option<Estimate>, end: bool) {
        let (elapsed, holdup) = (self.since_start.elapsed(), self.holdup.take());
        let count =
            |own: u64| own.saturating_mul(self.run.sample_cost).saturating_add(self.run.spent);
        let (samples, total) = (count(samples), count(total));
        let mut progress = Progress {
            samples,
            total,
            elapsed,
            estimate: so_far,
            holdup,
            finished: end,
            fraction: 0.0,
        };
        progress.fraction = self.fraction(&progress);
        self.run.observers.iter().for_each(|observer| observer.0(&progress));
        self.since_report = Stopwatch::start();
    }

    /// How far the run is towards the nearest of its ends.
    fn fraction(&self, progress: &Progress) -> f64 {
        let estimate = progress.estimate();
        if progress.finished && estimate.is_none_or(|e| e.stop_reason() != StopReason::Cancelled) {
            return 1.0;
        }
        let of_samples = progress.samples as f64 / progress.total as f64;
        let of_time = self.run.time_limit.map(|limit| progress.elapsed.div_duration_f64(limit));
        let tolerance = self.run.tolerance().ok().flatten();
        let worst = progress.holdup().map(Holdup::estimate).or(estimate);
        let of_tolerance = tolerance.zip(worst).map(|(goal, so_far)| goal.fraction_met(so_far));
        // `max` passes over the NaN of 0 / 0.
        [of_time, of_tolerance].into_iter().flatten().fold(of_samples, f64::max).min(NEARLY_DONE)
    }
}
