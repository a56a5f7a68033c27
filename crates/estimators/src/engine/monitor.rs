//! Follows the blocks of a run as they arrive in order: tolerance, trace, progress and saves.

use super::coordinator::{Coordinator, Ending, Finished, total};
use super::executor::Executor;
use super::fingerprint::Fingerprint;
use super::reporter::Reporter;
use super::storage::{self, Contents, Identity, State, Store, Verifier};
use super::tree::Forest;
use crate::error::RUN;
use crate::run::FileUse;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::tolerance::Tolerance;
use crate::wire::Reader;
use crate::{Error, Estimate, MonteCarlo, StopReason, TracePoint};
use dist_core::check;
use std::ops::{ControlFlow, Range};

/// The coordinator of a run that is one job.
pub(super) struct Monitor<'a, S> {
    run: &'a MonteCarlo,
    executor: &'a Executor<'a, S>,
    tolerance: Option<Tolerance>,
    reporter: Reporter<'a>,
    /// Where the run, or this shard of it, ends.
    end: u64,
    is_shard: bool,
    state: State<S>,
    store: Option<Store>,
    /// Where the blocks in the file end.
    saved: u64,
    fingerprint: Fingerprint,
    converged: bool,
}

impl<'a, S: Summary> Monitor<'a, S> {
    pub(super) fn new(run: &'a MonteCarlo, executor: &'a Executor<'a, S>) -> Result<Self, Error> {
        Ok(Self {
            run,
            executor,
            tolerance: run.tolerance()?,
            reporter: Reporter::new(run),
            end: executor.layout.blocks(),
            is_shard: false,
            state: State::starting_at(0),
            store: None,
            saved: 0,
            fingerprint: Fingerprint::default(),
            converged: false,
        })
    }

    fn open(&mut self, usage: FileUse<'_>) -> Result<(), Error> {
        let (layout, job) = (self.executor.layout, self.executor.job);
        let decode = |input: &mut Reader<'_>| job.decode(input);
        if self.tolerance.is_some() && !matches!(usage, FileUse::Checkpoint(_)) {
            return Err(Error::Unsupported { what: "a tolerance", with: usage.name() });
        }
        let mut verifier = Verifier::new(self.executor, self.run.files.trusts_label);
        let (shard, shards, path) = match usage {
            FileUse::Checkpoint(path) => (0, 1, path),
            FileUse::Shard { index, count, path } => {
                let rule = "at most that of the blocks";
                check::that(count <= self.end, RUN, "the number of shards", count, rule)
                    .map_err(|error| error.with_limit(self.end))?;
                self.is_shard = true;
                (index, count, path)
            }
            FileUse::Merge(paths) => {
                self.state =
                    storage::merge(paths, self.identity(0, 1), &layout, &decode, verifier)?;
                self.record();
                return Ok(());
            }
        };
        let identity = self.identity(shard, shards);
        let blocks = identity.blocks(&layout);
        let (store, contents) = Store::claim(path, identity.clone(), self.run.files.interval)?;
        (self.state, self.end) = (State::starting_at(blocks.start), blocks.end);
        if let Some(Contents { evidence, body }) = contents {
            self.fingerprint = verifier.verify(path, evidence)?;
            self.state = identity.load(&body, &layout, &decode).map_err(storage::at(path))?;
        } else {
            // The closure may be past use by the time of the first save.
            self.fingerprint.extend(self.executor, self.state.done.blocks());
        }
        (self.store, self.saved) = (Some(store), self.state.done.blocks().end);
        self.test_tolerance();
        Ok(())
    }

    fn identity(&self, shard: u64, shards: u64) -> Identity {
        Identity { settings: self.settings(), shard, shards }
    }

    /// Brings the file up to date, if there is one.
    fn save(&mut self, has_failed: bool) {
        let (state, done) = (&self.state, self.state.done.blocks());
        if let Some(store) =
            self.store.as_mut().filter(|_| done.end != self.saved && !state.is_torn)
        {
            self.fingerprint.extend_to_save(self.executor, done.clone(), has_failed);
            if store.write(&self.fingerprint, &|out| state.encode(out)) {
                self.saved = done.end;
            }
        }
    }

    fn record(&mut self) {
        if self.run.trace && self.executor.layout.is_milestone(self.state.done.blocks().end) {
            self.state.trace.extend(self.estimate().as_ref().map(TracePoint::of));
        }
    }

    fn test_tolerance(&mut self) {
        let (layout, end) = (self.executor.layout, self.state.done.blocks().end);
        if let Some(tolerance) = &self.tolerance
            && layout.is_milestone(end)
            && (end == self.end || self.executor.job.may_stop_at(layout.start(end)))
            && let Some(total) = self.state.done.total()
        {
            self.converged = self.executor.job.is_precise(&total, tolerance);
        }
    }

    fn estimate(&self) -> Option<Estimate> {
        self.executor.job.estimate(&self.state.done.total()?)
    }

    fn unsaved(&self) -> Option<String> {
        self.store.as_ref()?.failure.as_ref().map(Error::to_string)
    }

    fn report(&mut self, ending: &Ending, finished: bool) {
        let (layout, blocks) = (self.executor.layout, self.state.done.blocks());
        let total = layout.samples(blocks.start..self.end);
        let (job, summary) = (self.executor.job, self.state.done.total());
        let mut estimate = summary.as_ref().and_then(|summary| job.estimate(summary));
        let unmet = summary.as_ref().zip(self.tolerance.as_ref()).filter(|_| !self.converged);
        self.reporter.holdup = unmet.and_then(|(summary, limit)| job.holdup(summary, limit));
        estimate.iter_mut().for_each(|estimate| ending.stamp(estimate));
        self.reporter.report(layout.samples(blocks), total, estimate, finished);
    }
}

impl<S: Summary> Coordinator<S> for Monitor<'_, S> {
    fn settings(&self) -> Settings {
        let mut settings = self.executor.settings();
        if let Some(tolerance) = &self.tolerance {
            tolerance.describe(&mut settings);
        }
        if let Some(label) = &self.run.files.label {
            settings.add("label", label);
        }
        settings
    }

    fn begin(&mut self) -> Result<Range<u64>, Error> {
        if let Some(usage) = self.run.files.usage()? {
            self.open(usage)?;
        }
        let next = self.state.done.blocks().end;
        Ok(next..if self.converged { next } else { self.end })
    }

    fn accept(&mut self, blocks: Forest<S>) -> ControlFlow<()> {
        self.state.append(blocks);
        self.record();
        self.test_tolerance();
        if self.converged {
            return ControlFlow::Break(());
        }
        if self.store.as_ref().is_some_and(Store::is_due) {
            self.save(false);
        }
        if self.reporter.is_due() {
            let ending = Ending { unsaved: self.unsaved(), ..Ending::new(StopReason::SampleLimit) };
            self.report(&ending, false);
        }
        ControlFlow::Continue(())
    }

    fn end(&mut self, outcome: Result<Option<StopReason>, Error>) -> Result<Finished<S>, Error> {
        // The blocks before a failure are sound, so they are saved too.
        self.save(outcome.is_err());
        let interruption = outcome?.filter(|_| self.state.done.blocks().end < self.end);
        let unsaved = self.unsaved();
        if let Some(error) = self.store.take().and_then(|store| store.failure)
            && self.is_shard
            && self.saved != self.state.done.blocks().end
        {
            return Err(error);
        }
        let complete = if self.is_shard { StopReason::Shard } else { StopReason::SampleLimit };
        let reason =
            if self.converged { StopReason::Tolerance } else { interruption.unwrap_or(complete) };
        let missed_tolerance = self.tolerance.is_some() && !self.converged;
        let trace = if self.run.trace { self.state.trace.clone() } else { Vec::new() };
        let ending = Ending { reason, trace, missed_tolerance, unsaved };
        if !self.run.observers.is_empty() {
            self.report(&ending, true);
        }
        Ok(Finished { summary: total(&self.state.done)?, ending })
    }
}
