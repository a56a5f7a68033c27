//! The product of [`Panels`] with vectors that lie in the columns of some rows.

use super::Panels;
use super::tile::LANES;

impl Panels {
    /// Like [`apply`](Self::apply), with the same bits, for the vector in each column of `vectors`.
    #[inline(always)]
    pub(crate) fn apply_rows<const N: usize>(
        &self,
        shift: &[f64],
        vectors: &[[f64; N]],
        out: &mut [[f64; N]],
    ) {
        for (i, (row, shift)) in out.iter_mut().zip(shift).enumerate() {
            let mut sums = [0.0; N];
            for (column, z) in self.panels[i / LANES].iter().zip(vectors) {
                let entry = column.0[i % LANES];
                for n in 0..N {
                    sums[n] += entry * z[n];
                }
            }
            for n in 0..N {
                row[n] = sums[n] + shift;
            }
        }
    }
}
