//! Many draws at once, one in each column of some rows. Vectors run across the columns, and each
//! column goes through the arithmetic of a single draw.

use crate::draw::Draw;
use dist_core::{ParameterError, check};
use ndarray::Dimension;

/// A [`Draw`] that maps rows of normals to rows of values.
pub(crate) trait DrawRows: Draw {
    /// [`Draw::apply`] for each column. There is a row for each normal, and one for each value.
    fn apply_rows<const N: usize>(&self, normals: &[[f64; N]], out: &mut [[f64; N]]);
}

#[inline]
pub(crate) fn transform<L: DrawRows, const N: usize>(
    law: &L,
    normals: &[[f64; N]],
    values: &mut [[f64; N]],
) -> Result<(), ParameterError> {
    check::length(L::NAME, "normals.len()", normals.len(), law.width())?;
    check::length(L::NAME, "values.len()", values.len(), law.shape().size())?;
    if N > 0 {
        law.apply_rows(normals, values);
    }
    Ok(())
}

/// `value`, hidden from the compiler. Without that, it runs a loop over independent rows on vectors
/// that gather one element from each row, which is several times slower.
#[inline(always)]
pub(crate) fn for_row(value: f64) -> f64 {
    std::hint::black_box(value)
}

/// Implements `FromNormals` for a [`DrawRows`].
macro_rules! from_normals {
    ($law:ty) => {
        /// Each column gets the bits that [`transform`](Self::transform) gives for its normals.
        impl dist_core::from_normals::FromNormals for $law {
            #[inline]
            fn normal_count(&self) -> usize {
                self.normals_per_draw()
            }

            #[inline]
            fn value_count(&self) -> usize {
                self.dimension()
            }

            #[inline]
            fn transform_rows<const N: usize>(
                &self,
                normals: &[[f64; N]],
                values: &mut [[f64; N]],
            ) -> Result<(), $crate::ParameterError> {
                $crate::rows::transform(self, normals, values)
            }
        }
    };
}
pub(crate) use from_normals;
