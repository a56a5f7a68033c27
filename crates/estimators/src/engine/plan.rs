//! What a method that adapts gives the engine.

use super::job::Job;
use crate::layout::Block;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, StopReason};
use prng::Seed;

/// A run of several jobs, each shaped by the results of those before. All that it has learnt is in
/// its state, so a checkpoint is that state and the blocks done of the job that it names.
pub(crate) trait Plan: Sync {
    type State: Sync;
    type Summary: Summary;
    type Output;

    /// Its name in errors.
    const NAME: &'static str;

    /// Names the method and all its options. The engine adds the run's settings.
    fn settings(&self, settings: &mut Settings);

    fn start(&self) -> Self::State;

    fn encode(&self, state: &Self::State, out: &mut Writer);

    fn decode(&self, input: &mut Reader<'_>) -> Option<Self::State>;

    /// The next job.
    fn step<'a>(&'a self, state: &'a Self::State) -> Result<Step<'a, Self::Summary>, Error>;

    /// Which kind the next job is of. Jobs of one kind sample the model alike, and a checkpoint
    /// keeps the fingerprint of one job of each.
    fn kind(&self, state: &Self::State) -> u64;

    /// The state after the whole of the next job, and why to stop there, if the run is over.
    fn absorb(
        &self,
        state: &Self::State,
        summary: Self::Summary,
    ) -> Result<(Self::State, Option<StopReason>), Error>;

    /// Evaluates the next job's block that holds `unit`, as far as that.
    fn replay(&self, state: &Self::State, unit: u64) -> Result<Self::Summary, Error> {
        self.step(state)?.replay(unit)
    }

    /// The samples of the jobs that were absorbed.
    fn samples(&self, state: &Self::State) -> u64;

    /// The figure that progress and traces follow, if this state has a new one.
    fn headline(&self, state: &Self::State) -> Option<Estimate>;

    /// The result. `part` is what was done of the next job, if that was cut short.
    fn output(
        &self,
        state: &Self::State,
        part: Option<Self::Summary>,
        reason: StopReason,
    ) -> Result<Self::Output, Error>;

    /// The estimates that are told how the run went. The first is the headline.
    fn estimates<'a>(&self, output: &'a mut Self::Output) -> Vec<&'a mut Estimate>;
}

/// One job of a plan.
pub(crate) struct Step<'a, S> {
    pub(crate) job: Box<dyn Job<Summary = S> + 'a>,
    /// Its blocks draw on the children of this.
    pub(crate) seed: Seed,
    /// The index in the run of its first unit.
    pub(crate) first: u64,
}

impl<S: Summary> Step<'_, S> {
    /// Evaluates the block that holds `unit`, as far as that.
    pub(crate) fn replay(&self, unit: u64) -> Result<S, Error> {
        let block = self.job.layout().block(self.job.layout().block_of(unit), self.seed);
        self.job.worker()(Block { len: unit - block.first + 1, ..block })
    }
}
