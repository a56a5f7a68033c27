//! Reports of progress.

use crate::{Estimate, Holdup, MonteCarlo, Progress};
use std::time::Instant;

/// Tells the observers of a run how it is going.
pub(crate) struct Reporter<'a> {
    run: &'a MonteCarlo,
    start: Instant,
    last: Instant,
    /// For the next report.
    pub(super) holdup: Option<Holdup>,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(run: &'a MonteCarlo) -> Self {
        let start = Instant::now();
        Self { run, start, last: start, holdup: None }
    }

    pub(crate) fn is_due(&self) -> bool {
        !self.run.observers.is_empty() && self.last.elapsed() >= self.run.progress_interval
    }

    pub(crate) fn report(&mut self, samples: u64, total: u64, so_far: Option<Estimate>, end: bool) {
        let elapsed = self.start.elapsed();
        let progress = Progress {
            samples,
            total,
            elapsed,
            estimate: so_far,
            holdup: self.holdup.take(),
            finished: end,
        };
        self.run.observers.iter().for_each(|observer| observer.0(&progress));
        self.last = Instant::now();
    }
}
