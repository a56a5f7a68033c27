//! The random words behind the points of an integral.
//!
//! Points come in tiles of [`TILE`]: first the words of all their first coordinates, then those of
//! all their second ones, and so on. So a vector of points is read with plain loads in any
//! dimension. A tile is always drawn whole.

use crate::Error;
use crate::aligned::Aligned;
use crate::engine::CHUNK;
use crate::region::{Axis, Region};
use prng::{DefaultRng, Rng};

/// Another count would give other points. It divides [`CHUNK`], so only a block ends within a tile.
pub(super) const TILE: usize = 64;

/// One coordinate's words in a tile.
pub(super) type Row = [[u8; 8]; TILE];

/// The coordinate of point `i`, in (0, 1).
#[inline(always)]
pub(super) fn uniform(row: &Row, i: usize) -> f64 {
    prng::to_uniform_open(u64::from_le_bytes(row[i]))
}

/// Room for a few tiles.
#[derive(Clone, Debug)]
pub(super) struct Tiles {
    dimension: usize,
    bytes: Aligned<u8>,
}

impl Tiles {
    pub(super) fn new(dimension: usize) -> Self {
        // About as many words as fit the first-level cache beside the values.
        let tiles = (2 * CHUNK / TILE / dimension).clamp(1, CHUNK / TILE);
        Self { dimension, bytes: Aligned::zeros(tiles * dimension * size_of::<Row>()) }
    }

    /// Draws a point for each of `values`, and calls `visit(rows, sample, values)` for each tile,
    /// compiled for the vector level in use. `values[0]` is sample `first`.
    #[inline(always)]
    pub(super) fn for_each(
        &mut self,
        rng: &mut DefaultRng,
        mut first: u64,
        values: &mut [f64],
        mut visit: impl FnMut(&[Row], u64, &mut [f64]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let dimension = self.dimension;
        let room: &mut [Row] = self.bytes.as_chunks_mut().0.as_chunks_mut().0;
        for part in values.chunks_mut(room.len() / dimension * TILE) {
            let rows = &mut room[..part.len().div_ceil(TILE) * dimension];
            rng.fill_bytes(rows.as_flattened_mut().as_flattened_mut());
            prng::simd::vectorize_into(
                &*rows,
                part,
                #[inline(always)]
                |rows, part| {
                    for (tile, values) in rows.chunks_exact(dimension).zip(part.chunks_mut(TILE)) {
                        visit(tile, first, values)?;
                        first += values.len() as u64;
                    }
                    Ok::<_, Error>(())
                },
            )?;
        }
        Ok(())
    }
}

/// How many coordinates of a point are stored at once.
const GROUP: usize = 4;

/// The points of one tile, each as a slice, with their weights.
pub(super) struct Points {
    dimension: usize,
    /// Each point is padded to whole groups.
    coordinates: Vec<[f64; GROUP]>,
    weights: [f64; TILE],
    columns: [[f64; TILE]; GROUP],
}

impl Points {
    pub(super) fn new(dimension: usize) -> Self {
        let coordinates = vec![[0.0; GROUP]; dimension.div_ceil(GROUP) * TILE];
        Self { dimension, coordinates, weights: [0.0; TILE], columns: [[0.0; TILE]; GROUP] }
    }

    /// Maps the points of a tile, one axis at a time so that the arithmetic is on vectors.
    pub(super) fn place(&mut self, region: &Region, rows: &[Row]) {
        let stride = self.dimension.div_ceil(GROUP);
        self.weights = [region.volume(); TILE];
        for (group, (axes, rows)) in region.axes().chunks(GROUP).zip(rows.chunks(GROUP)).enumerate()
        {
            prng::simd::vectorize_into(
                rows,
                self,
                #[inline(always)]
                |rows, Self { columns, weights, .. }| {
                    for ((&axis, row), column) in axes.iter().zip(rows).zip(columns) {
                        map_column(axis, row, column, weights);
                    }
                },
            );
            if region.is_normal() {
                special_fns::slice::normal_quantile(self.columns[..axes.len()].as_flattened_mut());
            }
            for (i, point) in (0..TILE).zip(self.coordinates.chunks_exact_mut(stride)) {
                point[group] = std::array::from_fn(|d| self.columns[d][i]);
            }
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, i: usize) -> (&[f64], f64) {
        let point = self.coordinates[i * self.dimension.div_ceil(GROUP)..].as_flattened();
        (&point[..self.dimension], self.weights[i])
    }
}

#[inline(always)]
fn map_column(axis: Axis, row: &Row, column: &mut [f64; TILE], weights: &mut [f64; TILE]) {
    #[inline(always)]
    fn map(axis: Axis, row: &Row, column: &mut [f64; TILE], weights: &mut [f64; TILE]) {
        for i in 0..TILE {
            let derivative;
            (column[i], derivative) = axis.map(uniform(row, i));
            weights[i] *= derivative;
        }
    }
    // Each arm gets a loop of its own, without a branch.
    match axis {
        Axis::Finite { low, width } => map(Axis::Finite { low, width }, row, column, weights),
        Axis::Half { end, scale } => map(Axis::Half { end, scale }, row, column, weights),
        Axis::Whole { scale } => map(Axis::Whole { scale }, row, column, weights),
    }
}
