//! Factors from LAPACK. Each is `None` if LAPACK fails.

use super::Panels;
use ndarray::{Array2, ArrayView2};
use ndarray_linalg::{CholeskyInto, EighInto, UPLO};

/// The symmetric matrix with this lower triangle.
fn mirrored(matrix: ArrayView2<'_, f64>) -> Array2<f64> {
    Array2::from_shape_fn(matrix.dim(), |(i, j)| matrix[(i.max(j), i.min(j))])
}

/// The lower Cholesky factor.
pub(crate) fn cholesky(matrix: ArrayView2<'_, f64>) -> Option<Panels> {
    let lower = matrix.as_standard_layout().into_owned().cholesky_into(UPLO::Lower).ok()?;
    Some(Panels::lower(lower.view()))
}

/// The `rank` leading eigenvectors as rows, each as long as the square root of its eigenvalue, and
/// those lengths.
pub(crate) fn axes(matrix: ArrayView2<'_, f64>, rank: usize) -> Option<(Array2<f64>, Vec<f64>)> {
    let dimension = matrix.nrows();
    let (values, vectors) = mirrored(matrix).eigh_into(UPLO::Lower).ok()?;
    let lengths: Vec<f64> = values.iter().rev().take(rank).map(|value| value.sqrt()).collect();
    if !lengths.iter().all(|&length| length > 0.0 && length.is_finite()) {
        return None;
    }
    // A constant keeps its exact zeros, which the eigenvectors have only to rounding.
    let axis = |(k, i): (usize, usize)| match matrix[(i, i)] {
        0.0 => 0.0,
        _ => lengths[k] * vectors[(i, dimension - 1 - k)],
    };
    Some((Array2::from_shape_fn((rank, dimension), axis), lengths))
}

/// Whether `factor` times its transpose is `matrix` to 10⁻¹⁰ of each variable's own scale.
pub(crate) fn reproduces(factor: &Array2<f64>, matrix: ArrayView2<'_, f64>) -> bool {
    let sd = matrix.diag().mapv(f64::sqrt);
    let close = |((i, j), found): ((usize, usize), &f64)| {
        j > i || (found - matrix[(i, j)]).abs() <= 1e-10 * sd[i] * sd[j]
    };
    super::product(factor.view(), factor.view()).indexed_iter().all(close)
}
