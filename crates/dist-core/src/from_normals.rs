//! Laws whose draw is a function of standard normals, for many draws at once.
//!
//! The trait is not at the root of any crate. So a glob import does not bring its methods into
//! scope, where they could clash with those of a program's own traits.

use crate::ParameterError;

/// A law whose draw is a list of values, made from a fixed number of independent standard normals:
/// a Gaussian vector, a path or a copula.
///
/// ```
/// use dist_core::{ParameterError, check, from_normals::FromNormals};
///
/// /// A normal value and its square.
/// struct Powers;
///
/// impl FromNormals for Powers {
///     fn normal_count(&self) -> usize {
///         1
///     }
///
///     fn value_count(&self) -> usize {
///         2
///     }
///
///     fn transform_rows<const N: usize>(
///         &self,
///         normals: &[[f64; N]],
///         values: &mut [[f64; N]],
///     ) -> Result<(), ParameterError> {
///         check::length("Powers", "normals.len()", normals.len(), 1)?;
///         check::length("Powers", "values.len()", values.len(), 2)?;
///         (values[0], values[1]) = (normals[0], normals[0].map(|z| z * z));
///         Ok(())
///     }
/// }
///
/// let mut values = [[0.0; 3]; 2];
/// Powers.transform_rows(&[[1.0, -2.0, 3.0]], &mut values)?;
/// assert_eq!(values, [[1.0, -2.0, 3.0], [1.0, 4.0, 9.0]]);
/// # Ok::<(), ParameterError>(())
/// ```
pub trait FromNormals {
    /// The independent standard normals that one draw takes.
    fn normal_count(&self) -> usize;

    /// The values that one draw has.
    fn value_count(&self) -> usize;

    /// Makes `N` draws, one in each column. Row k of `normals` holds their k-th normal, and row j
    /// of `values` gets their j-th value.
    ///
    /// No column affects another. The normals are not checked: a column with one that is NaN,
    /// infinite or huge gets meaningless values, which need not be finite.
    ///
    /// # Errors
    /// Unless `normals` has [`normal_count`](Self::normal_count) rows and `values` has
    /// [`value_count`](Self::value_count). Then `values` is left as it was.
    fn transform_rows<const N: usize>(
        &self,
        normals: &[[f64; N]],
        values: &mut [[f64; N]],
    ) -> Result<(), ParameterError>;
}

impl<T: FromNormals + ?Sized> FromNormals for &T {
    #[inline]
    fn normal_count(&self) -> usize {
        T::normal_count(self)
    }

    #[inline]
    fn value_count(&self) -> usize {
        T::value_count(self)
    }

    #[inline]
    fn transform_rows<const N: usize>(
        &self,
        normals: &[[f64; N]],
        values: &mut [[f64; N]],
    ) -> Result<(), ParameterError> {
        T::transform_rows(self, normals, values)
    }
}
