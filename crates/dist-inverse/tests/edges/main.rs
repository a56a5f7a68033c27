//! Inputs at which rounding decides: ties, far tails, poles, hidden modes and overflow.

mod density;
mod ties;
mod wrappers;

use dist_inverse::ParameterError;

const INF: f64 = f64::INFINITY;

/// The message with which a constructor refused.
#[track_caller]
fn refusal<T>(result: Result<T, ParameterError>) -> String {
    result.err().expect("the arguments are accepted").to_string()
}

#[track_caller]
fn assert_close(found: impl Into<Option<f64>>, expected: f64, tolerance: f64) {
    let found = found.into().expect("there is no value");
    let close = (found - expected).abs() <= tolerance * expected.abs();
    assert!(close, "{found:e} is not {expected:e} to a relative {tolerance:e}");
}
