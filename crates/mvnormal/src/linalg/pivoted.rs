//! The Cholesky factor of a semidefinite matrix, by diagonal pivoting (Higham, 1990).

use super::indefinite::indefinite;
use super::vector::{add_scaled, unit_scale};
use super::{Triangle, product, tolerance};
use crate::input::{Argument, ROUNDING};
use crate::{Error, memory};
use ndarray::{Array2, ArrayView2};

/// The columns whose memory is asked for at a time. The rank is not known beforehand.
const BATCH: usize = 128;

/// A symmetric matrix given by its lower triangle, with each variable scaled near 1.
struct Scaled<'a> {
    matrix: ArrayView2<'a, f64>,
    scales: Vec<f64>,
}

impl Scaled<'_> {
    fn get(&self, i: usize, j: usize) -> f64 {
        entry(self.matrix, i, j) * self.scales[i] * self.scales[j]
    }
}

fn entry(matrix: ArrayView2<'_, f64>, i: usize, j: usize) -> f64 {
    matrix[(i.max(j), i.min(j))]
}

/// Factors a matrix that passed [`check_pairs`](super::check_pairs), whose diagonal has the square roots `sd`.
///
/// Each step takes the variable with the largest share of its own variance still unexplained. So
/// the rank does not depend on the variables' units.
pub(crate) fn pivoted_cholesky(
    argument: Argument,
    matrix: ArrayView2<'_, f64>,
    sd: &[f64],
) -> Result<Triangle, Error> {
    let dimension = sd.len();
    let scaled = Scaled { matrix, scales: sd.iter().map(|&sd| unit_scale(sd)).collect() };
    let variances: Vec<f64> = (0..dimension).map(|i| scaled.get(i, i)).collect();
    // `explained` and each column go by position in `order`.
    let mut order: Vec<usize> = (0..dimension).collect();
    let mut explained = vec![0.0; dimension];
    let mut columns: Vec<Vec<f64>> = Vec::new();

    for step in 0..dimension {
        let (mut best, mut share) = (step, 0.0);
        for position in step..dimension {
            let variance = variances[order[position]];
            let left = (variance - explained[position]) / variance;
            // Ties go to the first variable, so of two twins the first is the pivot.
            if left > share || (left == share && order[position] < order[best]) {
                (best, share) = (position, left);
            }
        }
        if share <= tolerance(dimension) {
            break;
        }
        if step % BATCH == 0 {
            memory::check(argument.object, &[(dimension, BATCH.min(dimension - step))])?;
        }
        order.swap(step, best);
        explained.swap(step, best);
        let mut column = vec![0.0; dimension];
        for earlier in &mut columns {
            earlier.swap(step, best);
            add_scaled(&mut column[step..], earlier[step], &earlier[step..]);
        }
        let pivot = order[step];
        let root = (variances[pivot] - explained[step]).sqrt();
        let mut plausible = true;
        for position in step + 1..dimension {
            let i = order[position];
            let value = (scaled.get(i, pivot) - column[position]) / root;
            // In a semidefinite matrix no variable has more than `share` left to explain. Past
            // that, what remains is noise or a contradiction, and dividing would magnify it.
            plausible &= value * value <= 4.0 * share * variances[i];
            column[position] = value;
            explained[position] += value * value;
        }
        if !plausible {
            break;
        }
        column[step] = root;
        columns.push(column);
    }

    let rank = columns.len();
    let left = dimension - rank;
    memory::check(argument.object, &[(left, rank), (left, rank), (left, left)])?;
    let rest = Array2::from_shape_fn((left, rank), |(i, k)| columns[k][rank + i]);
    check_remainder(argument, &scaled, order.split_at(rank), rest)?;
    memory::check(argument.object, &[(dimension, rank)])?;
    let mut rows = Array2::zeros((dimension, rank));
    for (position, &i) in order.iter().enumerate() {
        for (k, column) in columns.iter().enumerate() {
            rows[(i, k)] = column[position] / scaled.scales[i];
        }
    }
    copy_twins(matrix, &mut rows);
    Ok(Triangle::ordered(rows, order, rank))
}

/// Passes if the factor's `rows` for the variables that were no pivots reproduce their covariances.
fn check_remainder(
    argument: Argument,
    scaled: &Scaled<'_>,
    (pivots, variables): (&[usize], &[usize]),
    rows: Array2<f64>,
) -> Result<(), Error> {
    let fitted = product(rows.view(), rows.view());
    let residual = |a: usize, b: usize| scaled.get(variables[a], variables[b]) - fitted[(a, b)];
    let sd: Vec<f64> = variables.iter().map(|&i| scaled.get(i, i).sqrt()).collect();
    let (mut worst, mut largest) = (None, ROUNDING);
    for a in 0..variables.len() {
        for b in 0..=a {
            let size = residual(a, b).abs() / (sd[a] * sd[b]);
            if size > largest {
                (worst, largest) = (Some((a, b)), size);
            }
        }
    }
    let Some((a, b)) = worst else { return Ok(()) };
    // Given the pivots, a variance is at least 0 and a correlation is within ±1.
    let room = (residual(a, a).max(0.0) * residual(b, b).max(0.0)).sqrt();
    let (i, j) = (variables[a].max(variables[b]), variables[a].min(variables[b]));
    let limit = (fitted[(a, b)] + room.copysign(residual(a, b))) / scaled.scales[i];
    Err(indefinite(argument, scaled.matrix, pivots, (i, j), limit / scaled.scales[j]))
}

/// Gives variables whose covariances are all equal, or all opposite, rows of the factor that are
/// exactly so. Their draws then agree to the last bit.
pub(crate) fn copy_twins(matrix: ArrayView2<'_, f64>, rows: &mut Array2<f64>) {
    let dimension = matrix.nrows();
    for i in 0..dimension {
        let variance = matrix[(i, i)];
        let twin = (0..i).find_map(|j| {
            let sign = matrix[(i, j)].signum();
            let same = |k| entry(matrix, i, k) == sign * entry(matrix, j, k);
            (matrix[(i, j)].abs() == variance && same(j) && (0..dimension).all(same))
                .then_some((j, sign))
        });
        if let Some((j, sign)) = twin {
            for k in 0..rows.ncols() {
                rows[(i, k)] = sign * rows[(j, k)] + 0.0;
            }
        }
    }
}
