//! The one job behind every estimate: a source feeds a model, whose outputs go to a statistic.

use crate::accumulators::scores::Score;
use crate::aligned::Aligned;
use crate::engine::{BlockWorker, InspectedWorker, Inspector, Job, Outputs};
use crate::layout::{Block, Layout};
use crate::model::{Columns, Input, Model, Needs, Signature, Worker};
use crate::settings::Settings;
use crate::source::{self, Feeder, Position, Scheme, Source};
use crate::statistic::Statistic;
use crate::statistic::custom::{Batch, Schema};
use crate::tolerance::{Chosen, Holdup, Tolerance};
use crate::wire::Reader;
use crate::{Design, Error, Estimate, MonteCarlo, Sobol};
use dist_core::check;
use lane_math::LANES;
use std::cell::RefCell;

/// A batch holds about this many outputs at most.
const BATCH_CELLS: usize = 1 << 16;

/// The shortest batch of a model on lanes then takes 32 MiB.
const MAX_OUTPUTS: usize = 1 << 16;

/// A block grows to about this many samples.
const BLOCK_SAMPLES: u64 = 1 << 15;

impl MonteCarlo {
    /// Estimates a [statistic](crate::statistic) of a [model](crate::model), from independent
    /// samples.
    ///
    /// ```
    /// use estimators::{MonteCarlo, model, statistic::*};
    ///
    /// // The greater of two normal values, and the chance that it is positive.
    /// let greater = model::lanes(|draw| draw.normal().max(draw.normal()));
    /// let positive = model::lanes(|draw| draw.normal().max(draw.normal()).gt(0.0));
    ///
    /// let run = MonteCarlo::new(42).samples(100_000);
    /// let (mean, chance) = (run.estimate(greater, Mean)?, run.estimate(positive, Mean)?);
    /// assert!((mean.mean() - 0.564190).abs() < 4.0 * mean.std_error());
    /// assert!((chance.mean() - 0.75).abs() < 4.0 * chance.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Parameter`] or [`Error::Unsupported`] if the statistic does not fit the model, or the
    /// model has more than 65,536 outputs. [`Error::NonFinite`], [`Error::Closure`] or
    /// [`Error::StepLimit`] for the first sample that failed.
    pub fn estimate<S: Statistic>(
        &self,
        model: impl Model,
        statistic: S,
    ) -> Result<S::Output, Error> {
        self.estimate_on((&Scheme::Plain, false), &model, &statistic)
    }

    /// The scheme comes with whether its points are in antithetic pairs.
    pub(crate) fn estimate_on<S: Statistic>(
        &self,
        scheme: (&Scheme, bool),
        model: &dyn Model,
        statistic: &S,
    ) -> Result<S::Output, Error> {
        let pipeline = Pipeline::new(self, scheme, model, statistic)?;
        let finished = self.execute(&pipeline)?;
        let mut output = statistic.output(&pipeline.sampling.schema, &finished.summary)?;
        let (mut estimates, tolerance) = (statistic.estimates(&mut output), self.tolerance()?);
        if estimates.is_empty() && tolerance.is_some() {
            return Err(Error::Unsupported {
                what: "a tolerance",
                with: "a result without estimates",
            });
        }
        let unmet = tolerance.filter(|_| finished.missed_tolerance());
        let holdup = unmet.and_then(|tolerance| pipeline.holdup(&finished.summary, &tolerance));
        finished.stamp(estimates.iter_mut().map(|estimate| &mut **estimate));
        for estimate in estimates {
            estimate.warn(holdup.as_ref().map(Holdup::warning));
        }
        Ok(output)
    }
}

impl Design {
    /// Estimates a [statistic](crate::statistic) of a [model](crate::model), from the points of this
    /// design. A model on lanes needs its [`dimension`](crate::model::LanesModel::dimension).
    ///
    /// # Errors
    /// As for [`MonteCarlo::estimate`], and if the model takes no coordinates or draws more than its
    /// dimension.
    pub fn estimate<S: Statistic>(
        &self,
        model: impl Model,
        statistic: S,
    ) -> Result<S::Output, Error> {
        let by_inversion = matches!(model.signature()?.needs, Needs::Lanes { dimension: Some(_) });
        if self.is_plain() && !by_inversion {
            return self.run.estimate(model, statistic);
        }
        self.run.estimate_on((&self.scheme, self.antithetic), &model, &statistic)
    }

    pub(crate) fn is_plain(&self) -> bool {
        matches!(self.scheme, Scheme::Independent) && !self.antithetic
    }
}

/// A source and a model: all of a job that does not depend on its statistic.
struct Sampling<'a> {
    source: Box<dyn Source>,
    model: &'a dyn Model,
    signature: Signature,
    schema: Schema,
    layout: Layout,
    /// The most samples in a batch.
    batch_len: usize,
    /// The index in the run of the first unit.
    offset: u64,
    is_replay: bool,
}

/// The memory with which one thread takes samples.
struct Workspace<'a> {
    feeder: Feeder<'a>,
    worker: Worker<'a>,
    cells: Aligned<f64>,
    scores: RefCell<Vec<Score>>,
}

type Sink<'a> = dyn FnMut(&Batch<'_>) -> Result<(), Error> + 'a;

impl<'a> Sampling<'a> {
    fn new(run: &MonteCarlo, scheme: (&Scheme, bool), model: &'a dyn Model) -> Result<Self, Error> {
        let signature = model.signature()?;
        let source = source::choose(run, scheme, &signature)?;
        let (grouping, cost) = (source.grouping(), source.grouping().cost());

        let mut layout = run.layout(cost)?;
        if grouping.has_replicates() {
            let balanced = Sobol::MAX_POINTS.min(1 << layout.units().ilog2());
            layout = run.clone().samples(balanced * cost).layout(cost)?;
        }
        let layout = layout
            .with_shortest(signature.shortest_block.div_ceil(cost).next_power_of_two())
            .with_longest(1 << (BLOCK_SAMPLES / cost).max(1).ilog2());

        let room = (BATCH_CELLS / signature.columns().max(1)).clamp(2, signature.longest_batch);
        // Twice the lanes leave none idle in antithetic pairs either.
        let step = if matches!(signature.needs, Needs::Lanes { .. }) { 2 * LANES } else { 1 };
        let batch_len = source.batch_len(room).next_multiple_of(step);

        let Signature { outputs, bins, is_weighted, is_event, .. } = signature;
        let (unit, units, is_replay) = (source.unit(), layout.units(), run.replay.is_some());
        let unit = unit.filter(|_| !signature.is_scaled);
        let schema = Schema { outputs, bins, is_weighted, is_event, grouping, unit, units };
        Ok(Self { source, model, signature, schema, layout, batch_len, offset: 0, is_replay })
    }

    fn workspace(&self) -> Workspace<'_> {
        let (feeder, worker) = (self.source.feeder(), self.model.worker());
        Workspace { feeder, worker, cells: Aligned::zeros(0), scores: RefCell::default() }
    }

    /// Gives `sink` the batches of a block, or fails with the first sample that fails.
    fn sample(
        &self,
        workspace: &mut Workspace<'_>,
        block: Block,
        (sink, sink_rejects_non_finite): (&mut Sink<'_>, bool),
    ) -> Result<(), Error> {
        let mut block = Block { first: self.offset + block.first, ..block };
        let mut outcome = self.evaluate(workspace, block, sink, sink_rejects_non_finite);
        // Mirror images and replicates come out of turn, so an earlier unit may yet fail.
        while !(self.schema.grouping.is_in_order() || self.is_replay)
            && let Some(unit) = outcome.as_ref().err().and_then(Error::sample)
            && unit > block.first
        {
            block.len = unit - block.first;
            match self.evaluate(workspace, block, &mut |_| Ok(()), false) {
                Ok(()) => break,
                earlier => outcome = earlier,
            }
        }
        outcome
    }

    /// Shows a sound batch to the engine.
    fn show(&self, batch: &Batch<'_>, inspector: &mut Inspector<'_>) {
        let Batch { position: Position { block, point }, len, cells, scores, .. } = *batch;
        let Schema { grouping, is_weighted, bins, .. } = self.schema;
        let unit =
            &|place| grouping.unit_of(block, point + (place % batch.points()) as u64) - block.first;
        inspector(&Outputs { len, cells, is_weighted, scores, bins, unit });
    }

    /// Like [`sample`](Self::sample), with the first failure in the order of evaluation.
    fn evaluate(
        &self,
        Workspace { feeder, worker, cells, scores }: &mut Workspace<'_>,
        block: Block,
        sink: &mut Sink<'_>,
        sink_rejects_non_finite: bool,
    ) -> Result<(), Error> {
        let (schema, grouping, mut rng) = (&self.schema, self.schema.grouping, block.rng());
        let (points, most) =
            (block.len * grouping.per_unit(), self.batch_len / grouping.copies as usize);
        for point in (0..points).step_by(most) {
            let count = (points - point).min(most as u64) as usize;
            let len = count * grouping.copies as usize;
            if cells.len() < len * self.signature.columns() {
                *cells = Aligned::zeros(len * self.signature.columns());
            }
            let cells = &mut cells[..len * self.signature.columns()];
            let position = Position { block, point };
            let sample = |place: usize| grouping.unit_of(block, point + (place % count) as u64);
            let check = |cells: &mut [f64], outcome| {
                let mut columns = Columns::of_len(cells, len, schema.outputs, schema.is_weighted);
                columns.check(outcome).map_err(|error| error.renumbered(sample))
            };

            let mut columns = Columns::of_len(cells, len, schema.outputs, schema.is_weighted);
            let input = Input { scores: Some(scores), ..Input::stream(&mut rng, &sample) };
            let mut outcome = feeder(position, input, worker, columns.all());
            let scores = scores.get_mut();
            if schema.bins > 0 {
                outcome = columns.check_scores(scores, outcome);
            }
            if outcome.is_err() || !sink_rejects_non_finite {
                check(cells, outcome)?;
            }
            if let Err(error) = sink(&Batch { schema, position, len, cells, scores }) {
                return check(cells, Ok(())).and(Err(error));
            }
        }
        Ok(())
    }
}

pub(crate) struct Pipeline<'a, S> {
    sampling: Sampling<'a>,
    statistic: &'a S,
}

impl<'a, S: Statistic> Pipeline<'a, S> {
    pub(crate) fn new(
        run: &MonteCarlo,
        scheme: (&Scheme, bool),
        model: &'a dyn Model,
        statistic: &'a S,
    ) -> Result<Self, Error> {
        let sampling = Sampling::new(run, scheme, model)?;
        let Schema { outputs, bins, .. } = sampling.schema;
        if bins > 0 && !statistic.takes_tallies() {
            let with =
                "a statistic other than `Means`, unless `of_outputs` gives it the outputs alone";
            return Err(Error::Unsupported { what: "tallies", with });
        }
        statistic.check(&sampling.schema)?;
        check::within("model", "outputs", outputs, usize::from(bins == 0), MAX_OUTPUTS)?;
        Ok(Self { sampling, statistic })
    }

    pub(crate) fn schema(&self) -> &Schema {
        &self.sampling.schema
    }

    /// Makes this one of several jobs of a run, which has taken `offset` samples before it.
    pub(crate) fn in_part(mut self, layout: Layout, offset: u64) -> Self {
        (self.sampling.layout, self.sampling.offset) = (layout, offset);
        self
    }
}

impl<S: Statistic> Job for Pipeline<'_, S> {
    type Summary = S::Summary;

    fn settings(&self, settings: &mut Settings) {
        let Sampling { source, signature, schema, .. } = &self.sampling;
        source.describe(settings);
        if let Needs::Lanes { .. } = signature.needs {
            settings.add("model", signature.name);
        }
        if schema.bins > 0 {
            settings.add("tallies", schema.bins);
        }
        self.statistic.describe(schema, settings);
    }

    fn layout(&self) -> Layout {
        self.sampling.layout
    }

    fn worker(&self) -> BlockWorker<'_, S::Summary> {
        let mut worker = self.inspected_worker();
        Box::new(move |block| worker(block, None))
    }

    fn inspect(&self, block: Block, inspector: &mut Inspector<'_>) -> Result<(), Error> {
        let sink: &mut Sink<'_> = &mut |batch| {
            self.sampling.show(batch, inspector);
            Ok(())
        };
        self.sampling.sample(&mut self.sampling.workspace(), block, (sink, false))
    }

    fn inspected_worker(&self) -> InspectedWorker<'_, S::Summary> {
        let Self { sampling, statistic } = self;
        let (mut workspace, mut accumulator) =
            (sampling.workspace(), statistic.accumulator(&sampling.schema));
        let rejects_non_finite = statistic.rejects_non_finite(&sampling.schema);
        Box::new(move |block, mut inspector| {
            let sink: &mut Sink<'_> = &mut |batch| {
                statistic.add(&mut accumulator, batch)?;
                inspector.iter_mut().for_each(|inspector| sampling.show(batch, inspector));
                Ok(())
            };
            sampling.sample(&mut workspace, block, (sink, rejects_non_finite))?;
            Ok(statistic.take_summary(&mut accumulator))
        })
    }

    fn decode(&self, input: &mut Reader<'_>) -> Option<S::Summary> {
        self.statistic.decode(&self.sampling.schema, input)
    }

    fn estimate(&self, summary: &S::Summary) -> Option<Estimate> {
        self.statistic.headline(&self.sampling.schema, summary)
    }

    fn is_precise(&self, summary: &S::Summary, tolerance: &Tolerance) -> bool {
        self.statistic.is_precise(&self.sampling.schema, summary, tolerance)
    }

    fn holdup(&self, summary: &S::Summary, tolerance: &Tolerance) -> Option<Holdup> {
        let holdup = self.statistic.holdup(&self.sampling.schema, summary, tolerance, Chosen::ALL);
        holdup.ok()?.filter(|holdup| !holdup.is_alone)
    }

    fn may_stop_at(&self, units: u64) -> bool {
        let schema = &self.sampling.schema;
        // A test costs about as much for each component as a quick sample does. While that is more
        // than the samples between two milestones, there are only two tests in each doubling.
        let components = self.statistic.component_count(schema).unwrap_or(1) as u64;
        let is_costly = components > MAX_OUTPUTS as u64 && units < 32 * components;
        schema.grouping.may_stop_at(units) && !(is_costly && units >> units.trailing_zeros() > 3)
    }
}
