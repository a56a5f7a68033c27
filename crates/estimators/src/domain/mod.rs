//! What an integral is taken over.

mod copula;
mod laws;
mod margin;
mod region;
mod shape;

pub(crate) use region::{Axis, Region, weigh_all};

use crate::Error;
use copula::Copula;
use dist_core::{Point, Quantile, check};
use laws::Laws;
use margin::Margin;
use shape::Shape;

/// The greatest float below 1.
pub(crate) const BELOW_ONE: f64 = 1.0 - f64::EPSILON / 2.0;

const NAME: &str = "Domain";

/// Where the points of an integral lie, and the measure that they integrate by.
///
/// An array, a slice or a vector of `(low, high)` ranges converts into the box that they bound. The
/// ranges may be infinite after [`MonteCarlo::unbounded`](crate::MonteCarlo::unbounded).
///
/// Uncertain inputs are the domain [`of`](Self::of) one law [`and`](Self::and) another. Domains
/// `collect` into their product, whose parts are independent of one another.
///
/// A domain has from 1 to 65,536 dimensions. That is checked when it is used.
///
/// ```
/// use estimators::{Domain, MonteCarlo};
///
/// let run = MonteCarlo::new(42).samples(10_000);
/// let squares = |x: &[f64]| x.iter().map(|x| x * x).sum();
/// let (in_a_box, of_normals) =
///     (run.integrate_dyn([(0.0, 3.0)], squares)?, run.integrate_dyn(Domain::normal(9), squares)?);
/// assert!((in_a_box.mean() - 9.0).abs() < 4.0 * in_a_box.std_error());
/// assert!((of_normals.mean() - 9.0).abs() < 4.0 * of_normals.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Domain(Shape);

impl Domain {
    /// The open unit cube. Its coordinates can drive the quantile function of any law.
    pub fn unit_cube(dimension: usize) -> Self {
        Self(Shape::UnitCube(dimension))
    }

    /// Independent standard normal coordinates, as a Gaussian vector or a Brownian bridge takes
    /// them. An integral over this domain is an expectation.
    pub fn normal(dimension: usize) -> Self {
        Self(Shape::Normal(dimension))
    }

    /// One coordinate with any law that has quantiles. An integral over this domain is an
    /// expectation. The values of a discrete law become floats, exactly up to 2⁵³.
    ///
    /// ```
    /// use dist_rejection::{Gamma, Poisson};
    /// use estimators::{Domain, MonteCarlo, model, statistic::Mean};
    /// use gauss::Normal;
    ///
    /// let inputs =
    ///     Domain::of(Normal::new(5.0, 1.0)?).and(Gamma::new(2.0, 1.5)?).and(Poisson::new(4.0)?);
    /// let product = model::point(inputs, |x| x[0] * x[1] * x[2]);
    /// let mean = MonteCarlo::new(42).samples(4096).sobol().estimate(product, Mean)?;
    /// assert!((mean.mean() - 60.0).abs() < 4.0 * mean.std_error());
    ///
    /// // A list that is made at run time can hold any laws too.
    /// let parts = vec![Domain::of(Poisson::new(4.0)?), Domain::of(Gamma::new(2.0, 1.5)?)];
    /// assert_eq!(parts.into_iter().collect::<Domain>().dimension(), 2);
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// `==`, checkpoints, shards and ranks tell laws apart by 39 of their quantiles, and by the
    /// exact place of a jump between each two of those if the law has atoms.
    pub fn of<X: Point + 'static, L: Quantile<X> + Send + Sync + 'static>(law: L) -> Self {
        Self(Shape::Laws(Laws::independent(vec![Margin::new(law)])))
    }

    /// Adds a coordinate with this law, which is independent of those before it.
    #[must_use = "this returns the longer domain"]
    pub fn and<X: Point + 'static, L: Quantile<X> + Send + Sync + 'static>(self, law: L) -> Self {
        Self(self.0.times(Self::of(law).0))
    }

    /// Ties the coordinates together as those of a Gaussian vector with this correlation matrix,
    /// which may be singular. Each keeps its own law.
    ///
    /// The correlation is that of the Gaussian vector, not of the coordinates. With continuous
    /// laws, a correlation ρ gives Kendall's τ = (2/π)·asin ρ.
    ///
    /// ```
    /// use estimators::{Domain, MonteCarlo};
    /// use gauss::LogNormal;
    ///
    /// let price = LogNormal::new(0.0, 0.2)?;
    /// let prices = Domain::of(price).and(price).gaussian_copula(&[[1.0, 0.5], [0.5, 1.0]])?;
    /// let both_up = |x: &[f64]| f64::from(x[0] > 1.0 && x[1] > 1.0);
    /// let chance = MonteCarlo::new(42).samples(10_000).integrate_dyn(prices, both_up)?;
    /// assert!((chance.mean() - 1.0 / 3.0).abs() < 4.0 * chance.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Parameter`] for more than 2,048 coordinates, or unless the matrix has a row and a
    /// column for each, and is symmetric and positive semidefinite with 1 on its diagonal.
    /// [`Error::Unsupported`] if the domain holds a box or a copula.
    pub fn gaussian_copula(self, correlation: &[impl AsRef<[f64]>]) -> Result<Self, Error> {
        self.tie(correlation, None)
    }

    /// Like [`gaussian_copula`](Self::gaussian_copula), for a Student vector. The fewer its degrees
    /// of `freedom`, the more often extremes come together, even where the correlation is 0.
    ///
    /// # Errors
    /// Also unless `freedom` is from 0.2 to 10⁶.
    pub fn student_copula(
        self,
        correlation: &[impl AsRef<[f64]>],
        freedom: f64,
    ) -> Result<Self, Error> {
        self.tie(correlation, Some(freedom))
    }

    fn tie(self, correlation: &[impl AsRef<[f64]>], freedom: Option<f64>) -> Result<Self, Error> {
        let rows: Vec<_> = correlation.iter().map(AsRef::as_ref).collect();
        let copula = Copula::new(self.dimension(), &rows, freedom)?;
        Ok(Self(Shape::Laws(Laws::tied(self.0.into_margins()?, copula))))
    }

    /// The number of coordinates. The unit cube that maps to the domain has as many.
    pub fn dimension(&self) -> usize {
        self.0.dimension()
    }

    /// Whether the coordinates are independent. Each then depends on its own coordinate of the unit
    /// cube alone.
    pub fn is_independent(&self) -> bool {
        self.0.parts().iter().all(|part| match part {
            Shape::Laws(laws) => laws.is_independent(),
            _ => true,
        })
    }

    /// The law of each coordinate by itself, as a domain. That of a range in a box is uniform, so
    /// no volume multiplies the outputs there.
    ///
    /// ```
    /// use estimators::{Domain, MonteCarlo};
    ///
    /// let uniform: Domain = Domain::from([(0.0, 10.0), (1.0, 5.0)]).marginals()?.into_iter().collect();
    /// let mean = MonteCarlo::new(42).samples(1000).integrate_dyn(uniform, |x| x[0] * x[1])?;
    /// assert!((mean.mean() - 15.0).abs() < 4.0 * mean.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there are from 1 to 65,536 coordinates, and each range has a positive, finite width.
    pub fn marginals(&self) -> Result<Vec<Self>, Error> {
        check::within(NAME, "dimension", self.dimension(), 1, region::MAX_DIMENSION)?;
        let mut margins = Vec::new();
        for part in self.0.parts() {
            match part {
                Shape::Laws(laws) => margins.extend_from_slice(laws.margins()),
                Shape::Bounds(bounds) => {
                    for &(low, high) in bounds {
                        check::positive(NAME, "high - low", high - low)
                            .map_err(|error| error.at(margins.len()))?;
                        margins.push(Margin::range(low, high));
                    }
                }
                other => margins.extend(other.clone().into_margins()?),
            }
        }
        let alone = |margin| Self(Shape::Laws(Laws::independent(vec![margin])));
        Ok(margins.into_iter().map(alone).collect())
    }

    /// Moves points of the open unit cube into the domain, as a run does. They lie one after
    /// another, and many at a time are faster. Uniform points get the domain's law, or become
    /// uniform in its box.
    ///
    /// ```
    /// let domain = estimators::Domain::from([(2.0, 6.0)]).and(gauss::Normal::new(10.0, 3.0)?);
    /// let mut points = [0.25, 0.5, 0.75, 0.5];
    /// domain.map_from_unit_cube(&mut points)?;
    /// assert_eq!(points, [3.0, 10.0, 5.0, 10.0]);
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a run would refuse the domain or it has an infinite range, or unless the points are whole
    /// and every coordinate is strictly between 0 and 1. The points are then unchanged.
    pub fn map_from_unit_cube(&self, points: &mut [f64]) -> Result<(), Error> {
        let region = Region::new(self.clone(), None)?;
        let (len, rule) = (points.len(), "a multiple of the dimension");
        check::that(len % region.dimension() == 0, NAME, "points.len()", len, rule)
            .map_err(|error| error.with_limit(region.dimension()))?;
        for (index, &u) in points.iter().enumerate() {
            check::that(u > 0.0 && u < 1.0, NAME, "points", u, "strictly between 0 and 1")
                .map_err(|error| error.at(index))?;
        }
        region.map(points, &mut []);
        Ok(())
    }
}

/// The product of the domains: the coordinates of each, in order.
impl FromIterator<Domain> for Domain {
    fn from_iter<I: IntoIterator<Item = Domain>>(parts: I) -> Self {
        let product = parts.into_iter().map(|part| part.0).reduce(Shape::times);
        Self(product.unwrap_or(Shape::UnitCube(0)))
    }
}

impl From<Vec<(f64, f64)>> for Domain {
    fn from(bounds: Vec<(f64, f64)>) -> Self {
        Self(Shape::Bounds(bounds))
    }
}

impl<const D: usize> From<[(f64, f64); D]> for Domain {
    fn from(bounds: [(f64, f64); D]) -> Self {
        Vec::from(bounds).into()
    }
}

impl<B: AsRef<[(f64, f64)]> + ?Sized> From<&B> for Domain {
    fn from(bounds: &B) -> Self {
        bounds.as_ref().to_vec().into()
    }
}
