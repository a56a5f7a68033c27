//! The recorded checkpoints and shards give the bits of a whole run, and spare its work.

use crate::cases::Case;
use crate::figures::Figures;
use crate::probe::Probe;
use crate::{records, writer};
use estimators::MonteCarlo;
use std::fs;
use std::path::PathBuf;
use tempfile::TempDir;

/// The calls that a run may spend on telling whether a file is its own.
fn allowance(case: &Case, samples: u64) -> u64 {
    samples / 100 + case.block_size + 450
}

fn copy(name: &str, folder: &TempDir) -> PathBuf {
    let path = folder.path().join(name);
    fs::copy(records::path(name), &path).unwrap_or_else(|error| panic!("{name}: {error}"));
    path
}

/// The result, and the calls of the closure that it took.
fn counted(case: &Case, run: &MonteCarlo, fallible: bool) -> (Figures, u64) {
    let probe = Probe::new(fallible);
    let result = (case.method)(run, &probe);
    (result.unwrap_or_else(|error| panic!("{}: {error}", case.name)), probe.calls())
}

#[test]
fn checkpoints_resume_where_they_stopped() {
    let (cases, table) = (writer::cases_with_files(), records::table(writer::STORED));
    for case in &cases {
        let (name, (whole, _)) = (&case.name, counted(case, &case.run, false));
        let stored: u64 = table[name].parse().unwrap();
        let (left, allowance) = (whole.samples - stored, allowance(case, whole.samples));
        assert!(left > 0 && stored > allowance, "{name}: {stored} stored samples prove nothing");
        for (fallible, threads) in [(false, 1), (true, 1), (false, 3)] {
            let folder = tempfile::tempdir().unwrap();
            let path = copy(&writer::checkpoint_name(case), &folder);
            let run = case.run.clone().threads(threads).checkpoint(path);
            let (resumed, calls) = counted(case, &run, fallible);
            assert_eq!(resumed, whole, "{name}");
            // Several threads may work past the point where a tolerance stops the run.
            let most = if threads > 1 && !case.has_shards { u64::MAX } else { left + allowance };
            assert!((left..=most).contains(&calls), "{name}: {calls} calls for {left} samples");
        }
    }
}

#[test]
fn shards_merge_with_almost_no_calls() {
    for case in writer::cases_with_files().iter().filter(|case| case.has_shards) {
        let (name, (whole, _)) = (&case.name, counted(case, &case.run, false));
        let folder = tempfile::tempdir().unwrap();
        let paths = [1, 0].map(|index| copy(&writer::shard_name(case, index), &folder));
        for fallible in [false, true] {
            let (merged, calls) = counted(case, &case.run.clone().merge_shards(&paths), fallible);
            assert_eq!(merged, whole, "{name}");
            assert!(calls <= allowance(case, whole.samples), "{name}: {calls} calls");
        }
    }
}

#[test]
fn a_recorded_shard_merges_with_a_new_one() {
    for case in writer::cases_with_files().iter().filter(|case| case.has_shards) {
        let folder = tempfile::tempdir().unwrap();
        let paths = [copy(&writer::shard_name(case, 0), &folder), folder.path().join("new")];
        fs::write(&paths[1], writer::shard(case, 1)).unwrap();
        let (merged, _) = counted(case, &case.run.clone().merge_shards(paths), false);
        assert_eq!(merged, counted(case, &case.run, false).0, "{}", case.name);
    }
}
