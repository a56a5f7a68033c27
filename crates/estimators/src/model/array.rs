//! Functions of a point whose length the compiler knows, which lets it run them on vector
//! instructions. They are behind the `integrate` methods.

use super::columns::{Columns, Grid};
use super::evaluate::{Evaluate, Needs, Row, Signature, TILE, Worker, uniform};
use super::outcome::Outcome;
use crate::Error;
use crate::domain::Axis;
use crate::error::BoxedError;
use prng::simd::vectorize_into;

/// A function on the points of a design or of VEGAS, which lie one after another.
pub(crate) struct OnArrays<const D: usize, F>(pub(crate) [(f64, f64); D], pub(crate) F);

impl<const D: usize, O: Outcome, F: Fn([f64; D]) -> O + Sync> Evaluate for OnArrays<D, F> {
    fn signature(&self) -> Result<Signature, Error> {
        Ok(Signature::of::<O, f64>("integrate", Needs::Point(self.0.into()), 0))
    }

    fn worker(&self) -> Worker<'_> {
        Box::new(|input, columns| {
            each_value(
                input.points.as_chunks::<D>().0,
                columns,
                #[inline(always)]
                |point| self.1(point),
            )
        })
    }
}

/// Sets each place of `columns` by `f` of its value, in a loop on vector instructions.
#[inline(always)]
pub(super) fn each_value<T: Clone, O: Outcome>(
    values: &[T],
    Columns { cells, grid }: Columns<'_>,
    f: impl Fn(T) -> O,
) -> Result<(), Error> {
    vectorize_into(
        values,
        cells,
        #[inline(always)]
        |values, cells| {
            let values = &values[..grid.len];
            grid.fill(
                cells,
                #[inline(always)]
                |place| f(values[place].clone()),
            )
        },
    )
}

/// A function on a finite box, in one loop with the making of its points from random words.
pub(crate) struct OnWords<const D: usize, F>(pub(crate) [(f64, f64); D], pub(crate) F);

impl<const D: usize, E: Into<BoxedError>, F: Fn([f64; D]) -> Result<f64, E> + Sync> Evaluate
    for OnWords<D, F>
{
    fn signature(&self) -> Result<Signature, Error> {
        Ok(Signature::of::<f64, f64>("integrate", Needs::Words(self.0.into()), 0))
    }

    fn worker(&self) -> Worker<'_> {
        Box::new(|input, columns| {
            let Some((rows, region)) = input.words else { return Ok(()) };
            if region.is_unit_cube() {
                return over_cube(
                    rows,
                    columns,
                    #[inline(always)]
                    |point| self.1(point),
                );
            }
            let (axes, volume) = (self.0.map(|(low, high)| (low, high - low)), region.volume());
            over_cube(
                rows,
                columns,
                #[inline(always)]
                |mut point: [f64; D]| {
                    for (x, &(low, width)) in point.iter_mut().zip(&axes) {
                        *x = Axis::Finite { low, width }.map(*x).0;
                    }
                    Ok::<_, E>(self.1(point)? * volume)
                },
            )
        })
    }
}

#[inline(always)]
fn over_cube<const D: usize, O: Outcome>(
    rows: &[Row],
    Columns { cells, grid }: Columns<'_>,
    f: impl Fn([f64; D]) -> O,
) -> Result<(), Error> {
    vectorize_into(
        rows,
        &mut cells[..grid.len],
        #[inline(always)]
        |rows, cells| {
            let tiles = rows.as_chunks::<D>().0.iter().zip(cells.chunks_mut(TILE));
            for (index, (rows, cells)) in tiles.enumerate() {
                Grid::with_len(grid, cells.len().min(TILE))
                    .fill(
                        cells,
                        #[inline(always)]
                        |i| {
                            let mut point = [0.0; D];
                            for (x, row) in point.iter_mut().zip(rows) {
                                *x = uniform(row, i);
                            }
                            f(point)
                        },
                    )
                    .map_err(|error| error.renumbered(|i| (index * TILE + i) as u64))?;
            }
            Ok(())
        },
    )
}
