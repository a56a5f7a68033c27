//! Singular vectors by one-sided Jacobi rotations (Hestenes, 1958), in de Rijk's order (1989).
//!
//! Rotating the columns of a factor leaves the factor times its transpose as it was, to rounding
//! relative to each row's own length. An eigensolver on the covariance is accurate only relative to
//! the largest variance.

use super::vector::{norm, sum_of, unit_scale};
use super::{row, two_rows};
use ndarray::Array2;
use prng::simd::vectorize_into;

/// About ten sweeps are usual. Scales far apart add one for every 16 decimal orders between them.
const MAX_SWEEPS: usize = 100;

/// Rotates pairs of rows until all are orthogonal, the longest first. Returns their lengths, and
/// whether that was reached.
pub(crate) fn orthogonalize(vectors: &mut Array2<f64>) -> (Vec<f64>, bool) {
    let count = vectors.nrows();
    let threshold = ((vectors.ncols() as f64).sqrt() + 2.0) * f64::EPSILON;
    let mut norms: Vec<f64> = (0..count).map(|i| norm(row(vectors, i))).collect();
    for _ in 0..MAX_SWEEPS {
        let mut rotated = false;
        for i in 0..count {
            let longest =
                (i..count).fold(i, |best, j| if norms[j] > norms[best] { j } else { best });
            if longest != i {
                let (a, b) = two_rows(vectors, i, longest);
                a.swap_with_slice(b);
                norms.swap(i, longest);
            }
            for j in i + 1..count {
                let (a, b) = two_rows(vectors, i, j);
                let (scale_a, scale_b) = (unit_scale(norms[i]), unit_scale(norms[j]));
                let cosine = sum_of(a, b, |a, b| (a * scale_a) * (b * scale_b))
                    / ((norms[i] * scale_a) * (norms[j] * scale_b));
                if cosine.abs() > threshold {
                    rotate(a, b, cosine, norms[j] / norms[i]);
                    (norms[i], norms[j]) = (norm(a), norm(b));
                    rotated = true;
                }
            }
        }
        if !rotated {
            return (norms, true);
        }
    }
    (norms, false)
}

/// Makes `a` and `b` orthogonal, given the cosine of their angle and the `ratio` |b|/|a| ≤ 1.
fn rotate(a: &mut [f64], b: &mut [f64], cosine: f64, ratio: f64) {
    let (gap, overlap) = ((1.0 - ratio) * (1.0 + ratio), 2.0 * cosine * ratio);
    let tangent = overlap / (gap + (gap * gap + overlap * overlap).sqrt().copysign(gap));
    let c = 1.0 / (1.0 + tangent * tangent).sqrt();
    let s = c * tangent;
    vectorize_into(
        &(),
        a,
        #[inline(always)]
        |(), a| {
            for (a, b) in a.iter_mut().zip(b) {
                (*a, *b) = (c * *a + s * *b, c * *b - s * *a);
            }
        },
    );
}
