//! A user's closure behind a pointer, called once for each batch of samples. So the methods are
//! compiled once, and the closure is still inlined into its loop.

use crate::error::BoxedError;
use prng::DefaultRng;
use std::convert::Infallible;

/// Samples to evaluate.
pub(super) struct Batch<'a> {
    pub(super) len: usize,
    /// The coordinates of each sample in turn, if it has any.
    pub(super) points: &'a [f64],
    pub(super) rng: &'a mut DefaultRng,
    /// The results of each sample in turn. They start at zero.
    pub(super) rows: &'a mut [f64],
}

/// The place in its batch of a sample that failed, and why.
pub(super) type Failure = (usize, BoxedError);

pub(super) type Evaluate<'a> = Box<dyn FnMut(Batch<'_>) -> Result<(), Failure> + 'a>;

pub(super) trait Evaluator: Sync {
    /// A fresh copy for one block, so that no state passes between blocks by way of a thread.
    fn start(&self) -> Evaluate<'_>;
}

impl<F: FnMut(Batch<'_>) -> Result<(), Failure> + Clone + Sync> Evaluator for F {
    fn start(&self) -> Evaluate<'_> {
        Box::new(self.clone())
    }
}

/// Calls `f` with the generator, the point and the row of each sample.
pub(super) fn each_sample<E: Into<BoxedError>>(
    mut f: impl FnMut(&mut DefaultRng, &[f64], &mut [f64]) -> Result<(), E> + Clone + Sync,
) -> impl Evaluator {
    move |Batch { len, points, rng, rows }: Batch<'_>| {
        let (dimension, width) = (points.len() / len, rows.len() / len);
        for (i, row) in rows.chunks_exact_mut(width).enumerate() {
            f(rng, &points[i * dimension..][..dimension], row).map_err(|e| (i, e.into()))?;
        }
        Ok(())
    }
}

/// Like [`each_sample`], for a closure that returns its row and cannot fail.
pub(super) fn each_row<const W: usize>(
    mut f: impl FnMut(&mut DefaultRng, &[f64]) -> [f64; W] + Clone + Sync,
) -> impl Evaluator {
    each_sample(move |rng, point, row| {
        row[..W].copy_from_slice(&f(rng, point));
        sure(())
    })
}

/// For points of a length that the compiler knows, which lets it run `f` on vector instructions.
pub(super) fn each_array<const D: usize>(
    f: impl Fn([f64; D]) -> f64 + Sync + Clone,
) -> impl Evaluator {
    move |batch: Batch<'_>| {
        prng::simd::vectorize_into(
            batch.points,
            batch.rows,
            #[inline(always)]
            |points, values| {
                for (value, point) in values.iter_mut().zip(points.chunks_exact(D)) {
                    *value = f(std::array::from_fn(|axis| point[axis]));
                }
            },
        );
        Ok(())
    }
}

/// The result of a closure that cannot fail.
#[inline(always)]
pub(super) fn sure<T>(value: T) -> Result<T, Infallible> {
    Ok(value)
}
