//! The means and covariances of a stream of vectors.

use super::sums::{Mean, centre, gap_weight, sum_pairs};
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use dist_core::{ParameterError, check};

const NAME: &str = "RunningCovariance";

/// The triangle of products then takes 64 MiB.
const MAX_DIMENSION: usize = 4096;

/// How many vectors are centred at a time.
const GROUP: usize = 256;

/// The count, means and covariances of the vectors seen so far, in constant memory.
///
/// Large means cost no accuracy. Deviations from the mean must lie between about 10⁻¹⁵⁰ and 10¹⁴⁰,
/// or be zero, for their products to be floats. After an infinite or NaN value, the statistics of
/// its coordinate are NaN or infinite.
///
/// ```
/// let mut pairs = estimators::RunningCovariance::new(2)?;
/// pairs.push(&[1.0, 10.0])?;
/// pairs.push_rows(&[2.0, 8.0, 3.0, 6.0])?;
/// assert_eq!(pairs.mean(1), Some(8.0));
/// assert_eq!(pairs.covariance(0, 1), Some(-2.0));
/// # Ok::<(), estimators::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RunningCovariance {
    count: u64,
    means: Vec<Mean>,
    /// Sums of products of deviations: the lower triangle, row by row.
    products: Vec<f64>,
}

/// Where row `i` of a lower triangle starts.
fn row_start(i: usize) -> usize {
    i * (i + 1) / 2
}

impl RunningCovariance {
    /// An accumulator for vectors of this length.
    ///
    /// # Errors
    /// Unless `dimension` is from 1 to 4,096.
    pub fn new(dimension: usize) -> Result<Self, ParameterError> {
        check::within(NAME, "dimension", dimension, 1, MAX_DIMENSION)?;
        Ok(Self::empty(dimension))
    }

    /// For a dimension that has been checked.
    pub(crate) fn empty(dimension: usize) -> Self {
        let products = vec![0.0; row_start(dimension)];
        Self { count: 0, means: vec![Mean::default(); dimension], products }
    }

    /// Adds one vector.
    ///
    /// # Errors
    /// If its length is not the dimension.
    pub fn push(&mut self, vector: &[f64]) -> Result<(), ParameterError> {
        check::length(NAME, "vector.len()", vector.len(), self.dimension())?;
        self.pool(1, |i| Mean::sum(vector[i], 0.0));
        Ok(())
    }

    /// Adds vectors that are stored one after another, on vector instructions.
    ///
    /// # Errors
    /// If the length is not a multiple of the dimension.
    pub fn push_rows(&mut self, values: &[f64]) -> Result<(), ParameterError> {
        let dimension = self.dimension();
        self.push_groups(self.vectors_in(values)?, |i, first, column| {
            for (slot, row) in column.iter_mut().zip(values[first * dimension..].chunks(dimension))
            {
                *slot = row[i];
            }
        });
        Ok(())
    }

    /// Like [`push_rows`](Self::push_rows), with all the first coordinates stored first, then all
    /// the second ones, and so on. Both give the same bits.
    ///
    /// # Errors
    /// If the length is not a multiple of the dimension.
    pub fn push_columns(&mut self, values: &[f64]) -> Result<(), ParameterError> {
        let count = self.vectors_in(values)?;
        self.push_groups(count, |i, first, column| {
            column.copy_from_slice(&values[i * count + first..][..column.len()]);
        });
        Ok(())
    }

    fn vectors_in(&self, values: &[f64]) -> Result<usize, ParameterError> {
        let whole = values.len().is_multiple_of(self.dimension());
        check::that(whole, NAME, "values.len()", values.len(), "a multiple of the dimension")
            .map_err(|error| error.with_limit(self.dimension()))?;
        Ok(values.len() / self.dimension())
    }

    /// `load(i, first, column)` gives coordinate `i` of the vectors from `first` on.
    fn push_groups(&mut self, count: usize, load: impl Fn(usize, usize, &mut [f64])) {
        let dimension = self.dimension();
        let mut buffer = vec![0.0; dimension * count.min(GROUP)];
        // Each coordinate's centre, and the sum of the deviations from it.
        let mut centres = vec![(0.0, 0.0); dimension];
        for first in (0..count).step_by(GROUP) {
            let len = GROUP.min(count - first);
            let columns = &mut buffer[..dimension * len];
            for (i, column) in columns.chunks_mut(len).enumerate() {
                load(i, first, column);
            }
            prng::simd::vectorize(
                #[inline(always)]
                || add_products(columns, len, &mut centres, &mut self.products),
            );
            self.pool(len as u64, |i| Mean::sum(centres[i].0, centres[i].1 / len as f64));
        }
    }

    /// Adds all that `other` has seen. The count stops at 2⁶⁴ − 1.
    ///
    /// # Errors
    /// If the dimensions differ.
    pub fn merge(&mut self, other: &Self) -> Result<(), ParameterError> {
        check::length(NAME, "other.dimension()", other.dimension(), self.dimension())?;
        if other.count > 0 {
            for (sum, term) in self.products.iter_mut().zip(&other.products) {
                *sum += term;
            }
            self.pool(other.count, |i| other.means[i]);
        }
        Ok(())
    }

    /// Takes in the count and the means of a group whose own products have been added.
    fn pool(&mut self, count: u64, mean: impl Fn(usize) -> Mean) {
        let (mut short, mut long);
        let gaps: &mut [f64] = if self.dimension() <= 16 {
            short = [0.0; 16];
            &mut short
        } else {
            long = vec![0.0; self.dimension()];
            &mut long
        };
        let weight = gap_weight(self.count, count);
        for (i, own) in self.means.iter_mut().enumerate() {
            gaps[i] = own.pool(self.count, mean(i), count);
            let weighted = gaps[i] * weight;
            for (sum, gap) in self.products[row_start(i)..].iter_mut().zip(&gaps[..=i]) {
                *sum += weighted * gap;
            }
        }
        self.count = self.count.saturating_add(count);
    }

    /// Multiplies coordinate `i` of every vector so far by `factor`.
    pub(crate) fn scale(&mut self, i: usize, factor: f64) {
        self.means[i] = self.means[i].times(factor);
        for j in 0..self.dimension() {
            self.products[row_start(i.max(j)) + i.min(j)] *= factor;
        }
        self.products[row_start(i) + i] *= factor;
    }

    /// The number of vectors.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The length of each.
    pub fn dimension(&self) -> usize {
        self.means.len()
    }

    /// The mean of coordinate `i`, if there is such a coordinate and at least one vector.
    pub fn mean(&self, i: usize) -> Option<f64> {
        self.means.get(i).filter(|_| self.count > 0).map(|mean| mean.value())
    }

    /// The unbiased covariance of coordinates `i` and `j`, if there are such coordinates and at
    /// least two vectors.
    pub fn covariance(&self, i: usize, j: usize) -> Option<f64> {
        let (row, column) = (i.max(j), i.min(j));
        (row < self.dimension() && self.count > 1)
            .then(|| self.products[row_start(row) + column] / (self.count - 1) as f64)
    }

    /// Their correlation, if they have a covariance and neither is constant.
    pub fn correlation(&self, i: usize, j: usize) -> Option<f64> {
        let spread = self.covariance(i, i)?.sqrt() * self.covariance(j, j)?.sqrt();
        (spread != 0.0).then_some((self.covariance(i, j)? / spread).clamp(-1.0, 1.0))
    }
}

/// Centres each column of `len` values, and adds the products of the deviations from their means.
#[inline(always)]
fn add_products(columns: &mut [f64], len: usize, centres: &mut [(f64, f64)], products: &mut [f64]) {
    for i in 0..centres.len() {
        let centre = centre(&columns[i * len..][..len]);
        for x in &mut columns[i * len..][..len] {
            *x -= centre;
        }
        let column = &columns[i * len..][..len];
        for j in 0..=i {
            let [product, sum] = sum_pairs(
                column,
                &columns[j * len..][..len],
                #[inline(always)]
                |x, y| [x * y, x],
            );
            centres[i] = (centre, sum);
            products[row_start(i) + j] += product - sum * (centres[j].1 / len as f64);
        }
    }
}

#[cfg(feature = "serde")]
crate::serial::as_words!(RunningCovariance);

impl Summary for RunningCovariance {
    fn merge(&mut self, later: &Self) {
        // One job has one dimension, and a stored summary's settings are compared before its use.
        let _ = Self::merge(self, later);
    }

    fn encode(&self, out: &mut Writer) {
        out.u64(self.count);
        out.u64(self.dimension() as u64);
        self.means.iter().for_each(|mean| mean.encode(out));
        out.f64s(&self.products);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let count = input.u64()?;
        let means = input.list(Mean::decode)?;
        let products = input.f64s()?;
        ((1..=MAX_DIMENSION).contains(&means.len()) && products.len() == row_start(means.len()))
            .then_some(Self { count, means, products })
    }
}
