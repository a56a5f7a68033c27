//! Many means, tallies, histograms and functions of means, as a user sees them.
//!
//! Seeds are fixed. An estimate must lie within the interval that misses once in 10⁵ runs.

#[path = "../pipeline/checks.rs"]
mod checks;
mod functions;
mod histograms;
mod means;
mod printing;
#[cfg(feature = "serde")]
mod serial;
mod tallies;
mod tolerances;

use checks::*;
use estimators::Estimate;
use estimators::special_fns::{exp, ln};

/// Both figures agree to this relative distance.
#[track_caller]
fn assert_same(found: &Estimate, expected: &Estimate, relative: f64) {
    for figure in [Estimate::mean, Estimate::std_error, Estimate::degrees_of_freedom] {
        let (a, b) = (figure(found), figure(expected));
        assert!((a - b).abs() <= relative * b.abs(), "{found:?} for {expected:?}");
    }
    assert_eq!(found.samples(), expected.samples());
}
