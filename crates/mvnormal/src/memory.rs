//! Asking for memory before a step needs it, so that a lack is an error and no abort.

use crate::Error;
use dist_core::check_memory;

/// Passes if matrices of floats with these `shapes` can all be allocated now.
#[inline]
pub(crate) fn check(object: &'static str, shapes: &[(usize, usize)]) -> Result<(), Error> {
    let floats: u128 = shapes.iter().map(|&(rows, columns)| rows as u128 * columns as u128).sum();
    Ok(check_memory!(object, floats.saturating_mul(8))?)
}

/// The shape whose size is that of the packed lower triangle of a square matrix.
pub(crate) fn triangle(dimension: usize) -> (usize, usize) {
    (dimension, dimension / 2 + 8)
}

/// The value of a `try_` method, for its twin that cannot return an error.
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
