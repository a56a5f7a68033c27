//! Adds batches to [`Totals`]: the work behind every statistic that needs the covariance of means.
//!
//! The samples come in independent units: single points, antithetic pairs, hypercubes, sweeps over
//! the strata or Sobol replicates. The units' mean vectors and their covariance then give each of
//! those statistics, so any design goes with any of them.

use super::batch::Batch;
use super::schema::Schema;
use crate::Error;
use crate::accumulators::jumps::Line;
use crate::accumulators::pareto::Tail;
use crate::accumulators::scale::{self, peak, reshift, shift_for};
use crate::accumulators::weights::{exponentiate, shift_of};
use crate::accumulators::{BothTails, OrderedTallier, Totals, sum};
use crate::summary::Summary;

/// The covariance of this many outputs takes 4 MiB in each summary.
pub(super) const MAX_OUTPUTS: usize = 1024;

/// The items of a [`Statistic`](super::Statistic) whose summary is [`Totals`].
macro_rules! keeps_totals {
    () => {
        #[doc(hidden)]
        type Summary = Totals;
        #[doc(hidden)]
        type Accumulator = super::averages::Averager;

        fn accumulator(&self, schema: &Schema) -> Self::Accumulator {
            Self::Accumulator::new(schema)
        }

        fn add(
            &self,
            averager: &mut Self::Accumulator,
            batch: &super::batch::Batch<'_>,
        ) -> Result<(), Error> {
            averager.add(batch)
        }

        fn take_summary(&self, averager: &mut Self::Accumulator) -> Totals {
            averager.take_summary()
        }

        fn decode(&self, schema: &Schema, input: &mut crate::wire::Reader<'_>) -> Option<Totals> {
            let totals: Totals = crate::summary::Summary::decode(input)?;
            totals.fits(schema.outputs, schema.is_weighted).then_some(totals)
        }
    };
}
pub(super) use keeps_totals;

/// One thread's totals of a block. With weights, their coordinates are each output times the weight,
/// and then the weight.
#[derive(Debug)]
pub struct Averager {
    totals: Totals,
    talliers: Vec<OrderedTallier>,
    /// A copy of the batch, to work on.
    columns: Vec<f64>,
    /// The weights that belong to one output's non-zero values.
    factors: Vec<f64>,
    /// The extremes of each unweighted output in this thread's earlier blocks.
    extremes: Vec<BothTails>,
    /// The same for each coordinate of weighted samples, with its shift.
    tails: Vec<(Tail, f64)>,
    /// The latest values of each coordinate along the first line of a run's strata.
    lines: Vec<Line>,
}

impl Averager {
    pub(super) fn new(schema: &Schema) -> Self {
        let totals = Totals::new(schema.outputs, schema.is_weighted);
        let extremes = vec![BothTails::default(); totals.width() - totals.sizes.len()];
        let talliers = extremes.iter().map(OrderedTallier::after).collect();
        let tails = vec![Default::default(); totals.sizes.len()];
        let (columns, factors, lines) = Default::default();
        Self { totals, talliers, columns, factors, extremes, tails, lines }
    }

    pub(super) fn add(&mut self, batch: &Batch<'_>) -> Result<(), Error> {
        let (len, count, width) = (batch.len, batch.points(), self.totals.width());
        self.columns.clear();
        self.columns.extend_from_slice(batch.cells);
        if let Some(ln_weights) = batch.ln_weights() {
            self.weigh(ln_weights);
            self.columns.chunks_mut(len).for_each(|column| fold_mirrors(column, count));
        } else {
            self.tally(len, count)?;
        }
        if count < len {
            (1..width).for_each(|i| self.columns.copy_within(i * len..i * len + count, i * count));
        }

        let (totals, columns) = (&mut self.totals, &self.columns[..width * count]);
        let (grouping, first) = (batch.schema.grouping, batch.position.point);
        let group_len = grouping.group_len(batch.position.block);
        totals.samples += len as u64;
        if batch.position.block.first == 0 && first < grouping.line {
            let len = (grouping.line - first).min(count as u64) as usize;
            self.lines.resize_with(width, Line::default);
            for (i, column) in columns.chunks(count).enumerate() {
                let jump = self.lines[i].follow(&column[..len], totals.shifts[i]);
                totals.jumps[i].add(jump);
            }
        }
        if grouping.has_replicates() {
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
        Ok(())
    }

    pub(super) fn take_summary(&mut self) -> Totals {
        let is_weighted = !self.tails.is_empty();
        let empty = Totals::new(self.totals.width() - usize::from(is_weighted), is_weighted);
        let mut totals = std::mem::replace(&mut self.totals, empty);
        totals.look_for_jumps();
        self.lines.clear();
        let talliers = self.talliers.drain(..).zip(&mut self.extremes);
        totals.tallies = talliers.map(|(tallier, earlier)| tallier.finish(earlier)).collect();
        self.talliers.extend(self.extremes.iter().map(OrderedTallier::after));
        for ((sizes, &shift), earlier) in
            totals.sizes.iter().zip(&totals.shifts).zip(&mut self.tails)
        {
            if shift == earlier.1 {
                earlier.0.merge(&sizes.largest);
            } else if shift.is_finite() {
                *earlier = (sizes.largest.clone(), shift);
            }
        }
        totals
    }

    /// Brings unweighted values under the shifts of the totals, with the means of `count` antithetic
    /// pairs at the start of each column.
    fn tally(&mut self, len: usize, count: usize) -> Result<(), Error> {
        for (i, (column, tallier)) in
            self.columns.chunks_mut(len).zip(&mut self.talliers).enumerate()
        {
            let peak = peak(column);
            fold_mirrors(column, count);
            tallier.add(&column[..count])?;
            admit(&mut self.totals, i, &mut column[..count], peak, 0.0);
        }
        Ok(())
    }

    /// Turns values and log-weights into terms and weights under the shifts of the totals.
    fn weigh(&mut self, ln_weights: &[f64]) {
        let (len, last) = (ln_weights.len(), self.totals.width() - 1);
        let (outputs, weights) = self.columns.split_at_mut(last * len);
        let weight_shift = exponentiate(weights);
        let mut record = |i: usize, column: &mut [f64], shift: f64| {
            let (totals, (earlier, earlier_shift)) = (&mut self.totals, &self.tails[i]);
            admit(totals, i, column, peak(column), shift);
            if totals.sizes[i].is_empty() && totals.shifts[i] == *earlier_shift {
                totals.sizes[i].largest = Tail::after_with_margin(earlier);
            }
            totals.sizes[i].add(column);
        };
        for (i, values) in outputs.chunks_mut(len).enumerate() {
            // The terms get a shift of their own, since the greatest weights may belong to zeros.
            let relevant = |(&value, &own)| if value == 0.0 { f64::NEG_INFINITY } else { own };
            self.factors.clear();
            self.factors.extend(values.iter().zip(ln_weights).map(relevant));
            let (value_shift, term_shift) = (shift_for(peak(values)), shift_of(&self.factors));
            reshift(values, 0.0, value_shift);
            if term_shift != weight_shift {
                exponentiate(&mut self.factors);
            }
            let factors = if term_shift == weight_shift { &*weights } else { &self.factors };
            values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
            record(i, values, value_shift + term_shift);
        }
        record(last, weights, weight_shift);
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
