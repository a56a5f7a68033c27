use super::integral::Integral;
use super::pieces::Fitter;
use super::polynomials::Polynomials;
use super::scan::Scan;
use super::{FromDensity, NAME, Table, bad_density, not_reached};
use crate::search::Target;
use alloc::vec::Vec;
use core::cell::Cell;
use dist_core::{ParameterError, check};

const MAX_BREAK_POINTS: usize = 256;

/// The polynomials stop where this much is left in each tail. An error in u would be a large
/// relative error beyond, so the CDF itself is inverted there.
const TAIL: f64 = 1e-6;

/// The settings of a [`FromDensity`].
///
/// ```
/// use dist_inverse::{Cdf, DensityBuilder};
/// use special_fns::exp;
///
/// let two_modes = |x: f64| exp(-x * x) + exp(-(x - 1e4) * (x - 1e4));
/// let law = DensityBuilder::new(f64::NEG_INFINITY, f64::INFINITY)
///     .break_points(&[0.0, 1e4])
///     .u_error(1e-11)
///     .build(two_modes)?;
/// assert!(law.u_error() <= 1e-11 && (law.cdf(5000.0) - 0.5).abs() < 1e-11);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use = "the law is made by `build`"]
pub struct DensityBuilder {
    low: f64,
    high: f64,
    break_points: Vec<f64>,
    u_error: f64,
}

impl DensityBuilder {
    /// The settings for a density on [`low`, `high`]. Either end may be infinite.
    pub fn new(low: f64, high: f64) -> Self {
        Self { low, high, break_points: Vec::new(), u_error: 1e-10 }
    }

    /// Sets up to 256 points of the domain, in any order, around which the density is searched at
    /// every scale. Pass a point in each narrow or separate mode, and each pole.
    pub fn break_points(self, points: &[f64]) -> Self {
        Self { break_points: points.to_vec(), ..self }
    }

    /// Sets the greatest |u − F(x)| allowed where x is the quantile at u, from 1e-14 to 1e-2. It is
    /// 1e-10 otherwise.
    pub fn u_error(self, u_error: f64) -> Self {
        Self { u_error, ..self }
    }

    /// The law with a density in proportion to `density`.
    ///
    /// # Errors
    /// If a setting is out of its range, or as [`FromDensity::new`].
    pub fn build<F: Fn(f64) -> f64>(&self, density: F) -> Result<FromDensity<F>, ParameterError> {
        Ok(FromDensity { table: self.table(&density)?, density })
    }

    fn anchors(&self) -> Result<Vec<f64>, ParameterError> {
        let Self { low, high, ref break_points, .. } = *self;
        check::that(!low.is_nan(), NAME, "low", low, "a number")?;
        check::that(high > low, NAME, "high", high, "greater than low")
            .map_err(|error| error.with_limit(low))?;
        check::within(NAME, "break_points.len()", break_points.len(), 0, MAX_BREAK_POINTS)?;
        for (index, &x) in break_points.iter().enumerate() {
            check::finite(NAME, "break_points", x)
                .and_then(|x| check::within(NAME, "break_points", x, low, high))
                .map_err(|error| error.at(index))?;
        }
        // Adding 0 turns −0 into 0.
        let mut anchors: Vec<_> = [low, high, 0f64.clamp(low, high)]
            .iter()
            .chain(break_points)
            .map(|x| x + 0.0)
            .collect();
        anchors.sort_by(f64::total_cmp);
        anchors.dedup();
        Ok(anchors)
    }

    fn table(&self, density: &dyn Fn(f64) -> f64) -> Result<Table, ParameterError> {
        check::within(NAME, "u_error", self.u_error, 1e-14, 1e-2)?;
        let scan = Scan::new(density, self.anchors()?)?;
        let failure = Cell::new(None);
        let checked = |x| match density(x) {
            f @ 0.0..f64::INFINITY => f,
            f => {
                if (f < 0.0 || !scan.excuses(x)) && failure.get().is_none() {
                    failure.set(Some((x, f)));
                }
                0.0
            }
        };
        let table = self.fit(&checked, &scan);
        failure.get().map_or(table, |(x, f)| Err(bad_density(x, f)))
    }

    fn integrate(&self, f: &dyn Fn(f64) -> f64, scan: &Scan) -> Result<Integral, ParameterError> {
        let share = scan.unresolved / scan.estimate;
        let argument = "the share of the integral at poles and at infinity";
        let rule = "below u_error: the density is not integrable, or floats cannot resolve it";
        check::that(share <= self.u_error, NAME, argument, share, rule)
            .map_err(|error| error.with_limit(self.u_error))?;

        let tolerance = (0.01 * self.u_error).max(4.0 * f64::EPSILON);
        let mut estimate = scan.estimate;
        loop {
            let integral = Integral::new(f, &scan.mesh(estimate), estimate, tolerance)?;
            // A probe that hits a narrow spike makes the estimate too large, and so the work too
            // coarse. The limits of the integral bound these rounds.
            if integral.total >= estimate / 16.0 {
                return Ok(integral);
            }
            estimate = integral.total;
        }
    }

    fn fit(&self, f: &dyn Fn(f64) -> f64, scan: &Scan) -> Result<Table, ParameterError> {
        let integral = self.integrate(f, scan)?;
        let cdf_error = (integral.error + scan.unresolved) / integral.total + 2.0 * f64::EPSILON;
        let [first, last] =
            [Target::Cdf(TAIL), Target::Sf(TAIL)].map(|tail| integral.solve(f, tail));
        // In the tails, the error is the probability between two floats.
        let tail_error = (integral.tail(f, false, first)
            - integral.tail(f, false, first.next_down()))
        .max(integral.tail(f, true, last.next_down()) - integral.tail(f, true, last));
        if !(cdf_error + tail_error <= 0.9 * self.u_error) {
            return Err(not_reached((cdf_error + tail_error) / 0.9, self.u_error));
        }

        let tolerance = (self.u_error - cdf_error) * (1.0 - 1e-9);
        let mut fitter = Fitter::new(f, &integral, first, [tolerance, self.u_error]);
        // No piece spans a gap, so that no draw falls into one.
        let mut start = first;
        for &(gap_start, gap_end) in &integral.gaps {
            fitter.cover(start, gap_start.min(last))?;
            start = start.max(gap_end);
        }
        fitter.cover(start, last)?;
        Ok(Table {
            domain: (self.low, self.high),
            polynomials: Polynomials::new(&fitter.pieces, fitter.level),
            u_error: cdf_error + fitter.error.max(tail_error),
            integral,
        })
    }
}
