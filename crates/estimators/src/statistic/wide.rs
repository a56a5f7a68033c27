//! The means of many outputs, from a few sums for each.
//!
//! All sums are of the residuals (value − pivot) × base, where the pivot is close to the mean. The
//! base is the weight after self-normalisation. Otherwise it is 1, and any weight is in the value.

use super::batch::Batch;
use super::figures::{Figures, variance_of_ratio};
use super::schema::Schema;
use super::weighing::{Weights, centre};
use crate::accumulators::joint::RESOLUTION;
use crate::accumulators::residuals::{Residuals, Sums};
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, Warning};

/// What is kept of one output, or of the base itself.
#[derive(Clone, Debug, Default)]
struct Column {
    pivot: f64,
    samples: Residuals,
    /// Over the sets of a design.
    sets: Sums,
    /// The sum in each replicate, or in the set that is not yet complete.
    groups: Vec<f64>,
}

impl Column {
    fn scale(&mut self, factor: f64) {
        self.samples.scale(factor);
        self.sets.scale(factor);
        self.groups.iter_mut().for_each(|sum| *sum *= factor);
    }

    /// Takes in a later column, which has that base.
    fn merge(&mut self, later: &Self, base: &Self) {
        let gap = later.pivot - self.pivot;
        self.samples.merge(&later.samples, gap, &base.samples.sums);
        self.sets.merge(&later.sets, gap, &base.sets);
        for ((own, later), base) in self.groups.iter_mut().zip(&later.groups).zip(&base.groups) {
            *own += later + gap * base;
        }
    }

    fn encode(&self, out: &mut Writer) {
        out.f64(self.pivot);
        self.samples.encode(out);
        self.sets.encode(out);
        out.f64s(&self.groups);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (pivot, samples) = (input.f64()?, Residuals::decode(input)?);
        Some(Self { pivot, samples, sets: Sums::decode(input)?, groups: input.f64s()? })
    }
}

/// The summary of many outputs.
#[derive(Clone, Debug)]
pub struct Wide {
    samples: u64,
    normalize: bool,
    weights: Weights,
    /// The base, as an output of 1 with the pivot 0.
    base: Column,
    columns: Vec<Column>,
}

impl Wide {
    fn new(schema: &Schema, normalize: bool) -> Self {
        let base = Column { groups: vec![0.0; schema.open_groups()], ..Column::default() };
        let columns = vec![base.clone(); schema.outputs];
        Self { samples: 0, normalize, weights: Weights::new(), base, columns }
    }

    pub(super) fn fits(&self, schema: &Schema, normalize: bool) -> bool {
        (self.columns.len(), self.normalize) == (schema.outputs, normalize)
    }

    fn scale(&mut self, factor: f64) {
        self.columns.iter_mut().for_each(|column| column.scale(factor));
        if self.normalize {
            return self.base.scale(factor);
        }
        for Column { pivot, samples, sets, .. } in &mut self.columns {
            *pivot *= factor;
            // These have the base for one of their factors, and it has not changed.
            for sums in [&mut samples.sums, sets] {
                sums.products = if factor > 0.0 { sums.products / factor } else { 0.0 };
            }
        }
    }

    /// The estimates of the first `count` outputs.
    pub(super) fn estimates(&self, schema: &Schema, count: usize) -> Result<Vec<Estimate>, Error> {
        let (shift, doubt) = self.weights.outcome(self.normalize)?;
        let (samples, base) = (self.samples, &self.base);
        let total = base.samples.sums.sum;
        let units = schema.groups_in(samples);
        let estimate = |column: &Column| {
            let offset = column.samples.sums.sum / total;
            let squares = column.samples.sums.squares_about(offset, &base.samples.sums);
            let scaled = |squares: f64| {
                squares / total / total * (units as f64 / (units as f64 - 1.0).max(1.0))
            };
            let variance = if schema.replicates().is_some() {
                variance_of_ratio(column.groups.iter().copied().zip(base.groups.iter().copied()))
            } else if schema.is_independent() {
                scaled(squares)
            } else {
                scaled(column.sets.squares_about(offset, &base.sets))
            };
            if !(squares.is_finite() && variance.is_finite()) {
                return Err(Error::Overflow);
            }
            let is_cancelled = units > 1 && variance < RESOLUTION * RESOLUTION * scaled(squares);
            let share = if squares > 0.0 { column.samples.peak / squares } else { 0.0 };
            let (mean, non_zero) = (column.pivot + offset, column.samples.non_zero);
            let figures = Figures { mean, variance, shift, samples, units, non_zero, share };
            Ok((figures.estimate()?.with_warnings(doubt.clone()))
                .with_warnings(is_cancelled.then_some(Warning::NoVariationLeft)))
        };
        self.columns.iter().take(count).map(estimate).collect()
    }
}

impl Summary for Wide {
    fn merge(&mut self, later: &Self) {
        let [own, other] = self.weights.merge(&later.weights);
        own.into_iter().for_each(|factor| self.scale(factor));
        let scaled = other.map(|factor| {
            let mut later = later.clone();
            later.scale(factor);
            later
        });
        let later = scaled.as_ref().unwrap_or(later);
        for (own, other) in self.columns.iter_mut().zip(&later.columns) {
            // A pivot from samples of little or no weight may be far from the mean.
            if later.base.samples.sums.sum > self.base.samples.sums.sum {
                let earlier = std::mem::replace(own, other.clone());
                own.merge(&earlier, &self.base);
            } else {
                own.merge(other, &later.base);
            }
        }
        self.base.merge(&later.base, &later.base);
        self.samples.merge(&later.samples);
    }

    fn encode(&self, out: &mut Writer) {
        (self.samples, u64::from(self.normalize)).encode(out);
        self.weights.encode(out);
        self.base.encode(out);
        out.list(&self.columns, Column::encode);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (samples, normalize) = (input.u64()?, input.u64()? == 1);
        let (weights, base) = (Weights::decode(input)?, Column::decode(input)?);
        Some(Self { samples, normalize, weights, base, columns: input.list(Column::decode)? })
    }
}

/// One thread's [`Wide`] of a block.
#[derive(Debug)]
pub struct WideAdder {
    wide: Wide,
    empty: Wide,
    weights: Vec<f64>,
    ones: Vec<f64>,
    terms: Vec<f64>,
    residuals: Vec<f64>,
    /// The sums of the sets that a batch completes: of one output, and of the base.
    sets: [Vec<f64>; 2],
}

impl WideAdder {
    pub(super) fn new(schema: &Schema, normalize: bool) -> Self {
        let wide = Wide::new(schema, normalize);
        let (weights, ones, terms, residuals, sets) = Default::default();
        Self { empty: wide.clone(), wide, weights, ones, terms, residuals, sets }
    }

    /// Fails if a value is not finite.
    pub(super) fn add(&mut self, batch: &Batch<'_>) -> Result<(), Error> {
        let Self { wide, weights, ones, terms, residuals, sets: [sets, base_sets], .. } = self;
        wide.weights.add(batch, weights).into_iter().for_each(|factor| wide.scale(factor));
        ones.resize(batch.len, 1.0);
        let (base, is_grouped) =
            (if wide.normalize { &*weights } else { &*ones }, !batch.schema.is_independent());
        let needs_pivots = wide.base.samples.sums.sum == 0.0;
        wide.samples += batch.len as u64;
        wide.base.samples.sums.add(base, base);
        if is_grouped {
            batch.sum_by_groups(base, wide.base.groups.iter_mut(), base_sets);
            wide.base.sets.add(base_sets, base_sets);
        }

        for (index, column) in wide.columns.iter_mut().enumerate() {
            let mut values = batch.values(index);
            if !(weights.is_empty() || wide.normalize) {
                terms.clear();
                terms.extend(values.iter().zip(&*weights).map(|(value, weight)| value * weight));
                values = terms;
            }
            if needs_pivots {
                column.pivot = centre(values, base);
            }
            column.samples.add(values, column.pivot, wide.normalize.then_some(base));
            if !column.samples.sums.sum.is_finite() {
                return Err(Error::Overflow);
            }
            if is_grouped {
                residuals.clear();
                residuals
                    .extend(values.iter().zip(base).map(|(x, base)| (x - column.pivot) * base));
                batch.sum_by_groups(residuals, column.groups.iter_mut(), sets);
                column.sets.add(sets, base_sets);
            }
        }
        Ok(())
    }

    pub(super) fn take_summary(&mut self) -> Wide {
        std::mem::replace(&mut self.wide, self.empty.clone())
    }
}
