//! Matrix products and factors whose every sum has one order.
//!
//! BLAS, LAPACK and `ndarray`'s `dot` pick their order, and whether to fuse a multiply with an add,
//! by the CPU. So their last bits differ between machines, and they cannot serve here.

mod apply;
mod cholesky;
mod indefinite;
mod jacobi;
#[cfg(feature = "lapack")]
pub(crate) mod lapack;
mod panels;
mod pivoted;
mod rows;
mod tile;
mod triangle;
pub(crate) mod vector;

pub(crate) use cholesky::cholesky;
pub(crate) use indefinite::check_pairs;
pub(crate) use jacobi::orthogonalize;
pub(crate) use panels::{Panels, product};
pub(crate) use pivoted::{copy_twins, pivoted_cholesky};
pub(crate) use triangle::Triangle;

use ndarray::Array2;

/// A bound on the relative rounding error of the sums in a factorisation of this size.
pub(crate) fn tolerance(dimension: usize) -> f64 {
    4.0 * (dimension as f64 + 8.0) * f64::EPSILON
}

/// A row of a matrix that is in row-major order, as every matrix made here is.
pub(crate) fn row(matrix: &Array2<f64>, index: usize) -> &[f64] {
    let width = matrix.ncols();
    &matrix.as_slice().expect("the matrix is row-major")[index * width..][..width]
}

/// Like [`row`], to write to.
pub(crate) fn row_mut(matrix: &mut Array2<f64>, index: usize) -> &mut [f64] {
    let width = matrix.ncols();
    &mut matrix.as_slice_mut().expect("the matrix is row-major")[index * width..][..width]
}

/// Two different rows to write to, the upper one first.
fn two_rows(matrix: &mut Array2<f64>, upper: usize, lower: usize) -> (&mut [f64], &mut [f64]) {
    let width = matrix.ncols();
    let values = matrix.as_slice_mut().expect("the matrix is row-major");
    let (head, tail) = values.split_at_mut(lower * width);
    (&mut head[upper * width..][..width], &mut tail[..width])
}

/// The inverse of a lower triangular matrix.
pub(crate) fn invert_lower(lower: &Array2<f64>) -> Array2<f64> {
    let mut inverse = Array2::eye(lower.nrows());
    for i in 0..lower.nrows() {
        for k in 0..i {
            let (earlier, current) = two_rows(&mut inverse, k, i);
            vector::add_scaled(&mut current[..=k], -lower[(i, k)], &earlier[..=k]);
        }
        row_mut(&mut inverse, i)[..=i].iter_mut().for_each(|x| *x /= lower[(i, i)]);
    }
    inverse
}
