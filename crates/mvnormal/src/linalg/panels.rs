//! A matrix laid out for products with many vectors.

use super::tile::{Column, LANES, accumulate, level};
use fearless_simd::{f64x8, prelude::*};
use ndarray::{Array2, ArrayView2};

/// A matrix in panels of eight rows. Each ends at its last column that is not zero, so a triangular
/// matrix takes half the memory and half the work.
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
        let mut packed = Self::pack(matrix, |_| matrix.ncols());
        packed.width = width;
        for panel in &mut packed.panels {
            let last = panel.iter().rposition(|column| *column != Column::default());
            panel.truncate(last.map_or(0, |last| last + 1));
            panel.shrink_to_fit();
        }
        packed
    }

    /// Packs the first `row_len(i)` entries of each row `i`. That length must not fall.
    pub(super) fn pack(matrix: ArrayView2<'_, f64>, row_len: impl Fn(usize) -> usize) -> Self {
        let (rows, width) = matrix.dim();
        let pack_panel = |first: usize| {
            let end = rows.min(first + LANES);
            let mut panel = vec![Column::default(); row_len(end - 1)];
            for i in first..end {
                for (column, &entry) in panel[..row_len(i)].iter_mut().zip(matrix.row(i)) {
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

    /// The matrix without the columns of zeros at its end.
    pub(crate) fn unpack(&self) -> Array2<f64> {
        let used = self.panels.iter().map(Vec::len).max().unwrap_or(0);
        Array2::from_shape_fn((self.rows, used), |(i, k)| self.get(i, k))
    }

    /// For each vector z in `vectors`, writes `shift` + (this matrix)·z to `out`. The vectors and
    /// the results lie one after the other.
    pub(crate) fn apply(&self, shift: &[f64], vectors: &[f64], out: &mut [f64]) {
        let job = Job { matrix: self, shift, vectors };
        fearless_simd::dispatch!(level(), simd => job.run(simd, out));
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

struct Job<'a> {
    matrix: &'a Panels,
    shift: &'a [f64],
    vectors: &'a [f64],
}

impl Job<'_> {
    /// Picks the largest tiles whose sums stay in registers.
    #[inline(always)]
    fn run<S: Simd>(&self, simd: S, out: &mut [f64]) {
        match S::f64s::LEN {
            8 => self.run_tiles::<S, 2, 8, 4>(simd, out),
            4 => self.run_tiles::<S, 1, 4, 2>(simd, out),
            _ => self.run_tiles::<S, 1, 2, 1>(simd, out),
        }
    }

    /// Takes `R` vectors at a time through `P` panels, and the rest singly through `SINGLE` panels.
    #[inline(always)]
    fn run_tiles<S: Simd, const P: usize, const R: usize, const SINGLE: usize>(
        &self,
        simd: S,
        out: &mut [f64],
    ) {
        let count = if out.len() == self.matrix.rows { 1 } else { out.len() / self.matrix.rows };
        let grouped = count / R * R;
        if grouped > 0 {
            self.sweep::<S, P, R>(simd, 0, grouped, out);
        }
        if grouped < count {
            self.sweep::<S, SINGLE, 1>(simd, grouped, count, out);
        }
    }

    /// One pass over the matrix, for the vectors from `start` to `end`.
    #[inline(always)]
    fn sweep<S: Simd, const P: usize, const R: usize>(
        &self,
        simd: S,
        start: usize,
        end: usize,
        out: &mut [f64],
    ) {
        let grouped = self.matrix.panels.len() / P * P;
        for panel in (0..grouped).step_by(P) {
            self.tiles::<S, P, R>(simd, panel, start, end, out);
        }
        if P > 1 {
            for panel in grouped..self.matrix.panels.len() {
                self.tiles::<S, 1, R>(simd, panel, start, end, out);
            }
        }
    }

    /// The `P` panels from `first_panel` on, for the vectors from `start` to `end`.
    #[inline(always)]
    fn tiles<S: Simd, const P: usize, const R: usize>(
        &self,
        simd: S,
        first_panel: usize,
        start: usize,
        end: usize,
        out: &mut [f64],
    ) {
        let Panels { rows, width, .. } = *self.matrix;
        let zero = f64x8::splat(simd, 0.0);
        let (mut panels, mut shifts, mut shared) = ([&[][..]; P], [zero; P], usize::MAX);
        for p in 0..P {
            panels[p] = &self.matrix.panels[first_panel + p];
            shifts[p] = load_part(simd, &self.shift[(first_panel + p) * LANES..]);
            shared = shared.min(panels[p].len());
        }
        for first in (start..end).step_by(R) {
            let vectors = &self.vectors[first * width..];
            let sums = multiply::<S, P, R>(simd, [[zero; R]; P], panels, 0, shared, vectors, width);
            for p in 0..P {
                let (panel, mut own) = (panels[p], [sums[p]]);
                if P > 1 && panel.len() > shared {
                    own = multiply(simd, own, [panel], shared, panel.len(), vectors, width);
                }
                let offset = (first_panel + p) * LANES;
                for r in 0..R {
                    let result = &mut out[(first + r) * rows..][offset..rows];
                    store_part(own[0][r] + shifts[p], result);
                }
            }
        }
    }
}

/// [`accumulate`] over the columns from `start` to `end`, for `R` vectors that lie `width` apart.
#[inline(always)]
fn multiply<S: Simd, const P: usize, const R: usize>(
    simd: S,
    sums: [[f64x8<S>; R]; P],
    panels: [&[Column]; P],
    start: usize,
    end: usize,
    vectors: &[f64],
    width: usize,
) -> [[f64x8<S>; R]; P] {
    let mut weights = [&[][..]; R];
    for (r, weights) in weights.iter_mut().enumerate() {
        *weights = &vectors[r * width..][..end];
    }
    accumulate(
        simd,
        sums,
        panels,
        start..end,
        #[inline(always)]
        |k, r| weights[r][k],
    )
}

/// The first eight values, or all and then zeros.
#[inline(always)]
fn load_part<S: Simd>(simd: S, values: &[f64]) -> f64x8<S> {
    match values.first_chunk() {
        Some(whole) => f64x8::load_array_ref(simd, whole),
        None => f64x8::from_fn(
            simd,
            #[inline(always)]
            |i| values.get(i).copied().unwrap_or(0.0),
        ),
    }
}

/// Stores as many lanes as `out` has room for; at least one.
#[inline(always)]
fn store_part<S: Simd>(vector: f64x8<S>, out: &mut [f64]) {
    if let Some(whole) = out.first_chunk_mut() {
        return vector.store_array(whole);
    }
    // Copies of fixed lengths, which may overlap, because one of any length would be a call.
    let (lanes, len) = (vector.to_array(), out.len());
    if len >= 4 {
        out[..4].copy_from_slice(&lanes[..4]);
        out[len - 4..].copy_from_slice(&lanes[len - 4..len]);
    } else if len >= 2 {
        out[..2].copy_from_slice(&lanes[..2]);
        out[len - 1] = lanes[len - 1];
    } else {
        out[0] = lanes[0];
    }
}
