//! What an integral is taken over.

mod region;

pub(crate) use region::{Axis, BELOW_ONE, Region, weigh_all};

/// Where the points of an integral lie, and the measure that they integrate by.
///
/// An array, a slice or a vector of `(low, high)` ranges converts into the box that they bound. The
/// ranges may be infinite after [`MonteCarlo::unbounded`](crate::MonteCarlo::unbounded).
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
pub struct Domain(pub(crate) Shape);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    UnitCube(usize),
    Normal(usize),
    Bounds(Vec<(f64, f64)>),
}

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
