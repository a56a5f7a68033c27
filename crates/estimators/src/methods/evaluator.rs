//! A user's closure behind a pointer, called once for each batch of samples. So the methods are
//! compiled once, and the closure is still inlined into its loop.

use crate::Error;
use crate::closures::evaluate;
use crate::error::BoxedError;
use prng::DefaultRng;
use prng::simd::vectorize_into;

/// Samples to evaluate.
pub(super) struct Batch<'a> {
    /// At most [`CHUNK`](crate::engine::CHUNK).
    pub(super) len: usize,
    /// The coordinates of each sample in turn, if it has any.
    pub(super) points: &'a [f64],
    pub(super) rng: &'a mut DefaultRng,
    /// The results of each sample in turn. They start at zero.
    pub(super) rows: &'a mut [f64],
}

/// Sets the rows of a batch. An error names its sample by its place in the batch.
pub(super) trait Evaluator: Fn(Batch<'_>) -> Result<(), Error> + Sync {}

impl<F: Fn(Batch<'_>) -> Result<(), Error> + Sync> Evaluator for F {}

/// Calls `f` with the generator, the point and the row of each sample.
pub(super) fn each_sample<E: Into<BoxedError>>(
    f: impl Fn(&mut DefaultRng, &[f64], &mut [f64]) -> Result<(), E> + Sync,
) -> impl Evaluator {
    move |Batch { len, points, rng, rows }: Batch<'_>| {
        let (dimension, width) = (points.len() / len, rows.len() / len);
        for (i, row) in rows.chunks_exact_mut(width).enumerate() {
            f(rng, &points[i * dimension..][..dimension], row)
                .map_err(|error| Error::closure(i as u64, error))?;
        }
        Ok(())
    }
}

/// For a closure that returns the first result of its row, and sets the others.
pub(super) fn each_value<E: Into<BoxedError>>(
    f: impl Fn(&mut DefaultRng, &[f64], &mut [f64]) -> Result<f64, E> + Sync,
) -> impl Evaluator {
    each_sample(move |rng, point, row| f(rng, point, &mut row[1..]).map(|value| row[0] = value))
}

/// For a closure that returns both results of its row.
pub(super) fn each_pair<E: Into<BoxedError>>(
    f: impl Fn(&mut DefaultRng, &[f64]) -> Result<(f64, f64), E> + Sync,
) -> impl Evaluator {
    each_sample(move |rng, point, row| f(rng, point).map(|pair| (row[0], row[1]) = pair))
}

/// For points of a length that the compiler knows, which lets it run `f` on vector instructions.
pub(super) fn each_array<const D: usize, E: Into<BoxedError>>(
    f: impl Fn([f64; D]) -> Result<f64, E> + Sync,
) -> impl Evaluator {
    move |batch: Batch<'_>| {
        vectorize_into(
            batch.points,
            batch.rows,
            #[inline(always)]
            |points, values| {
                let points = &points.as_chunks::<D>().0[..values.len()];
                evaluate(
                    0,
                    values,
                    #[inline(always)]
                    |i| f(points[i]),
                )
            },
        )
    }
}
