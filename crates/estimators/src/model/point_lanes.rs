//! Models that are functions of many points at once.

use super::columns::Columns;
use super::draw::isolating;
use super::evaluate::{Evaluate, Input, Needs, Signature, Vector, Worker, opaque_debug};
use super::outcome::Outcome;
use crate::{Domain, Error};
use lane_math::{LANES, Lanes};
use prng::simd::vectorize_into;

/// Like [`point`](super::point()), on vector instructions: each coordinate is a [`Lanes`], with one
/// point in each lane. It goes with every [`Design`](crate::Design), and with VEGAS.
///
/// ```
/// use estimators::{Domain, MonteCarlo, model, statistic::Mean};
///
/// let growth = model::point_lanes(Domain::normal(2), |x| (0.3 * x[0] + 0.4 * x[1]).exp());
/// let mean = MonteCarlo::new(42).samples(1 << 14).sobol().estimate(growth, Mean)?;
/// assert!((mean.mean() - 1.133148).abs() < 4.0 * mean.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// Lanes beyond the last sample repeat its point, and are ignored. If the closure returns `Err`,
/// its points are tried one by one to find the sample at fault.
pub fn point_lanes<O: Outcome<Lanes>, F: Fn(&[Lanes]) -> O + Sync>(
    domain: impl Into<Domain>,
    function: F,
) -> PointLanesModel<F> {
    PointLanesModel { domain: domain.into(), function }
}

/// Like [`point_lanes`], for a closure that also gets a slice of `outputs` zeros to set. They come
/// after any outputs that it returns.
pub fn point_lanes_vector<O: Outcome<Lanes>, F: Fn(&[Lanes], &mut [Lanes]) -> O + Sync>(
    domain: impl Into<Domain>,
    outputs: usize,
    function: F,
) -> PointLanesModel<Vector<F>> {
    let function = Vector { extra: outputs, closure: function };
    PointLanesModel { domain: domain.into(), function }
}

/// The model that [`point_lanes`] and [`point_lanes_vector`] return.
#[derive(Clone)]
#[must_use = "a model does nothing until it is estimated"]
pub struct PointLanesModel<F> {
    domain: Domain,
    function: F,
}
opaque_debug!(PointLanesModel<F>);

impl<O: Outcome<Lanes>, F: Fn(&[Lanes]) -> O + Sync> Evaluate for PointLanesModel<F> {
    fn signature(&self) -> Result<Signature, Error> {
        Ok(Signature::of::<O, Lanes>("integrate", Needs::Point(self.domain.clone()), 0))
    }

    fn worker(&self) -> Worker<'_> {
        worker(
            0,
            #[inline(always)]
            |point, _| (self.function)(point),
        )
    }
}

impl<O: Outcome<Lanes>, F: Fn(&[Lanes], &mut [Lanes]) -> O + Sync> Evaluate
    for PointLanesModel<Vector<F>>
{
    fn signature(&self) -> Result<Signature, Error> {
        let needs = Needs::Point(self.domain.clone());
        Ok(Signature::of::<O, Lanes>("integrate", needs, self.function.extra))
    }

    fn worker(&self) -> Worker<'_> {
        // A reference to the closure would be called through a function that is not inlined.
        worker(
            self.function.extra,
            #[inline(always)]
            |point, extra| (self.function.closure)(point, extra),
        )
    }
}

fn worker<'a, O: Outcome<Lanes>>(
    extra: usize,
    closure: impl Fn(&[Lanes], &mut [Lanes]) -> O + 'a,
) -> Worker<'a> {
    let (mut point, mut extra) = (Vec::new(), vec![Lanes::default(); extra]);
    isolating(Box::new(move |Input { points, dimension, stride, .. }, Columns { cells, grid }| {
        point.resize(dimension, Lanes::default());
        vectorize_into(
            points,
            cells,
            #[inline(always)]
            |points, cells| {
                for first in (0..grid.len).step_by(LANES) {
                    let len = LANES.min(grid.len - first);
                    transpose(&points[first * stride..], stride, len, &mut point);
                    extra.fill(Lanes::default());
                    let outcome = closure(&point, &mut extra).unpack(
                        #[inline(always)]
                        |index, values| {
                            store(values, &mut cells[grid.start::<O, _>(index) + first..][..len]);
                        },
                    );
                    outcome.map_err(|error| Error::closure(first as u64, error))?;
                    for (index, values) in (O::COUNT..).zip(&extra) {
                        store(values, &mut cells[grid.column_start(index) + first..][..len]);
                    }
                }
                Ok(())
            },
        )
    }))
}

/// Puts each of `len` points, which start `stride` apart, into a lane.
#[inline(always)]
fn transpose(points: &[f64], stride: usize, len: usize, coordinates: &mut [Lanes]) {
    for (axis, coordinate) in coordinates.iter_mut().enumerate() {
        let mut values = [0.0; LANES];
        for (lane, value) in values.iter_mut().enumerate() {
            *value = points[lane.min(len - 1) * stride + axis];
        }
        *coordinate = values.into();
    }
}

#[inline(always)]
fn store(values: &Lanes, cells: &mut [f64]) {
    match <&mut [f64; LANES]>::try_from(&mut *cells) {
        Ok(whole) => *whole = *values.as_array(),
        Err(_) => cells.copy_from_slice(&values.as_array()[..cells.len()]),
    }
}
