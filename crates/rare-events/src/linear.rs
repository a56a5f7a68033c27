//! Small triangular matrices, as rows that end on the diagonal.

pub(crate) type Triangle = Vec<Vec<f64>>;

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums do not wait for one another.
    let len = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..len].as_chunks::<4>(), b[..len].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|i| sums[i] + a[i] * b[i]);
    }
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

/// Cholesky's factor of a symmetric matrix, if that is positive definite.
pub(crate) fn cholesky(mut rows: Triangle) -> Option<Triangle> {
    for i in 0..rows.len() {
        let (above, row) = rows.split_at_mut(i);
        let row = &mut row[0];
        for (j, earlier) in above.iter().enumerate() {
            row[j] = (row[j] - dot(&row[..j], earlier)) / earlier[j];
        }
        row[i] = (row[i] - dot(&row[..i], &row[..i])).sqrt();
        if !(row[i] > 0.0 && row[i].is_finite()) {
            return None;
        }
    }
    Some(rows)
}

/// Replaces `x` by the solution y of L Lᵀ y = `x`.
pub(crate) fn solve(factor: &Triangle, x: &mut [f64]) {
    for (i, row) in factor.iter().enumerate() {
        x[i] = (x[i] - dot(&x[..i], row)) / row[i];
    }
    for (i, row) in factor.iter().enumerate().rev() {
        let own = x[i] / row[i];
        x[i] = own;
        x[..i].iter_mut().zip(row).for_each(|(x, entry)| *x -= entry * own);
    }
}
