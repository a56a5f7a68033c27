//! What can be estimated from the points of a design.

use super::{Design, Problem, Scheme};
use crate::closures::sure;
use crate::engine::CHUNK;
use crate::error::BoxedError;
use crate::methods::evaluator::{Batch, Evaluator, each_array, each_pair, each_sample, each_value};
use crate::{ControlledEstimate, Domain, Error, Estimate, ImportanceEstimate, VectorEstimate};
use dist_core::Quantile;

impl Design {
    fn is_plain(&self) -> bool {
        matches!(self.scheme, Scheme::Independent) && !self.antithetic
    }

    fn problem<'a>(
        &'a self,
        domain: Domain,
        evaluator: &'a dyn Evaluator,
    ) -> Result<Problem<'a>, Error> {
        let (Self { run, scheme, .. }, antithetic) = (self, self.antithetic);
        Ok(Problem { run, scheme, antithetic, region: run.region(domain)?, evaluator })
    }

    /// Estimates the integral of `f` over a box, like [`MonteCarlo::integrate`](crate::MonteCarlo::integrate).
    ///
    /// # Errors
    /// See [`Design`].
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
    /// Also [`Error::Closure`].
    pub fn try_integrate<const D: usize, E: Into<BoxedError>>(
        &self,
        bounds: [(f64, f64); D],
        f: impl Fn([f64; D]) -> Result<f64, E> + Sync,
    ) -> Result<Estimate, Error> {
        if self.is_plain() {
            return self.run.try_integrate(bounds, f);
        }
        self.problem(bounds.into(), &each_array(f))?.mean()
    }

    /// Estimates the integral of `f` over any [`Domain`].
    ///
    /// # Errors
    /// See [`Design`].
    pub fn integrate_dyn(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> f64 + Sync,
    ) -> Result<Estimate, Error> {
        self.try_integrate_dyn(domain, |point| sure(f(point)))
    }

    /// Like [`integrate_dyn`](Self::integrate_dyn), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_integrate_dyn<E: Into<BoxedError>>(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> Result<f64, E> + Sync,
    ) -> Result<Estimate, Error> {
        if self.is_plain() {
            return self.run.try_integrate_dyn(domain, f);
        }
        self.problem(domain.into(), &each_value(|_, point, _| f(point)))?.mean()
    }

    /// Estimates E\[f(X)\] by passing the points through the quantile function of `law`.
    ///
    /// # Errors
    /// See [`Design`].
    pub fn expectation<L: Quantile + Sync + ?Sized>(
        &self,
        law: &L,
        f: impl Fn(f64) -> f64 + Sync,
    ) -> Result<Estimate, Error> {
        self.try_expectation(
            law,
            #[inline(always)]
            |x| sure(f(x)),
        )
    }

    /// Like [`expectation`](Self::expectation), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_expectation<L: Quantile + Sync + ?Sized, E: Into<BoxedError>>(
        &self,
        law: &L,
        f: impl Fn(f64) -> Result<f64, E> + Sync,
    ) -> Result<Estimate, Error> {
        let of_draws = each_array(
            #[inline(always)]
            |[x]| f(x),
        );
        let evaluator = |batch: Batch<'_>| {
            let draws = &mut [0.0; CHUNK][..batch.len];
            law.fill_quantiles(batch.points, draws)?;
            of_draws(Batch { points: draws, ..batch })
        };
        self.problem(Domain::unit_cube(1), &evaluator)?.mean()
    }

    /// Estimates the integrals of up to 1,024 functions at once. `f` gets a point, and a slice of
    /// `components` zeros to set. See [`VectorEstimate`] for an example.
    ///
    /// # Errors
    /// See [`Design`].
    pub fn integrate_vector(
        &self,
        domain: impl Into<Domain>,
        components: usize,
        f: impl Fn(&[f64], &mut [f64]) + Sync,
    ) -> Result<VectorEstimate, Error> {
        self.try_integrate_vector(domain, components, |point, out| {
            f(point, out);
            sure(())
        })
    }

    /// Like [`integrate_vector`](Self::integrate_vector), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_integrate_vector<E: Into<BoxedError>>(
        &self,
        domain: impl Into<Domain>,
        components: usize,
        f: impl Fn(&[f64], &mut [f64]) -> Result<(), E> + Sync,
    ) -> Result<VectorEstimate, Error> {
        self.problem(domain.into(), &each_sample(|_, point, row| f(point, row)))?.vector(components)
    }

    /// Estimates the ratio of the integrals of the two results of `f`. Unlike with
    /// [`VectorEstimate::ratio`], a tolerance applies to the ratio itself.
    ///
    /// # Errors
    /// Also [`Error::ZeroDenominator`].
    pub fn integrate_ratio(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> (f64, f64) + Sync,
    ) -> Result<Estimate, Error> {
        self.try_integrate_ratio(domain, |point| sure(f(point)))
    }

    /// Like [`integrate_ratio`](Self::integrate_ratio), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_integrate_ratio<E: Into<BoxedError>>(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> Result<(f64, f64), E> + Sync,
    ) -> Result<Estimate, Error> {
        self.problem(domain.into(), &each_pair(|_, point| f(point)))?.ratio()
    }

    /// Like [`MonteCarlo::control_variates`](crate::MonteCarlo::control_variates). `means` are the integrals of the controls over the domain.
    ///
    /// The coefficients are fitted on the units, so they suit the error that the design leaves. Each
    /// control costs one unit's degree of freedom, and a Sobol run has few.
    ///
    /// # Errors
    /// Also unless the means are finite, and at least two fewer than the units.
    pub fn control_variates(
        &self,
        domain: impl Into<Domain>,
        means: &[f64],
        f: impl Fn(&[f64], &mut [f64]) -> f64 + Sync,
    ) -> Result<ControlledEstimate, Error> {
        self.try_control_variates(domain, means, |point, controls| sure(f(point, controls)))
    }

    /// Like [`control_variates`](Self::control_variates), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_control_variates<E: Into<BoxedError>>(
        &self,
        domain: impl Into<Domain>,
        means: &[f64],
        f: impl Fn(&[f64], &mut [f64]) -> Result<f64, E> + Sync,
    ) -> Result<ControlledEstimate, Error> {
        let evaluator = each_value(|_, point, controls| f(point, controls));
        self.problem(domain.into(), &evaluator)?.controlled(means)
    }

    /// Importance sampling: estimates the integral of v·exp(w), where `f` returns `(v, w)`. See
    /// [`MonteCarlo::simulate_weighted`](crate::MonteCarlo::simulate_weighted).
    ///
    /// # Errors
    /// Also [`Error::ZeroWeights`].
    pub fn integrate_weighted(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> (f64, f64) + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        self.try_integrate_weighted(domain, |point| sure(f(point)))
    }

    /// Like [`integrate_weighted`](Self::integrate_weighted), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_integrate_weighted<E: Into<BoxedError>>(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> Result<(f64, f64), E> + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        self.problem(domain.into(), &each_pair(|_, point| f(point)))?.weighted(false)
    }

    /// Like [`integrate_weighted`](Self::integrate_weighted), divided by the integral of exp(w).
    ///
    /// # Errors
    /// Also [`Error::ZeroWeights`].
    pub fn integrate_self_normalized(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> (f64, f64) + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        self.try_integrate_self_normalized(domain, |point| sure(f(point)))
    }

    /// Like [`integrate_self_normalized`](Self::integrate_self_normalized), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_integrate_self_normalized<E: Into<BoxedError>>(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> Result<(f64, f64), E> + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        self.problem(domain.into(), &each_pair(|_, point| f(point)))?.weighted(true)
    }
}
