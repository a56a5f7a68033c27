//! Integrals over boxes and other domains.

use super::Problem;
use super::points::{Points, TILE, Tiles, uniform};
use crate::closures::{evaluate, sure};
use crate::error::BoxedError;
use crate::region::{Axis, Region, weighted};
use crate::{Domain, Error, Estimate, MonteCarlo};

impl MonteCarlo {
    /// Estimates the integral of `f` over a box, given as a `(low, high)` for each coordinate.
    ///
    /// A short closure without calls is inlined into a loop on vector instructions; mark a longer
    /// one `#[inline(always)]`. Points are uniform in the open box, up to the rounding of each
    /// coordinate. For infinite ranges see [`unbounded`](Self::unbounded).
    ///
    /// ```
    /// let run = estimators::MonteCarlo::new(42);
    /// let pi = run.integrate([(-1.0, 1.0); 2], |[x, y]| f64::from(x * x + y * y <= 1.0))?;
    /// assert!((pi.mean() - std::f64::consts::PI).abs() < 4.0 * pi.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there are 1 to 65,536 ranges, each finite with `low < high`, and the volume is a
    /// normal float. [`Error::NonFinite`] if a value, times the volume, is infinite or NaN.
    pub fn integrate<const D: usize>(
        &self,
        bounds: [(f64, f64); D],
        f: impl Fn([f64; D]) -> f64 + Sync,
    ) -> Result<Estimate, Error> {
        self.try_integrate(
            bounds,
            #[inline(always)]
            |point| sure(f(point)),
        )
    }

    /// Like [`integrate`](Self::integrate), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`], with the first sample that failed.
    pub fn try_integrate<const D: usize, E: Into<BoxedError>>(
        &self,
        bounds: [(f64, f64); D],
        f: impl Fn([f64; D]) -> Result<f64, E> + Sync,
    ) -> Result<Estimate, Error> {
        let region = self.region(bounds.into())?;
        if region.is_unbounded() {
            return self.try_integrate_dyn(bounds, |x| f(std::array::from_fn(|d| x[d])));
        }
        if region.is_unit_cube() {
            return self.over_cube(&region, f);
        }
        let (axes, volume) = (bounds.map(|(low, high)| (low, high - low)), region.volume());
        self.over_cube(
            &region,
            #[inline(always)]
            |mut point: [f64; D]| {
                for (x, &(low, width)) in point.iter_mut().zip(&axes) {
                    *x = Axis::Finite { low, width }.map(*x).0;
                }
                Ok::<_, E>(f(point)? * volume)
            },
        )
    }

    /// Integrates over `region` by the mean of `f` on the unit cube.
    fn over_cube<const D: usize, E: Into<BoxedError>>(
        &self,
        region: &Region,
        f: impl Fn([f64; D]) -> Result<f64, E> + Sync,
    ) -> Result<Estimate, Error> {
        self.plain(
            Problem::Integral(region),
            || Tiles::new(D),
            |tiles, rng, first, values| {
                tiles.for_each(
                    rng,
                    first,
                    values,
                    #[inline(always)]
                    |rows, first, values| {
                        let (rows, len) = (&rows[..D], values.len().min(TILE));
                        evaluate(
                            first,
                            &mut values[..len],
                            #[inline(always)]
                            |i| {
                                let mut point = [0.0; D];
                                for (x, row) in point.iter_mut().zip(rows) {
                                    *x = uniform(row, i);
                                }
                                f(point)
                            },
                        )
                    },
                )
            },
        )
    }

    /// Like [`integrate`](Self::integrate), over any [`Domain`], whose dimension is chosen at run
    /// time. In a box it takes the same points, one at a time.
    ///
    /// # Errors
    /// As for [`integrate`](Self::integrate).
    pub fn integrate_dyn(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> f64 + Sync,
    ) -> Result<Estimate, Error> {
        self.try_integrate_dyn(
            domain,
            #[inline(always)]
            |point| sure(f(point)),
        )
    }

    /// Like [`integrate_dyn`](Self::integrate_dyn), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`], with the first sample that failed.
    pub fn try_integrate_dyn<E: Into<BoxedError>>(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> Result<f64, E> + Sync,
    ) -> Result<Estimate, Error> {
        let region = self.region(domain.into())?;
        let dimension = region.dimension();
        self.plain(
            Problem::Integral(&region),
            || (Tiles::new(dimension), Points::new(dimension)),
            |(tiles, points), rng, first, values| {
                tiles.for_each(
                    rng,
                    first,
                    values,
                    #[inline(always)]
                    |rows, first, values| {
                        points.place(&region, rows);
                        evaluate(
                            first,
                            values,
                            #[inline(always)]
                            |i| {
                                let (point, weight) = points.get(i);
                                f(point).map(|value| weighted(value, weight))
                            },
                        )
                    },
                )
            },
        )
    }

    /// The point at which [`integrate`](Self::integrate) and its variants evaluate this sample.
    ///
    /// # Errors
    /// If the domain is refused, or the run has no such sample.
    pub fn replay_point(&self, domain: impl Into<Domain>, sample: u64) -> Result<Vec<f64>, Error> {
        let (region, block) =
            (self.region(domain.into())?, self.block_up_to(self.layout(1)?, sample)?);
        let (mut tiles, mut rng) = (Tiles::new(region.dimension()), block.rng());
        let (mut point, last) = (Vec::new(), block.len - 1);
        for _ in 0..=last / TILE as u64 {
            tiles.for_each(&mut rng, 0, &mut [0.0], |rows, _, _| {
                point =
                    rows.iter().map(|row| uniform(row, (last % TILE as u64) as usize)).collect();
                Ok(())
            })?;
        }
        region.map(&mut point, &mut [1.0]);
        Ok(point)
    }
}
