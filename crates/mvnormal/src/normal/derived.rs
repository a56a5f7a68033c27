//! Marginals, conditional laws and affine images.
//!
//! All work on the factor. Subtracting covariances instead would lose half the digits, and could
//! leave a matrix that is not semidefinite.

use super::density::{OffSupport, whiten};
use super::{Dense, Factor, MultivariateNormal, NAME, row_lengths};
use crate::input::{Argument, argument};
use crate::linalg::{Panels, Triangle, product, row, row_mut, tolerance, vector};
use crate::{Error, memory};
use dist_core::{ParameterError, check};
use ndarray::{Array2, ArrayView1, ArrayView2, AsArray, Ix2};
use std::sync::OnceLock;

fn select(values: &[f64], indices: &[usize]) -> Vec<f64> {
    indices.iter().map(|&i| values[i]).collect()
}

/// These rows, from column `first` on.
fn select_rows(matrix: &Array2<f64>, indices: &[usize], first: usize) -> Array2<f64> {
    let shape = (indices.len(), matrix.ncols() - first);
    Array2::from_shape_fn(shape, |(i, k)| matrix[(indices[i], first + k)])
}

impl MultivariateNormal {
    /// The law of the listed coordinates, in that order.
    ///
    /// # Errors
    /// If the list is empty, or a coordinate is out of range or listed twice.
    pub fn marginal(&self, coordinates: &[usize]) -> Result<Self, Error> {
        argument(NAME, "coordinates.len()").dimension(coordinates.len())?;
        argument(NAME, "coordinates").coordinates(coordinates, self.dimension())?;
        let mean = select(&self.mean, coordinates);
        match &self.factor {
            Factor::Diagonal => Ok(Self::diagonal(mean, select(&self.sd, coordinates))),
            Factor::Dense(dense) => {
                let used = dense.panels.used_shape();
                memory::check(NAME, &[used, (coordinates.len(), used.1)])?;
                let rows = select_rows(&dense.panels.unpack(), coordinates, 0);
                Self::derived(mean, rows, select(&dense.floors, coordinates))
            }
        }
    }

    /// The law of the other coordinates, in their order, given that the listed ones have these
    /// values.
    ///
    /// ```
    /// let law = mvnormal::MultivariateNormal::new(&[0.0, 0.0], &[[1.0, 0.6], [0.6, 1.0]])?;
    /// let second = law.conditional(&[0], &[2.0])?;
    /// assert!((second.mean()[0] - 1.2).abs() < 1e-15 && (second.sd()[0] - 0.8).abs() < 1e-15);
    /// # Ok::<(), mvnormal::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a coordinate is out of range or listed twice, none is left, the lengths differ, a value
    /// or a resulting mean is not finite, or the law is singular and rules these values out.
    pub fn conditional<'a>(
        &self,
        coordinates: &[usize],
        values: impl AsArray<'a, f64>,
    ) -> Result<Self, Error> {
        self.given(argument(NAME, "values"), coordinates, values.into())
    }

    pub(crate) fn given(
        &self,
        named: Argument,
        coordinates: &[usize],
        values: ArrayView1<'_, f64>,
    ) -> Result<Self, Error> {
        let rest = argument(NAME, "coordinates").coordinates(coordinates, self.dimension())?;
        check::within(NAME, "coordinates.len()", coordinates.len(), 0, self.dimension() - 1)?;
        let values = named.vector(values, coordinates.len(), check::finite)?;
        let mut position = vec![0; self.dimension()];
        coordinates.iter().enumerate().for_each(|(at, &i)| position[i] = at);
        let ruled_out = |OffSupport { variable, expected }| {
            let (at, rule) = (position[variable], "what the covariance and the other values imply");
            ParameterError::new(named.object, named.name, values[at], rule)
                .at(at)
                .with_limit(expected)
        };

        let Factor::Dense(dense) = &self.factor else {
            let moved = |&&i: &&usize| self.sd[i] == 0.0 && values[position[i]] != self.mean[i];
            return match coordinates.iter().find(moved) {
                Some(&i) => {
                    Err(ruled_out(OffSupport { variable: i, expected: self.mean[i] }).into())
                }
                None => self.marginal(&rest),
            };
        };
        let used = dense.panels.used_shape();
        let pivots = memory::triangle(coordinates.len().min(used.1));
        memory::check(named.object, &[used, pivots, (rest.len(), used.1)])?;
        let triangle = Triangle::new(dense.panels.unpack(), &dense.floors, coordinates.to_vec());
        let normals = whiten(&triangle, &self.mean, &dense.floors, |i| values[position[i]])
            .map_err(ruled_out)?;
        let mean = rest.iter().map(|&i| self.mean[i] + triangle.deviation(i, &normals)).collect();
        let rows = select_rows(&triangle.rows, &rest, triangle.rank);
        Self::derived(mean, rows, select(&dense.floors, &rest))
    }

    /// The law of A·X + b, for the `matrix` A and the `shift` b: its mean is A·m + b, and its
    /// covariance A·Σ·Aᵀ.
    ///
    /// # Errors
    /// If the shapes disagree or are past the [limits](Self#limits), or an entry, a resulting mean
    /// or a resulting variance is not finite.
    pub fn affine<'a, 'b>(
        &self,
        matrix: impl AsArray<'a, f64, Ix2>,
        shift: impl AsArray<'b, f64>,
    ) -> Result<Self, Error> {
        self.image(matrix.into(), shift.into())
    }

    fn image(
        &self,
        matrix: ArrayView2<'_, f64>,
        shift: ArrayView1<'_, f64>,
    ) -> Result<Self, Error> {
        let dimension = argument(NAME, "matrix.nrows()").dimension(matrix.nrows())?;
        argument(NAME, "matrix").shape(matrix.shape(), &[dimension, self.dimension()])?;
        match &self.factor {
            Factor::Diagonal => memory::check(NAME, &[matrix.dim(); 2])?,
            Factor::Dense(Dense { panels, .. }) => {
                let used = panels.used_shape();
                memory::check(NAME, &[matrix.dim(), used, used, (dimension, used.1)])?;
            }
        }
        argument(NAME, "matrix").finite_matrix(matrix)?;
        let shift = argument(NAME, "shift").vector(shift, dimension, check::finite)?;
        let matrix = Array2::from_shape_fn(matrix.dim(), |index| matrix[index]);
        let (rows, floors) = match &self.factor {
            Factor::Diagonal => (
                Array2::from_shape_fn(matrix.dim(), |(i, k)| matrix[(i, k)] * self.sd[k]),
                self.sd.iter().map(|sd| sd * tolerance(self.dimension())).collect(),
            ),
            Factor::Dense(dense) => {
                (product(matrix.view(), dense.panels.unpack().t()), dense.floors.clone())
            }
        };
        let mean = |i| shift[i] + vector::dot(row(&matrix, i), &self.mean);
        let floor = |i| row(&matrix, i).iter().zip(&floors).map(|(a, floor)| a.abs() * floor).sum();
        Self::derived((0..dimension).map(mean).collect(), rows, (0..dimension).map(floor).collect())
    }

    /// The law with the factor `rows`, made triangular so that it takes a normal for each coordinate.
    fn derived(mean: Vec<f64>, mut rows: Array2<f64>, floors: Vec<f64>) -> Result<Self, Error> {
        let dimension = mean.len();
        argument(NAME, "the resulting mean").vector((&mean).into(), dimension, check::finite)?;
        for (i, length) in row_lengths(rows.view())?.into_iter().enumerate() {
            if length <= floors[i] {
                row_mut(&mut rows, i).fill(0.0);
            }
        }
        memory::check(NAME, &[(dimension, dimension.min(rows.ncols()))])?;
        let triangle = Triangle::new(rows, &floors, (0..dimension).collect()).truncated();
        let sd = row_lengths(triangle.rows.view())?;
        let panels = Panels::new(triangle.rows.view(), dimension);
        let (triangle, has_room) = (triangle.into(), OnceLock::new());
        let factor = Factor::Dense(Dense { panels, floors, triangle, has_room });
        Ok(Self { mean, sd, factor, ln_volume: OnceLock::new() })
    }
}
