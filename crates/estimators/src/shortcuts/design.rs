//! What can be estimated from the points of a design.

use crate::error::BoxedError;
use crate::model::{self, ByInversion, Model, OnArrays, Weighted};
use crate::statistic::{Controls, Covariance, Importance, Mean, Ratio, Statistic};
use crate::{
    ControlledEstimate, Design, Domain, Error, Estimate, ImportanceEstimate, VectorEstimate,
};
use dist_core::Quantile;
use std::convert::Infallible;

impl Design {
    /// Unlike [`estimate`](Self::estimate), this does not hand independent points to the plain run.
    fn on_own_points<S: Statistic>(
        &self,
        model: impl Model,
        statistic: S,
    ) -> Result<S::Output, Error> {
        self.run.estimate_on((&self.scheme, self.antithetic), &model, &statistic)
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
            |point| Ok::<_, Infallible>(f(point)),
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
        self.estimate(OnArrays(bounds, f), Mean)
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
        self.estimate(model::point(domain, f), Mean)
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
        self.estimate(model::point(domain, f), Mean)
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
        self.on_own_points(ByInversion(law, f), Mean)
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
        self.on_own_points(ByInversion(law, f), Mean)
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
        self.on_own_points(model::point_vector(domain, components, f), Covariance)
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
        self.on_own_points(model::point_vector(domain, components, f), Covariance)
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
        self.on_own_points(model::point(domain, f), Ratio)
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
        self.on_own_points(model::point(domain, f), Ratio)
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
        self.on_own_points(model::point_vector(domain, means.len(), f), Controls::with_means(means))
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
        self.on_own_points(model::point_vector(domain, means.len(), f), Controls::with_means(means))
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
        let model = model::point(domain, |x| Weighted::of_pair(f(x)));
        self.on_own_points(model, Importance::new())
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
        let model = model::point(domain, |x| f(x).map(Weighted::of_pair));
        self.on_own_points(model, Importance::new())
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
        let model = model::point(domain, |x| Weighted::of_pair(f(x)));
        self.on_own_points(model, Importance::self_normalized())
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
        let model = model::point(domain, |x| f(x).map(Weighted::of_pair));
        self.on_own_points(model, Importance::self_normalized())
    }
}
