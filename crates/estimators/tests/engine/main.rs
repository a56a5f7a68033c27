//! Plain Monte Carlo and the engine under every method, as a user sees them.
//!
//! Seeds are fixed. A check "within 4 standard errors" raises a false alarm 6 times in 10⁵.

mod accumulators;
mod bad_input;
mod checkpoints;
mod intervals;
mod plain;
mod processes;
#[cfg(feature = "mpi")]
mod ranks;
mod replay;
#[path = "../methods/runs.rs"]
#[cfg_attr(not(feature = "mpi"), expect(dead_code, reason = "only ranks run adaptive methods"))]
mod runs;
mod shards;
mod stopping;
mod stored_format;
mod threads;
mod warnings;

use estimators::{Error, Estimate, FileProblem, MonteCarlo};
use std::fmt::Debug;

/// A smooth integral whose sums round differently in any other order. Its value is 227.5.
fn integral(run: &MonteCarlo) -> Result<Estimate, Error> {
    run.integrate([(5.0, 6.0), (2.0, 3.0)], |[x, y]| 3.0 * x * x * y)
}

#[track_caller]
fn assert_covers(estimate: &Estimate, truth: f64) {
    assert!((estimate.mean() - truth).abs() < 4.0 * estimate.std_error(), "{estimate} for {truth}");
    assert_eq!(estimate.warnings(), []);
}

#[track_caller]
fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found:e} for {expected:e}");
}

#[track_caller]
fn assert_says<T: Debug>(result: Result<T, impl ToString>, words: &str) {
    let message = result.map_err(|error| error.to_string()).unwrap_err();
    assert!(message.contains(words), "{message}");
}

#[track_caller]
fn problem(result: Result<Estimate, Error>) -> FileProblem {
    match result {
        Err(Error::File { problem, .. }) => problem,
        other => panic!("expected the refusal of a file, but got {other:?}"),
    }
}
