//! The factor and the covariance as arrays.

use super::{Factor, MultivariateNormal, NAME};
use crate::linalg::product;
use crate::{Error, memory};
use ndarray::Array2;

impl MultivariateNormal {
    /// The factor C that draws use, with a column for each of the
    /// [`normals_per_draw`](Self::normals_per_draw).
    ///
    /// # Panics
    /// Where [`try_factor`](Self::try_factor) returns an error.
    #[track_caller]
    pub fn factor(&self) -> Array2<f64> {
        memory::or_panic(self.try_factor())
    }

    /// Like [`factor`](Self::factor), with an error in place of the panic.
    ///
    /// # Errors
    /// If the memory for the matrix cannot be had.
    pub fn try_factor(&self) -> Result<Array2<f64>, Error> {
        let shape = (self.dimension(), self.normals_per_draw());
        memory::check(NAME, &[shape])?;
        Ok(match &self.factor {
            Factor::Diagonal => Array2::from_diag(&self.sd()),
            Factor::Dense(dense) => Array2::from_shape_fn(shape, |(i, k)| dense.panels.get(i, k)),
        })
    }

    /// The covariance of the draws, computed as C·Cᵀ.
    ///
    /// # Panics
    /// Where [`try_covariance`](Self::try_covariance) returns an error.
    #[track_caller]
    pub fn covariance(&self) -> Array2<f64> {
        memory::or_panic(self.try_covariance())
    }

    /// Like [`covariance`](Self::covariance), with an error in place of the panic.
    ///
    /// ```
    /// let law = mvnormal::MultivariateNormal::from_diagonal(&[0.0; 2], &[4.0, 9.0])?;
    /// assert_eq!(law.try_covariance()?, ndarray::array![[4.0, 0.0], [0.0, 9.0]]);
    /// # Ok::<(), mvnormal::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the memory for the matrix cannot be had.
    pub fn try_covariance(&self) -> Result<Array2<f64>, Error> {
        let square = (self.dimension(), self.dimension());
        match &self.factor {
            Factor::Diagonal => {
                memory::check(NAME, &[square])?;
                Ok(Array2::from_diag(&self.sd().mapv(|sd| sd * sd)))
            }
            Factor::Dense(dense) => {
                let used = dense.panels.used_shape();
                memory::check(NAME, &[square, used, used])?;
                let rows = dense.panels.unpack();
                Ok(product(rows.view(), rows.view()))
            }
        }
    }
}
