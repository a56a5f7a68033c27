//! The multivariate normal law: the type, its constructors and its draws.

mod density;
mod derived;
mod factorization;
mod matrices;

pub use factorization::Factorization;

use crate::draw::{Draw, FEW, draws, transforms};
use crate::input::{self, Argument, argument};
use crate::linalg::{self, Panels, Triangle, tolerance, vector};
use crate::rows::{DrawRows, for_row, from_normals};
use crate::{Error, memory};
use dist_core::{ParameterError, Rng, check};
use dist_rejection::Ziggurat;
use factorization::Cholesky;
use ndarray::{Array1, ArrayView1, ArrayView2, AsArray, Ix1, Ix2, s};
use std::sync::OnceLock;

const NAME: &str = "MultivariateNormal";

/// The law of m + C·Z, where Z holds independent standard normals and C·Cᵀ is the covariance Σ.
///
/// Where Σ is regular, the density is exp(−½ (x − m)ᵀ Σ⁻¹ (x − m)) / √det(2πΣ). Any positive
/// semidefinite Σ is accepted. The matrix is checked and factored once, by the constructor.
///
/// ```
/// use mvnormal::MultivariateNormal;
/// use ndarray::array;
/// use prng::{DefaultRng, SeedableRng};
///
/// let (mean, covariance) = (array![1.0, -1.0], array![[4.0, 2.0], [2.0, 10.0]]);
/// let law = MultivariateNormal::new(mean.view(), covariance.view())?;
/// assert_eq!(law.factor(), array![[2.0, 0.0], [1.0, 3.0]]);
///
/// let rows = law.sample_n(&mut DefaultRng::seed_from_u64(1), 10_000);
/// assert!((rows.column(0).sum() / 10_000.0 - 1.0).abs() < 0.1);
/// # Ok::<(), mvnormal::Error>(())
/// ```
///
/// Vectors and matrices are taken as views in any memory order, or by reference: to an array, a
/// slice, a `Vec` or nested fixed-size arrays.
///
/// # Limits
/// - The dimension is from 1 to [`MAX_DIMENSION`](crate::MAX_DIMENSION).
/// - Symmetry and definiteness are judged on the correlations, so units do not matter. A defect up
///   to 10⁻⁸ counts as rounding, and the lower triangle is used.
/// - A variable counts as determined by the others if they explain all but 4(d + 8)·2⁻⁵² of its
///   variance, in dimension d.
/// - Every method that returns a `Result` returns an error if the memory that it needs cannot be
///   had. Each other method that allocates a matrix has a `try_` form that does.
#[derive(Clone, Debug)]
pub struct MultivariateNormal {
    mean: Vec<f64>,
    sd: Vec<f64>,
    factor: Factor,
    ln_volume: OnceLock<f64>,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "the large one is the usual one")]
enum Factor {
    /// The diagonal matrix of the standard deviations.
    Diagonal,
    Dense(Dense),
}

#[derive(Clone, Debug)]
struct Dense {
    panels: Panels,
    /// For each variable, the standard deviation below which rounding hides everything.
    floors: Vec<f64>,
    /// Made on first use, unless the constructor had it anyway.
    triangle: OnceLock<Triangle>,
    /// Set once the memory for the tables of the density has been granted.
    has_room: OnceLock<()>,
}

/// The floor of a factor, relative to each row's length.
fn resolution(columns: usize, from_singular_matrix: bool) -> f64 {
    // Where a matrix is singular, its rounding hides a variance; in a factor, a standard deviation.
    if from_singular_matrix { tolerance(columns).sqrt() } else { tolerance(columns) }
}

fn checked_mean(mean: ArrayView1<'_, f64>) -> Result<Vec<f64>, Error> {
    let dimension = argument(NAME, "mean.len()").dimension(mean.len())?;
    argument(NAME, "mean").vector(mean, dimension, check::finite)
}

impl MultivariateNormal {
    /// The law with this mean and covariance, factored by [`Factorization::Cholesky`].
    ///
    /// # Errors
    /// If the shapes disagree or are past the [limits](Self#limits), an entry is not finite, or the
    /// covariance is not symmetric and positive semidefinite.
    pub fn new<'a, 'b>(
        mean: impl AsArray<'a, f64>,
        covariance: impl AsArray<'b, f64, Ix2>,
    ) -> Result<Self, Error> {
        Self::with_factorization(mean, covariance, Factorization::Cholesky)
    }

    /// Like [`new`](Self::new), with another factor. The law is the same, but the same normals give
    /// other draws.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The methods that need eigenvectors may also refuse variances more
    /// than 10⁶⁰⁰ apart.
    pub fn with_factorization<'a, 'b>(
        mean: impl AsArray<'a, f64>,
        covariance: impl AsArray<'b, f64, Ix2>,
        factorization: Factorization,
    ) -> Result<Self, Error> {
        let mean = checked_mean(mean.into())?;
        Self::from_matrix(argument(NAME, "covariance"), mean, covariance.into(), factorization)
    }

    /// The law with these means, standard deviations and correlations.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if the diagonal of `correlation` is not 1, or an `sd` is
    /// negative or has no finite square.
    pub fn from_correlation<'a, 'b, 'c>(
        mean: impl AsArray<'a, f64>,
        sd: impl AsArray<'b, f64>,
        correlation: impl AsArray<'c, f64, Ix2>,
    ) -> Result<Self, Error> {
        let mean = checked_mean(mean.into())?;
        let sd = argument(NAME, "sd").vector(sd.into(), mean.len(), input::sd)?;
        Self::correlated(argument(NAME, "correlation"), mean, sd, correlation.into())
    }

    pub(crate) fn correlated(
        argument: Argument,
        mean: Vec<f64>,
        sd: Vec<f64>,
        correlation: ArrayView2<'_, f64>,
    ) -> Result<Self, Error> {
        let dimension = mean.len();
        argument.shape(correlation.shape(), &[dimension; 2])?;
        argument.unit_diagonal(correlation)?;
        let (cholesky, _) = Cholesky::new(argument, correlation, linalg::cholesky)?;
        let resolution = resolution(dimension, cholesky.rank() < dimension);
        memory::check(argument.object, &[(dimension, 2 * cholesky.rank())])?;
        let mut rows = cholesky.into_rows();
        rows.rows_mut().into_iter().zip(&sd).for_each(|(mut row, &sd)| row *= sd);
        Ok(Self::dense(mean, sd, Panels::new(rows.view(), dimension), resolution, None))
    }

    /// The law whose covariance is the inverse of `precision`. Its factor is the Cholesky factor of
    /// that covariance, found without forming it.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if `precision` is singular or a variance is not finite.
    pub fn from_precision<'a, 'b>(
        mean: impl AsArray<'a, f64>,
        precision: impl AsArray<'b, f64, Ix2>,
    ) -> Result<Self, Error> {
        Self::inverted(checked_mean(mean.into())?, precision.into())
    }

    fn inverted(mean: Vec<f64>, precision: ArrayView2<'_, f64>) -> Result<Self, Error> {
        let (argument, dimension) = (argument(NAME, "precision"), mean.len());
        argument.shape(precision.shape(), &[dimension; 2])?;
        // Factoring with the variables reversed gives U·Uᵀ with U upper triangular. Then U⁻ᵀ is
        // lower triangular, and a factor of the inverse.
        memory::check(NAME, &[memory::triangle(dimension), (dimension, 2 * dimension)])?;
        let scales = linalg::check_pairs(argument, precision)?;
        let reversed = linalg::cholesky(precision.slice(s![..;-1, ..;-1]).t());
        let reversed_scales: Vec<f64> = scales.iter().rev().copied().collect();
        let rank = match &reversed {
            Some(factor) if factorization::is_clearly_regular(factor, &reversed_scales) => {
                dimension
            }
            _ => linalg::pivoted_cholesky(argument, precision, &scales)?.rank,
        };
        let Some(reversed) = reversed.filter(|_| rank == dimension) else {
            let rank = rank.min(dimension - 1);
            let error = ParameterError::new(NAME, "the rank of precision", rank, "the dimension");
            return Err(error.with_limit(dimension).into());
        };
        let inverse = linalg::invert_lower(&reversed.unpack());
        Self::factored(mean, inverse.slice(s![..;-1, ..;-1]).t())
    }

    /// The law of independent coordinates with these variances. It takes O(d) memory, and O(d) time
    /// for a draw.
    ///
    /// # Errors
    /// If the lengths differ or are past the [limits](Self#limits), an element is not finite, or a
    /// variance is negative.
    pub fn from_diagonal<'a, 'b>(
        mean: impl AsArray<'a, f64>,
        variances: impl AsArray<'b, f64>,
    ) -> Result<Self, Error> {
        let mean = checked_mean(mean.into())?;
        let variances = argument(NAME, "variances").vector(
            variances.into(),
            mean.len(),
            check::non_negative,
        )?;
        Ok(Self::diagonal(mean, variances.iter().map(|variance| variance.abs().sqrt()).collect()))
    }

    /// The law of `mean` + `factor`·Z. The factor has a row for each coordinate and any number of
    /// columns, and is used as it is: a draw takes one normal for each column.
    ///
    /// # Errors
    /// If the shapes disagree, the rows or columns are past the [limits](Self#limits) on the
    /// dimension, or an entry or a variance is not finite.
    pub fn from_factor<'a, 'b>(
        mean: impl AsArray<'a, f64>,
        factor: impl AsArray<'b, f64, Ix2>,
    ) -> Result<Self, Error> {
        let (mean, factor) = (checked_mean(mean.into())?, factor.into());
        let width = argument(NAME, "factor.ncols()").dimension(factor.ncols())?;
        argument(NAME, "factor").shape(factor.shape(), &[mean.len(), width])?;
        argument(NAME, "factor").finite_matrix(factor)?;
        Self::factored(mean, factor)
    }

    fn factored(mean: Vec<f64>, factor: ArrayView2<'_, f64>) -> Result<Self, Error> {
        memory::check(NAME, &[factor.dim()])?;
        let (sd, width) = (row_lengths(factor)?, factor.ncols());
        Ok(Self::dense(mean, sd, Panels::new(factor, width), resolution(width, false), None))
    }

    fn diagonal(mean: Vec<f64>, sd: Vec<f64>) -> Self {
        Self { mean, sd, factor: Factor::Diagonal, ln_volume: OnceLock::new() }
    }

    fn dense(
        mean: Vec<f64>,
        sd: Vec<f64>,
        panels: Panels,
        resolution: f64,
        triangle: Option<Triangle>,
    ) -> Self {
        let floors = sd.iter().map(|sd| resolution * sd).collect();
        let triangle = triangle.map_or_else(OnceLock::new, OnceLock::from);
        let factor = Factor::Dense(Dense { panels, floors, triangle, has_room: OnceLock::new() });
        Self { mean, sd, factor, ln_volume: OnceLock::new() }
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.mean.len()
    }

    /// The mean of each coordinate.
    pub fn mean(&self) -> ArrayView1<'_, f64> {
        ArrayView1::from(&self.mean)
    }

    /// The standard deviation of each coordinate.
    pub fn sd(&self) -> ArrayView1<'_, f64> {
        ArrayView1::from(&self.sd)
    }

    /// Like [`Draw::apply`], around another mean.
    #[inline]
    pub(crate) fn apply_around(&self, mean: &[f64], normals: &[f64], out: &mut [f64]) {
        match &self.factor {
            Factor::Dense(dense) => dense.panels.apply(mean, normals, out),
            Factor::Diagonal => prng::simd::vectorize_into(
                normals,
                out,
                #[inline(always)]
                |normals, out| {
                    let len = mean.len();
                    for (normals, out) in normals.chunks_exact(len).zip(out.chunks_exact_mut(len)) {
                        for (((x, z), mean), sd) in
                            out.iter_mut().zip(normals).zip(mean).zip(&self.sd)
                        {
                            *x = mean + sd * z;
                        }
                    }
                },
            ),
        }
    }

    /// Like [`DrawRows::apply_rows`], around another mean. Call it inside a vector kernel.
    #[inline(always)]
    pub(crate) fn apply_rows_around<const N: usize>(
        &self,
        mean: &[f64],
        normals: &[[f64; N]],
        out: &mut [[f64; N]],
    ) {
        match &self.factor {
            Factor::Dense(dense) => dense.panels.apply_rows(mean, normals, out),
            Factor::Diagonal => {
                for (((row, z), mean), sd) in out.iter_mut().zip(normals).zip(mean).zip(&self.sd) {
                    let mean = for_row(*mean);
                    for n in 0..N {
                        row[n] = mean + sd * z[n];
                    }
                }
            }
        }
    }
}

/// The standard deviations that a factor gives.
fn row_lengths(factor: ArrayView2<'_, f64>) -> Result<Vec<f64>, Error> {
    let lengths =
        Array1::from_iter(factor.rows().into_iter().map(|row| vector::norm(&row.to_vec())));
    argument(NAME, "the resulting sd").vector(lengths.view(), lengths.len(), input::sd)
}

impl Draw for MultivariateNormal {
    const NAME: &'static str = NAME;
    type Shape = Ix1;

    #[inline]
    fn shape(&self) -> Ix1 {
        Ix1(self.mean.len())
    }

    #[inline]
    fn width(&self) -> usize {
        match &self.factor {
            Factor::Diagonal => self.mean.len(),
            Factor::Dense(dense) => dense.panels.width(),
        }
    }

    #[inline]
    fn apply(&self, normals: &[f64], out: &mut [f64]) {
        self.apply_around(&self.mean, normals, out);
    }

    #[inline]
    fn draw_directly<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) -> bool {
        let Factor::Dense(Dense { panels, .. }) = &self.factor else { return false };
        panels.width() < FEW && panels.apply_short(&self.mean, || Ziggurat::new().sample(rng), out)
    }
}

impl DrawRows for MultivariateNormal {
    fn apply_rows<const N: usize>(&self, normals: &[[f64; N]], out: &mut [[f64; N]]) {
        prng::simd::vectorize_into(
            normals,
            out,
            #[inline(always)]
            |normals, out| self.apply_rows_around(&self.mean, normals, out),
        );
    }
}

draws!(MultivariateNormal, Ix1, Ix2);
transforms!(MultivariateNormal);
from_normals!(MultivariateNormal);
