//! Reports of progress.

use crate::{Estimate, MonteCarlo, Progress};
use std::time::Instant;

/// Tells the observers of a run how it is going.
pub(crate) struct Reporter<'a> {
    run: &'a MonteCarlo,
    start: Instant,
    last: Instant,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(run: &'a MonteCarlo) -> Self {
        let start = Instant::now();
        Self { run, start, last: start }
    }

    pub(crate) fn is_due(&self) -> bool {
        !self.run.observers.is_empty() && self.last.elapsed() >= self.run.progress_interval
    }

    pub(crate) fn report(&mut self, samples: u64, total: u64, so_far: Option<Estimate>, end: bool) {
        let elapsed = self.start.elapsed();
        let progress = Progress { samples, total, elapsed, estimate: so_far, finished: end };
        self.run.observers.iter().for_each(|observer| observer.0(&progress));
        self.last = Instant::now();
    }
}
