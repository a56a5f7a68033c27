//! The runs and the checks that the tests of models and statistics share.

use estimators::{Cancellation, Design, Error, Estimate, MonteCarlo, prng::simd};
use std::fmt::Debug;
use std::time::Duration;

pub(crate) fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(42).samples(samples).threads(1)
}

pub(crate) fn designs(run: &MonteCarlo) -> [Design; 6] {
    [
        run.independent(),
        run.antithetic(),
        run.stratified(&[7]),
        run.latin_hypercube(50),
        run.sobol(),
        run.sobol().antithetic(),
    ]
}

#[track_caller]
pub(crate) fn assert_agrees(estimate: &Estimate, truth: f64) {
    let (low, high) = estimate.confidence_interval(1.0 - 1e-5).unwrap();
    assert!(low <= truth && truth <= high, "{estimate} against {truth}");
}

#[track_caller]
pub(crate) fn assert_says<T: Debug>(result: Result<T, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

/// The result has the same bits on three threads, at every vector level, after a restart from a
/// checkpoint, and from shards.
#[track_caller]
pub(crate) fn assert_reproducible<T: Debug + PartialEq>(
    run: &MonteCarlo,
    method: impl Fn(&MonteCarlo) -> Result<T, Error>,
) {
    let whole = method(run).unwrap();
    assert_eq!(method(&run.clone().threads(3)).unwrap(), whole);
    for level in simd::Level::available() {
        assert_eq!(simd::with_level(level, || method(run)).unwrap(), whole, "{level}");
    }

    let folder = tempfile::tempdir().unwrap();
    let saved = run.clone().checkpoint(folder.path().join("run"));
    let (switch, observer) = (Cancellation::new(), saved.clone().progress_interval(Duration::ZERO));
    let stopping = observer.cancellation(&switch).on_progress(move |progress| {
        if 3 * progress.samples() > progress.total() {
            switch.cancel();
        }
    });
    assert_ne!(method(&stopping).unwrap(), whole);
    assert_eq!(method(&saved).unwrap(), whole);

    let paths = [0, 1, 2].map(|index| folder.path().join(format!("shard {index}")));
    for (index, path) in (0..).zip(&paths) {
        method(&run.clone().shard(index, 3, path)).unwrap();
    }
    assert_eq!(method(&run.clone().merge_shards(&paths)).unwrap(), whole);
}
