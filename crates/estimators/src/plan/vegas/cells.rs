//! The samples of one block of a pass: where they lie, and their sums in each cell.

use super::map::{LEAST, MAX_BINS, Map, Seen};
use super::strata::{Strata, demand};
use crate::accumulators::{sum, sum_pairs};
use crate::aligned::Aligned;
use crate::domain::BELOW_ONE;
use prng::simd::{vectorize, vectorize_into};
use prng::{DefaultRng, Rng, to_uniform_open};
use std::ops::Range;

/// The most samples in a batch.
pub(super) const BATCH: usize = 256;

/// How many axes are put into the points at once.
const GROUP: usize = 4;

/// Adding this rounds a small number to a whole one, which is then in the low bits of the sum.
/// Unlike `floor`, that is a vector instruction on every CPU.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// The memory of one thread.
pub(super) struct Cells {
    /// The points of a batch, one after another.
    pub(super) coordinates: Vec<f64>,
    pub(super) jacobians: Vec<f64>,
    pub(super) values: Vec<f64>,
    /// For each axis, the bin of each sample of the batch.
    bins: Vec<[u16; BATCH]>,
    /// The cell of each sample of the batch, counted from the block's first.
    owners: Vec<u32>,
    columns: Box<Columns>,
    /// The coordinates of the batch on up to [`GROUP`] axes.
    group: Aligned<f64>,
    /// The weight of each sample of the batch.
    weights: Vec<f64>,
    /// What each sample of the batch adds to its bins.
    terms: Vec<Seen>,
    first_cell: usize,
    cells: Vec<Cell>,
}

/// One axis of a batch, on its way through the map.
#[repr(C, align(64))]
struct Columns {
    words: [[u8; 8]; BATCH],
    /// The index of each sample's cell, divided by the numbers of cells on the axes before.
    quotients: [f64; BATCH],
    /// The place of each sample in its bin.
    fractions: [f64; BATCH],
    /// The left end and the width of that bin.
    edges: [[f64; 2]; BATCH],
    jacobians: [f64; BATCH],
}

#[derive(Clone, Copy)]
struct Cell {
    /// One over its number of samples.
    weight: f64,
    /// Its first value, and the sums of the deviations from that and of their squares.
    pivot: f64,
    sums: [f64; 2],
}

impl Cells {
    pub(super) fn new(dimension: usize) -> Self {
        let [coordinates, jacobians, values] = Default::default();
        let (words, edges) = ([[0; 8]; BATCH], [[0.0; 2]; BATCH]);
        let [quotients, fractions, products] = [[0.0; BATCH]; 3];
        Self {
            coordinates,
            jacobians,
            values,
            bins: vec![[0; BATCH]; dimension],
            owners: Vec::new(),
            columns: Box::new(Columns { words, quotients, fractions, edges, jacobians: products }),
            group: Aligned::zeros(GROUP * BATCH),
            weights: Vec::new(),
            terms: Vec::new(),
            first_cell: 0,
            cells: Vec::new(),
        }
    }

    /// Sets up the cells of a block. `starts` has the first sample of each, and then their end.
    pub(super) fn start(&mut self, first_cell: usize, starts: &[u32]) {
        let counts = starts.windows(2).map(|pair| f64::from(pair[1] - pair[0]));
        self.first_cell = first_cell;
        self.cells.clear();
        self.cells.extend(counts.map(|n| Cell { weight: 1.0 / n, pivot: 0.0, sums: [0.0; 2] }));
    }

    /// Finds the cell of each of `len` samples from `first` on, among which the cells `new` begin.
    /// Marks and a running sum do that without a loop of unpredictable length.
    pub(super) fn assign(&mut self, starts: &[u32], new: Range<usize>, first: u32, len: usize) {
        self.owners.clear();
        self.owners.resize(len, 0);
        let (owners, mut owner) = (&mut self.owners[..], (new.start as u32).wrapping_sub(1));
        starts[new].iter().for_each(|start| owners[(start - first) as usize] = 1);
        for mark in owners {
            owner = owner.wrapping_add(*mark);
            *mark = owner;
        }
    }

    /// Puts each sample at random in its cell, and passes it through the map.
    pub(super) fn place(&mut self, rng: &mut DefaultRng, strata: &Strata, map: &Map) {
        let (len, dimension, columns) = (self.owners.len(), self.bins.len(), &mut *self.columns);
        self.coordinates.resize(len * dimension, 0.0);
        let (owners, first_cell) = (&self.owners, self.first_cell as i32);
        vectorize(
            #[inline(always)]
            || {
                columns.jacobians = [1.0; BATCH];
                for (quotient, &owner) in columns.quotients.iter_mut().zip(owners) {
                    *quotient = f64::from(first_cell.wrapping_add(owner as i32));
                }
            },
        );
        let (bin_count, group) = (f64::from(map.len() as u32), self.group.as_chunks_mut().0);
        let axes = map.axes().iter().zip(strata.shape()).zip(&mut self.bins);
        for (axis, ((table, &cells), bins)) in axes.enumerate() {
            rng.fill_bytes(columns.words[..len].as_flattened_mut());
            vectorize_into(
                &(),
                columns,
                #[inline(always)]
                |(), columns| columns.find_bins(f64::from(cells), bin_count, bins),
            );
            // A plain copy is faster than two gathers.
            for (edges, &bin) in columns.edges.iter_mut().zip(&*bins) {
                *edges = table[usize::from(bin) % MAX_BINS];
            }
            vectorize_into(
                &(),
                columns,
                #[inline(always)]
                |(), columns| columns.enter_bins(bin_count, &mut group[axis % GROUP]),
            );
            if (axis + 1).is_multiple_of(GROUP) || axis + 1 == dimension {
                let first = axis - axis % GROUP;
                vectorize_into(
                    &group[..=axis - first],
                    &mut self.coordinates[..],
                    #[inline(always)]
                    |group, points| interleave(group, first, dimension, points),
                );
            }
        }
        self.jacobians.clear();
        self.jacobians.extend_from_slice(&columns.jacobians[..len]);
    }

    /// Multiplies every value of the cells that have begun.
    pub(super) fn scale(&mut self, begun: usize, factor: f64) {
        for Cell { pivot, sums, .. } in &mut self.cells[..begun] {
            (*pivot, *sums) = (*pivot * factor, [sums[0] * factor, sums[1] * (factor * factor)]);
        }
    }

    /// Adds the values of the batch to their cells, among which `new` begin.
    pub(super) fn accumulate(&mut self, starts: &[u32], new: Range<usize>, first: u32) {
        let (cells, values) = (&mut self.cells[..], &self.values[..]);
        for (cell, start) in cells[new.clone()].iter_mut().zip(&starts[new]) {
            cell.pivot = values[(start - first) as usize];
        }
        self.weights.resize(values.len(), 0.0);
        for ((&value, &owner), own) in values.iter().zip(&self.owners).zip(&mut self.weights) {
            let Cell { weight, pivot, sums } = &mut cells[owner as usize];
            let deviation = value - *pivot;
            *sums = [sums[0] + deviation, sums[1] + deviation * deviation];
            *own = *weight;
        }
    }

    /// Adds the batch to the bins of each axis. Returns the sum of its weighted squares, and the sum
    /// of the squares of those.
    pub(super) fn train(&mut self, seen: &mut [Seen]) -> [f64; 2] {
        self.terms.resize(self.values.len(), [0.0; 2]);
        let sums = vectorize_into(
            &self.weights[..],
            &mut self.terms[..],
            #[inline(always)]
            |weights, terms| {
                for ((term, &value), &weight) in terms.iter_mut().zip(&self.values).zip(weights) {
                    *term = [value * value * weight, weight];
                }
                sum_pairs(
                    &self.values,
                    weights,
                    #[inline(always)]
                    |value, weight| {
                        let square = value * value * weight;
                        [square, square * square]
                    },
                )
            },
        );
        let add = |sums: &mut Seen, term: Seen| *sums = [sums[0] + term[0], sums[1] + term[1]];
        let len = seen.len() / self.bins.len();
        // Two axes at a time share the load of each term.
        for (seen, bins) in seen.chunks_mut(2 * len).zip(self.bins.chunks(2)) {
            let (first, second) = seen.split_at_mut(len);
            if let [first_bins, second_bins] = bins {
                let second = &mut second[..len];
                for ((&term, &i), &j) in self.terms.iter().zip(first_bins).zip(second_bins) {
                    add(&mut first[usize::from(i)], term);
                    add(&mut second[usize::from(j)], term);
                }
            } else {
                for (&term, &i) in self.terms.iter().zip(&bins[0]) {
                    add(&mut first[usize::from(i)], term);
                }
            }
        }
        sums
    }

    /// The demand of each cell of the block, and the sums over them: of their means, of the
    /// variances of those, and of Satterthwaite's terms.
    pub(super) fn finish(&mut self, starts: &[u32]) -> (Vec<f64>, [f64; 3]) {
        let len = self.cells.len();
        let mut demands = vec![0.0; len];
        let mut sums = [0.0; 3];
        let parts = self.cells.chunks(BATCH).zip(demands.chunks_mut(BATCH));
        for (index, (cells, demands)) in parts.enumerate() {
            let (len, starts) = (cells.len(), &starts[index * BATCH..]);
            let part = vectorize(
                #[inline(always)]
                || {
                    let (begins, ends) = (&starts[..len], &starts[1..][..len]);
                    let mut columns = [[0.0; BATCH]; 4];
                    let [means, variances, terms, own] = columns.each_mut().map(|c| &mut c[..len]);
                    for i in 0..len {
                        let Cell { weight, pivot, sums: [sum, squares] } = cells[i];
                        let freedom = ends[i].wrapping_sub(begins[i]).wrapping_sub(1);
                        let per_freedom = 1.0 / f64::from(freedom as i32);
                        let variance = (squares - sum * sum * weight).abs() * per_freedom;
                        means[i] = pivot + sum * weight;
                        variances[i] = variance * weight;
                        terms[i] = variances[i] * variances[i] * per_freedom;
                        own[i] = demand(variance);
                    }
                    demands.copy_from_slice(own);
                    [sum(means), sum(variances), sum(terms)]
                },
            );
            sums = std::array::from_fn(|i| sums[i] + part[i]);
        }
        (demands, sums)
    }
}

impl Columns {
    /// Places the samples on the next axis, which has this many cells and bins. Places past the end
    /// of a short batch are filled from stale words, and not used.
    #[inline(always)]
    fn find_bins(&mut self, cells: f64, bins: f64, found: &mut [u16; BATCH]) {
        let (per_cell, bins_per_cell, last) = (1.0 / cells, bins / cells, bins * BELOW_ONE);
        for (i, found) in found.iter_mut().enumerate() {
            let index = self.quotients[i];
            let quotient = ((index + 0.5) * per_cell - 0.5 + ROUNDER) - ROUNDER;
            let inside = to_uniform_open(u64::from_le_bytes(self.words[i]));
            let place = ((index - quotient * cells) + inside) * bins_per_cell;
            let place = if place < last { place } else { last };
            let bin = place - 0.5 + ROUNDER;
            self.quotients[i] = quotient;
            self.fractions[i] = place - (bin - ROUNDER);
            *found = bin.to_bits() as u16;
        }
    }

    /// Passes the samples through their bins, of which the axis has this many.
    #[inline(always)]
    fn enter_bins(&mut self, bins: f64, coordinates: &mut [f64; BATCH]) {
        for (i, coordinate) in coordinates.iter_mut().enumerate() {
            let [left, width] = self.edges[i];
            *coordinate = (left + width * self.fractions[i]).clamp(LEAST, BELOW_ONE);
            self.jacobians[i] *= width * bins;
        }
    }
}

/// Writes `columns` into the coordinates from `first` on of each of `points`.
#[inline(always)]
fn interleave(columns: &[[f64; BATCH]], first: usize, dimension: usize, points: &mut [f64]) {
    #[inline(always)]
    fn write<const N: usize>(
        columns: &[[f64; BATCH]],
        first: usize,
        dimension: usize,
        points: &mut [f64],
    ) {
        let (columns, row) = (&columns[..N], |columns: &[[f64; BATCH]], i| {
            std::array::from_fn::<_, N, _>(|axis| columns[axis][i % BATCH])
        });
        // Whole points move on vectors.
        if N == dimension {
            let points: &mut [[f64; N]] = points.as_chunks_mut().0;
            for i in 0..points.len().min(BATCH) {
                points[i] = row(columns, i);
            }
        } else {
            for (i, point) in points.chunks_exact_mut(dimension).enumerate() {
                point[first..][..N].copy_from_slice(&row(columns, i));
            }
        }
    }
    match columns.len() {
        1 => write::<1>(columns, first, dimension, points),
        2 => write::<2>(columns, first, dimension, points),
        3 => write::<3>(columns, first, dimension, points),
        _ => write::<GROUP>(columns, first, dimension, points),
    }
}
