//! The checks on vectors and matrices.

use crate::{Error, memory};
use dist_core::{ParameterError, check};
use ndarray::{ArrayView1, ArrayView2};

/// The most coordinates of a vector, and the most columns of a factor. A square matrix of this size
/// takes 8 GiB.
pub const MAX_DIMENSION: usize = 32_768;

/// The largest asymmetry or indefiniteness that counts as rounding, as a correlation. It would take
/// 10¹⁶ draws to see it.
pub(crate) const ROUNDING: f64 = 1e-8;

/// An argument, as its errors name it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Argument {
    pub object: &'static str,
    pub name: &'static str,
}

pub(crate) fn argument(object: &'static str, name: &'static str) -> Argument {
    Argument { object, name }
}

/// Passes a standard deviation whose variance is finite.
pub(crate) fn sd(object: &'static str, name: &'static str, sd: f64) -> Result<f64, ParameterError> {
    let holds = sd >= 0.0 && (sd * sd).is_finite();
    check::that(holds, object, name, sd, "non-negative, with a finite square")
}

impl Argument {
    /// Passes a number of coordinates.
    pub(crate) fn dimension(self, count: usize) -> Result<usize, Error> {
        Ok(check::within(self.object, self.name, count, 1, MAX_DIMENSION)?)
    }

    pub(crate) fn shape(self, found: &[usize], needed: &[usize]) -> Result<(), Error> {
        if found == needed {
            return Ok(());
        }
        let Self { object, name: argument } = self;
        Err(Error::Shape { object, argument, found: found.to_vec(), needed: needed.to_vec() })
    }

    /// Copies a vector of `len` elements, each of which must pass `rule`.
    pub(crate) fn vector(
        self,
        vector: ArrayView1<'_, f64>,
        len: usize,
        rule: fn(&'static str, &'static str, f64) -> Result<f64, ParameterError>,
    ) -> Result<Vec<f64>, Error> {
        self.shape(vector.shape(), &[len])?;
        memory::check(self.object, &[(len, 1)])?;
        let mut copy = Vec::with_capacity(len);
        for (i, &x) in vector.iter().enumerate() {
            copy.push(rule(self.object, self.name, x).map_err(|error| error.at(i))?);
        }
        Ok(copy)
    }

    pub(crate) fn entry(self, index: (usize, usize), value: f64, rule: &'static str) -> Error {
        Error::Entry { object: self.object, argument: self.name, index, value, rule }
    }

    pub(crate) fn finite_matrix(self, matrix: ArrayView2<'_, f64>) -> Result<(), Error> {
        match matrix.indexed_iter().find(|(_, x)| !x.is_finite()) {
            Some((index, &value)) => Err(self.entry(index, value, "finite")),
            None => Ok(()),
        }
    }

    /// Passes a square matrix whose diagonal is 1, to rounding.
    pub(crate) fn unit_diagonal(self, matrix: ArrayView2<'_, f64>) -> Result<(), Error> {
        match matrix.diag().indexed_iter().find(|&(_, x)| !((x - 1.0).abs() <= ROUNDING)) {
            Some((i, &value)) => Err(self.entry((i, i), value, "1")),
            None => Ok(()),
        }
    }

    /// The square roots of a matrix's diagonal.
    pub(crate) fn scales(self, matrix: ArrayView2<'_, f64>) -> Result<Vec<f64>, Error> {
        let scale = |(i, &variance): (usize, &f64)| {
            if (0.0..f64::INFINITY).contains(&variance) {
                Ok(variance.abs().sqrt())
            } else {
                Err(self.entry((i, i), variance, "non-negative and finite"))
            }
        };
        matrix.diag().indexed_iter().map(scale).collect()
    }

    /// Passes a square matrix that is finite and symmetric, relative to the `scales` of its
    /// variables, and whose entries are at most `bound` in those units. `too_large` makes the
    /// error of one that is not, from its place and its limit.
    pub(crate) fn symmetric(
        self,
        matrix: ArrayView2<'_, f64>,
        scales: &[f64],
        bound: f64,
        too_large: impl FnOnce((usize, usize), f64) -> Error,
    ) -> Result<(), Error> {
        // A band of rows at a time, so that the walk along columns uses whole cache lines.
        const BAND: usize = 64;
        for first in (0..scales.len()).step_by(BAND) {
            let end = scales.len().min(first + BAND);
            for j in 0..end {
                for i in first.max(j + 1)..end {
                    let (below, above) = (matrix[(i, j)], matrix[(j, i)]);
                    let unit = scales[i] * scales[j];
                    let slack = ROUNDING * unit;
                    if !((below - above).abs() <= slack && below.abs() - slack <= bound * unit) {
                        // Adding 0 turns −0 into 0.
                        let limit = (bound * unit).copysign(below) + 0.0;
                        let error = self.bad_pair((i, j), below, above, unit);
                        return Err(error.unwrap_or_else(|| too_large((i, j), limit)));
                    }
                }
            }
        }
        Ok(())
    }

    /// The error of two entries that should mirror each other, unless they do.
    #[cold]
    fn bad_pair(self, (i, j): (usize, usize), below: f64, above: f64, unit: f64) -> Option<Error> {
        if !above.is_finite() {
            Some(self.entry((j, i), above, "finite"))
        } else if !below.is_finite() {
            Some(self.entry((i, j), below, "finite"))
        } else {
            let (Self { object, name: argument }, index) = (self, (j, i));
            let error =
                Error::Asymmetric { object, argument, index, value: above, mirrored: below };
            ((below - above).abs() > ROUNDING * unit).then_some(error)
        }
    }

    /// Passes a list of distinct coordinates, and returns the others in order.
    pub(crate) fn coordinates(self, list: &[usize], dimension: usize) -> Result<Vec<usize>, Error> {
        let mut listed = vec![false; dimension];
        for (position, &i) in list.iter().enumerate() {
            let error = |rule| ParameterError::new(self.object, self.name, i, rule).at(position);
            match listed.get_mut(i) {
                None => return Err(error("below the dimension").with_limit(dimension).into()),
                Some(true) => return Err(error("different from those before it").into()),
                Some(flag) => *flag = true,
            }
        }
        Ok((0..dimension).filter(|&i| !listed[i]).collect())
    }
}
