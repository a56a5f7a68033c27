//! From a covariance to a factor.

use super::{MultivariateNormal, resolution};
use crate::input::Argument;
use crate::linalg::{self, Panels, Triangle, orthogonalize, pivoted_cholesky, product, vector};
use crate::{Error, memory};
use ndarray::{Array2, ArrayView2};

/// How a covariance Σ is written as C·Cᵀ.
///
/// Every method accepts a singular Σ, is accurate relative to each variable's own scale, and takes
/// one normal for each coordinate, whatever the rank. Below, B·D·Bᵀ is Σ's eigendecomposition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Factorization {
    /// The lower triangular factor: the fastest to compute and to draw with. If Σ is singular to
    /// rounding, [`PivotedCholesky`](Self::PivotedCholesky) takes over.
    #[default]
    Cholesky,
    /// A triangular factor with its rows permuted. Each column belongs to the variable that the
    /// earlier ones explain least, and the columns past the rank are zero.
    PivotedCholesky,
    /// The symmetric root B·√D·Bᵀ. It is continuous in Σ and treats all variables alike, which suits
    /// common random numbers.
    SymmetricRoot,
    /// B·√D, by falling eigenvalue. The first normals carry the most variance, which suits
    /// quasi-random points. The largest entry of each column is positive.
    PrincipalComponents,
    /// [`Cholesky`](Self::Cholesky) by LAPACK. **Its bits depend on the machine.**
    #[cfg(feature = "lapack")]
    LapackCholesky,
    /// [`SymmetricRoot`](Self::SymmetricRoot) by LAPACK's eigensolver. **Its bits depend on the
    /// machine.** If that loses a small variance beside a large one, our own method takes over.
    #[cfg(feature = "lapack")]
    LapackSymmetricRoot,
    /// [`PrincipalComponents`](Self::PrincipalComponents) by LAPACK's eigensolver. **Its bits, and
    /// its columns at repeated eigenvalues, depend on the machine.** If it loses a small variance
    /// beside a large one, our own method takes over.
    #[cfg(feature = "lapack")]
    LapackPrincipalComponents,
}

/// Whether every variable keeps a share of its variance that rounding cannot have made up. Without
/// pivoting, the rounding in a share grows as the earlier shares fall.
///
/// A chain of small shares can hide a zero one. So a point without structure, within half a standard
/// deviation in each coordinate, must also lie at a moderate Mahalanobis distance. If rounding alone
/// made the matrix regular, that distance is about 10⁷.
pub(super) fn is_clearly_regular(factor: &Panels, sd: &[f64]) -> bool {
    if !sd.iter().enumerate().all(|(i, sd)| factor.get(i, i) > 1e-3 * sd) {
        return false;
    }
    let offset = |i: usize| (((i + 1) * (i + 1)) as f64 * std::f64::consts::SQRT_2).fract() - 0.5;
    let mut point: Vec<f64> = sd.iter().enumerate().map(|(i, sd)| offset(i) * sd).collect();
    factor.solve(&mut point);
    vector::dot(&point, &point) < 1e7
}

pub(super) enum Cholesky {
    Plain(Panels),
    Pivoted(Triangle),
}

impl Cholesky {
    /// Checks a square matrix, and factors it by `plain` unless it is singular. Also returns the
    /// square roots of its diagonal.
    pub(super) fn new(
        argument: Argument,
        matrix: ArrayView2<'_, f64>,
        plain: fn(ArrayView2<'_, f64>) -> Option<Panels>,
    ) -> Result<(Self, Vec<f64>), Error> {
        memory::check(argument.object, &[memory::triangle(matrix.nrows())])?;
        let sd = linalg::check_pairs(argument, matrix)?;
        let factor = match plain(matrix) {
            Some(factor) if is_clearly_regular(&factor, &sd) => Self::Plain(factor),
            doubtful => {
                let triangle = pivoted_cholesky(argument, matrix, &sd)?;
                let regular = doubtful.filter(|_| triangle.rank == sd.len());
                regular.map_or(Self::Pivoted(triangle), Self::Plain)
            }
        };
        Ok((factor, sd))
    }

    pub(super) fn rank(&self) -> usize {
        match self {
            Self::Plain(panels) => panels.width(),
            Self::Pivoted(triangle) => triangle.rank,
        }
    }

    pub(super) fn into_rows(self) -> Array2<f64> {
        self.into_triangle().rows
    }

    fn into_triangle(self) -> Triangle {
        match self {
            Self::Plain(panels) => Triangle::lower(panels.unpack()),
            Self::Pivoted(triangle) => triangle,
        }
    }
}

impl MultivariateNormal {
    pub(crate) fn from_matrix(
        argument: Argument,
        mean: Vec<f64>,
        covariance: ArrayView2<'_, f64>,
        method: Factorization,
    ) -> Result<Self, Error> {
        let dimension = mean.len();
        argument.shape(covariance.shape(), &[dimension; 2])?;
        let plain: fn(ArrayView2<'_, f64>) -> Option<Panels> = match method {
            Factorization::Cholesky => linalg::cholesky,
            #[cfg(feature = "lapack")]
            Factorization::LapackCholesky
            | Factorization::LapackSymmetricRoot
            | Factorization::LapackPrincipalComponents => {
                // The eigensolver takes a copy and its vectors, and our check of it three more.
                let copies = if method == Factorization::LapackCholesky { 2 } else { 5 };
                memory::check(argument.object, &[(copies * dimension, dimension)])?;
                linalg::lapack::cholesky
            }
            // Jacobi's method needs fewer sweeps on a pivoted factor.
            _ => |_| None,
        };
        let (cholesky, sd) = Cholesky::new(argument, covariance, plain)?;
        let resolution = resolution(dimension, cholesky.rank() < dimension);
        let (panels, triangle) = match (Axes::of(method), cholesky) {
            (None, Cholesky::Plain(panels)) => (panels, None),
            (None, Cholesky::Pivoted(triangle)) => {
                memory::check(argument.object, &[triangle.rows.dim()])?;
                (Panels::new(triangle.rows.view(), dimension), Some(triangle))
            }
            (Some(axes), cholesky) => {
                // The axes and their panels; for the root, three more copies and their product.
                let (rank, root) = (cholesky.rank(), usize::from(axes.symmetric));
                let columns = 2 * rank + root * (2 * rank + dimension);
                memory::check(argument.object, &[(dimension, columns)])?;
                let triangle = cholesky.into_triangle();
                let mut rows = axes.factor(argument, covariance, &triangle)?;
                if triangle.rank < dimension {
                    linalg::copy_twins(covariance, &mut rows);
                }
                (Panels::new(rows.view(), dimension), Some(triangle))
            }
        };
        Ok(Self::dense(mean, sd, panels, resolution, triangle))
    }
}

/// A factorisation that needs the principal axes.
#[derive(Clone, Copy)]
struct Axes {
    symmetric: bool,
    #[cfg(feature = "lapack")]
    lapack: bool,
}

impl Axes {
    fn of(method: Factorization) -> Option<Self> {
        use Factorization::*;
        let symmetric = match method {
            SymmetricRoot => true,
            PrincipalComponents => false,
            #[cfg(feature = "lapack")]
            LapackSymmetricRoot => true,
            #[cfg(feature = "lapack")]
            LapackPrincipalComponents => false,
            _ => return None,
        };
        Some(Self {
            symmetric,
            #[cfg(feature = "lapack")]
            lapack: matches!(method, LapackSymmetricRoot | LapackPrincipalComponents),
        })
    }

    #[cfg_attr(not(feature = "lapack"), expect(unused_variables))]
    fn factor(
        self,
        argument: Argument,
        covariance: ArrayView2<'_, f64>,
        triangle: &Triangle,
    ) -> Result<Array2<f64>, Error> {
        #[cfg(feature = "lapack")]
        if self.lapack
            && let Some((axes, lengths)) = linalg::lapack::axes(covariance, triangle.rank)
        {
            let rows = self.arrange(axes, &lengths);
            if linalg::lapack::reproduces(&rows, covariance) {
                return Ok(rows);
            }
        }
        let mut axes = triangle.columns();
        match orthogonalize(&mut axes) {
            (lengths, true) => Ok(self.arrange(axes, &lengths)),
            _ => {
                Err(Error::NotConverged { object: argument.object, task: "the eigendecomposition" })
            }
        }
    }

    /// The factor, from the rows of √D·Bᵀ and the diagonal of √D.
    fn arrange(self, mut axes: Array2<f64>, lengths: &[f64]) -> Array2<f64> {
        if self.symmetric {
            let units = Array2::from_shape_fn(axes.dim(), |(k, i)| axes[(k, i)] / lengths[k]);
            return product(axes.t(), units.t());
        }
        for mut axis in axes.rows_mut() {
            let largest = axis.iter().fold(0.0, |a: f64, &b| if b.abs() > a.abs() { b } else { a });
            axis.mapv_inplace(|x| largest.signum() * x + 0.0);
        }
        axes.reversed_axes()
    }
}
