//! The means of very many bins, of which each sample scores in a few: the work behind tallies and
//! histograms.

use super::batch::Batch;
use super::figures::{Figures, variance_of_ratio};
use super::schema::Schema;
use super::weighing::Weights;
use crate::accumulators::ledger::{Entry, Ledger, MAX_KEYS};
use crate::accumulators::scores::{Score, Scores};
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, Warning};
use dist_core::check;
use std::sync::Arc;

/// How the keys of a ledger are laid out: in rows with a key for each bin, and after self-
/// normalisation one more for the weights.
///
/// The first row has the samples. On a design, the next has the sums of its sets, or there is one for
/// each replicate. After self-normalisation, unless by replicates, the last has the products of each
/// unit's score and weight.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rows {
    bins: usize,
    normalize: bool,
    replicates: Option<usize>,
    /// The samples in an independent set.
    set_len: u64,
    /// Whether the samples are independent and have no weights.
    is_plain: bool,
}

impl Rows {
    pub(super) fn new(schema: &Schema, bins: usize, normalize: bool) -> Self {
        let replicates = schema.replicates().map(|count| count as usize);
        let set_len = if replicates.is_some() { 1 } else { schema.grouping.cost() };
        let is_plain = schema.is_independent() && !schema.is_weighted;
        Self { bins, normalize, replicates, set_len, is_plain }
    }

    pub(super) fn check(self, name: &'static str) -> Result<(), Error> {
        let rule = "at most what this design has memory for";
        check::that(self.keys() <= MAX_KEYS, name, "the number of bins", self.bins, rule)
            .map_err(|error| error.with_limit((MAX_KEYS / self.count()).saturating_sub(1)))?;
        Ok(())
    }

    fn width(self) -> usize {
        self.bins + usize::from(self.normalize)
    }

    /// The row of the independent units, unless they are replicates.
    fn of_units(self) -> usize {
        usize::from(self.set_len > 1)
    }

    fn of_products(self) -> Option<usize> {
        (self.normalize && self.replicates.is_none()).then(|| self.of_units() + 1)
    }

    fn count(self) -> usize {
        1 + self.replicates.or(self.of_products()).unwrap_or(self.of_units())
    }

    fn keys(self) -> usize {
        self.width().saturating_mul(self.count())
    }
}

/// The summary of scores in bins.
#[derive(Clone, Debug)]
pub struct Binned {
    samples: u64,
    weights: Weights,
    /// The first key of the row of products, which have the weights as factors twice.
    products: u64,
    ledger: Ledger,
}

impl Binned {
    fn new(rows: Rows) -> Self {
        let products = (rows.of_products().unwrap_or(rows.count()) * rows.width()) as u64;
        Self {
            samples: 0,
            weights: Weights::new(),
            products,
            ledger: Ledger::new(rows.keys(), rows.is_plain),
        }
    }

    /// From the counts of independent samples without weights.
    pub(super) fn of_hits(hits: &[u32]) -> Self {
        let samples = hits.iter().map(|&count| u64::from(count)).sum();
        let ledger = Ledger::of_hits(hits);
        Self { samples, weights: Weights::new(), products: hits.len() as u64, ledger }
    }

    pub(super) fn fits(&self, rows: Rows) -> bool {
        self.ledger.keys() == rows.keys()
    }

    fn scale(&mut self, factor: f64) {
        let products = self.products as usize;
        self.ledger.scale(|key| if key < products { factor } else { factor * factor });
    }

    /// All the bins.
    pub(super) fn means(&self, rows: Rows) -> Result<BinMeans, Error> {
        self.means_from(rows, self.ledger.table())
    }

    /// One bin, at a cost that does not grow with the others.
    pub(super) fn mean(&self, rows: Rows, bin: usize) -> Result<Estimate, Error> {
        let alone = Rows { bins: 1, ..rows };
        let columns = &[bin, rows.bins][..alone.width()];
        let in_row = |row: usize| columns.iter().map(move |column| row * rows.width() + column);
        let keys: Vec<_> = (0..rows.count()).flat_map(in_row).collect();
        self.means_from(alone, Arc::new(self.ledger.entries(&keys)))?.estimate(0)
    }

    fn means_from(&self, rows: Rows, table: Arc<Vec<Entry>>) -> Result<BinMeans, Error> {
        let (shift, doubt) = self.weights.outcome(rows.normalize)?;
        let means = BinMeans { rows, table, samples: self.samples, shift, doubt };
        // If the greatest score has an estimate, all have.
        let peak = means.table[..rows.bins].iter().try_fold(0.0, |peak: f64, entry| {
            entry.is_finite().then(|| peak.max(entry.peak())).ok_or(Error::Overflow)
        })?;
        let greatest = crate::accumulators::scale::unshift(2.0 * peak, shift);
        if greatest.is_finite() { Ok(means) } else { Err(Error::Overflow) }
    }
}

impl Summary for Binned {
    fn merge(&mut self, later: &Self) {
        let [own, other] = self.weights.merge(&later.weights);
        own.into_iter().for_each(|factor| self.scale(factor));
        let mut later = later.clone();
        other.into_iter().for_each(|factor| later.scale(factor));
        self.samples.merge(&later.samples);
        self.ledger.merge(&later.ledger);
    }

    fn gather(&mut self, later: &mut Self) {
        self.ledger.gather(&mut later.ledger);
    }

    fn encode(&self, out: &mut Writer) {
        out.u64(self.samples);
        self.weights.encode(out);
        out.u64(self.products);
        self.ledger.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (samples, weights) = (input.u64()?, Weights::decode(input)?);
        Some(Self { samples, weights, products: input.u64()?, ledger: Ledger::decode(input)? })
    }
}

/// One thread's [`Binned`] of a block.
#[derive(Debug)]
pub struct Binner {
    rows: Rows,
    binned: Binned,
    weights: Vec<f64>,
    /// The scores of a batch with their weights, and the weights themselves.
    terms: Vec<Score>,
    /// The sums of the unit that is not yet complete, and its index in the run.
    unit: (Scores, u64),
}

impl Binner {
    pub(super) fn new(rows: Rows) -> Self {
        let (binned, unit) = (Binned::new(rows), (Scores::new(), 0));
        Self { rows, binned, weights: Vec::new(), terms: Vec::new(), unit }
    }

    /// No score is zero, and none shares both its place and its bin with another.
    pub(super) fn add(&mut self, batch: &Batch<'_>, scores: &[Score]) {
        let (rows, width) = (self.rows, self.rows.width() as u32);
        self.binned.samples += batch.len as u64;
        self.binned.ledger.count(batch.len as u64);
        if let Some(factor) = self.binned.weights.add(batch, &mut self.weights) {
            self.binned.scale(factor);
            self.unit.0.list.iter_mut().for_each(|score| score.value *= factor);
        }
        if rows.is_plain {
            return self.binned.ledger.extend(scores.iter().map(|score| (score.bin, score.value)));
        }

        let mut terms = std::mem::take(&mut self.terms);
        self.weigh(scores, &mut terms);
        self.binned.ledger.extend(terms.iter().map(|term| (term.bin, term.value)));
        if rows.replicates.is_some() {
            let key =
                |term: &Score| (1 + batch.group(term.place as usize) as u32) * width + term.bin;
            self.binned.ledger.extend(terms.iter().map(|term| (key(term), term.value)));
        } else if rows.set_len > 1 {
            let points = batch.points() as u32;
            terms.sort_by_key(|term| term.place % points);
            for &term in &terms {
                let set = batch.group(term.place as usize);
                if set != self.unit.1 {
                    self.end_set();
                    self.unit.1 = set;
                }
                self.unit.0.add(term);
            }
        } else if rows.normalize {
            let product = |term: &Score| term.value * self.weights[term.place as usize];
            self.binned.ledger.extend(terms.iter().map(|term| (width + term.bin, product(term))));
        }
        self.terms = terms;
    }

    fn weigh(&self, scores: &[Score], terms: &mut Vec<Score>) {
        terms.clear();
        terms.extend(scores);
        if self.weights.is_empty() {
            return;
        }
        terms.iter_mut().for_each(|term| term.value *= self.weights[term.place as usize]);
        if self.rows.normalize {
            let bin = self.rows.bins as u32;
            terms.extend((0..).zip(&self.weights).map(|(place, &value)| Score {
                bin,
                place,
                value,
            }));
        }
        terms.retain(|term| term.value != 0.0);
    }

    fn end_set(&mut self) {
        let (sums, width) = (&mut self.unit.0, self.rows.width() as u32);
        sums.end_run();
        self.binned.ledger.extend(sums.list.iter().map(|sum| (width + sum.bin, sum.value)));
        if let Some(weight) = sums.list.iter().find(|sum| sum.bin as usize == self.rows.bins) {
            let products =
                sums.list.iter().map(|sum| (2 * width + sum.bin, sum.value * weight.value));
            self.binned.ledger.extend(products);
        }
        sums.clear();
    }

    pub(super) fn take_summary(&mut self) -> Binned {
        if self.rows.set_len > 1 {
            self.end_set();
        }
        std::mem::replace(&mut self.binned, Binned::new(self.rows))
    }
}

/// Makes the estimate of any bin.
#[derive(Clone, Debug)]
pub(super) struct BinMeans {
    rows: Rows,
    table: Arc<Vec<Entry>>,
    samples: u64,
    shift: f64,
    /// About the weights.
    doubt: Option<Warning>,
}

impl BinMeans {
    pub(super) fn len(&self) -> usize {
        self.rows.bins
    }

    fn entry(&self, row: usize, bin: usize) -> &Entry {
        &self.table[row * self.rows.width() + bin]
    }

    /// The samples that scored in the bin.
    pub(super) fn hits(&self, bin: usize) -> u64 {
        self.entry(0, bin).count()
    }

    pub(super) fn estimate(&self, bin: usize) -> Result<Estimate, Error> {
        let (rows, samples, own) = (self.rows, self.samples, self.entry(0, bin));
        let (mean, squares) = own.moments(samples);
        let total = if rows.normalize { self.entry(0, rows.bins).total() } else { samples as f64 };
        let ratio = if rows.normalize { own.total() / total } else { mean };
        let units = rows.replicates.map_or(samples.div_ceil(rows.set_len), |count| count as u64);

        let mut variance = if rows.replicates.is_some() {
            let weight = |row| match rows.normalize {
                true => self.entry(row, rows.bins).total(),
                false => total / units as f64,
            };
            variance_of_ratio(
                (1..rows.count()).map(|row| (self.entry(row, bin).total(), weight(row))),
            )
        } else {
            let residuals = self.residuals(bin, units, ratio);
            residuals / total / total * (units as f64 / (units as f64 - 1.0).max(1.0))
        };
        if units < samples && own.count() < samples && own.count() > 0 {
            // A design can give every unit the same number of hits, by a chance that hides up to
            // about three hits in the run. The variance of two more covers those.
            let hit = own.total() / own.count() as f64 / total;
            variance += 2.0 * hit * hit;
        }
        let farthest = (own.peak() - mean.abs()).max(0.0);
        // Zeros are the farthest values of a bin that nearly every sample scores in.
        let farthest = if own.count() < samples { farthest.max(mean.abs()) } else { farthest };
        let share = if squares > 0.0 { farthest / squares * farthest } else { 0.0 };
        let (shift, non_zero) = (self.shift, own.count());
        let figures = Figures { mean: ratio, variance, shift, samples, units, non_zero, share };
        Ok(figures.estimate()?.with_warnings(self.doubt.clone()))
    }

    /// The sum over the units of (score − `ratio` × weight)².
    fn residuals(&self, bin: usize, units: u64, ratio: f64) -> f64 {
        let moments = |bin| self.entry(self.rows.of_units(), bin).moments(units);
        let Some(products) = self.rows.of_products() else { return moments(bin).1 };
        let raw = |(mean, squares): (f64, f64)| squares + mean * mean * units as f64;
        let gross = raw(moments(bin)) + ratio * ratio * raw(moments(self.rows.bins));
        // What is lost in the rounding of the terms that cancel is not taken for precision.
        (gross - 2.0 * ratio * self.entry(products, bin).total()).max(256.0 * f64::EPSILON * gross)
    }
}
