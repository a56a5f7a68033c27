//! A factor in triangular form: what densities and conditional laws are computed from.

use super::vector::{add_scaled, dot, largest, unit_scale};
use super::{Panels, row, row_mut};
use ndarray::Array2;
use std::sync::OnceLock;

/// A factor with a row for each variable, which is lower triangular on the rows listed in `order`.
#[derive(Clone, Debug)]
pub(crate) struct Triangle {
    pub rows: Array2<f64>,
    /// The pivots, then the variables that they determine. Pivot k ends at column k.
    pub order: Vec<usize>,
    /// How many pivots there are.
    pub rank: usize,
    /// The pivots' rows, packed for [`solve`](Self::solve) on its first call.
    square: OnceLock<Panels>,
}

impl Triangle {
    /// Takes a square lower triangular matrix with no zero on its diagonal.
    pub(crate) fn lower(rows: Array2<f64>) -> Self {
        let size = rows.nrows();
        Self::ordered(rows, (0..size).collect(), size)
    }

    /// Takes rows that are triangular already.
    pub(super) fn ordered(rows: Array2<f64>, order: Vec<usize>, rank: usize) -> Self {
        Self { rows, order, rank, square: OnceLock::new() }
    }

    /// Makes the rows of `candidates` triangular by Householder reflections from the right, which
    /// change no covariance. A row's remainder counts as zero once it is within the row's floor.
    pub(crate) fn new(mut rows: Array2<f64>, floors: &[f64], candidates: Vec<usize>) -> Self {
        let scales: Vec<f64> =
            (0..rows.nrows()).map(|i| unit_scale(largest(row(&rows, i)).max(floors[i]))).collect();
        for (mut row, &scale) in rows.rows_mut().into_iter().zip(&scales) {
            row *= scale;
        }
        let squares = |x: &[f64]| dot(x, x);
        let mut remainders: Vec<f64> = (0..rows.nrows()).map(|i| squares(row(&rows, i))).collect();
        let mut finished = vec![false; rows.nrows()];
        let (mut order, mut rank) = (candidates, 0);
        loop {
            let (mut best, mut excess) = (None, 1.0);
            for (position, &i) in order.iter().enumerate().skip(rank) {
                let ratio = remainders[i].sqrt() / (floors[i] * scales[i]).max(f64::EPSILON);
                if ratio > excess {
                    (best, excess) = (Some(position), ratio);
                }
            }
            let Some(best) = best else { break };
            order.swap(rank, best);
            let pivot = order[rank];
            finished[pivot] = true;

            // The mirror takes the pivot's remainder to −sign·length on the first axis. Then that
            // column is turned, so that the diagonal is positive.
            let remainder = &mut row_mut(&mut rows, pivot)[rank..];
            let (length, sign) = (remainders[pivot].sqrt(), remainder[0].signum());
            let mut mirror = remainder.to_vec();
            mirror[0] += sign * length;
            let half_square = length * mirror[0].abs();
            remainder.fill(0.0);
            remainder[0] = length;
            for i in (0..finished.len()).filter(|&i| !finished[i]) {
                let remainder = &mut row_mut(&mut rows, i)[rank..];
                add_scaled(remainder, -dot(remainder, &mirror) / half_square, &mirror);
                remainder[0] *= -sign;
                remainders[i] = squares(&remainder[1..]);
            }
            rank += 1;
        }
        for (mut row, &scale) in rows.rows_mut().into_iter().zip(&scales) {
            row /= scale;
        }
        Self::ordered(rows, order, rank)
    }

    /// Drops the columns after the last pivot's.
    pub(crate) fn truncated(self) -> Self {
        let rows = Array2::from_shape_fn((self.rows.nrows(), self.rank), |index| self.rows[index]);
        Self { rows, ..self }
    }

    /// The standard normals that give each pivot variable its `deviation` from the mean.
    pub(crate) fn solve(&self, deviation: impl Fn(usize) -> f64) -> Vec<f64> {
        let pivots = &self.order[..self.rank];
        let square = self.square.get_or_init(|| {
            Panels::pack((self.rank, self.rank), |k| self.rows.row(pivots[k]), |k| k + 1)
        });
        let mut normals: Vec<f64> = pivots.iter().map(|&i| deviation(i)).collect();
        square.solve(&mut normals);
        normals
    }

    /// The deviation of variable `i` that these normals give.
    pub(crate) fn deviation(&self, i: usize, normals: &[f64]) -> f64 {
        dot(normals, row(&self.rows, i))
    }

    /// The coefficients of the regression of variable `i` on the pivots.
    pub(crate) fn regression(&self, i: usize) -> Vec<f64> {
        let mut weights = row(&self.rows, i)[..self.rank].to_vec();
        for k in (0..self.rank).rev() {
            let pivot = row(&self.rows, self.order[k]);
            weights[k] /= pivot[k];
            let weight = weights[k];
            add_scaled(&mut weights[..k], -weight, &pivot[..k]);
        }
        weights
    }

    /// The columns up to the last pivot's, each as a row.
    pub(crate) fn columns(&self) -> Array2<f64> {
        Array2::from_shape_fn((self.rank, self.rows.nrows()), |(k, i)| self.rows[(i, k)])
    }
}
