//! VEGAS for any statistic: a warm-up, and then the pipeline on the map that it has trained.

use super::frozen::MappedModel;
use super::pass::Findings;
use super::passes::{self, Passes};
use super::witnesses::MAX_MAPS;
use crate::engine::{Job, Plan, Step};
use crate::layout::Layout;
use crate::model::Model;
use crate::pipeline::Pipeline;
use crate::plan::adapted::Adapted;
use crate::settings::Settings;
use crate::source::Scheme;
use crate::statistic::Statistic;
use crate::statistic::custom::Schema;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, StopReason};
use std::sync::{Mutex, PoisonError};

/// Each job after the warm-up has this many samples, or an eighth of those before it if that is more.
const SHORTEST_JOB: u64 = 4096;

pub(super) struct Staged<'a, S> {
    passes: Passes<'a>,
    model: &'a dyn Model,
    statistic: &'a S,
    schema: Schema,
    /// Those of the pipeline.
    settings: Settings,
}

pub(super) struct State<'a, T> {
    training: passes::State,
    /// Through the maps of that state.
    model: MappedModel<&'a dyn Model>,
    /// The samples since the warm-up.
    done: u64,
    /// Their summary. The lock is only there because a summary need not be `Sync`.
    summary: Mutex<Option<T>>,
}

impl<T: Clone> State<'_, T> {
    fn summary(&self) -> Option<T> {
        self.summary.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

#[derive(Clone)]
pub(super) enum Part<T> {
    Training(Box<Findings>),
    Sampling(T),
}

/// The job decides the kind, and reads its own.
impl<T: Summary> Summary for Part<T> {
    fn merge(&mut self, later: &Self) {
        match (self, later) {
            (Self::Training(own), Self::Training(later)) => own.merge(later),
            (Self::Sampling(own), Self::Sampling(later)) => own.merge(later),
            _ => {}
        }
    }

    fn encode(&self, out: &mut Writer) {
        match self {
            Self::Training(found) => found.encode(out),
            Self::Sampling(summary) => summary.encode(out),
        }
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        T::decode(input).map(Self::Sampling)
    }
}

impl<'a, S: Statistic> Staged<'a, S> {
    pub(super) fn new(
        passes: Passes<'a>,
        model: &'a dyn Model,
        statistic: &'a S,
    ) -> Result<Self, Error> {
        let (mapped, mut settings) =
            (passes.frozen(&passes.start()).apply_to_own(model), Settings::default());
        let pipeline = Pipeline::new(passes.run, (&Scheme::Plain, false), &mapped, statistic)?;
        pipeline.settings(&mut settings);
        Ok(Self { schema: pipeline.schema().clone(), passes, model, statistic, settings })
    }

    fn state(
        &self,
        training: passes::State,
        done: u64,
        summary: Option<S::Summary>,
    ) -> State<'a, S::Summary> {
        let model = self.passes.frozen(&training).apply_to_own(self.model);
        State { training, model, done, summary: Mutex::new(summary) }
    }

    fn training<'b>(Step { job, seed, first }: Step<'b, Findings>) -> Step<'b, Part<S::Summary>>
    where
        S::Summary: 'b,
    {
        let job = Adapted {
            job,
            shift: 0,
            wrap: |found| Part::Training(Box::new(found)),
            unwrap: |part| if let Part::Training(found) = part { Some(&**found) } else { None },
        };
        Step { job: Box::new(job), seed, first }
    }

    /// The samples of the next job after the warm-up.
    fn length(&self, state: &State<'a, S::Summary>) -> u64 {
        (state.done / 8).max(SHORTEST_JOB).min(self.passes.run.sample_cap() - self.samples(state))
    }

    fn sampling<'b>(
        &'b self,
        state: &'b State<'a, S::Summary>,
        layout: Layout,
    ) -> Result<Step<'b, Part<S::Summary>>, Error> {
        let run = self.passes.run;
        let pipeline = Pipeline::new(run, (&Scheme::Plain, false), &state.model, self.statistic)?;
        let job = Adapted {
            job: Box::new(pipeline.in_part(layout, state.done)),
            shift: self.passes.samples(&state.training),
            wrap: Part::Sampling,
            unwrap: |part| if let Part::Sampling(summary) = part { Some(summary) } else { None },
        };
        // The passes have the first children.
        let seed = run.seed().child(u64::MAX - 1).child(state.done);
        Ok(Step { job: Box::new(job), seed, first: self.samples(state) })
    }

    fn merged(state: &State<'a, S::Summary>, later: S::Summary) -> S::Summary {
        let Some(mut summary) = state.summary() else { return later };
        summary.merge(&later);
        summary
    }
}

impl<'m, S: Statistic> Plan for Staged<'m, S> {
    type State = State<'m, S::Summary>;
    type Summary = Part<S::Summary>;
    type Output = S::Output;

    const NAME: &'static str = "VEGAS";

    fn settings(&self, settings: &mut Settings) {
        *settings = self.settings.clone();
        self.passes.settings(settings);
    }

    fn start(&self) -> Self::State {
        self.state(self.passes.start(), 0, None)
    }

    fn encode(&self, state: &Self::State, out: &mut Writer) {
        self.passes.encode(&state.training, out);
        out.u64(state.done);
        out.list(state.summary().as_slice(), S::Summary::encode);
    }

    fn decode(&self, input: &mut Reader<'_>) -> Option<Self::State> {
        let (training, done) = (self.passes.decode(input)?, input.u64()?);
        let summary = input.list(|input| self.statistic.decode(&self.schema, input))?.pop();
        let left = self.passes.run.sample_cap() - self.passes.samples(&training);
        (done < left).then(|| self.state(training, done, summary))
    }

    fn step<'a>(&'a self, state: &'a Self::State) -> Result<Step<'a, Self::Summary>, Error> {
        if !state.training.is_warm() {
            return self.passes.step(&state.training).map(Self::training);
        }
        let length = self.length(state);
        let usual = (length / 64).clamp(256, 1 << 15).next_power_of_two();
        self.sampling(
            state,
            Layout::even(length, self.passes.run.chosen_block_size()?.unwrap_or(usual), 1),
        )
    }

    fn kind(&self, state: &Self::State) -> u64 {
        if state.training.is_warm() {
            1 + MAX_MAPS as u64
        } else {
            self.passes.kind(&state.training)
        }
    }

    fn absorb(
        &self,
        state: &Self::State,
        part: Self::Summary,
    ) -> Result<(Self::State, Option<StopReason>), Error> {
        let summary = match part {
            Part::Training(found) => {
                return Ok((
                    self.state(self.passes.absorb(&state.training, *found)?.0, 0, None),
                    None,
                ));
            }
            Part::Sampling(later) => Self::merged(state, later),
        };
        let (run, length) = (self.passes.run, self.length(state));
        let is_precise = |tolerance| self.statistic.is_precise(&self.schema, &summary, &tolerance);
        let stop = if state.training.warning().is_none() && run.tolerance()?.is_some_and(is_precise)
        {
            Some(StopReason::Tolerance)
        } else {
            (self.samples(state) + length == run.sample_cap()).then_some(StopReason::SampleLimit)
        };
        Ok((self.state(state.training.clone(), state.done + length, Some(summary)), stop))
    }

    fn replay(&self, state: &Self::State, unit: u64) -> Result<Self::Summary, Error> {
        if state.training.is_warm() {
            return self.step(state)?.replay(unit);
        }
        Ok(Part::Training(Box::new(self.passes.replay(&state.training, unit)?)))
    }

    fn samples(&self, state: &Self::State) -> u64 {
        self.passes.samples(&state.training) + state.done
    }

    fn headline(&self, state: &Self::State) -> Option<Estimate> {
        self.statistic.headline(&self.schema, &state.summary()?)
    }

    fn output(
        &self,
        state: &Self::State,
        part: Option<Self::Summary>,
        reason: StopReason,
    ) -> Result<S::Output, Error> {
        let summary = match part {
            Some(Part::Sampling(later)) => Some(Self::merged(state, later)),
            _ => state.summary(),
        };
        let mut output =
            self.statistic.output(&self.schema, &summary.ok_or(Error::Interrupted { reason })?)?;
        self.estimates(&mut output).into_iter().for_each(|own| own.warn(state.training.warning()));
        Ok(output)
    }

    fn estimates<'a>(&self, output: &'a mut S::Output) -> Vec<&'a mut Estimate> {
        self.statistic.estimates(output)
    }
}
