//! The random words behind the points of an integral.
//!
//! Points come in tiles of [`TILE`]: first the words of all their first coordinates, then those of
//! all their second ones, and so on. So a vector of points is read with plain loads in any
//! dimension. A tile is always drawn whole.

use crate::Error;
use crate::engine::CHUNK;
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

const CACHE_LINE: usize = 64;

/// Room for a few tiles.
#[derive(Clone, Debug)]
pub(super) struct Tiles {
    dimension: usize,
    /// The rows start at the first cache line in here.
    bytes: Vec<u8>,
}

impl Tiles {
    pub(super) fn new(dimension: usize) -> Self {
        // About as many words as fit the first-level cache beside the values.
        let tiles = (2 * CHUNK / TILE / dimension).clamp(1, CHUNK / TILE);
        Self { dimension, bytes: vec![0; tiles * dimension * size_of::<Row>() + CACHE_LINE] }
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
        let padding = self.bytes.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        let room: &mut [Row] = self.bytes[padding..].as_chunks_mut().0.as_chunks_mut().0;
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
