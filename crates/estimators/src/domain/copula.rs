//! Gaussian and Student copulas, as maps from a unit cube of their own dimension.

use super::NAME;
use dist_core::{Cdf, ParameterError, Quantile, check};
use dist_rejection::{ChiSquared, FisherF, StudentT};
use prng::simd::vectorize_into;
use std::fmt;

/// The factor of the matrix then takes 16 MiB, and about a second to find.
const MAX_DIMENSION: usize = 2048;

/// How far a computed matrix may be from symmetric, from 1 on its diagonal, and from semidefinite.
const ROUNDING: f64 = 1e-10;

/// The degrees of freedom of a Student copula. Fewer would overflow, and more are as good as Gaussian.
const FREEDOM: (f64, f64) = (0.2, 1e6);

#[derive(Clone, PartialEq)]
pub(super) struct Copula {
    /// The coordinate that each row of the factor gives.
    order: Vec<usize>,
    /// The rows of the lower Cholesky factor, each as far as its diagonal.
    factor: Vec<Vec<f64>>,
    student: Option<Student>,
    /// Of the matrix as it was given.
    checksum: u32,
}

/// A Student vector has the direction of a Gaussian one, and another law of its length. So the
/// length is mapped through its quantiles, and no further coordinate is needed for a common factor.
#[derive(Clone, Copy, PartialEq)]
struct Student {
    margin: StudentT,
    /// The squared length of the Gaussian vector.
    from: ChiSquared,
    /// That of the Student vector, over the dimension.
    to: FisherF,
}

impl Copula {
    pub(super) fn new(
        dimension: usize,
        correlation: &[&[f64]],
        freedom: Option<f64>,
    ) -> Result<Self, ParameterError> {
        check::within(NAME, "the dimension of a copula", dimension, 1, MAX_DIMENSION)?;
        check_matrix(dimension, correlation)?;
        let student = freedom.map(|freedom| {
            check::within(NAME, "freedom", freedom, FREEDOM.0, FREEDOM.1)?;
            let (margin, count) = (StudentT::new(freedom)?, dimension as f64);
            Ok(Student { margin, from: ChiSquared::new(count)?, to: FisherF::new(count, freedom)? })
        });
        let mut checksum = crc32fast::Hasher::new();
        for (i, row) in correlation.iter().enumerate() {
            row[..i].iter().for_each(|x| checksum.update(&(x + 0.0).to_le_bytes()));
        }
        let (student, checksum) = (student.transpose()?, checksum.finalize());
        let (order, factor) = cholesky(correlation)?;
        Ok(Self { order, factor, student, checksum })
    }

    /// The coordinate that belongs in each column of [`signed_tails`](Self::signed_tails).
    pub(super) fn order(&self) -> &[usize] {
        &self.order
    }

    pub(super) fn is_independent(&self) -> bool {
        let is_diagonal = |row: &Vec<f64>| row[..row.len() - 1].iter().all(|&x| x == 0.0);
        self.factor.len() == 1 || (self.student.is_none() && self.factor.iter().all(is_diagonal))
    }

    /// Takes a column of `len` uniform values for each coordinate. Each becomes the probability of
    /// the nearer tail, negated for the lower one, so that neither tail loses digits. None is 0.
    pub(super) fn signed_tails(&self, columns: &mut [f64], len: usize) {
        special_fns::slice::normal_quantile(columns);
        if let Some(student) = &self.student {
            (0..len).for_each(|point| student.stretch(&mut columns[point..], len));
        }
        self.correlate(columns, len);
        let mut tails: Vec<f64> = columns.iter().map(|y| y.abs()).collect();
        match &self.student {
            None => special_fns::slice::normal_sf(&mut tails),
            Some(student) => tails.iter_mut().for_each(|y| *y = student.margin.sf(*y)),
        }
        for (y, tail) in columns.iter_mut().zip(tails) {
            *y = tail.max(f64::MIN_POSITIVE).copysign(*y);
        }
    }

    /// Multiplies by the factor in place, from the last row up.
    fn correlate(&self, columns: &mut [f64], len: usize) {
        for (i, row) in self.factor.iter().enumerate().rev() {
            let (earlier, rest) = columns.split_at_mut(i * len);
            vectorize_into(
                &*earlier,
                &mut rest[..len],
                #[inline(always)]
                |earlier, own| {
                    own.iter_mut().for_each(|y| *y *= row[i]);
                    for (column, &loading) in earlier.chunks_exact(len).zip(row) {
                        own.iter_mut().zip(column).for_each(|(y, z)| *y += loading * z);
                    }
                },
            );
        }
    }
}

impl Student {
    /// Makes a standard normal vector, whose coordinates lie `stride` apart, a Student one.
    fn stretch(&self, point: &mut [f64], stride: usize) {
        let count = point.len().div_ceil(stride) as f64;
        let square: f64 = point.iter().step_by(stride).map(|z| z * z).sum();
        if square == 0.0 {
            return;
        }
        let ratio = if square < count {
            self.to.quantile(self.from.cdf(square))
        } else {
            self.to.inverse_sf(self.from.sf(square).max(f64::MIN_POSITIVE))
        };
        let factor = ratio.min(f64::MAX).sqrt() * (count / square).sqrt();
        point.iter_mut().step_by(stride).for_each(|z| *z *= factor);
    }
}

/// This text is part of the file format.
impl fmt::Display for Copula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.student {
            None => f.write_str("Gaussian")?,
            Some(student) => write!(f, "Student {:e}", student.margin.freedom())?,
        }
        write!(f, ", dimension {}, correlation {:08x}", self.factor.len(), self.checksum)
    }
}

impl fmt::Debug for Copula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// An error has the index of the row.
fn check_matrix(dimension: usize, rows: &[&[f64]]) -> Result<(), ParameterError> {
    check::length(NAME, "correlation.len()", rows.len(), dimension)?;
    for (i, row) in rows.iter().enumerate() {
        check::length(NAME, "the length of correlation", row.len(), dimension)
            .map_err(|error| error.at(i))?;
    }
    for (i, row) in rows.iter().enumerate() {
        for (j, &entry) in row.iter().enumerate() {
            let require = |holds, rule| {
                check::that(holds, NAME, "an entry of correlation", entry, rule)
                    .map_err(|error| error.at(i))
            };
            require(entry.abs() <= 1.0 + ROUNDING, "between -1 and 1")?;
            require(i != j || entry >= 1.0 - ROUNDING, "1 on the diagonal")?;
            require(j >= i || (entry - rows[j][i]).abs() <= ROUNDING, "equal to its mirror image")
                .map_err(|error| error.with_limit(rows[j][i]))?;
        }
    }
    Ok(())
}

/// Cholesky's factor, with the largest variance that is left as each pivot, which makes it stable
/// for singular matrices too (Higham, 1990). It comes with the coordinate of each row.
///
/// `mvnormal` has such a factor, but would bring `ndarray` to every user of this crate.
fn cholesky(matrix: &[&[f64]]) -> Result<(Vec<usize>, Vec<Vec<f64>>), ParameterError> {
    let dimension = matrix.len();
    let entry = |i: usize, j: usize| if i == j { 1.0 } else { matrix[i.max(j)][i.min(j)] };
    // Each coordinate with its row, and the variance that this does not yet explain.
    let mut rows: Vec<_> = (0..dimension).map(|axis| (axis, Vec::new(), 1.0)).collect();
    let mut rank = 0;
    while let Some(best) =
        (rank..dimension).reduce(|a, b| if rows[b].2 > rows[a].2 { b } else { a })
        && rows[best].2 > ROUNDING
    {
        rows[rank..=best].rotate_right(1);
        rank += 1;
        let (done, later) = rows.split_at_mut(rank);
        let (pivot_axis, pivot_row, variance) = &mut done[rank - 1];
        let pivot = f64::sqrt(*variance);
        for (axis, row, variance) in later {
            let loading = (entry(*axis, *pivot_axis) - dot(row, pivot_row)) / pivot;
            row.push(loading);
            *variance -= loading * loading;
        }
        pivot_row.push(pivot);
    }
    for (i, (axis, row, _)) in rows.iter().enumerate().skip(rank) {
        for (other_axis, other_row, _) in &rows[rank..=i] {
            let left = entry(*axis, *other_axis) - dot(row, other_row);
            let (name, rule) = (
                "what no factor explains of correlation",
                "0, as the matrix must be positive semidefinite",
            );
            check::that(left.abs() <= 10.0 * ROUNDING, NAME, name, left, rule)
                .map_err(|error| error.at(*axis))?;
        }
    }
    rows.iter_mut().enumerate().for_each(|(i, (_, row, _))| row.resize(i + 1, 0.0));
    Ok(rows.into_iter().map(|(axis, row, _)| (axis, row)).unzip())
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
