//! The files of a case: their names, and how this version writes them.

use crate::cases::{self, Case};
use crate::probe::Probe;
use crate::records;
use estimators::Cancellation;
use std::fs;
use std::sync::Once;
use std::time::Duration;

/// The table of the samples in each recorded checkpoint.
pub(crate) const STORED: &str = "stored.txt";

pub(crate) fn checkpoint_name(case: &Case) -> String {
    format!("{}.checkpoint.bin", case.name)
}

pub(crate) fn shard_name(case: &Case, index: u64) -> String {
    format!("{}.shard-{index}.bin", case.name)
}

/// The checkpoint of a run that is cancelled at its first report after 45% of its samples, and the
/// samples in it.
pub(crate) fn checkpoint(case: &Case) -> (Vec<u8>, u64) {
    let all = (case.method)(&case.run, &Probe::default()).unwrap().samples;
    let (folder, switch) = (tempfile::tempdir().unwrap(), Cancellation::new());
    let path = folder.path().join("run");
    let run = case.run.clone().checkpoint(&path).cancellation(&switch);
    let run = run.progress_interval(Duration::ZERO).on_progress(move |progress| {
        if 100 * progress.samples() >= 45 * all {
            switch.cancel();
        }
    });
    let stored = (case.method)(&run, &Probe::default()).unwrap().samples;
    (fs::read(path).unwrap(), stored)
}

/// One of two shards.
pub(crate) fn shard(case: &Case, index: u64) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shard");
    (case.method)(&case.run.clone().shard(index, 2, &path), &Probe::default()).unwrap();
    fs::read(path).unwrap()
}

/// The cases that have files. When recording, the missing files are added first.
pub(crate) fn cases_with_files() -> Vec<Case> {
    static RECORDED: Once = Once::new();
    let cases: Vec<_> = cases::all().into_iter().filter(|case| case.has_checkpoint).collect();
    if records::is_recording() {
        RECORDED.call_once(|| cases.iter().for_each(record));
    }
    cases
}

fn record(case: &Case) {
    let (bytes, stored) = checkpoint(case);
    records::add_file(&checkpoint_name(case), &bytes);
    records::add_rows(STORED, &[(case.name.clone(), stored.to_string())]);
    if case.has_shards {
        (0..2).for_each(|index| records::add_file(&shard_name(case, index), &shard(case, index)));
    }
}
