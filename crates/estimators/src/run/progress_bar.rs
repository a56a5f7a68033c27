//! A progress bar on the terminal.

use super::MonteCarlo;
use indicatif::{ProgressBar, ProgressStyle};
use std::sync::{Mutex, PoisonError};

const TEMPLATE: &str = "{bar:30} {percent:>3}% {elapsed} {human_pos} samples  {wide_msg}";

impl MonteCarlo {
    /// Shows a bar with the estimate so far on standard error, if that is a terminal. Needs the
    /// feature `indicatif`.
    pub fn progress_bar(self) -> Self {
        // Each call of a method gets a bar of its own.
        let current = Mutex::new(None);
        self.on_progress(move |progress| {
            let mut current = current.lock().unwrap_or_else(PoisonError::into_inner);
            let bar = current.get_or_insert_with(|| {
                let style = ProgressStyle::with_template(TEMPLATE);
                ProgressBar::no_length()
                    .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
                    .with_elapsed(progress.elapsed())
            });
            bar.set_length(progress.total());
            bar.set_position(progress.samples());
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
