//! Every method gives the same bits however its work is divided. The test on MPI ranks is among the
//! engine's, which start `mpirun`.

use crate::run;
use crate::runs::{ADAPTIVE, SINGLE};
use estimators::{Cancellation, Error, MonteCarlo};
use std::time::Duration;

#[test]
fn on_any_threads_with_and_without_a_tolerance() {
    for (name, method) in SINGLE.iter().chain(ADAPTIVE) {
        for run in [run(20_000), run(60_000).rel_tolerance(0.03)] {
            let [one, two, seven] =
                [1, 2, 7].map(|threads| method(run.clone().threads(threads)).unwrap());
            assert_eq!(one, two, "{name}");
            assert_eq!(one, seven, "{name}");
        }
    }
}

/// A run that is cancelled once it has taken this many samples.
pub(crate) fn stopped_at(run: MonteCarlo, samples: u64) -> MonteCarlo {
    let switch = Cancellation::new();
    run.cancellation(&switch).progress_interval(Duration::ZERO).on_progress(move |progress| {
        if progress.samples() >= samples {
            switch.cancel();
        }
    })
}

#[test]
fn after_a_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    for (name, method) in SINGLE {
        for (i, run) in [run(20_000), run(20_000).rel_tolerance(1e-12)].into_iter().enumerate() {
            let saving = run.clone().checkpoint(folder.path().join(format!("{name} {i}")));
            let limited = saving.clone().time_limit(Duration::from_secs(3600));
            let (part, whole) = (method(stopped_at(limited, 5000)).unwrap(), method(run).unwrap());
            assert_ne!(part, whole, "{name}");
            assert_eq!(method(saving.threads(2)).unwrap(), whole, "{name}");
        }
    }
}

#[test]
fn from_five_shards() {
    let folder = tempfile::tempdir().unwrap();
    for (name, method) in SINGLE {
        let paths = [3, 0, 4, 2, 1].map(|index| {
            let path = folder.path().join(format!("{name} {index}"));
            method(run(20_000).shard(index, 5, &path)).unwrap();
            path
        });
        assert_eq!(
            method(run(20_000).merge_shards(paths)).unwrap(),
            method(run(20_000)).unwrap(),
            "{name}"
        );
    }
}

#[test]
fn no_method_resumes_from_the_file_of_another() {
    let folder = tempfile::tempdir().unwrap();
    for (name, method) in SINGLE {
        let saving = run(2048).label("same").checkpoint(folder.path().join(name));
        method(saving.clone()).unwrap();
        for (other_name, other) in SINGLE.iter().filter(|other| other.0 != *name) {
            assert!(
                matches!(other(saving.clone()), Err(Error::File { .. })),
                "{name}, {other_name}"
            );
        }
    }
}

#[test]
fn adaptive_methods_refuse_shards() {
    let folder = tempfile::tempdir().unwrap();
    let (run, path) = (run(20_000), folder.path().join("run"));
    for (_, method) in ADAPTIVE {
        for run in [run.clone().shard(0, 2, &path), run.clone().merge_shards([&path])] {
            assert!(matches!(method(run), Err(Error::Unsupported { .. })));
        }
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
