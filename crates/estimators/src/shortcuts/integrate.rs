//! Integrals over boxes and other domains.

use crate::error::BoxedError;
use crate::model::{self, OnWords};
use crate::statistic::Mean;
use crate::{Domain, Error, Estimate, MonteCarlo, source};
use std::convert::Infallible;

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
            |point| Ok::<_, Infallible>(f(point)),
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
        if bounds.iter().all(|(low, high)| low.is_finite() && high.is_finite()) {
            return self.estimate(OnWords(bounds, f), Mean);
        }
        self.try_integrate_dyn(bounds, |x| f(std::array::from_fn(|d| x[d])))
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
        self.estimate(model::point(domain, f), Mean)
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
        self.estimate(model::point(domain, f), Mean)
    }

    /// The point at which [`integrate`](Self::integrate) and its variants evaluate this sample.
    ///
    /// # Errors
    /// If the domain is refused, or the run has no such sample.
    pub fn replay_point(&self, domain: impl Into<Domain>, sample: u64) -> Result<Vec<f64>, Error> {
        let region = self.region(domain.into())?;
        Ok(source::replay_point(&region, self.block_up_to(self.layout(1)?, sample)?))
    }
}
