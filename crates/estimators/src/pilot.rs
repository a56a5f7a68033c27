//! The work that a method outside this crate does before its run.

use crate::clock::Stopwatch;
use crate::engine::Reporter;
use crate::error::{BoxedError, RUN};
use crate::statistic::Mean;
use crate::{Error, MonteCarlo, StopReason, model};
use dist_core::check;
use prng::{DefaultRng, Seed};
use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// The first part of an adaptive method of your own, which tunes the run that follows it.
///
/// It works on the run's threads, with randomness of its own, and counts towards the run's samples,
/// time limit and progress. It is not stored or shared: each rank, shard and restart repeats it, with
/// the same bits. Ranks must stay in step, so their limits wait until it is over.
///
/// ```
/// use estimators::{MonteCarlo, model, prng::uniform, statistic::Mean};
///
/// // The mean distance of a uniform value from a guess at its mean.
/// let run = MonteCarlo::new(42).samples(10_000);
/// let mut pilot = run.pilot();
/// let values = pilot.map(1000, 1, |_, rng| Ok::<_, String>(uniform(rng)))?;
/// let centre = values.iter().sum::<f64>() / 1000.0;
/// let distance = model::stream(|rng| (uniform(rng) - centre).abs());
/// let mean = pilot.rest(1)?.estimate(distance, Mean)?;
/// assert!(mean.samples() == 9000 && (mean.mean() - 0.25).abs() < 0.01);
/// # Ok::<(), estimators::Error>(())
/// ```
pub struct Pilot<'a> {
    run: &'a MonteCarlo,
    clock: Stopwatch,
    reporter: Reporter<'a>,
    seed: Seed,
    spent: u64,
}

impl MonteCarlo {
    /// Begins a [`Pilot`], and starts the clock of any time limit.
    pub fn pilot(&self) -> Pilot<'_> {
        // No block of a run has this index.
        let (seed, reporter) = (self.seed().child(u64::MAX), Reporter::new(self));
        Pilot { run: self, clock: Stopwatch::start(), reporter, seed, spent: 0 }
    }
}

impl Pilot<'_> {
    /// The results of `count` tasks, in order. Each gets its index and a generator of its own, and
    /// counts as `cost` samples.
    ///
    /// # Errors
    /// [`Error::Closure`] for the first task that failed, and [`Error::Interrupted`] if a limit came
    /// before the last one.
    pub fn map<T: Send, E: Into<BoxedError>>(
        &mut self,
        count: usize,
        cost: u64,
        task: impl Fn(usize, &mut DefaultRng) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, Error> {
        let (seed, spent) = (self.seed.child(0), self.spent);
        let (next, done) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
        let reason = self.repeat(count, &|| {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index < count {
                let first = spent.saturating_add(cost.saturating_mul(index as u64));
                let result = task(index, &mut seed.child(index as u64).rng())
                    .map_err(|error| Error::closure(first, error));
                done.lock().unwrap_or_else(PoisonError::into_inner).push((index, result));
            }
        })?;
        let mut done = done.into_inner().unwrap_or_else(PoisonError::into_inner);
        done.sort_by_key(|&(index, _)| index);
        let results: Vec<_> = done.into_iter().map(|task| task.1).collect::<Result<_, _>>()?;
        if results.len() < count {
            return Err(Error::Interrupted { reason });
        }
        self.seed = self.seed.child(1);
        self.spent = spent.saturating_add(cost.saturating_mul(count as u64));
        if self.reporter.is_due() {
            self.reporter.report(self.spent, self.run.sample_cap(), None, false);
        }
        Ok(results)
    }

    /// Calls `work` at least `count` times on the run's threads, unless a limit comes first.
    fn repeat(&self, count: usize, work: &(dyn Fn() + Sync)) -> Result<StopReason, Error> {
        let mut stage = MonteCarlo::new(0).samples(count.max(2) as u64).block_size(1);
        if let Some(threads) = self.run.chosen_threads()? {
            stage = stage.threads(threads);
        }
        if self.run.ranks() == 1 && self.run.replay.is_none() {
            (stage.time_limit, stage.cancellation) =
                (self.time_left(), self.run.cancellation.clone());
            // A run takes its first two samples whatever its limits, and a stage may have no more.
            if stage.cancellation.as_ref().is_some_and(|switch| switch.is_cancelled()) {
                return Ok(StopReason::Cancelled);
            } else if stage.time_limit.is_some_and(|left| left.is_zero()) {
                return Ok(StopReason::TimeLimit);
            }
        }
        let once = model::stream(|_| {
            work();
            1.0
        });
        Ok(stage.estimate(once, Mean)?.stop_reason())
    }

    fn time_left(&self) -> Option<std::time::Duration> {
        self.run.time_limit.map(|limit| limit.saturating_sub(self.clock.elapsed()))
    }

    /// The samples that its tasks have cost so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The run that follows, with the time and the samples that are left. Each of its own samples
    /// counts as `cost`, in the budget and in reports of progress.
    ///
    /// # Errors
    /// [`Error::Parameter`] unless `cost` is positive and two samples are left.
    pub fn rest(self, cost: u64) -> Result<MonteCarlo, Error> {
        check::that(cost > 0, "Pilot", "cost", cost, "at least 1")?;
        let least = self.spent.saturating_add(cost.saturating_mul(2));
        let cap = check::within(RUN, "samples", self.run.sample_cap(), least, u64::MAX)?;
        let mut rest = self.run.clone().samples((cap - self.spent) / cost);
        (rest.time_limit, rest.spent, rest.sample_cost) = (self.time_left(), self.spent, cost);
        Ok(rest)
    }
}

impl fmt::Debug for Pilot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pilot").field("spent", &self.spent).finish_non_exhaustive()
    }
}
