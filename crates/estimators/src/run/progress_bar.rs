//! A progress bar on the terminal.

use super::MonteCarlo;
use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use std::sync::{Mutex, PoisonError};

const TEMPLATE: &str = "{bar:30} {percent:>3}% {elapsed} {prefix} samples  {wide_msg}";

/// The length of the bar, in the steps that it counts.
const STEPS: u64 = 10_000;

impl MonteCarlo {
    /// Shows a bar of the [fraction](crate::Progress::fraction) done, with the estimate so far, on
    /// standard error if that is a terminal. Needs the feature `indicatif`.
    pub fn progress_bar(self) -> Self {
        // Each call of a method gets a bar of its own.
        let current = Mutex::new(None);
        self.on_progress(move |progress| {
            let mut current = current.lock().unwrap_or_else(PoisonError::into_inner);
            let bar = current.get_or_insert_with(|| {
                let style = ProgressStyle::with_template(TEMPLATE);
                ProgressBar::new(STEPS)
                    .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
                    .with_elapsed(progress.elapsed())
            });
            bar.set_position((progress.fraction() * STEPS as f64) as u64);
            bar.set_prefix(HumanCount(progress.samples()).to_string());
            if let Some(holdup) = progress.holdup() {
                bar.set_message(format!("waiting for {holdup}").replace('\n', "; "));
            } else if let Some(estimate) = progress.estimate() {
                bar.set_message(estimate.to_string().replace('\n', "; "));
            }
            if progress.is_finished() {
                // Unlike `finish`, this does not pretend that a run which stopped early went on.
                bar.abandon();
                *current = None;
            }
        })
    }
}
