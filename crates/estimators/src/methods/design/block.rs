//! Evaluates one block of a design, a batch of points at a time.

use super::job::Averages;
use super::points::Points;
use super::totals::Totals;
use crate::Error;
use crate::accumulators::sum;
use crate::engine::{Block, CHUNK, Summary};
use crate::methods::evaluator::Batch;
use crate::methods::importance::{TERM, WEIGHT};
use crate::methods::pareto::Tail;
use crate::methods::scale::{self, finite_peak, reshift, shift_for};
use crate::methods::watcher::{Extremes, Watcher};
use crate::methods::weights::{exponentiate, shift_of};
use crate::region::weigh_all;
use prng::simd::vectorize_into;

/// A batch holds about this many coordinates, which stay in the first-level cache.
const BATCH_COORDINATES: usize = 2048;

/// A batch holds at most this many results.
const BATCH_RESULTS: usize = 1 << 16;

/// The memory of one thread.
pub(super) struct Buffers {
    points: Points,
    coordinates: Vec<f64>,
    jacobians: Vec<f64>,
    rows: Vec<f64>,
    /// The results by coordinate. In an antithetic batch, the mirror images are the second half.
    columns: Vec<f64>,
    /// The extremes of each coordinate in this thread's earlier blocks.
    extremes: Vec<Extremes>,
    /// The same for the terms and the weights of weighted samples, each with its shift.
    tails: [(Tail, f64); 2],
}

impl Buffers {
    pub(super) fn new(points: Points, width: usize) -> Self {
        let [coordinates, jacobians, rows, columns] = Default::default();
        let (extremes, tails) = (vec![Extremes::default(); width], Default::default());
        Self { points, coordinates, jacobians, rows, columns, extremes, tails }
    }
}

impl Averages<'_> {
    pub(super) fn compute(&self, scratch: &mut Buffers, block: Block) -> Result<Totals, Error> {
        let (dimension, width) = (self.region.dimension(), self.statistic.width());
        let (copies, weighted) = (self.copies as usize, self.statistic.is_weighted());
        let most =
            (BATCH_COORDINATES / dimension.max(1)).clamp(2, CHUNK).min(BATCH_RESULTS / width);
        let (total, group_len) = (block.len * self.points.per_unit(), self.points.group_len(block));
        let mut rng = block.rng();
        let mut totals = Totals::new(width, weighted)?;
        let watched = &scratch.extremes[..if weighted { 0 } else { width }];
        let mut watchers: Vec<_> = watched.iter().map(Watcher::after).collect();

        for first in (0..total).step_by(most / copies) {
            let count = (total - first).min((most / copies) as u64) as usize;
            let len = count * copies;
            let sample = |i: usize| self.points.unit_of(block, first + (i % count) as u64);

            scratch.coordinates.resize(len * dimension, 0.0);
            let (originals, mirrors) = scratch.coordinates.split_at_mut(count * dimension);
            scratch.points.fill((block, first), &mut rng, dimension, originals)?;
            mirrors.iter_mut().zip(originals).for_each(|(mirror, u)| *mirror = 1.0 - *u);
            scratch.jacobians.clear();
            scratch.jacobians.resize(if self.region.has_weights() { len } else { 0 }, 1.0);
            self.region.map(&mut scratch.coordinates, &mut scratch.jacobians);

            scratch.rows.clear();
            scratch.rows.resize(len * width, 0.0);
            let (points, rows) = (&scratch.coordinates[..], &mut scratch.rows[..]);
            (self.evaluator)(Batch { len, points, rng: &mut rng, rows })
                .map_err(|error| error.renumbered(sample))?;
            scratch.transpose(len, width);

            if weighted {
                scratch.weigh(&mut totals, sample)?;
                scratch.columns.chunks_mut(len).for_each(|column| fold_mirrors(column, count));
            } else {
                scratch.tally(&mut totals, &mut watchers, count, sample)?;
            }
            if copies > 1 {
                (1..width)
                    .for_each(|i| scratch.columns.copy_within(i * len..i * len + count, i * count));
            }
            let columns = &scratch.columns[..width * count];
            if self.points.has_replicates() {
                add_to_groups(&mut totals.sums, columns, count, first, group_len);
            } else if group_len > 1 {
                add_to_groups(&mut totals.sums, columns, count, first, group_len);
                let complete = ((first % group_len + count as u64) / group_len) as usize * width;
                let means = &mut totals.sums[..complete];
                means.iter_mut().for_each(|sum| *sum /= group_len as f64);
                totals.units.push_rows(means)?;
                totals.sums.drain(..complete);
            } else {
                totals.units.push_columns(columns)?;
            }
        }
        totals.samples = total * self.copies;
        let watched = watchers.into_iter().zip(&mut scratch.extremes);
        totals.tallies = watched.map(|(watcher, earlier)| watcher.finish(earlier)).collect();
        for ((sizes, &shift), earlier) in
            totals.sizes.iter().zip(&totals.shifts).zip(&mut scratch.tails)
        {
            if shift == earlier.1 {
                earlier.0.merge(&sizes.largest);
            } else if shift.is_finite() {
                *earlier = (sizes.largest.clone(), shift);
            }
        }
        Ok(totals)
    }
}

impl Buffers {
    fn transpose(&mut self, len: usize, width: usize) {
        if width == 1 {
            return std::mem::swap(&mut self.rows, &mut self.columns);
        }
        self.columns.resize(len * width, 0.0);
        vectorize_into(
            &self.rows[..],
            &mut self.columns[..],
            #[inline(always)]
            |rows, columns| {
                // Pairs are the usual rows, and a known width lets them move on vectors.
                if width == 2 {
                    let (firsts, seconds) = columns.split_at_mut(len);
                    for ((first, second), row) in
                        firsts.iter_mut().zip(seconds).zip(rows.as_chunks().0)
                    {
                        [*first, *second] = *row;
                    }
                    return;
                }
                for (i, column) in columns.chunks_exact_mut(len).enumerate() {
                    for (slot, row) in column.iter_mut().zip(rows.chunks_exact(width)) {
                        *slot = row[i];
                    }
                }
            },
        );
    }

    /// Brings unweighted values under the shifts of `totals`, with the means of `count` antithetic
    /// pairs at the start of each column.
    fn tally(
        &mut self,
        totals: &mut Totals,
        watchers: &mut [Watcher],
        count: usize,
        sample: impl Fn(usize) -> u64,
    ) -> Result<(), Error> {
        let len = self.columns.len() / watchers.len();
        for (i, (column, watcher)) in self.columns.chunks_mut(len).zip(watchers).enumerate() {
            weigh_all(column, &self.jacobians);
            let peak = finite_peak(column, &sample)?;
            fold_mirrors(column, count);
            watcher.add(&column[..count])?;
            admit(totals, i, &mut column[..count], peak, 0.0);
        }
        Ok(())
    }

    /// Turns values and log-weights into terms and weights under the shifts of `totals`.
    fn weigh(&mut self, totals: &mut Totals, sample: impl Fn(usize) -> u64) -> Result<(), Error> {
        let len = self.columns.len() / 2;
        let (values, weights) = self.columns.split_at_mut(len);
        if !weights.iter().fold(true, |fine, &ln_weight| fine & (ln_weight < f64::INFINITY)) {
            let bad = weights.iter().position(|&x| !(x < f64::INFINITY)).unwrap_or(0);
            return Err(Error::NonFinite { sample: sample(bad), value: weights[bad] });
        }
        finite_peak(&self.jacobians, &sample)?;
        special_fns::slice::ln(&mut self.jacobians);
        weights.iter_mut().zip(&self.jacobians).for_each(|(sum, term)| *sum += term);

        // The terms get a shift of their own, since the greatest weights may belong to zeros. Where
        // the weight is zero, the value need not be defined.
        let relevant = &mut self.rows[..len];
        for ((value, &ln_weight), slot) in values.iter_mut().zip(&*weights).zip(&mut *relevant) {
            *value = if ln_weight == f64::NEG_INFINITY { 0.0 } else { *value };
            *slot = if *value == 0.0 { f64::NEG_INFINITY } else { ln_weight };
        }
        let value_shift = shift_for(finite_peak(values, &sample)?);
        reshift(values, 0.0, value_shift);
        let (weight_shift, term_shift) = (exponentiate(weights), shift_of(relevant));
        if term_shift != weight_shift {
            exponentiate(relevant);
        }
        let factors = if term_shift == weight_shift { &*weights } else { &*relevant };
        values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);

        for (i, column, shift) in
            [(TERM, values, value_shift + term_shift), (WEIGHT, weights, weight_shift)]
        {
            let peak = scale::peak(column);
            admit(totals, i, column, peak, shift);
            let (earlier, earlier_shift) = &self.tails[i];
            if totals.sizes[i].is_empty() && totals.shifts[i] == *earlier_shift {
                totals.sizes[i].largest = Tail::after_with_margin(earlier);
            }
            totals.sizes[i].add(column);
        }
        Ok(())
    }
}

/// Brings coordinate `i` of `totals`, and a column that is under `shift`, under one shift.
fn admit(totals: &mut Totals, i: usize, column: &mut [f64], peak: f64, shift: f64) {
    if peak > 0.0 {
        totals.raise(i, shift + shift_for(peak));
        reshift(column, shift, totals.shifts[i]);
        totals.peaks[i] = totals.peaks[i].max(scale::unshift(peak, shift - totals.shifts[i]));
    }
}

/// Replaces each of the first `count` values by its mean with its mirror image, if it has one.
fn fold_mirrors(column: &mut [f64], count: usize) {
    let (originals, mirrors) = column.split_at_mut(count);
    originals.iter_mut().zip(mirrors).for_each(|(x, mirror)| *x = 0.5 * *x + 0.5 * *mirror);
}

/// Adds `count` points, from `first` on, to the rows of their groups. The last row of `sums` is that
/// of an unfinished group.
fn add_to_groups(sums: &mut Vec<f64>, columns: &[f64], count: usize, first: u64, group_len: u64) {
    let (width, mut start, mut done) = (columns.len() / count, 0, first % group_len);
    while start < count {
        if done == 0 {
            sums.resize(sums.len() + width, 0.0);
        }
        let end = start + (group_len - done).min((count - start) as u64) as usize;
        let row = sums.len() - width;
        for (total, column) in sums[row..].iter_mut().zip(columns.chunks(count)) {
            *total += sum(&column[start..end]);
        }
        (start, done) = (end, 0);
    }
}
