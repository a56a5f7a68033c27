//! Models that are functions of a point.

use super::evaluate::{Evaluate, Input, Needs, Signature, Vector, Worker, opaque_debug};
use super::outcome::Outcome;
use crate::{Domain, Error};
use prng::simd::vectorize_into;

/// A model that is a function of a point of `domain`. It goes with every [`Design`](crate::Design).
///
/// In a box, the outputs are multiplied by its volume, so that their means are integrals.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::Mean};
///
/// let integrand = model::point([(5.0, 6.0), (2.0, 3.0)], |x| 3.0 * x[0] * x[0] * x[1]);
/// let volume = MonteCarlo::new(42).samples(1 << 16).sobol().estimate(integrand, Mean)?;
/// assert!((volume.mean() - 227.5).abs() < 1e-4);
/// # Ok::<(), estimators::Error>(())
/// ```
pub fn point<O: Outcome, F: Fn(&[f64]) -> O + Sync>(
    domain: impl Into<Domain>,
    function: F,
) -> PointModel<F> {
    PointModel { domain: domain.into(), function }
}

/// Like [`point`], for a closure that also gets a slice of `outputs` zeros to set. They come after
/// any outputs that it returns.
pub fn point_vector<O: Outcome, F: Fn(&[f64], &mut [f64]) -> O + Sync>(
    domain: impl Into<Domain>,
    outputs: usize,
    function: F,
) -> PointModel<Vector<F>> {
    PointModel { domain: domain.into(), function: Vector { extra: outputs, closure: function } }
}

/// The model that [`point`] and [`point_vector`] return.
#[derive(Clone)]
#[must_use = "a model does nothing until it is estimated"]
pub struct PointModel<F> {
    domain: Domain,
    function: F,
}
opaque_debug!(PointModel<F>);

impl<O: Outcome, F: Fn(&[f64]) -> O + Sync> Evaluate for PointModel<F> {
    fn signature(&self) -> Result<Signature, Error> {
        Ok(Signature::of::<O, f64>("integrate", Needs::Point(self.domain.clone()), 0))
    }

    fn worker(&self) -> Worker<'_> {
        Box::new(|Input { points, dimension, stride, .. }, columns| {
            let grid = columns.grid;
            vectorize_into(
                points,
                columns.cells,
                #[inline(always)]
                |points, cells| {
                    grid.fill(
                        cells,
                        #[inline(always)]
                        |place| (self.function)(&points[place * stride..][..dimension]),
                    )
                },
            )
        })
    }
}

impl<O: Outcome, F: Fn(&[f64], &mut [f64]) -> O + Sync> Evaluate for PointModel<Vector<F>> {
    fn signature(&self) -> Result<Signature, Error> {
        let needs = Needs::Point(self.domain.clone());
        Ok(Signature::of::<O, f64>("integrate", needs, self.function.extra))
    }

    fn worker(&self) -> Worker<'_> {
        let (Vector { extra, closure }, mut rows) = (&self.function, Vec::new());
        Box::new(move |Input { points, dimension, stride, .. }, columns| {
            columns.fill_with_extra(
                (*extra, &mut rows),
                #[inline(always)]
                |place, row| closure(&points[place * stride..][..dimension], row),
            )
        })
    }
}
