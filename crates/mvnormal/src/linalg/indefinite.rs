//! The error of a matrix that is not positive semidefinite, and how far it is from that.

use super::cholesky;
use crate::input::Argument;
use crate::{Error, memory};
use ndarray::{Array2, ArrayView2};

/// Up to this size, the eigenvalue is that of the whole matrix. Beyond it, the error would take far
/// longer to measure than it took to find.
const WHOLE: usize = 1000;

/// Checks a covariance's entries alone and in pairs, and returns the roots of its diagonal.
pub(crate) fn check_pairs(
    argument: Argument,
    matrix: ArrayView2<'_, f64>,
) -> Result<Vec<f64>, Error> {
    let sd = argument.scales(matrix)?;
    let too_large = |index, limit| indefinite(argument, matrix, &[], index, limit);
    argument.symmetric(matrix, &sd, 1.0, too_large)?;
    Ok(sd)
}

/// The error of an entry that is past the `limit` that the variables `pivots` set on it.
#[cold]
pub(super) fn indefinite(
    argument: Argument,
    matrix: ArrayView2<'_, f64>,
    pivots: &[usize],
    index @ (i, j): (usize, usize),
    limit: f64,
) -> Error {
    let dimension = matrix.nrows();
    let chosen: Vec<usize> = if dimension <= WHOLE && matrix.iter().all(|x| x.is_finite()) {
        (0..dimension).collect()
    } else {
        pivots.iter().copied().chain([i]).chain((j != i).then_some(j)).collect()
    };
    let size = chosen.len();
    if let Err(error) = memory::check(argument.object, &[(size, size), memory::triangle(size)]) {
        return error;
    }
    let sd: Vec<f64> = chosen.iter().map(|&i| matrix[(i, i)].abs().sqrt()).collect();
    let correlations = Array2::from_shape_fn((size, size), |(a, b)| {
        match matrix[(chosen[a].max(chosen[b]), chosen[a].min(chosen[b]))] {
            0.0 => 0.0,
            entry => entry / sd[a] / sd[b],
        }
    });
    Error::Indefinite {
        object: argument.object,
        argument: argument.name,
        index,
        value: matrix[index],
        limit,
        least_eigenvalue: least_eigenvalue(correlations),
        variables: (size < dimension).then_some(size),
    }
}

/// The least eigenvalue of an indefinite matrix with 1 in place of its diagonal: minus the least
/// shift after which it has a Cholesky factor.
fn least_eigenvalue(mut correlations: Array2<f64>) -> f64 {
    // By Gershgorin's theorem, no shift beyond the largest sum of a row is needed.
    let sums = correlations.rows().into_iter().map(|row| row.iter().map(|x| x.abs()).sum());
    let (mut short, mut enough) = (f64::EPSILON, sums.fold(1.0, f64::max));
    while enough.is_finite() && enough > 1.0001 * short {
        let shift = short.sqrt() * enough.sqrt();
        correlations.diag_mut().fill(1.0 + shift);
        *if cholesky(correlations.view()).is_some() { &mut enough } else { &mut short } = shift;
    }
    -short.sqrt() * enough.sqrt()
}
