//! The run: rounds, each of which adds samples to some of the levels.

use super::allocation::Allocation;
use super::assessment::{Assessment, Corrections, Level};
use super::options::{FIRST_LEVELS, NAME, Options, REPLICATES};
use super::powers::{EachPowers, Powers};
use super::result::MultilevelEstimate;
use crate::engine::{Plan, Step};
use crate::layout::Layout;
use crate::model::Model;
use crate::pipeline::Pipeline;
use crate::plan::adapted::Adapted;
use crate::settings::Settings;
use crate::source::Scheme;
use crate::statistic::custom::Schema;
use crate::statistic::{Means, Statistic};
use crate::summary::Summary;
use crate::tolerance::Tolerance;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, MonteCarlo, StopReason};
use dist_core::check;
use std::sync::OnceLock;

/// Makes the model of a level.
pub(super) type Models<'a> = dyn Fn(u32) -> Box<dyn Model + Send + 'a> + Sync + 'a;

type Kept = (Means, EachPowers);
const KEPT: &Kept = &(Means, EachPowers);
type Sums = (<Means as Statistic>::Summary, Vec<Powers>);

pub(super) struct Rounds<'a> {
    run: &'a MonteCarlo,
    options: Options,
    tolerance: Tolerance,
    make: &'a Models<'a>,
    /// Each is made when it is first needed, since that of a fine level may be large.
    models: Vec<OnceLock<Box<dyn Model + Send + 'a>>>,
    /// That of level 0.
    schema: OnceLock<Schema>,
}

#[derive(Clone)]
pub(super) struct State {
    round: u64,
    /// The samples that this round has yet to add to each level.
    extra: Vec<u64>,
    levels: Vec<Sums>,
    /// The first output's estimate, if a round has just ended.
    headline: Option<Estimate>,
}

impl State {
    /// That of the next job.
    fn level(&self) -> usize {
        self.extra.iter().take_while(|&&count| count == 0).count()
    }

    fn count(&self, level: usize) -> u64 {
        self.levels.get(level).map_or(0, |(_, powers)| powers[0].count)
    }

    fn with(&self, sums: Sums) -> Self {
        let (mut state, level) = (self.clone(), self.level());
        match state.levels.get_mut(level) {
            Some(earlier) => earlier.merge(&sums),
            None => state.levels.push(sums),
        }
        (state.extra[level], state.headline) = (0, None);
        state
    }
}

impl<'a> Rounds<'a> {
    pub(super) fn new(
        run: &'a MonteCarlo,
        options: Options,
        make: &'a Models<'a>,
    ) -> Result<Self, Error> {
        options.check(run.sample_cap())?;
        let missing =
            Error::Unsupported { what: "multilevel", with: "a run that has no tolerance" };
        let tolerance = run.tolerance()?.ok_or(missing)?;
        let models = (0..=options.max_level).map(|_| OnceLock::new()).collect();
        Ok(Self { run, options, tolerance, make, models, schema: OnceLock::new() })
    }

    pub(super) fn schema(&self) -> Result<&Schema, Error> {
        match self.schema.get() {
            Some(schema) => Ok(schema),
            None => {
                self.pipeline(0).map(|first| self.schema.get_or_init(|| first.schema().clone()))
            }
        }
    }

    fn model(&self, level: usize) -> &(dyn Model + 'a) {
        &**self.models[level].get_or_init(|| (self.make)(level as u32))
    }

    fn pipeline(&self, level: usize) -> Result<Pipeline<'_, Kept>, Error> {
        if !self.options.is_sobol {
            return Pipeline::new(self.run, (&Scheme::Plain, false), self.model(level), KEPT);
        }
        // Each level has its own scrambles, and goes on in their sequences from round to round.
        let run = self.run.clone().with_seed(self.run.seed().child(level as u64));
        let scheme = Scheme::Sobol { replicates: Some(REPLICATES as usize) };
        Pipeline::new(&run, (&scheme, false), self.model(level), KEPT)
    }

    /// The job that adds `count` samples to a level.
    fn job(&self, state: &State, level: usize, count: u64) -> Result<Step<'_, Sums>, Error> {
        let (pipeline, expected) = (self.pipeline(level)?, self.schema()?.outputs());
        let (outputs, rule) = (pipeline.schema().outputs(), "as many as at level 0");
        check::that(outputs == expected, NAME, "the outputs of level", outputs, rule)
            .map_err(|error| error.at(level).with_limit(expected))?;

        let (unit, lanes) = (self.options.unit(), self.model(level).signature()?.shortest_block);
        let usual = count.div_ceil(64).clamp(16, 1 << 15).next_multiple_of(lanes);
        let block_len = self.run.chosen_block_size()?.unwrap_or(usual).div_ceil(unit);
        let (first, layout) =
            (self.samples(state) / unit, Layout::even(count / unit, block_len, unit));
        let done = state.count(level) / unit;
        let job = Box::new(pipeline.in_part(layout, done));
        let job =
            Adapted { job, shift: first - done, wrap: |sums| sums, unwrap: |sums| Some(sums) };
        let seed = self.run.seed().child(level as u64).child(state.round);
        Ok(Step { job: Box::new(job), seed, first })
    }

    /// One for each output.
    fn assess(&self, state: &State) -> Result<Vec<Assessment>, Error> {
        let schema = self.schema()?;
        let mut outputs = vec![Vec::new(); schema.outputs()];
        for (means, powers) in &state.levels {
            let means = Means.output(schema, means)?;
            for ((levels, estimate), &powers) in outputs.iter_mut().zip(means.iter()).zip(powers) {
                levels.push(Level::new(estimate, powers, levels.first()));
            }
        }
        outputs.into_iter().map(|levels| Assessment::new(levels, &self.options)).collect()
    }
}

impl Plan for Rounds<'_> {
    type State = State;
    type Summary = Sums;
    type Output = Vec<MultilevelEstimate>;

    const NAME: &'static str = "multilevel";

    fn settings(&self, settings: &mut Settings) {
        self.options.describe(settings);
        if let Ok(first) = self.pipeline(0) {
            crate::engine::Job::settings(&first, settings);
        }
    }

    fn start(&self) -> State {
        let extra = vec![self.options.first_samples(); FIRST_LEVELS];
        State { round: 0, extra, levels: Vec::new(), headline: None }
    }

    fn encode(&self, state: &State, out: &mut Writer) {
        out.u64(state.round);
        state.extra.encode(out);
        state.levels.encode(out);
    }

    fn decode(&self, input: &mut Reader<'_>) -> Option<State> {
        let (schema, (round, extra)) = (self.schema().ok()?, Summary::decode(input)?);
        let levels = input.list(|input| KEPT.decode(schema, input))?;
        let state = State { round, extra, levels, headline: None };
        let fits = state.extra.len() <= self.models.len()
            && state.level() < state.extra.len().min(state.levels.len() + 1);
        fits.then_some(state)
    }

    fn step<'a>(&'a self, state: &'a State) -> Result<Step<'a, Sums>, Error> {
        self.job(state, state.level(), state.extra[state.level()])
    }

    fn kind(&self, state: &State) -> u64 {
        state.level() as u64
    }

    fn absorb(&self, state: &State, sums: Sums) -> Result<(State, Option<StopReason>), Error> {
        let mut state = state.with(sums);
        if state.level() < state.extra.len() {
            return Ok((state, None));
        }
        let outputs = self.assess(&state)?;
        state.headline = Some(outputs[0].estimate.clone());
        let allocation = Allocation { options: &self.options, tolerance: &self.tolerance };
        Ok(match allocation.next(&outputs, self.run.sample_cap() - self.samples(&state)) {
            Ok(extra) => (State { round: state.round + 1, extra, ..state }, None),
            Err(reason) => (state, Some(reason)),
        })
    }

    fn samples(&self, state: &State) -> u64 {
        (0..state.levels.len()).map(|level| state.count(level)).sum()
    }

    fn headline(&self, state: &State) -> Option<Estimate> {
        state.headline.clone()
    }

    fn output(
        &self,
        state: &State,
        part: Option<Sums>,
        reason: StopReason,
    ) -> Result<Vec<MultilevelEstimate>, Error> {
        let state = part.map_or_else(|| state.clone(), |part| state.with(part));
        let costs = self.options.costs().take(state.levels.len()).enumerate();
        let cost = costs.map(|(level, cost)| state.count(level) as f64 * cost).sum();
        let is_cut = matches!(
            reason,
            StopReason::SampleLimit | StopReason::TimeLimit | StopReason::Cancelled
        );
        let result = |mut found: Assessment| {
            if is_cut {
                found = found.without_a_barely_begun_level(&self.options)?;
            }
            if found.corrections == Corrections::Unseen {
                found.levels.truncate(FIRST_LEVELS);
            }
            let levels = found.levels.into_iter().map(|level| level.estimate).collect();
            let estimate = found.estimate.with_samples(self.samples(&state));
            Ok(MultilevelEstimate { estimate, levels, bias: found.bias, cost })
        };
        self.assess(&state)?.into_iter().map(result).collect()
    }

    fn estimates<'a>(&self, outputs: &'a mut Vec<MultilevelEstimate>) -> Vec<&'a mut Estimate> {
        outputs.iter_mut().map(|output| &mut output.estimate).collect()
    }
}
