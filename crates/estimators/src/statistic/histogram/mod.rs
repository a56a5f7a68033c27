//! Histograms.

mod edges;
mod result;

pub use result::HistogramEstimate;

use super::batch::Batch;
use super::binned::{Binned, Binner, Rows};
use super::components::{Bins, Components};
use super::interface::Statistic;
use super::schema::Schema;
use crate::accumulators::scores::Score;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::tolerance::{Chosen, Holdup, Tolerance};
use crate::wire::Reader;
use crate::{Error, Estimate};
use dist_core::ParameterError;
use edges::{Edges, NAME};

/// The probability that a model's one output falls in each of up to 10⁷ bins, with its error.
///
/// Each bin holds its lower edge and not its upper one. What falls outside is counted too. If the
/// samples are [`Weighted`](super::Weighted), each counts for its weight. Bad edges are reported by
/// the run.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::Histogram};
///
/// let waiting = model::lanes(|draw| draw.exponential());
/// let run = MonteCarlo::new(42).samples(100_000);
/// let bins = run.estimate(waiting, Histogram::uniform(0.0, 5.0, 50))?;
/// let (first, beyond) = (&bins.components()[0], bins.above());
/// assert!((first.mean() - 0.0951626).abs() < 4.0 * first.std_error());
/// assert!((beyond.mean() - 0.0067379).abs() < 4.0 * beyond.std_error());
/// println!("{bins}");
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// A tolerance applies to the probabilities of the bins, and not to what falls outside. An empty or
/// nearly empty bin holds up no absolute tolerance, and keeps its warning.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "a statistic does nothing until it is estimated"]
pub struct Histogram {
    edges: Result<Edges, ParameterError>,
    normalize: bool,
}

impl Histogram {
    /// This many bins of one width, from `low` to `high`.
    pub fn uniform(low: f64, high: f64, bins: usize) -> Self {
        Self { edges: Edges::even((low, high), bins, false), normalize: false }
    }

    /// This many bins whose edges grow by one factor, from a positive `low` to `high`.
    pub fn logarithmic(low: f64, high: f64, bins: usize) -> Self {
        Self { edges: Edges::even((low, high), bins, true), normalize: false }
    }

    /// The bins between these edges, which must be finite and rise.
    pub fn with_edges(edges: &[f64]) -> Self {
        Self { edges: Edges::given(edges), normalize: false }
    }

    /// Divides by the mean weight, so that the log-weights need only be right up to a constant.
    pub fn self_normalized(self) -> Self {
        Self { normalize: true, ..self }
    }

    fn edges(&self) -> Result<&Edges, Error> {
        self.edges.as_ref().map_err(|error| error.clone().into())
    }

    /// The bins, with one more at each end for what falls outside.
    fn slots(&self) -> usize {
        self.edges.as_ref().map_or(0, Edges::bins) + 2
    }

    fn rows(&self, schema: &Schema) -> Rows {
        Rows::new(schema, self.slots(), self.normalize)
    }

    fn bins(&self, schema: &Schema, binned: &Binned) -> Result<Bins, Error> {
        Ok(Bins {
            means: binned.means(self.rows(schema))?,
            margin: 1,
            are_counts: is_plain(schema),
        })
    }
}

fn is_plain(schema: &Schema) -> bool {
    schema.is_independent() && !schema.is_weighted
}

/// One thread's histogram of a block.
#[derive(Debug)]
pub struct HistogramAccumulator {
    binner: Binner,
    /// The samples in each slot, in a long block of plain samples. Otherwise it is empty.
    hits: Vec<u32>,
    ranks: Vec<u32>,
    logarithms: Vec<f64>,
    scores: Vec<Score>,
}

impl Statistic for Histogram {
    type Output = HistogramEstimate;
    #[doc(hidden)]
    type Summary = Binned;
    #[doc(hidden)]
    type Accumulator = HistogramAccumulator;

    fn describe(&self, schema: &Schema, settings: &mut Settings) {
        let name = if self.normalize { "self-normalized histogram" } else { "histogram" };
        settings.add("statistic", name).add("weighted", schema.is_weighted);
        self.edges.iter().for_each(|edges| edges.describe(settings));
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        self.edges()?;
        schema.require_outputs(NAME, 1)?;
        if self.normalize {
            schema.require_weights("self-normalisation")?;
        }
        schema.require_own_values(NAME)?;
        self.rows(schema).check(NAME)
    }

    fn accumulator(&self, schema: &Schema) -> HistogramAccumulator {
        let (hits, ranks, logarithms, scores) = Default::default();
        let binner = Binner::new(self.rows(schema));
        HistogramAccumulator { binner, hits, ranks, logarithms, scores }
    }

    fn add(&self, accumulator: &mut HistogramAccumulator, batch: &Batch<'_>) -> Result<(), Error> {
        let HistogramAccumulator { binner, hits, ranks, logarithms, scores } = accumulator;
        self.edges()?.rank(batch.values(0), ranks, logarithms);
        let countable = self.slots() as u64 / 2..=u32::MAX.into();
        if is_plain(batch.schema) && countable.contains(&batch.position.block.len) {
            hits.resize(self.slots(), 0);
            let hits = &mut hits[..];
            ranks.iter().for_each(|&rank| hits[rank as usize] += 1);
        } else {
            scores.clear();
            scores.extend((0..).zip(ranks).map(|(place, &mut bin)| Score {
                bin,
                place,
                value: 1.0,
            }));
            binner.add(batch, scores);
        }
        Ok(())
    }

    fn take_summary(&self, accumulator: &mut HistogramAccumulator) -> Binned {
        if accumulator.hits.is_empty() {
            return accumulator.binner.take_summary();
        }
        let binned = Binned::of_hits(&accumulator.hits);
        accumulator.hits.clear();
        binned
    }

    fn output(&self, schema: &Schema, binned: &Binned) -> Result<HistogramEstimate, Error> {
        let bins = self.bins(schema, binned)?;
        Ok(HistogramEstimate {
            edges: self.edges()?.list.to_vec(),
            below: bins.with_margin(0)?,
            above: bins.with_margin(self.slots() - 1)?,
            components: Components::new(Vec::new(), Some(bins))?,
        })
    }

    fn estimates<'a>(&self, output: &'a mut HistogramEstimate) -> Vec<&'a mut Estimate> {
        let mut estimates = output.components.for_ending();
        estimates.extend([&mut output.below, &mut output.above]);
        estimates
    }

    fn headline(&self, schema: &Schema, binned: &Binned) -> Option<Estimate> {
        binned.mean(self.rows(schema), 1).ok()
    }

    fn is_precise(&self, schema: &Schema, binned: &Binned, tolerance: &Tolerance) -> bool {
        matches!(self.holdup(schema, binned, tolerance, Chosen::ANY), Ok(None))
    }

    fn holdup(
        &self,
        schema: &Schema,
        binned: &Binned,
        tolerance: &Tolerance,
        chosen: Chosen<'_>,
    ) -> Result<Option<Holdup>, Error> {
        let all = Components::new(Vec::new(), Some(self.bins(schema, binned)?))?;
        let size = (self.normalize || !schema.is_weighted).then_some(1.0);
        Ok(tolerance.holdup_among_many(all.len(), |index| all.at(index), chosen, size))
    }

    fn component_count(&self, _: &Schema) -> Option<usize> {
        Some(self.slots() - 2)
    }

    fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<Binned> {
        Binned::decode(input).filter(|binned| binned.fits(self.rows(schema)))
    }
}
