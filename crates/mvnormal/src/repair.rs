//! Explicit repairs of matrices that are not positive semidefinite.

use crate::input::{Argument, argument};
use crate::linalg::vector::{add_scaled, dot, norm};
use crate::linalg::{cholesky, orthogonalize, product, row, row_mut};
use crate::{Error, memory};
use ndarray::{Array2, ArrayView2, AsArray, Ix2};

/// The largest correlation in magnitude that is taken for a faulty estimate, not for a mistake.
const MAX_CORRELATION: f64 = 100.0;

/// Newton's method takes about six steps, and a few dozen on the wildest input.
const MAX_STEPS: usize = 200;

/// The correlation matrix nearest to `matrix` in the Frobenius norm (Higham, 2002), by the Newton
/// method of Qi and Sun (2006).
///
/// The result is exactly symmetric with a unit diagonal, and every constructor accepts it. It is
/// usually singular. A positive definite correlation matrix comes back unchanged. The diagonal of
/// `matrix` has no effect. The time is that of about ten eigendecompositions.
///
/// ```
/// use mvnormal::{MultivariateNormal, nearest_correlation};
///
/// let guess = [[1.0, 1.0, 0.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0]];
/// assert!(MultivariateNormal::new(&[0.0; 3], &guess).is_err());
///
/// let repaired = nearest_correlation(&guess)?;
/// assert!((repaired[(0, 1)] - 0.7607).abs() < 1e-4);
/// assert_eq!(MultivariateNormal::new(&[0.0; 3], &repaired)?.dimension(), 3);
/// # Ok::<(), mvnormal::Error>(())
/// ```
///
/// # Errors
/// If `matrix` is empty, larger than [`MAX_DIMENSION`](crate::MAX_DIMENSION), not square, not
/// symmetric or not finite, if an entry off the diagonal exceeds 100 in magnitude, if the
/// iteration does not converge, or if the memory for six such matrices cannot be had.
pub fn nearest_correlation<'a>(matrix: impl AsArray<'a, f64, Ix2>) -> Result<Array2<f64>, Error> {
    let (argument, matrix) = (argument("nearest_correlation", "matrix"), matrix.into());
    let dimension = check_square(argument, matrix)?;
    nearest(argument, matrix, &vec![1.0; dimension])
}

/// A valid covariance with the variances of `matrix`, and the [`nearest_correlation`] to its
/// correlations. The repair does not depend on the variables' units.
///
/// # Errors
/// As for [`nearest_correlation`], and if a variance is negative, or is 0 in a row that is not.
pub fn repair_covariance<'a>(matrix: impl AsArray<'a, f64, Ix2>) -> Result<Array2<f64>, Error> {
    let (argument, matrix) = (argument("repair_covariance", "matrix"), matrix.into());
    check_square(argument, matrix)?;
    let sd = argument.scales(matrix)?;
    let correlation = nearest(argument, matrix, &sd)?;
    Ok(Array2::from_shape_fn(matrix.dim(), |(i, j)| {
        if i == j { matrix[(i, i)] } else { correlation[(i, j)] * (sd[i] * sd[j]) }
    }))
}

fn check_square(named: Argument, matrix: ArrayView2<'_, f64>) -> Result<usize, Error> {
    let dimension = argument(named.object, "matrix.nrows()").dimension(matrix.nrows())?;
    named.shape(matrix.shape(), &[dimension; 2])?;
    // The correlations, and their factor or the result.
    memory::check(named.object, &[matrix.dim(); 2])?;
    named.finite_matrix(matrix)?;
    Ok(dimension)
}

/// The correlation matrix nearest to `matrix` in units of `sd`.
fn nearest(
    argument: Argument,
    matrix: ArrayView2<'_, f64>,
    sd: &[f64],
) -> Result<Array2<f64>, Error> {
    argument.symmetric(matrix, sd, MAX_CORRELATION, |index, _| {
        argument.entry(index, matrix[index], "a correlation of at most 100 in magnitude")
    })?;
    let target = Array2::from_shape_fn(matrix.dim(), |(i, j)| {
        let (i, j) = (i.max(j), i.min(j));
        match matrix[(i, j)] {
            _ if i == j => 1.0,
            0.0 => 0.0,
            entry => entry / sd[i] / sd[j],
        }
    });
    if cholesky(target.view()).is_some() {
        return Ok(target);
    }
    // The curvature takes the most: the eigenvectors, three products, and a factor's panels.
    memory::check(argument.object, &[matrix.dim(); 5])?;
    let task = "the search for the nearest correlation matrix";
    let solution = solve(&target).ok_or(Error::NotConverged { object: argument.object, task })?;
    // Rows of length 1 make a valid result, whatever is left of the iteration's error.
    let mut rows = solution.factor();
    for i in 0..rows.nrows() {
        let length = norm(row(&rows, i));
        row_mut(&mut rows, i).iter_mut().for_each(|x| *x /= length);
    }
    let mut correlation = product(rows.view(), rows.view()).mapv_into(|x| x.clamp(-1.0, 1.0));
    correlation.diag_mut().fill(1.0);
    Ok(correlation)
}

/// Finds the y for which the positive part of `target` + diag(y) has a unit diagonal. That y
/// minimises a convex function, whose gradient is that diagonal less 1.
fn solve(target: &Array2<f64>) -> Option<Dual> {
    let dimension = target.nrows();
    let mut current = Dual::new(target, vec![0.0; dimension], &Array2::eye(dimension))?;
    for _ in 0..MAX_STEPS {
        let error = norm(&current.gradient);
        if error <= current.noise {
            return Some(current);
        }
        let direction = current.newton_direction(error);
        let slope = dot(&direction, &current.gradient);
        let mut step = 1.0;
        current = loop {
            let mut shifts = current.shifts.clone();
            add_scaled(&mut shifts, step, &direction);
            let next = Dual::new(target, shifts, &current.vectors)?;
            // Armijo's rule; near the end, rounding hides the fall that it asks for.
            let allowed = 1e-4 * step * slope + current.noise * current.objective.abs();
            if next.objective - current.objective <= allowed || norm(&next.gradient) <= 0.5 * error
            {
                break next;
            }
            step *= 0.5;
            if step < 1e-12 {
                return None;
            }
        };
    }
    None
}

/// The dual problem at one y.
struct Dual {
    shifts: Vec<f64>,
    /// The eigenvalues of `target` + diag(y), falling, and their vectors as rows.
    values: Vec<f64>,
    vectors: Array2<f64>,
    objective: f64,
    gradient: Vec<f64>,
    /// The length of a gradient that is all rounding.
    noise: f64,
}

impl Dual {
    /// `guess` holds orthonormal rows near the eigenvectors, which saves most rotations.
    fn new(target: &Array2<f64>, shifts: Vec<f64>, guess: &Array2<f64>) -> Option<Self> {
        let dimension = shifts.len();
        let mut matrix = target.clone();
        matrix.diag_mut().iter_mut().zip(&shifts).for_each(|(entry, shift)| *entry += shift);
        // Lifted past Gershgorin's bound, the eigenvalues are singular values, well clear of 0.
        let reach = |i| row(&matrix, i).iter().map(|x| x.abs()).sum::<f64>();
        let lift = 1.5 * (0..dimension).map(reach).fold(1.0, f64::max);
        matrix.diag_mut().mapv_inplace(|entry| entry + lift);
        let mut vectors = product(guess.view(), matrix.view());
        let (lengths, true) = orthogonalize(&mut vectors) else { return None };
        vectors.rows_mut().into_iter().zip(&lengths).for_each(|(mut row, &length)| row /= length);
        let values: Vec<f64> = lengths.iter().map(|length| length - lift).collect();

        let (mut objective, mut gradient) = (-shifts.iter().sum::<f64>(), vec![-1.0; dimension]);
        for (k, &value) in values.iter().enumerate().filter(|&(_, &value)| value > 0.0) {
            objective += 0.5 * value * value;
            gradient.iter_mut().zip(row(&vectors, k)).for_each(|(sum, x)| *sum += value * x * x);
        }
        let noise = 16.0 * dimension as f64 * f64::EPSILON * lift;
        Some(Self { shifts, values, vectors, objective, gradient, noise })
    }

    /// A factor of the positive part.
    fn factor(&self) -> Array2<f64> {
        let rank = self.values.iter().take_while(|&&value| value > 0.0).count();
        let entry = |(i, k): (usize, usize)| self.vectors[(k, i)] * self.values[k].sqrt();
        Array2::from_shape_fn((self.shifts.len(), rank), entry)
    }

    /// How the gradient changes along `direction`: diag(P·(Ω ∘ Pᵀ·diag(direction)·P)·Pᵀ), where P
    /// holds the eigenvectors, and Ω the divided differences of max(λ, 0) between eigenvalues.
    fn curvature(&self, direction: &[f64]) -> Vec<f64> {
        let vectors = &self.vectors;
        let weighted =
            Array2::from_shape_fn(vectors.dim(), |(k, i)| vectors[(k, i)] * direction[i]);
        let mut inner = product(weighted.view(), vectors.view());
        for ((k, l), entry) in inner.indexed_iter_mut() {
            let (high, low) = (self.values[k.min(l)], self.values[k.max(l)]);
            if low <= 0.0 {
                *entry *= if high > 0.0 { high / (high - low) } else { 0.0 };
            }
        }
        let outer = product(inner.view(), vectors.t());
        let diagonal = |i| (0..direction.len()).map(|k| vectors[(k, i)] * outer[(k, i)]).sum();
        (0..direction.len()).map(diagonal).collect()
    }

    /// Solves Newton's equation by conjugate gradients, more exactly as the `error` falls.
    fn newton_direction(&self, error: f64) -> Vec<f64> {
        // The curvature may be singular away from the solution.
        let damping = error.min(1e-6);
        let mut direction = vec![0.0; self.gradient.len()];
        let mut residual: Vec<f64> = self.gradient.iter().map(|x| -x).collect();
        let (mut search, mut squares) = (residual.clone(), error * error);
        for _ in 0..MAX_STEPS {
            let mut image = self.curvature(&search);
            add_scaled(&mut image, damping, &search);
            let length = squares / dot(&search, &image);
            add_scaled(&mut direction, length, &search);
            add_scaled(&mut residual, -length, &image);
            let before = std::mem::replace(&mut squares, dot(&residual, &residual));
            if !(squares.sqrt() > error * error.clamp(1e-6, 0.05)) {
                break;
            }
            search.iter_mut().zip(&residual).for_each(|(s, r)| *s = r + squares / before * *s);
        }
        direction
    }
}
