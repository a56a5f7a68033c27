//! The product of [`Panels`] with many vectors: the work of a draw.

use super::Panels;
use super::tile::{Column, LANES, accumulate, level};
use fearless_simd::{f64x8, prelude::*};

impl Panels {
    /// For each vector z in `vectors`, writes `shift` + (this matrix)·z to `out`. The vectors and
    /// the results lie one after the other.
    #[inline]
    pub(crate) fn apply(&self, shift: &[f64], vectors: &[f64], out: &mut [f64]) {
        let job = Job { matrix: self, shift, vectors };
        match (self.rows, self.width) {
            (1, 1) => job.run_small::<1>(out),
            (2, 2) => job.run_small::<2>(out),
            (3, 3) => job.run_small::<3>(out),
            (4, 4) => job.run_small::<4>(out),
            _ => job.dispatch(out),
        }
    }

    /// Like [`apply`](Self::apply), for one vector whose entries come from `next`. Returns `false`,
    /// having done nothing, unless the matrix is a single panel.
    #[inline]
    pub(crate) fn apply_short(
        &self,
        shift: &[f64],
        mut next: impl FnMut() -> f64,
        out: &mut [f64],
    ) -> bool {
        let [panel] = &self.panels[..] else { return false };
        let mut sums = [0.0; LANES];
        for k in 0..self.width {
            let z = next();
            if let Some(column) = panel.get(k) {
                sums.iter_mut().zip(column.0).for_each(|(sum, entry)| *sum += entry * z);
            }
        }
        for i in 0..LANES {
            let (Some(x), Some(shift)) = (out.get_mut(i), shift.get(i)) else { break };
            *x = sums[i] + shift;
        }
        true
    }
}

struct Job<'a> {
    matrix: &'a Panels,
    shift: &'a [f64],
    vectors: &'a [f64],
}

impl Job<'_> {
    /// A matrix this small would leave most of a panel's lanes idle. Here the lanes take vectors.
    #[inline(never)]
    fn run_small<const D: usize>(&self, out: &mut [f64]) {
        let mut columns = [[0.0; D]; D];
        for (column, packed) in columns.iter_mut().zip(&self.matrix.panels[0]) {
            column.copy_from_slice(&packed.0[..D]);
        }
        let shift: [f64; D] = *self.shift.first_chunk().expect("there is a shift for each row");
        let (vectors, out) = (self.vectors.as_chunks::<D>().0, out.as_chunks_mut::<D>().0);
        if let ([z], [x]) = (vectors, &mut *out) {
            return small_product(&columns, &shift, z, x);
        }
        prng::simd::vectorize_into(
            vectors,
            out,
            #[inline(always)]
            move |vectors, out| {
                for (z, x) in vectors.iter().zip(out) {
                    small_product(&columns, &shift, z, x);
                }
            },
        );
    }

    #[inline(never)]
    fn dispatch(&self, out: &mut [f64]) {
        fearless_simd::dispatch!(level(), simd => self.run(simd, out));
    }

    /// Picks the largest tiles whose sums stay in registers.
    #[inline(always)]
    fn run<S: Simd>(&self, simd: S, out: &mut [f64]) {
        // With `const`, a debug build drops the other branches too. With them all, the function
        // has more local variables than WebAssembly allows.
        if const { S::f64s::LEN == 8 } {
            self.run_tiles::<S, 2, 8, 4>(simd, out)
        } else if const { S::f64s::LEN == 4 } {
            self.run_tiles::<S, 1, 4, 2>(simd, out)
        } else {
            self.run_tiles::<S, 1, 2, 1>(simd, out)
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
        let groups = self.matrix.rows / (P * LANES);
        for group in 0..groups {
            self.tiles::<S, P, R, true>(simd, group * P, start, end, out);
        }
        for panel in groups * P..self.matrix.panels.len() {
            self.tiles::<S, 1, R, false>(simd, panel, start, end, out);
        }
    }

    /// The `P` panels from `first_panel` on, for the vectors from `start` to `end`. They are `FULL`
    /// if each is known to have eight rows.
    #[inline(always)]
    fn tiles<S: Simd, const P: usize, const R: usize, const FULL: bool>(
        &self,
        simd: S,
        first_panel: usize,
        start: usize,
        end: usize,
        out: &mut [f64],
    ) {
        let Panels { rows, width, .. } = *self.matrix;
        let (zero, offset) = (f64x8::splat(simd, 0.0), first_panel * LANES);
        let (mut panels, mut shifts) = ([&[][..]; P], [zero; P]);
        for p in 0..P {
            panels[p] = &self.matrix.panels[first_panel + p];
            shifts[p] = load_part(simd, &self.shift[offset + p * LANES..]);
        }
        let height = if FULL { P * LANES } else { LANES.min(rows - offset) };
        let mut first = start;
        while first < end {
            let mut vectors = [&[][..]; R];
            for r in 0..R {
                vectors[r] = &self.vectors[(first + r) * width..][..panels[P - 1].len()];
            }
            let mut sums = [[zero; R]; P];
            const { assert!(P <= 4) };
            stage::<S, 0, P, R>(simd, &mut sums, panels, vectors);
            stage::<S, 1, P, R>(simd, &mut sums, panels, vectors);
            stage::<S, 2, P, R>(simd, &mut sums, panels, vectors);
            stage::<S, 3, P, R>(simd, &mut sums, panels, vectors);
            for r in 0..R {
                let result = &mut out[(first + r) * rows + offset..][..height];
                for p in 0..P {
                    store_part(sums[p][r] + shifts[p], &mut result[p * LANES..]);
                }
            }
            first += R;
        }
    }
}

#[inline(always)]
fn small_product<const D: usize>(
    columns: &[[f64; D]; D],
    shift: &[f64; D],
    z: &[f64; D],
    out: &mut [f64; D],
) {
    for i in 0..D {
        let mut sum = 0.0;
        for k in 0..D {
            sum += columns[k][i] * z[k];
        }
        out[i] = sum + shift[i];
    }
}

/// Sums the columns that panel `FIRST` has beyond the one above it, in it and in those below.
#[inline(always)]
fn stage<S: Simd, const FIRST: usize, const P: usize, const R: usize>(
    simd: S,
    sums: &mut [[f64x8<S>; R]; P],
    panels: [&[Column]; P],
    mut vectors: [&[f64]; R],
) {
    if const { FIRST >= P } {
        return;
    }
    let Some(panel) = panels.get(FIRST) else { return };
    let start = FIRST.checked_sub(1).map_or(0, |above| panels[above].len());
    for vector in &mut vectors {
        *vector = &vector[..panel.len()];
    }
    accumulate::<S, FIRST, P, R>(
        simd,
        sums,
        panels,
        start..panel.len(),
        #[inline(always)]
        |k, r| vectors[r][k],
    );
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
