//! One pass of VEGAS: stratified sampling through a fixed map.

use super::map::{Map, Seen};
use super::strata::{Strata, demand};
use crate::accumulators::{sum, sum_pairs};
use crate::engine::{Block, Job, Layout, Reader, Settings, Summary, Tally, Writer};
use crate::methods::evaluator::{Batch, Evaluator};
use crate::methods::scale::{factor, finite_peak, reshift, shift_for, unshift};
use crate::methods::watcher::Watcher;
use crate::region::{BELOW_ONE, Region, weigh_all};
use crate::{Error, Estimate, Rng};
use prng::simd::{vectorize, vectorize_into};
use std::ops::Range;

/// A batch holds about this many coordinates.
const BATCH_COORDINATES: usize = 1024;

/// The least coordinate in the unit cube. The map may close in on a singularity at 0 this far, and
/// the Jacobian of an infinite range is still a float.
const LEAST: f64 = 1e-100;

pub(super) struct Pass<'a> {
    pub(super) map: &'a Map,
    pub(super) strata: &'a Strata,
    pub(super) region: &'a Region,
    pub(super) evaluator: &'a dyn Evaluator,
    /// Its units are samples. A block takes the cells whose first sample is among its own.
    pub(super) layout: Layout,
    /// The index in the run of the first sample.
    pub(super) offset: u64,
    /// Whether a later pass will learn from this one.
    pub(super) trains: bool,
}

/// What a pass found. Values are held under `shift`.
#[derive(Clone, Debug)]
pub(super) struct Findings {
    shift: f64,
    /// Over the cells: of their means, of the variances of those, and of Satterthwaite's terms.
    sums: [f64; 3],
    /// Over the samples: of the weighted squares, and of the squares of those.
    squares: [f64; 2],
    pub(super) seen: Vec<Seen>,
    pub(super) demands: Vec<f64>,
    pub(super) tally: Tally,
}

impl Findings {
    fn raise(&mut self, shift: f64) {
        if shift > self.shift && self.shift.is_finite() {
            let first = factor(self.shift, shift);
            let (second, fourth) = (first * first, first * first * first * first);
            self.sums = [self.sums[0] * first, self.sums[1] * second, self.sums[2] * fourth];
            self.squares = [self.squares[0] * second, self.squares[1] * fourth];
            self.seen.iter_mut().for_each(|seen| seen[0] *= second);
            self.demands.iter_mut().for_each(|own| *own *= demand(second));
        }
        self.shift = self.shift.max(shift);
    }

    fn add(&mut self, later: &Self) {
        let pairs = [
            (&mut self.sums[..], &later.sums[..]),
            (&mut self.squares, &later.squares),
            (self.seen.as_flattened_mut(), later.seen.as_flattened()),
        ];
        for (own, other) in pairs {
            own.iter_mut().zip(other).for_each(|(sum, term)| *sum += term);
        }
        self.demands.extend(&later.demands);
        self.tally.merge(&later.tally);
    }

    /// How many samples carry the sum of squares. It is `None` if the values hardly vary, since a map
    /// that learnt from their rounding could only get worse.
    pub(super) fn effective_samples(&self) -> Option<f64> {
        let ([sum, variance, _], [squares, fourths]) = (self.sums, self.squares);
        (variance.sqrt() > f64::EPSILON * sum.abs() && fourths > 0.0)
            .then(|| squares / fourths * squares)
    }
}

impl Summary for Findings {
    fn merge(&mut self, later: &Self) {
        self.raise(later.shift);
        if self.shift == later.shift {
            return self.add(later);
        }
        let mut later = later.clone();
        later.raise(self.shift);
        self.add(&later);
    }

    fn encode(&self, out: &mut Writer) {
        out.f64(self.shift);
        for list in [&self.sums, &self.squares[..], self.seen.as_flattened(), &self.demands] {
            out.f64s(list);
        }
        self.tally.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self {
            shift: input.f64()?,
            sums: input.f64s()?.try_into().ok()?,
            squares: input.f64s()?.try_into().ok()?,
            seen: input.f64s()?.as_chunks().0.to_vec(),
            demands: input.f64s()?,
            tally: Tally::decode(input)?,
        })
    }
}

/// The memory of one thread.
#[derive(Default)]
pub(super) struct Buffers {
    /// For each coordinate of a batch: its random word, its bin in the map, and its value.
    words: Vec<[u8; 8]>,
    bins: Vec<u32>,
    coordinates: Vec<f64>,
    /// For each sample of a batch: its cell, counted from the block's first, and so on.
    owners: Vec<u32>,
    jacobians: Vec<f64>,
    values: Vec<f64>,
    squares: Vec<f64>,
    /// For each cell of the block: its corner, in units of 2⁻⁶⁴, and its sums.
    corners: Vec<u64>,
    cells: Vec<Cell>,
}

#[derive(Clone, Copy)]
struct Cell {
    /// One over its number of samples.
    weight: f64,
    /// Its first value, and the sums of the deviations from that and of their squares.
    pivot: f64,
    sum: f64,
    squares: f64,
}

impl Job for Pass<'_> {
    type Summary = Findings;
    type Scratch = Buffers;

    fn settings(&self, settings: &mut Settings) {
        self.region.describe(settings.add("method", "vegas"));
    }

    fn layout(&self) -> Layout {
        self.layout
    }

    fn scratch(&self) -> Buffers {
        Buffers::default()
    }

    fn block(&self, scratch: &mut Buffers, block: Block) -> Result<Findings, Error> {
        let (dimension, all_starts) = (self.region.dimension(), self.strata.starts());
        let cell_from = |sample| all_starts.partition_point(|&start| u64::from(start) < sample);
        let cells = cell_from(block.first)..cell_from(block.first + block.len);
        let starts = &all_starts[cells.start..=cells.end];
        let sides: Vec<u64> =
            self.strata.shape().iter().map(|&n| u64::MAX / u64::from(n)).collect();
        scratch.start(self.strata, &sides, cells);

        let (mut rng, mut watcher) = (block.rng(), Watcher::new());
        let seen = vec![[0.0; 2]; if self.trains { self.map.bins().len() } else { 0 }];
        let (shift, tally) = (f64::NEG_INFINITY, Watcher::new().finish());
        let mut found =
            Findings { shift, sums: [0.0; 3], squares: [0.0; 2], seen, demands: Vec::new(), tally };

        let (most, end) = ((BATCH_COORDINATES / dimension).clamp(4, 256), starts[starts.len() - 1]);
        let mut begun = 0;
        for first in (starts[0]..end).step_by(most) {
            let len = most.min((end - first) as usize);
            let sample = |i: usize| self.offset + u64::from(first) + i as u64;
            let new =
                begun..begun + starts[begun..].partition_point(|&start| start < first + len as u32);
            begun = new.end;
            scratch.assign(starts, new.clone(), first, len);

            scratch.words.resize(len * dimension, [0; 8]);
            rng.fill_bytes(scratch.words.as_flattened_mut());
            scratch.place(self.map, &sides);
            self.region.map(&mut scratch.coordinates, &mut scratch.jacobians);
            scratch.values.resize(len, 0.0);
            let (points, values) = (&scratch.coordinates[..], &mut scratch.values[..]);
            (self.evaluator)(Batch { len, points, rng: &mut rng, rows: values })
                .map_err(|error| error.renumbered(sample))?;
            weigh_all(values, &scratch.jacobians);

            let shift = shift_for(finite_peak(values, sample)?);
            watcher.add(values)?;
            if shift > found.shift {
                let factor = factor(found.shift, shift);
                for cell in &mut scratch.cells[..new.start] {
                    (cell.pivot, cell.sum) = (cell.pivot * factor, cell.sum * factor);
                    cell.squares *= factor * factor;
                }
                found.raise(shift);
            }
            reshift(values, 0.0, found.shift);
            for cell in new {
                scratch.cells[cell].pivot = values[(starts[cell] - first) as usize];
            }
            scratch.accumulate(&mut found);
        }
        scratch.finish(starts, &mut found);
        found.tally = watcher.finish();
        Ok(found)
    }

    fn estimate(&self, found: &Findings) -> Result<Estimate, Error> {
        let ([sum, variance, terms], cells) = (found.sums, self.strata.cells() as f64);
        let samples = self.layout.units();
        let freedom =
            if terms > 0.0 { variance / terms * variance } else { samples as f64 - cells };
        let [mean, error] = [sum, variance.sqrt()].map(|x| unshift(x / cells, found.shift));
        Estimate::new(mean, error, samples, freedom)
    }
}

impl Buffers {
    /// Sets up the cells of a block.
    fn start(&mut self, strata: &Strata, sides: &[u64], cells: Range<usize>) {
        let counts =
            strata.starts()[cells.start..=cells.end].windows(2).map(|pair| pair[1] - pair[0]);
        self.cells.clear();
        self.cells.extend(counts.map(|n| Cell {
            weight: 1.0 / f64::from(n),
            pivot: 0.0,
            sum: 0.0,
            squares: 0.0,
        }));
        self.corners.resize(cells.len() * sides.len(), 0);
        let mut stride = 1;
        for (axis, (&count, &side)) in strata.shape().iter().zip(sides).enumerate() {
            let count = count as usize;
            let (mut index, mut left) =
                (cells.start / stride % count, stride - cells.start % stride);
            for corner in self.corners.chunks_exact_mut(sides.len()) {
                corner[axis] = index as u64 * side;
                left -= 1;
                if left == 0 {
                    (index, left) = (if index + 1 == count { 0 } else { index + 1 }, stride);
                }
            }
            stride *= count;
        }
    }

    /// Finds the cell of each of `len` samples from `first` on, among which the cells `new` begin.
    /// Marks and a running sum do that without a loop of unpredictable length.
    fn assign(&mut self, starts: &[u32], new: Range<usize>, first: u32, len: usize) {
        self.owners.clear();
        self.owners.resize(len, 0);
        let mut begun = new.start as u32;
        starts[new].iter().for_each(|start| self.owners[(start - first) as usize] = 1);
        for owner in &mut self.owners {
            begun += *owner;
            *owner = begun - 1;
        }
    }

    /// Puts each sample at random in its cell, and passes it through the map.
    fn place(&mut self, map: &Map, sides: &[u64]) {
        const HALF_STEP: f64 = f64::EPSILON / 2.0;
        let (dimension, bits) = (sides.len(), map.bits());
        self.bins.resize(self.words.len(), 0);
        self.coordinates.resize(self.words.len(), 0.0);
        self.jacobians.clear();
        self.jacobians.resize(self.owners.len(), 1.0);
        let bins_per_axis = f64::from(1u32 << bits);
        for (axis, (table, &side)) in map.bins().chunks(1 << bits).zip(sides).enumerate() {
            let (corners, words) = (&self.corners[..], &self.words[..]);
            let (bins, coordinates) =
                (&mut self.bins[..words.len()], &mut self.coordinates[..words.len()]);
            vectorize(
                #[inline(always)]
                || {
                    for (i, (&owner, jacobian)) in
                        self.owners.iter().zip(&mut self.jacobians).enumerate()
                    {
                        let slot = i * dimension + axis;
                        let inside = u128::from(u64::from_le_bytes(words[slot])) * u128::from(side);
                        let y = corners[owner as usize * dimension + axis] + (inside >> 64) as u64;
                        let bin = (y >> (64 - bits)) as usize;
                        let [left, width] = table[bin];
                        bins[slot] = (axis << bits | bin) as u32;
                        coordinates[slot] =
                            left + width * (((y << bits >> 11) | 1) as i64 as f64 * HALF_STEP);
                        *jacobian *= width * bins_per_axis;
                    }
                },
            );
        }
        vectorize_into(
            &(),
            &mut self.coordinates[..],
            #[inline(always)]
            |(), coordinates| coordinates.iter_mut().for_each(|u| *u = u.clamp(LEAST, BELOW_ONE)),
        );
    }

    /// Adds the values of a batch to their cells and bins.
    fn accumulate(&mut self, found: &mut Findings) {
        let dimension = self.bins.len() / self.values.len();
        self.squares.resize(self.values.len(), 0.0);
        let samples = self.values.iter().zip(&self.owners).zip(self.bins.chunks_exact(dimension));
        let (cells, seen) = (&mut self.cells[..], &mut found.seen[..]);
        for (((&value, &owner), bins), square) in samples.zip(&mut self.squares) {
            let cell = &mut cells[owner as usize];
            let (deviation, weight) = (value - cell.pivot, cell.weight);
            cell.sum += deviation;
            cell.squares += deviation * deviation;
            *square = value * value * weight;
            if !seen.is_empty() {
                for &bin in bins {
                    let [squares, weights] = seen[bin as usize];
                    seen[bin as usize] = [squares + *square, weights + weight];
                }
            }
        }
        let [squares, fourths] = sum_pairs(&self.squares, &self.squares, |x, _| [x, x * x]);
        found.squares = [found.squares[0] + squares, found.squares[1] + fourths];
    }

    /// Sums over the cells of a block.
    fn finish(&mut self, starts: &[u32], found: &mut Findings) {
        let len = self.cells.len();
        found.demands = vec![0.0; len];
        for column in [&mut self.values, &mut self.squares, &mut self.jacobians] {
            column.resize(len, 0.0);
        }
        let (means, variances) = (&mut self.values[..len], &mut self.squares[..len]);
        let (terms, demands) = (&mut self.jacobians[..len], &mut found.demands[..len]);
        let (cells, begins, ends) = (&self.cells[..len], &starts[..len], &starts[1..][..len]);
        found.sums = vectorize(
            #[inline(always)]
            || {
                for i in 0..len {
                    let Cell { weight, pivot, sum, squares } = cells[i];
                    let per_freedom =
                        1.0 / f64::from(ends[i].wrapping_sub(begins[i]).wrapping_sub(1));
                    let variance = (squares - sum * sum * weight).abs() * per_freedom;
                    means[i] = pivot + sum * weight;
                    variances[i] = variance * weight;
                    terms[i] = variances[i] * variances[i] * per_freedom;
                    demands[i] = demand(variance);
                }
                let [mean, variance] = sum_pairs(means, variances, |x, y| [x, y]);
                [mean, variance, sum(terms)]
            },
        );
    }
}
