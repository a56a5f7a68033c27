//! Runs the jobs of a plan under all the settings of a run.

use super::coordinator::{Coordinator, Ending, Finished, total};
use super::executor::Executor;
use super::limits::Limits;
use super::plan::{Plan, Step};
use super::reporter::Reporter;
use super::storage::{
    self, Contents, Evidence, History, Identity, PastJob, State, Store, Verifier,
};
use super::tree::Forest;
use crate::error::RUN;
use crate::run::FileUse;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, MonteCarlo, StopReason, TracePoint};
use dist_core::check;
use std::ops::{ControlFlow, Range};
use std::path::Path;

impl MonteCarlo {
    /// Runs a plan to its end, under one clock. The plan tests the tolerance itself.
    pub(crate) fn follow<P: Plan>(&self, plan: &P) -> Result<P::Output, Error> {
        let path = match self.files.usage()? {
            None => None,
            Some(FileUse::Checkpoint(path)) => Some(path),
            Some(_) if self.replay.is_some() => None,
            Some(usage) => return Err(Error::Unsupported { what: P::NAME, with: usage.name() }),
        };
        let mut course = Course::new(self, plan)?;
        course.resume(path)?;
        let (state, part, reason) = match self.replay {
            Some(sample) => course.replay(sample)?,
            None => course.run(&Limits::new(self)?)?,
        };
        let unsaved = course.share(|course| Ok(course.unsaved().unwrap_or_default().into()))?;

        let mut output = plan.output(&state, part, reason)?;
        let ending = Ending {
            reason,
            trace: if self.trace { course.progress.trace } else { Vec::new() },
            missed_tolerance: self.tolerance()?.is_some()
                && !matches!(reason, StopReason::Tolerance | StopReason::Replayed),
            unsaved: String::from_utf8(unsaved).ok().filter(|cause| !cause.is_empty()),
        };
        Finished { summary: (), ending }.stamp(plan.estimates(&mut output));
        let headline = plan.estimates(&mut output).first().map(|first| (**first).clone());
        let (samples, total) = (course.samples, self.sample_cap().max(course.samples));
        course.reporter.report(samples, total, headline, true);
        Ok(output)
    }

    fn executor_of<'a, S: Summary>(&self, step: &'a Step<'_, S>) -> Result<Executor<'a, S>, Error> {
        self.executor(&*step.job, step.seed)
    }
}

/// The last state, what was done of the job after it if that was cut short, and why the run ended.
type End<P> = (<P as Plan>::State, Option<<P as Plan>::Summary>, StopReason);

/// A plan under way. Under MPI every rank holds the state, and rank 0 alone the blocks and the file.
struct Course<'a, P: Plan> {
    run: &'a MonteCarlo,
    plan: &'a P,
    settings: Settings,
    reporter: Reporter<'a>,
    /// The state before the current job.
    state: P::State,
    /// The trace until that job, and its blocks.
    progress: State<P::Summary>,
    history: History,
    store: Option<Store>,
    /// Whether there are blocks that the file lacks.
    is_ahead: bool,
    samples: u64,
    latest: Option<Estimate>,
}

impl<'a, P: Plan> Course<'a, P> {
    fn new(run: &'a MonteCarlo, plan: &'a P) -> Result<Self, Error> {
        let mut settings = Settings::default();
        plan.settings(&mut settings);
        settings.add("seed", run.seed().to_bytes().map(|byte| format!("{byte:02x}")).concat());
        settings.add("samples", run.sample_cap());
        if let Some(size) = run.chosen_block_size()? {
            settings.add("block size", size);
        }
        if let Some(tolerance) = run.tolerance()? {
            tolerance.describe(&mut settings);
        }
        if let Some(label) = &run.files.label {
            settings.add("label", label);
        }
        Ok(Self {
            run,
            plan,
            settings,
            reporter: Reporter::new(run),
            state: plan.start(),
            progress: State::starting_at(0),
            history: History::default(),
            store: None,
            is_ahead: false,
            samples: 0,
            latest: None,
        })
    }

    /// Gives every rank the bytes that `work` makes on rank 0.
    fn share(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<Vec<u8>, Error>,
    ) -> Result<Vec<u8>, Error> {
        #[cfg(feature = "mpi")]
        if let Some(session) = self.run.session {
            return super::ranks::share(session, self.settings.clone(), || work(self));
        }
        work(self)
    }

    /// Takes up the state in the checkpoint, if there is one.
    fn resume(&mut self, path: Option<&Path>) -> Result<(), Error> {
        let bytes = self.share(|course| {
            let mut out = Writer::default();
            if let Some(path) = path {
                course.open(path)?;
                course.plan.encode(&course.state, &mut out);
                out.list(&course.progress.trace, TracePoint::encode);
            }
            Ok(out.into_bytes())
        })?;
        let mut input = Reader::new(&bytes);
        if !bytes.is_empty() {
            let read = self.plan.decode(&mut input).zip(input.list(TracePoint::decode));
            let cause = "its state cannot be read: do all ranks run one program?".to_owned();
            (self.state, self.progress.trace) = read.ok_or(Error::Rank { rank: 0, cause })?;
        }
        self.latest = self.plan.headline(&self.state);
        Ok(())
    }

    fn open(&mut self, path: &Path) -> Result<(), Error> {
        if let Some(sample) = self.run.replay {
            // A checkpoint only spares a replay the jobs before it, so any fault is passed over.
            let contents = storage::peek(path, &self.identity());
            let is_loaded = contents.and_then(|contents| self.load(path, contents)).is_ok();
            if !is_loaded || self.plan.step(&self.state)?.first > sample {
                (self.state, self.progress) = (self.plan.start(), State::starting_at(0));
            }
            return Ok(());
        }
        let (store, contents) = Store::claim(path, self.identity(), self.run.files.interval)?;
        self.store = Some(store);
        contents.map_or(Ok(()), |contents| self.load(path, contents))
    }

    fn identity(&self) -> Identity {
        Identity { settings: self.settings.clone(), shard: 0, shards: 1 }
    }

    fn load(&mut self, path: &Path, Contents { evidence, body }: Contents) -> Result<(), Error> {
        let (refuse, mut input, past) =
            (storage::at(path), Reader::new(&body), &mut self.history.past);
        let read = self.plan.decode(&mut input).zip(input.list(PastJob::decode));
        (self.state, *past) = read.ok_or(storage::MALFORMED).map_err(&refuse)?;
        let step = self.plan.step(&self.state)?;
        let executor = self.run.executor_of(&step)?;
        self.progress =
            State::decode(input, &|input| executor.job.decode(input)).map_err(&refuse)?;
        let done = self.progress.done.blocks();
        if done.start != 0 || done.end > executor.layout.blocks() {
            return Err(refuse(storage::MALFORMED));
        }
        let trusts_label = self.run.files.trusts_label;
        past.retain(|_| !trusts_label);
        for job in past {
            let state = self.plan.decode(&mut Reader::new(&job.state));
            let state = state.ok_or(storage::MALFORMED).map_err(&refuse)?;
            let (step, found) = (self.plan.step(&state)?, job.fingerprint.clone());
            Verifier::new(&self.run.executor_of(&step)?, false)
                .verify(path, Evidence::Fingerprint(found))?;
        }
        self.history.current = Verifier::new(&executor, trusts_label).verify(path, evidence)?;
        Ok(())
    }

    fn unsaved(&self) -> Option<String> {
        self.store.as_ref()?.failure.as_ref().map(Error::to_string)
    }

    fn save(&mut self) {
        let Self { plan, state, history, progress, store, is_ahead, .. } = self;
        save(store, is_ahead, &|out| plan.encode(state, out), history, progress);
    }

    /// Computes what is left of the current job. If a limit was met, says which.
    fn compute(&mut self, limits: &Limits) -> Result<(P::Summary, Option<StopReason>), Error> {
        let (plan, state) = (self.plan, &self.state);
        let step = plan.step(state)?;
        let mut executor = self.run.executor_of(&step)?;
        // The first job is the only one to look everywhere, so it has a part of the whole run's budget.
        let is_first_of_fixed = step.first == 0 && self.run.tolerance()?.is_none();
        let planned = executor.layout.units().max(if is_first_of_fixed {
            self.run.sample_cap() / 4
        } else {
            0
        });
        executor.candidates = self.run.candidates(executor.layout, 0, Some(planned));
        let mut stage = Stage {
            executor: &executor,
            settings: &self.settings,
            encode: &|out| plan.encode(state, out),
            fingerprinted: self.progress.done.blocks().end,
            progress: &mut self.progress,
            history: &mut self.history,
            store: &mut self.store,
            is_ahead: &mut self.is_ahead,
            reporter: &mut self.reporter,
            latest: &self.latest,
            before: plan.samples(state),
            cap: self.run.sample_cap(),
        };
        let Finished { summary, ending } = self.run.coordinate(&executor, limits, &mut stage)?;
        self.samples = stage.samples();
        Ok((summary, Some(ending.reason).filter(|&reason| reason != StopReason::SampleLimit)))
    }

    fn note(&mut self, state: &P::State) {
        if let Some(estimate) = self.plan.headline(state) {
            self.progress.trace.extend(self.run.trace.then(|| TracePoint::of(&estimate)));
            self.latest = Some(estimate);
        }
    }

    fn advance(&mut self, state: P::State) {
        self.note(&state);
        let samples = self.plan.samples(&state).saturating_sub(self.plan.samples(&self.state));
        self.history
            .close(self.plan.kind(&self.state), samples, |out| self.plan.encode(&self.state, out));
        (self.state, self.progress.done) = (state, Forest::starting_at(0));
    }

    fn run(&mut self, limits: &Limits) -> Result<End<P>, Error> {
        loop {
            let (summary, limit) = self.compute(limits)?;
            if let Some(reason) = limit {
                let blocks = self.plan.step(&self.state)?.job.layout().blocks();
                let is_cut = |course: &mut Self| course.progress.done.blocks().end < blocks;
                if self.share(|course| Ok(vec![is_cut(course).into()]))? == [1] {
                    let state = std::mem::replace(&mut self.state, self.plan.start());
                    return Ok((state, Some(summary), reason));
                }
            }
            let (state, stop) = self.plan.absorb(&self.state, summary)?;
            if let Some(reason) = stop.or(limit) {
                self.save();
                self.note(&state);
                return Ok((state, None, reason));
            }
            self.advance(state);
        }
    }

    /// The jobs before the sample must be run, since they shape its own.
    fn replay(&mut self, sample: u64) -> Result<End<P>, Error> {
        let check_below = |len: u64| {
            check::that(sample < len, RUN, "sample", sample, "below the length of the run")
                .map_err(|error| error.with_limit(len))
        };
        check_below(self.run.sample_cap())?;
        loop {
            let (first, units) =
                self.plan.step(&self.state).map(|step| (step.first, step.job.layout().units()))?;
            if sample - first < units {
                let part = self.plan.replay(&self.state, sample - first)?;
                let state = std::mem::replace(&mut self.state, self.plan.start());
                return Ok((state, Some(part), StopReason::Replayed));
            }
            let (summary, _) = self.compute(&Limits::default())?;
            let (state, stop) = self.plan.absorb(&self.state, summary)?;
            if stop.is_some() {
                check_below(first + units)?;
            }
            self.advance(state);
        }
    }
}

/// Writes the state of a plan.
type Encode<'a> = dyn Fn(&mut Writer) + Sync + 'a;

fn save<S: Summary>(
    store: &mut Option<Store>,
    is_ahead: &mut bool,
    encode: &Encode<'_>,
    history: &History,
    progress: &State<S>,
) {
    if let Some(store) = store.as_mut().filter(|_| *is_ahead && !progress.is_torn) {
        *is_ahead = !store.write(&history.current, &|out| {
            encode(out);
            out.list(&history.past, PastJob::encode);
            progress.encode(out);
        });
    }
}

/// The coordinator of one of the jobs.
struct Stage<'a, 'b, S> {
    executor: &'a Executor<'a, S>,
    settings: &'a Settings,
    encode: &'a Encode<'a>,
    progress: &'a mut State<S>,
    history: &'a mut History,
    store: &'a mut Option<Store>,
    is_ahead: &'a mut bool,
    reporter: &'a mut Reporter<'b>,
    latest: &'a Option<Estimate>,
    /// Where the blocks end that the fingerprint has been extended to.
    fingerprinted: u64,
    /// The samples of the jobs before.
    before: u64,
    cap: u64,
}

impl<S: Summary> Stage<'_, '_, S> {
    fn samples(&self) -> u64 {
        self.before.saturating_add(self.executor.layout.samples(self.progress.done.blocks()))
    }

    /// The candidates for probes do not outlast the job, so its end needs this as a save does.
    fn extend_fingerprint(&mut self, has_failed: bool) {
        if self.store.is_some() && self.progress.done.blocks().end > self.fingerprinted {
            self.fingerprinted = self.progress.done.blocks().end;
            self.history.current.extend_to_save(
                self.executor,
                self.progress.done.blocks(),
                has_failed,
            );
        }
    }

    fn save(&mut self) {
        save(self.store, self.is_ahead, self.encode, self.history, self.progress);
    }
}

impl<S: Summary> Coordinator<S> for Stage<'_, '_, S> {
    fn settings(&self) -> Settings {
        self.settings.clone()
    }

    fn begin(&mut self) -> Result<Range<u64>, Error> {
        if self.store.is_some() && self.samples() == 0 {
            // The closure may be past use by the time of the first save.
            self.history.current.extend(self.executor, 0..0);
        }
        Ok(self.progress.done.blocks().end..self.executor.layout.blocks())
    }

    fn accept(&mut self, blocks: Forest<S>) -> ControlFlow<()> {
        self.progress.append(blocks);
        *self.is_ahead = true;
        if self.store.as_ref().is_some_and(Store::is_due) {
            self.extend_fingerprint(false);
            self.save();
        }
        if self.reporter.is_due() {
            let samples = self.samples();
            self.reporter.report(samples, self.cap.max(samples), self.latest.clone(), false);
        }
        ControlFlow::Continue(())
    }

    fn end(&mut self, outcome: Result<Option<StopReason>, Error>) -> Result<Finished<S>, Error> {
        self.extend_fingerprint(outcome.is_err());
        // The blocks before a failure are sound, so they are saved too.
        if !matches!(outcome, Ok(None)) {
            self.save();
        }
        let ending = Ending::new(outcome?.unwrap_or(StopReason::SampleLimit));
        Ok(Finished { summary: total(&self.progress.done)?, ending })
    }
}
