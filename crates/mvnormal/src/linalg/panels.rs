//! A matrix laid out for products with many vectors.

use super::tile::{Column, LANES, accumulate, level};
use fearless_simd::{f64x8, prelude::*};
use ndarray::{Array2, ArrayView1, ArrayView2};

/// A matrix in panels of eight rows. Each ends at the last column that is not zero in it or in a
/// panel above, so a triangular matrix takes half the memory and half the work.
///
/// Skipping a zero changes no bit: a sum that starts at +0 is never −0.
#[derive(Clone, Debug)]
pub(crate) struct Panels {
    pub(super) rows: usize,
    pub(super) width: usize,
    pub(super) panels: Vec<Vec<Column>>,
}

impl Panels {
    /// Packs `matrix`, followed by columns of zeros up to `width`.
    pub(crate) fn new(matrix: ArrayView2<'_, f64>, width: usize) -> Self {
        let mut packed = Self::pack((matrix.nrows(), width), |i| matrix.row(i), |_| matrix.ncols());
        let mut len = 0;
        for panel in &mut packed.panels {
            let last = panel.iter().rposition(|column| *column != Column::default());
            len = last.map_or(len, |last| len.max(last + 1));
            panel.truncate(len);
            panel.shrink_to_fit();
        }
        packed
    }

    /// Packs the lower triangle of a square matrix.
    pub(super) fn lower(matrix: ArrayView2<'_, f64>) -> Self {
        Self::pack(matrix.dim(), |i| matrix.row(i), |i| i + 1)
    }

    /// Packs the first `row_len(i)` entries of each `row(i)`. That length must not fall.
    pub(super) fn pack<'a>(
        (rows, width): (usize, usize),
        row: impl Fn(usize) -> ArrayView1<'a, f64>,
        row_len: impl Fn(usize) -> usize,
    ) -> Self {
        let pack_panel = |first: usize| {
            let end = rows.min(first + LANES);
            let mut panel = vec![Column::default(); row_len(end - 1)];
            for i in first..end {
                for (column, &entry) in panel[..row_len(i)].iter_mut().zip(row(i)) {
                    column.0[i % LANES] = entry;
                }
            }
            panel
        };
        Self { rows, width, panels: (0..rows).step_by(LANES).map(pack_panel).collect() }
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn get(&self, i: usize, k: usize) -> f64 {
        self.panels[i / LANES].get(k).map_or(0.0, |column| column.0[i % LANES])
    }

    /// The shape of the matrix without the columns of zeros at its end.
    pub(crate) fn used_shape(&self) -> (usize, usize) {
        (self.rows, self.panels.last().map_or(0, Vec::len))
    }

    /// The matrix in its [`used_shape`](Self::used_shape).
    pub(crate) fn unpack(&self) -> Array2<f64> {
        Array2::from_shape_fn(self.used_shape(), |(i, k)| self.get(i, k))
    }

    /// Replaces `values` by the z for which (this matrix)·z is `values`. The matrix must be square
    /// and lower triangular, with no zero on its diagonal.
    pub(crate) fn solve(&self, values: &mut [f64]) {
        fearless_simd::dispatch!(level(), simd => self.substitute(simd, values));
    }

    #[inline(always)]
    fn substitute<S: Simd>(&self, simd: S, values: &mut [f64]) {
        for (index, panel) in self.panels.iter().enumerate() {
            let (solved, rest) = values.split_at_mut(index * LANES);
            let mut sums = [[f64x8::splat(simd, 0.0)]];
            accumulate::<S, 0, 1, 1>(
                simd,
                &mut sums,
                [panel],
                0..solved.len(),
                #[inline(always)]
                |k, _| solved[k],
            );
            let mut sums = sums[0][0].to_array();
            let block = &panel[solved.len()..];
            for lane in 0..LANES {
                let (Some(value), Some(column)) = (rest.get_mut(lane), block.get(lane)) else {
                    break;
                };
                *value = (*value - sums[lane]) / column.0[lane];
                for below in lane + 1..LANES {
                    sums[below] += column.0[below] * *value;
                }
            }
        }
    }
}

/// `left` times the transpose of `right`.
pub(crate) fn product(left: ArrayView2<'_, f64>, right: ArrayView2<'_, f64>) -> Array2<f64> {
    /// The rows of `left` that stay in cache during one pass over `right`.
    const BLOCK: usize = 32;
    let ((rows, inner), columns) = (left.dim(), right.nrows());
    let mut out = Array2::zeros((rows, columns));
    if inner > 0 && !out.is_empty() {
        let (right, zeros) = (Panels::new(right, inner), vec![0.0; columns]);
        let left = left.as_standard_layout();
        let left = left.as_slice().expect("the standard layout is contiguous");
        let values = out.as_slice_mut().expect("a new array is contiguous");
        for (vectors, out) in left.chunks(BLOCK * inner).zip(values.chunks_mut(BLOCK * columns)) {
            right.apply(&zeros, vectors, out);
        }
    }
    out
}
