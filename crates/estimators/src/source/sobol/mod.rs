//! Sobol points.

mod directions;
mod replicates;
mod scramble;

pub(super) use replicates::Replicates;

use crate::aligned::Aligned;
use dist_core::{ParameterError, check};
use prng::simd::{Level, vectorize_into};
use prng::{Seed, to_uniform};
use scramble::{Keys, SHIFT, begin, finish};
use std::fmt;
use std::sync::Arc;

/// Points are made a tile at a time, so that vectors are full in low dimensions too. A tile is a
/// power of two of consecutive points, with at least this many coordinates in all.
const TILE_LEN: usize = 128;

/// Sobol's low-discrepancy sequence in the unit cube, with Joe and Kuo's direction numbers (2008),
/// in Gray-code order.
///
/// Take a power of two of points, from the start or from a multiple of that power: such a set is
/// balanced, and one with a point left out is not. To integrate with an error bar, use
/// [`MonteCarlo::sobol`](crate::MonteCarlo::sobol).
///
/// ```
/// use estimators::Sobol;
///
/// let mut points = [[0.0; 2]; 4];
/// Sobol::unscrambled(2)?.fill(points.as_flattened_mut())?;
/// assert_eq!(points, [[0.0, 0.0], [0.5, 0.5], [0.75, 0.25], [0.25, 0.75]]);
///
/// // Scrambled, each point is uniform, and there is still one in each quarter of an axis.
/// Sobol::new(2, 42)?.fill(points.as_flattened_mut())?;
/// let mut quarters = points.map(|[x, _]| (4.0 * x) as u8);
/// quarters.sort();
/// assert_eq!(quarters, [0, 1, 2, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Sobol {
    dimension: usize,
    /// A tile has 2 to this power points.
    tile_bits: u32,
    /// Tile 0, then the tile-long masks that each bit of a tile's Gray code applies to it. Each
    /// is padded to whole cache lines.
    table: Arc<Aligned<u64>>,
    /// The unscrambled digits of the tile that holds the next point.
    tile: Aligned<u64>,
    /// Repeated for each point of a tile.
    keys: Option<[Aligned<u64>; 3]>,
    position: u64,
}

impl Sobol {
    /// The most dimensions that have direction numbers.
    pub const MAX_DIMENSION: usize = 21_201;

    /// The length of the sequence, 2⁵²: beyond it, points would repeat in `f64`.
    pub const MAX_POINTS: u64 = 1 << 52;

    /// The sequence under Owen's nested scrambling. Every coordinate lies strictly inside (0, 1), so
    /// it can drive any quantile function, and is the same in a sequence of higher dimension.
    ///
    /// # Errors
    /// If `dimension` is 0 or above [`MAX_DIMENSION`](Self::MAX_DIMENSION).
    pub fn new(dimension: usize, seed: impl Into<Seed>) -> Result<Self, ParameterError> {
        let mut sobol = Self::unscrambled(dimension)?;
        sobol.set_keys(&Keys::new(dimension, seed.into()));
        Ok(sobol)
    }

    /// The plain sequence in [0, 1), which starts at the origin. It equals SciPy's.
    ///
    /// # Errors
    /// If `dimension` is 0 or above [`MAX_DIMENSION`](Self::MAX_DIMENSION).
    pub fn unscrambled(dimension: usize) -> Result<Self, ParameterError> {
        check::within("Sobol", "dimension", dimension, 1, Self::MAX_DIMENSION)?;
        let points = TILE_LEN.div_ceil(dimension).next_power_of_two();
        let (bits, len) = (points.trailing_zeros() as usize, points * dimension);
        let stride = stride(len);
        let mut table = Aligned::zeros((1 + directions::COUNT - bits) * stride);
        for (axis, numbers) in directions::by_dimension().take(dimension).enumerate() {
            let numbers = numbers.map(|number| number << SHIFT);
            // A step to the next tile also undoes the walk through this one.
            let walk = bits.checked_sub(1).map_or(0, |top| numbers[top]);
            let mut digits = 0;
            for point in 0..points {
                let slot = point * dimension + axis;
                table[slot] = digits;
                digits ^= numbers[point.trailing_ones() as usize];
                for (row, number) in (1..).zip(&numbers[bits..]) {
                    table[row * stride + slot] = number ^ walk;
                }
            }
        }
        let (tile, table) = (Aligned::copy_of(&table[..len]), table.into());
        Ok(Self { dimension, tile_bits: bits as u32, table, tile, keys: None, position: 0 })
    }

    /// The number of coordinates in a point.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The index of the next point.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Makes point `index` the next, forwards or back, in time proportional to its logarithm.
    ///
    /// # Errors
    /// If `index` is above [`MAX_POINTS`](Self::MAX_POINTS).
    pub fn seek(&mut self, index: u64) -> Result<(), ParameterError> {
        check::within("Sobol", "index", index, 0, Self::MAX_POINTS)?;
        let moved = (self.position ^ index) >> self.tile_bits;
        let mut gray = moved ^ moved >> 1;
        while gray != 0 {
            self.flip(gray.trailing_zeros());
            gray &= gray - 1;
        }
        self.position = index;
        Ok(())
    }

    /// Writes the next points into `out`, one after another.
    ///
    /// # Errors
    /// If the length of `out` is not a multiple of the dimension, or the sequence has too few points
    /// left. Nothing is written then.
    pub fn fill(&mut self, out: &mut [f64]) -> Result<(), ParameterError> {
        let whole = out.len().is_multiple_of(self.dimension);
        check::that(whole, "Sobol", "out.len()", out.len(), "a multiple of the dimension")
            .map_err(|error| error.with_limit(self.dimension))?;
        let (count, left) = ((out.len() / self.dimension) as u64, Self::MAX_POINTS - self.position);
        check::that(count <= left, "Sobol", "the number of points", count, "at most those left")
            .map_err(|error| error.with_limit(left))?;
        vectorize_into(
            &(),
            out,
            #[inline(always)]
            |(), out| self.write(out),
        );
        Ok(())
    }

    /// Changes the scramble, and keeps the position.
    fn set_keys(&mut self, keys: &Keys) {
        let len = self.tile.len();
        let tiled = self.keys.get_or_insert_with(|| [len; 3].map(Aligned::zeros));
        for (tiled, keys) in tiled.iter_mut().zip(&keys.0) {
            tiled[..keys.len()].copy_from_slice(keys);
            for bit in 0..self.tile_bits {
                tiled.copy_within(..keys.len() << bit, keys.len() << bit);
            }
        }
    }

    /// Flips `bit` of the Gray code of the tile's index.
    #[inline(always)]
    fn flip(&mut self, bit: u32) {
        let mask = mask(&self.table, self.tile.len(), bit);
        for (digits, mask) in self.tile.iter_mut().zip(mask) {
            *digits ^= mask;
        }
    }

    /// Writes an even tile and the next at once, which halves the loads of digits and keys.
    #[inline(always)]
    fn write_pair(&mut self, out: &mut [f64], in_one_loop: bool) {
        self.position += 2 << self.tile_bits;
        let (len, bit) = (self.tile.len(), self.position.trailing_zeros() - self.tile_bits);
        let (Some([a, b, c]), (even, odd)) = (&self.keys, out.split_at_mut(len)) else { return };
        let (a, b, c, odd, tile) =
            (&a[..len], &b[..len], &c[..len], &mut odd[..len], &mut self.tile[..len]);
        let (within, onwards) = (mask(&self.table, len, 0), mask(&self.table, len, bit));
        // Without a 64-bit vector product, one loop is too long a chain for the CPU to overlap.
        if in_one_loop {
            for i in 0..len {
                even[i] = finish(begin(tile[i], a[i], b[i], c[i]));
                odd[i] = finish(begin(tile[i] ^ within[i], a[i], b[i], c[i]));
            }
        } else {
            for i in 0..len {
                even[i] = f64::from_bits(begin(tile[i], a[i], b[i], c[i]));
                odd[i] = f64::from_bits(begin(tile[i] ^ within[i], a[i], b[i], c[i]));
            }
            for slot in out {
                *slot = finish(slot.to_bits());
            }
        }
        for i in 0..len {
            tile[i] ^= within[i] ^ onwards[i];
        }
    }

    #[inline(always)]
    fn write(&mut self, mut out: &mut [f64]) {
        let (points, in_one_loop) = (1 << self.tile_bits, Level::current() == Level::Avx512);
        while !out.is_empty() {
            let pair = 2 * self.tile.len();
            if self.keys.is_some() && self.position.is_multiple_of(2 * points) && out.len() >= pair
            {
                let part;
                (part, out) = out.split_at_mut(pair);
                self.write_pair(part, in_one_loop);
                continue;
            }
            let done = self.position % points;
            let start = done as usize * self.dimension;
            let (end, part);
            if out.len() < self.tile.len() - start {
                end = start + out.len();
                self.position += (out.len() / self.dimension) as u64;
            } else {
                end = self.tile.len();
                self.position += points - done;
            }
            (part, out) = out.split_at_mut(end - start);
            let slots = part.iter_mut().zip(&self.tile[start..end]);
            if let Some([a, b, c]) = &self.keys {
                let keys = a[start..end].iter().zip(&b[start..end]).zip(&c[start..end]);
                for ((slot, &digits), ((&a, &b), &c)) in slots.zip(keys) {
                    *slot = finish(begin(digits, a, b, c));
                }
            } else {
                for (slot, digits) in slots {
                    *slot = to_uniform(digits.reverse_bits() << SHIFT);
                }
            }
            if end == self.tile.len() {
                self.flip(self.position.trailing_zeros() - self.tile_bits);
            }
        }
    }
}

/// The room in the table for a tile of `len` coordinates.
#[inline(always)]
fn stride(len: usize) -> usize {
    len.next_multiple_of(8)
}

/// What `bit` of the Gray code of its index does to a tile of `len` coordinates.
#[inline(always)]
fn mask(table: &[u64], len: usize, bit: u32) -> &[u64] {
    &table[(1 + bit as usize) * stride(len)..][..len]
}

impl fmt::Debug for Sobol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sobol")
            .field("dimension", &self.dimension)
            .field("scrambled", &self.keys.is_some())
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}
