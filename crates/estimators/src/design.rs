//! The choice of points that are spread more evenly than independent ones.

use crate::MonteCarlo;
use crate::source::Scheme;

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
/// ```
/// use estimators::{Domain, MonteCarlo};
///
/// // The expected greatest of three independent normal values is 3/(2√π).
/// let run = MonteCarlo::new(42).samples(1 << 16);
/// let greatest = run.sobol().integrate_dyn(Domain::normal(3), |z| z[0].max(z[1]).max(z[2]))?;
/// assert!((greatest.mean() - 0.846284).abs() < 1e-3);
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// Every method returns [`Error::Parameter`] if the design, the domain or the run breaks a limit or
/// the samples do not make two units, and [`Error::NonFinite`] if a result is infinite or NaN.
///
/// [`Error::Parameter`]: crate::Error::Parameter
/// [`Error::NonFinite`]: crate::Error::NonFinite
/// [`latin_hypercube`]: MonteCarlo::latin_hypercube
/// [`stratified`]: MonteCarlo::stratified
/// [`antithetic`]: MonteCarlo::antithetic
/// [`independent`]: MonteCarlo::independent
#[derive(Clone, Debug)]
#[must_use = "a design does nothing until one of its methods is called"]
pub struct Design {
    pub(crate) run: MonteCarlo,
    pub(crate) scheme: Scheme,
    pub(crate) antithetic: bool,
}

impl MonteCarlo {
    fn design(&self, scheme: Scheme) -> Design {
        Design { run: self.clone(), scheme, antithetic: false }
    }

    /// Independent points, for the vectors, ratios, controls and weights that a [`Design`] offers.
    /// Its `integrate` and `integrate_dyn` are those of the run itself.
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
}
