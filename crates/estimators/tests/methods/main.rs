//! The estimators that need fewer samples than plain averaging.
//!
//! Seeds are fixed. Unless a test says otherwise, an estimate must lie within the interval that misses
//! once in 10⁵ runs.

mod controls;
mod designs;
mod failures;
mod importance;
mod multilevel;
#[path = "../coverage/problems.rs"]
mod problems;
mod quantiles;
mod runs;
mod same_bits;
mod sobol;
mod vectors;
mod vegas;

use estimators::{Error, Estimate, MonteCarlo};

const UNIT: [(f64, f64); 1] = [(0.0, 1.0)];
const CUBE: [(f64, f64); 3] = [(0.0, 1.0); 3];

fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(42).samples(samples).threads(1)
}

/// The estimate agrees with the truth, and carries no warning.
#[track_caller]
fn assert_agrees(estimate: &Estimate, truth: f64) {
    let (low, high) = estimate.confidence_interval(1.0 - 1e-5).unwrap();
    assert!(low <= truth && truth <= high, "{estimate} against {truth}");
    assert_eq!(estimate.warnings(), []);
}

#[track_caller]
fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found} against {expected}");
}

/// The argument that was refused.
#[track_caller]
fn refused<T: std::fmt::Debug>(result: Result<T, Error>) -> &'static str {
    match result {
        Err(Error::Parameter(error)) => error.argument(),
        other => panic!("expected a refusal, but found {other:?}"),
    }
}
