use super::Categorical;
use super::weights::{check_each, check_len};
use crate::math::{NEVER, Sum};
use crate::search::{Target, quantiles_by_solving};
use alloc::vec::Vec;
use dist_core::{
    Cdf, Mass, Moments, ParameterError, Point, Rng, Sampler, Support, check, check_memory,
};

/// The empirical law of a data set, or any finite law on numbers.
///
/// Its CDF is the empirical CDF, its variance divides by n, and drawing from it is the bootstrap.
/// Equal points are merged. It draws by inversion as [`Categorical`] does, one word for each value.
///
/// ```
/// use dist_inverse::{Cdf, Empirical, Mass, Quantile};
///
/// let law = Empirical::new(&[3.0, 1.0, 3.0, 8.0])?;
/// assert_eq!((law.pmf(3.0), law.cdf(5.0), law.quantile(0.5)), (0.5, 0.75, 3.0));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Empirical<X = f64> {
    /// In increasing order.
    points: Vec<X>,
    indices: Categorical,
}

impl<X: Point> Empirical<X> {
    /// The law that gives each element of `data` the same probability.
    ///
    /// # Errors
    /// Unless there are 1 to 2²⁷ elements, and each is finite.
    pub fn new(data: &[X]) -> Result<Self, ParameterError> {
        check_data(data)?;
        Self::merged(data.iter().map(|&x| (x, 1.0)).collect())
    }

    /// The law that gives each element of `data` a probability in proportion to its weight.
    ///
    /// # Errors
    /// As [`new`](Self::new) and [`Categorical::new`], and if the lengths differ.
    pub fn weighted(data: &[X], weights: &[f64]) -> Result<Self, ParameterError> {
        check_data(data)?;
        check::length("Empirical", "weights.len()", weights.len(), data.len())?;
        // The weights of equal points are added, which must not overflow.
        let unit =
            if check_each("Empirical", weights)? > 1e299 { 1.0 / (1u64 << 32) as f64 } else { 1.0 };
        Self::merged(data.iter().zip(weights).map(|(&x, weight)| (x, weight * unit)).collect())
    }

    fn merged(mut atoms: Vec<(X, f64)>) -> Result<Self, ParameterError> {
        atoms.sort_by_key(|atom| atom.0.ordinal());
        let groups = || atoms.chunk_by(|a, b| a.0 == b.0);
        let count = groups().count();
        check_memory!("Empirical", 16 * count as u128)?;
        let mut columns = (Vec::with_capacity(count), Vec::with_capacity(count));
        let merge = |equal: &[(X, f64)]| (equal[0].0, Sum::of(equal.iter().map(|atom| atom.1)));
        columns.extend(groups().map(merge));
        let (points, weights) = columns;
        drop(atoms);
        Ok(Self { points, indices: Categorical::named("Empirical", &weights)? })
    }

    /// `function` at the last point up to `x`, or `before` if there is none.
    fn step(&self, x: X, before: f64, function: fn(&Categorical, usize) -> f64) -> f64 {
        match self.points.partition_point(|&point| point <= x) {
            _ if x.to_f64().is_nan() => f64::NAN,
            0 => before,
            count => function(&self.indices, count - 1),
        }
    }

    fn is_point(&self, x: X) -> bool {
        self.points.binary_search_by_key(&x.ordinal(), |point| point.ordinal()).is_ok()
    }

    fn solve(&self, target: Target) -> Option<X> {
        Some(self.points[self.indices.solve(target)?])
    }
}

fn check_data<X: Point>(data: &[X]) -> Result<(), ParameterError> {
    check_len("Empirical", "data.len()", data.len())?;
    // Each point with its weight, and half as much again to sort them.
    check_memory!("Empirical", 24 * data.len() as u128)?;
    data.iter().enumerate().try_for_each(|(index, x)| {
        check::finite("Empirical", "data", x.to_f64()).map(drop).map_err(|error| error.at(index))
    })
}

impl<X: Point> Sampler for Empirical<X> {
    type Value = X;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> X {
        self.points[self.indices.sample(rng)]
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [X]) {
        let points = &self.points[..];
        self.indices.fill_with(rng, out, |index, _| points[index]);
    }
}

dist_core::sampler!([X: Point] Empirical<X> => X);
quantiles_by_solving!([X: Point] Empirical<X> => X);

impl<X: Point> Mass<X> for Empirical<X> {
    fn pmf(&self, x: X) -> f64 {
        self.step(x, 0.0, if self.is_point(x) { Mass::pmf } else { |_, _| 0.0 })
    }

    fn ln_pmf(&self, x: X) -> f64 {
        self.step(x, NEVER, if self.is_point(x) { Mass::ln_pmf } else { |_, _| NEVER })
    }
}

impl<X: Point> Cdf<X> for Empirical<X> {
    fn cdf(&self, x: X) -> f64 {
        self.step(x, 0.0, Cdf::cdf)
    }

    fn sf(&self, x: X) -> f64 {
        self.step(x, 1.0, Cdf::sf)
    }

    fn ln_cdf(&self, x: X) -> f64 {
        self.step(x, NEVER, Cdf::ln_cdf)
    }

    fn ln_sf(&self, x: X) -> f64 {
        self.step(x, 0.0, Cdf::ln_sf)
    }
}

impl<X: Point> Moments for Empirical<X> {
    fn mean(&self) -> Option<f64> {
        self.indices.weights().mean_of(|k| self.points[k].to_f64())
    }

    fn variance(&self) -> Option<f64> {
        // Large integers differ in digits that a float does not have.
        let origin = self.points[self.indices.weights().solve(Target::Cdf(0.5))].ordinal();
        self.indices.weights().variance_of(|k| match self.points[k] {
            point if X::INTEGER => (point.ordinal() - origin) as f64,
            point => point.to_f64(),
        })
    }
}

impl<X: Point> Support<X> for Empirical<X> {
    fn support(&self) -> (X, X) {
        let (first, last) = self.indices.support();
        (self.points[first], self.points[last])
    }
}
