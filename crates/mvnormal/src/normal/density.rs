//! The density and the Mahalanobis distance, on the support of a law of any rank.

use super::{Dense, Factor, MultivariateNormal};
use crate::draw::Draw;
use crate::input::argument;
use crate::linalg::{Triangle, orthogonalize, row, tolerance, vector};
use crate::{Error, memory};
use ndarray::{ArrayView1, AsArray};
use special_fns::{exp, ln};

/// ln(2π).
const LN_TAU: f64 = 1.8378770664093454836;

/// How many floors a point may lie off the support. The variance that was dropped as rounding does
/// not reach that far.
const FLOORS: f64 = 16.0;

impl Dense {
    pub(super) fn triangle(&self) -> &Triangle {
        self.triangle.get_or_init(|| {
            let (rows, dimension) = (self.panels.unpack(), self.floors.len());
            let ends_on_diagonal = |i: usize| {
                rows[(i, i)].abs() > self.floors[i]
                    && row(&rows, i)[i + 1..].iter().all(|&x| x == 0.0)
            };
            if rows.is_square() && (0..dimension).all(ends_on_diagonal) {
                Triangle::lower(rows)
            } else {
                Triangle::new(rows, &self.floors, (0..dimension).collect()).truncated()
            }
        })
    }
}

/// A variable whose value contradicts the others, and the value that they give it.
pub(super) struct OffSupport {
    pub variable: usize,
    pub expected: f64,
}

/// The normals that give the variables of `triangle` their `value`.
pub(super) fn whiten(
    triangle: &Triangle,
    mean: &[f64],
    floors: &[f64],
    value: impl Fn(usize) -> f64,
) -> Result<Vec<f64>, OffSupport> {
    let normals = triangle.solve(|i| value(i) - mean[i]);
    let (pivots, determined) = triangle.order.split_at(triangle.rank);
    let rounding = tolerance(triangle.rank);
    // Below the least normal float, rounding no longer shrinks with the value.
    let size = |i: usize| value(i).abs().max(mean[i].abs()).max(f64::MIN_POSITIVE);
    let slack = |i: usize| FLOORS * floors[i] + rounding * size(i);
    for &i in determined {
        let expected = mean[i] + triangle.deviation(i, &normals);
        let miss = (value(i) - expected).abs();
        // The pivots' own slack carries over too. That takes a solve, so it is tried second.
        let inherited = || -> f64 {
            let weights = triangle.regression(i);
            weights.iter().zip(pivots).map(|(weight, &j)| weight.abs() * slack(j)).sum()
        };
        if !(miss <= slack(i) || miss <= slack(i) + inherited()) {
            return Err(OffSupport { variable: i, expected });
        }
    }
    Ok(normals)
}

impl MultivariateNormal {
    /// The dimension of the support: the rank of the covariance.
    ///
    /// # Panics
    /// Where [`try_rank`](Self::try_rank) returns an error.
    #[track_caller]
    pub fn rank(&self) -> usize {
        memory::or_panic(self.try_rank())
    }

    /// Like [`rank`](Self::rank), with an error in place of the panic.
    ///
    /// # Errors
    /// If the memory for the triangular factor that the first call makes cannot be had.
    pub fn try_rank(&self) -> Result<usize, Error> {
        self.check_tables(Self::NAME)?;
        Ok(match &self.factor {
            Factor::Diagonal => self.sd.iter().filter(|&&sd| sd > 0.0).count(),
            Factor::Dense(dense) => dense.triangle().rank,
        })
    }

    /// Passes if there is room for what densities make on first use: the triangle unless it is
    /// there, its packed pivots, and its columns for the eigenvalues.
    fn check_tables(&self, object: &'static str) -> Result<(), Error> {
        if let Factor::Dense(dense) = &self.factor
            && dense.has_room.get().is_none()
        {
            let used = dense.panels.used_shape();
            let triangle = if dense.triangle.get().is_some() { (0, 0) } else { used };
            memory::check(object, &[triangle, memory::triangle(used.0.min(used.1)), used])?;
            dense.has_room.get_or_init(|| ());
        }
        Ok(())
    }

    /// The Mahalanobis distance √((x − m)ᵀ Σ⁺ (x − m)) of `x` from the mean, where Σ⁺ is the
    /// pseudo-inverse. Its square is chi-square with [`rank`](Self::rank) degrees of freedom.
    ///
    /// It is ∞ if `x` lies off the support by more than rounding explains, and NaN if `x` has one.
    ///
    /// # Errors
    /// If the length of `x` is not the dimension.
    pub fn mahalanobis<'a>(&self, x: impl AsArray<'a, f64>) -> Result<f64, Error> {
        self.distance(Self::NAME, x.into())
    }

    pub(crate) fn distance(
        &self,
        object: &'static str,
        x: ArrayView1<'_, f64>,
    ) -> Result<f64, Error> {
        argument(object, "x").shape(x.shape(), &[self.dimension()])?;
        self.check_tables(object)?;
        if !x.iter().all(|x| x.is_finite()) {
            return Ok(if x.iter().any(|x| x.is_nan()) { f64::NAN } else { f64::INFINITY });
        }
        let normals = match &self.factor {
            Factor::Dense(dense) => {
                whiten(dense.triangle(), &self.mean, &dense.floors, |i| x[i]).ok()
            }
            Factor::Diagonal => {
                let normal =
                    |i| if x[i] == self.mean[i] { 0.0 } else { (x[i] - self.mean[i]) / self.sd[i] };
                Some((0..x.len()).map(normal).collect())
            }
        };
        // A normal that overflowed can make later ones NaN.
        let finite = normals.filter(|normals| normals.iter().all(|z| z.is_finite()));
        Ok(finite.map_or(f64::INFINITY, |normals| vector::norm(&normals)))
    }

    /// The logarithm of the density at `x`.
    ///
    /// If the law is singular, this is the density on its support, with the product of the nonzero
    /// eigenvalues in place of the determinant, and −∞ elsewhere. The first call then computes
    /// those eigenvalues.
    ///
    /// # Errors
    /// If the length of `x` is not the dimension.
    pub fn ln_pdf<'a>(&self, x: impl AsArray<'a, f64>) -> Result<f64, Error> {
        let distance = self.mahalanobis(x)?;
        Ok(-0.5 * distance * distance - self.ln_volume())
    }

    /// The density at `x`: the exponential of [`ln_pdf`](Self::ln_pdf).
    ///
    /// # Errors
    /// If the length of `x` is not the dimension.
    pub fn pdf<'a>(&self, x: impl AsArray<'a, f64>) -> Result<f64, Error> {
        self.ln_pdf(x).map(exp)
    }

    /// ln √det(2πΣ), over the nonzero eigenvalues.
    pub(crate) fn ln_volume(&self) -> f64 {
        *self.ln_volume.get_or_init(|| {
            let lengths = match &self.factor {
                Factor::Diagonal => self.sd.iter().copied().filter(|&sd| sd > 0.0).collect(),
                Factor::Dense(dense) => axis_lengths(dense.triangle()),
            };
            lengths.iter().fold(0.0, |sum, &length| sum + (ln(length) + 0.5 * LN_TAU))
        })
    }
}

/// Numbers whose product is that of the factor's nonzero singular values.
fn axis_lengths(triangle: &Triangle) -> Vec<f64> {
    let (pivots, determined) = triangle.order.split_at(triangle.rank);
    if determined.iter().all(|&i| row(&triangle.rows, i).iter().all(|&x| x == 0.0)) {
        return pivots.iter().enumerate().map(|(k, &i)| triangle.rows[(i, k)].abs()).collect();
    }
    // Rotations stall only where their angles underflow, and those no longer change a length.
    orthogonalize(&mut triangle.columns()).0
}
