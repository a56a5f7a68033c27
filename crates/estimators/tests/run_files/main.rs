//! Files tell their model from another, and hold what was done when a run goes wrong.

mod changed_models;
mod format_2;
mod saving;

use estimators::{Cancellation, Error, FileProblem, MonteCarlo};
use std::time::Duration;
use tempfile::TempDir;

/// The run with a checkpoint in a new folder, which lasts as long as the second value.
fn saving(run: MonteCarlo) -> (MonteCarlo, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    (run.checkpoint(folder.path().join("run")), folder)
}

/// The run on one thread, cancelled once it has this many samples.
fn stopped_at(run: &MonteCarlo, samples: u64) -> MonteCarlo {
    let switch = Cancellation::new();
    let run = run.clone().threads(1).cancellation(&switch).progress_interval(Duration::ZERO);
    run.on_progress(move |progress| {
        if progress.samples() >= samples {
            switch.cancel();
        }
    })
}

fn is_refused<T>(result: Result<T, Error>) -> bool {
    match result {
        Ok(_) => false,
        Err(Error::File { problem: FileProblem::OtherProblem, .. }) => true,
        Err(other) => panic!("{other}"),
    }
}
