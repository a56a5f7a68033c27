//! The loops into which a user's closure is inlined.

use crate::Error;
use crate::error::BoxedError;
use prng::DefaultRng;
use std::convert::Infallible;

/// Sets `values[i]` to `value(i)`, where `values[0]` is sample `first`. If the error type has no
/// values, the loop has no exit and can use vector instructions.
#[inline(always)]
pub(crate) fn evaluate<E: Into<BoxedError>>(
    first: u64,
    values: &mut [f64],
    mut value: impl FnMut(usize) -> Result<f64, E>,
) -> Result<(), Error> {
    // With an iterator, the bounds checks in `value` stay, and the last vector is done in scalars.
    #[allow(clippy::needless_range_loop)]
    for i in 0..values.len() {
        match value(i) {
            Ok(value) => values[i] = value,
            Err(error) => return Err(Error::closure(first + i as u64, error)),
        }
    }
    Ok(())
}

/// Sets each of `values` by one run of `experiment`, compiled for the vector level in use.
/// `values[0]` is sample `first`.
pub(crate) fn repeat<E: Into<BoxedError>>(
    experiment: &impl Fn(&mut DefaultRng) -> Result<f64, E>,
    rng: &mut DefaultRng,
    first: u64,
    values: &mut [f64],
) -> Result<(), Error> {
    prng::simd::vectorize_into(
        &(),
        rng,
        #[inline(always)]
        |(), rng| {
            evaluate(
                first,
                values,
                #[inline(always)]
                |_| experiment(rng),
            )
        },
    )
}

/// The result of a closure that cannot fail.
#[inline(always)]
pub(crate) fn sure<T>(value: T) -> Result<T, Infallible> {
    Ok(value)
}
