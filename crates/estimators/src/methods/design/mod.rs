//! Points that are spread more evenly than independent ones, and what can be estimated from them.

mod block;
mod job;
mod points;
mod totals;

use super::domain::Mapping;
use super::evaluator::{Batch, Evaluator, each_array, each_row, each_sample, sure};
use super::{ControlledEstimate, Domain, ImportanceEstimate, VectorEstimate};
use crate::error::BoxedError;
use crate::{Error, Estimate, MonteCarlo};
use dist_core::Quantile;
pub(super) use job::Problem;
pub(super) use points::Scheme;

/// A run with a way to place its points: [`MonteCarlo::sobol`], [`latin_hypercube`], [`stratified`],
/// [`antithetic`] or [`independent`].
///
/// The points come in independent *units*: a single point, a pair, a hypercube, a sweep over the
/// strata, or a Sobol replicate. The error comes from the spread between units, with Student's t for
/// their number. The run takes as many whole units as fit in its samples.
///
/// An error's sample index, and [`MonteCarlo::replay`], count units. In a Sobol run they count the
/// points of a replicate, and stand for that point of every replicate.
///
/// A closure that takes a slice may own scratch space: each block of the run works on a clone of it.
///
/// ```
/// use estimators::{Domain, MonteCarlo};
///
/// // The expected greatest of three independent normal values is 3/(2√π).
/// let mut sorted = vec![0.0; 3];
/// let run = MonteCarlo::new(42).samples(1 << 16);
/// let greatest = run.sobol().integrate_dyn(Domain::normal(3), move |z| {
///     sorted.copy_from_slice(z);
///     sorted.sort_by(f64::total_cmp);
///     sorted[2]
/// })?;
/// assert!((greatest.mean() - 0.846284).abs() < 1e-3);
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// Every method returns [`Error::Parameter`] if the design, the domain or the run breaks a limit or
/// the samples do not make two units, and [`Error::NonFinite`] if a result is infinite or NaN.
///
/// [`latin_hypercube`]: MonteCarlo::latin_hypercube
/// [`stratified`]: MonteCarlo::stratified
/// [`antithetic`]: MonteCarlo::antithetic
/// [`independent`]: MonteCarlo::independent
#[derive(Clone, Debug)]
#[must_use = "a design does nothing until one of its methods is called"]
pub struct Design {
    run: MonteCarlo,
    scheme: Scheme,
    antithetic: bool,
}

impl MonteCarlo {
    fn design(&self, scheme: Scheme) -> Design {
        Design { run: self.clone(), scheme, antithetic: false }
    }

    /// Independent points, for the statistics that a [`Design`] offers.
    pub fn independent(&self) -> Design {
        self.design(Scheme::Independent)
    }

    /// Antithetic variates: independent points, each with its [mirror image](Design::antithetic).
    pub fn antithetic(&self) -> Design {
        self.independent().antithetic()
    }

    /// Stratified sampling. Coordinate `i` is cut into `strata[i]` equally likely parts, and each sweep
    /// puts one point in every cell of that grid. Coordinates past the end of `strata` are not cut.
    ///
    /// The grid can have up to 2³⁰ cells. Leave room for about 30 sweeps, to measure the error by.
    ///
    /// ```
    /// let run = estimators::MonteCarlo::new(42).samples(30_000);
    /// let area = run.stratified(&[1000]).integrate([(0.0, 1.0)], |[x]| 3.0 * x * x + 5.0 * x)?;
    /// assert!((area.mean() - 3.5).abs() < 1e-4);
    /// # Ok::<(), estimators::Error>(())
    /// ```
    pub fn stratified(&self, strata: &[usize]) -> Design {
        self.design(Scheme::Stratified(strata.to_vec()))
    }

    /// Latin hypercube sampling (McKay, Beckman and Conover, 1979). Each hypercube has `size` points,
    /// one in each of `size` equally likely parts of every axis. That removes the variance of whatever
    /// part of the integrand is a sum of functions of one coordinate.
    ///
    /// `size` times the dimension can be up to 2²⁶. Leave room for about 30 hypercubes.
    pub fn latin_hypercube(&self, size: usize) -> Design {
        self.design(Scheme::LatinHypercube(size))
    }

    /// Randomised quasi-Monte Carlo: independent scrambles of the [`Sobol`](crate::Sobol) sequence, in
    /// up to 21,201 dimensions. On smooth integrands the error falls nearly as n^−1.5. The first
    /// coordinates are the most even, so give them to the variables that matter most.
    ///
    /// Each replicate has a power of two of points. There are from 16 to 31 replicates, whichever uses
    /// the most of the run's samples. With a tolerance there are 32, and the tolerance
    /// is tested whenever their length has doubled.
    ///
    /// ```
    /// let run = estimators::MonteCarlo::new(42).samples(1 << 16);
    /// let volume = run.sobol().integrate([(5.0, 6.0), (2.0, 3.0)], |[x, y]| 3.0 * x * x * y)?;
    /// assert!((volume.mean() - 227.5).abs() < 1e-4);
    /// # Ok::<(), estimators::Error>(())
    /// ```
    pub fn sobol(&self) -> Design {
        self.design(Scheme::Sobol { replicates: None })
    }

    /// Like [`sobol`](Self::sobol), with from 2 to 1,024 replicates. Fewer give a smaller error, and a
    /// rougher idea of it. Each is the longest power of two that the run's samples allow.
    pub fn sobol_with_replicates(&self, replicates: usize) -> Design {
        self.design(Scheme::Sobol { replicates: Some(replicates) })
    }
}

impl Design {
    /// Pairs each point with its mirror image: 1 − u in the unit cube, and −z for normal coordinates.
    /// That cancels the odd part of the integrand, and doubles the variance of the even part. Both
    /// points count as samples.
    pub fn antithetic(self) -> Self {
        Self { antithetic: true, ..self }
    }

    fn problem<'a>(
        &'a self,
        domain: Domain,
        evaluator: &'a dyn Evaluator,
    ) -> Result<Problem<'a>, Error> {
        let (Self { run, scheme, .. }, antithetic) = (self, self.antithetic);
        Ok(Problem { run, scheme, antithetic, mapping: Mapping::new(run, domain)?, evaluator })
    }

    /// Estimates the integral of `f` over a box, like [`MonteCarlo::integrate`].
    ///
    /// # Errors
    /// See [`Design`].
    pub fn integrate<const D: usize>(
        &self,
        bounds: [(f64, f64); D],
        f: impl Fn([f64; D]) -> f64 + Sync,
    ) -> Result<Estimate, Error> {
        self.problem(bounds.into(), &each_array(&f))?.mean()
    }

    /// Estimates the integral of `f` over any [`Domain`].
    ///
    /// # Errors
    /// See [`Design`].
    pub fn integrate_dyn(
        &self,
        domain: impl Into<Domain>,
        mut f: impl FnMut(&[f64]) -> f64 + Clone + Sync,
    ) -> Result<Estimate, Error> {
        self.try_integrate_dyn(domain, move |point| sure(f(point)))
    }

    /// Like [`integrate_dyn`](Self::integrate_dyn), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_integrate_dyn<E: Into<BoxedError>>(
        &self,
        domain: impl Into<Domain>,
        mut f: impl FnMut(&[f64]) -> Result<f64, E> + Clone + Sync,
    ) -> Result<Estimate, Error> {
        let evaluator = each_sample(move |_, point, row| f(point).map(|value| row[0] = value));
        self.problem(domain.into(), &evaluator)?.mean()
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
        let evaluator = |batch: Batch<'_>| {
            law.fill_quantiles(batch.points, batch.rows).map_err(|error| (0, error.into()))?;
            batch.rows.iter_mut().for_each(|x| *x = f(*x));
            Ok(())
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
        mut f: impl FnMut(&[f64], &mut [f64]) + Clone + Sync,
    ) -> Result<VectorEstimate, Error> {
        self.try_integrate_vector(domain, components, move |point, out| {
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
        mut f: impl FnMut(&[f64], &mut [f64]) -> Result<(), E> + Clone + Sync,
    ) -> Result<VectorEstimate, Error> {
        let evaluator = each_sample(move |_, point, row| f(point, row));
        self.problem(domain.into(), &evaluator)?.vector(components)
    }

    /// Estimates the ratio of the integrals of the two results of `f`. Unlike with
    /// [`VectorEstimate::ratio`], a tolerance applies to the ratio itself.
    ///
    /// # Errors
    /// Also [`Error::ZeroDenominator`].
    pub fn integrate_ratio(
        &self,
        domain: impl Into<Domain>,
        mut f: impl FnMut(&[f64]) -> (f64, f64) + Clone + Sync,
    ) -> Result<Estimate, Error> {
        self.problem(domain.into(), &each_row::<2>(move |_, point| f(point).into()))?.ratio()
    }

    /// Like [`MonteCarlo::control_variates`]. `means` are the integrals of the controls over the domain.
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
        mut f: impl FnMut(&[f64], &mut [f64]) -> f64 + Clone + Sync,
    ) -> Result<ControlledEstimate, Error> {
        let evaluator = each_sample(move |_, point, row| {
            row[0] = f(point, &mut row[1..]);
            sure(())
        });
        self.problem(domain.into(), &evaluator)?.controlled(means)
    }

    /// Importance sampling: estimates the integral of v·exp(w), where `f` returns `(v, w)`. See
    /// [`MonteCarlo::simulate_weighted`].
    ///
    /// # Errors
    /// Also [`Error::ZeroWeights`].
    pub fn integrate_weighted(
        &self,
        domain: impl Into<Domain>,
        mut f: impl FnMut(&[f64]) -> (f64, f64) + Clone + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        self.problem(domain.into(), &each_row::<2>(move |_, x| f(x).into()))?.weighted(false)
    }

    /// Like [`integrate_weighted`](Self::integrate_weighted), divided by the integral of exp(w).
    ///
    /// # Errors
    /// Also [`Error::ZeroWeights`].
    pub fn integrate_self_normalized(
        &self,
        domain: impl Into<Domain>,
        mut f: impl FnMut(&[f64]) -> (f64, f64) + Clone + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        self.problem(domain.into(), &each_row::<2>(move |_, x| f(x).into()))?.weighted(true)
    }
}
