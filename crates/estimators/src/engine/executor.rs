//! Computes a range of blocks: on the caller alone while that is best, and then on a pool.

use super::job::{Inspector, Job, Outputs};
use super::limits::Limits;
use super::load::Load;
use super::pool::{Lease, caller_takes_share};
use super::probe::Candidates;
use super::scheduler::{Scheduler, Sink};
use super::tree::Forest;
use crate::clock::Stopwatch;
use crate::layout::Layout;
use crate::run::default_threads;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::{Error, StopReason};
use prng::Seed;
use std::cell::Cell;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// A task grows until it takes this long, which makes the lock's cost negligible. It is also about
/// what waking other threads can cost.
const TASK_TIME: Duration = Duration::from_micros(100);
const MAX_TASK_BLOCKS: u64 = 64;

/// A run of these many samples may be over before other threads could wake, and its first block is
/// a small part of it. The caller starts it alone.
const MAYBE_QUICK: Range<u64> = 128..1 << 16;

/// A closure that waits in rayon, on a caller that works alone, can be handed the next run of a
/// sweep. Beyond this many runs on one stack, a run goes straight to a pool, which ends the pile.
const MAX_DEPTH: u32 = 4;

thread_local! {
    /// The runs that this thread is working on, one inside another.
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

/// A job, with all that this process needs to compute any of its blocks.
pub(super) struct Executor<'a, S> {
    pub(super) job: &'a dyn Job<Summary = S>,
    pub(super) layout: Layout,
    pub(super) seed: Seed,
    pub(super) threads: Option<usize>,
    /// The samples that would make good probes, if this model is to be compared with another.
    pub(super) candidates: Option<Candidates>,
}

impl<S: Summary> Executor<'_, S> {
    /// All that shapes the summary of each block, but for the user's closure.
    pub(super) fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        self.job.settings(&mut settings);
        settings.add("seed", self.seed.to_bytes().map(|byte| format!("{byte:02x}")).concat());
        self.layout.describe(&mut settings);
        settings
    }

    pub(super) fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(default_threads)
    }

    /// Gives `sink` the blocks until it wants no more, one fails or a limit is reached. A panic goes
    /// on once the sink has had the blocks before it.
    pub(super) fn compute(
        &self,
        blocks: Range<u64>,
        limits: &Limits,
        sink: &mut Sink<'_, S>,
    ) -> Result<Option<StopReason>, Error> {
        let scheduler = Scheduler::new(self.layout, blocks.clone(), limits, sink);
        let (count, may_stay) = (blocks.end - blocks.start, DEPTH.get() < MAX_DEPTH);
        if self.threads == Some(1) || may_stay && count < 2 {
            self.work(&scheduler, &mut || false);
        } else if may_stay && count >= 32 && MAYBE_QUICK.contains(&self.layout.samples(blocks)) {
            self.work_while_quick(&scheduler);
        }
        if !scheduler.untaken().is_empty() {
            match self.threads {
                Some(threads) => {
                    let size = threads - usize::from(caller_takes_share());
                    self.work_on_pool(&scheduler, threads, size)?;
                }
                None => self.work_on_free_cores(&scheduler, may_stay),
            }
        }
        scheduler.finish()
    }

    /// Calls `task` with every index below `count`, on the run's threads if that takes a while.
    pub(super) fn for_each(&self, count: usize, task: &(dyn Fn(usize) + Sync)) {
        let (next, clock) = (AtomicUsize::new(0), Stopwatch::start());
        let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < count);
        let work = || std::iter::from_fn(take).for_each(task);
        std::iter::from_fn(|| (clock.elapsed() < 10 * TASK_TIME).then(take)?).for_each(task);
        let left = count.saturating_sub(next.load(Ordering::Relaxed));
        if left > 1
            && let threads @ 2.. = self.thread_count()
            && let Ok(pool) = Lease::new(threads)
        {
            pool.run(threads.min(left), &work);
        }
        work();
    }

    /// The caller works alone until the pace so far shows that the rest is worth sharing.
    fn work_while_quick(&self, scheduler: &Scheduler<'_, '_, S>) {
        let (clock, all) = (Stopwatch::start(), self.layout.samples(scheduler.untaken()));
        self.work(scheduler, &mut || {
            let elapsed = clock.elapsed();
            elapsed >= TASK_TIME && {
                // Two threads would save half of the time that is left.
                let left = self.layout.samples(scheduler.untaken());
                elapsed.div_duration_f64(TASK_TIME) * left as f64 >= 2.0 * (all - left) as f64
            }
        });
    }

    /// The caller works alone until a core is free, and to the end if no thread can be started.
    fn work_on_free_cores(&self, scheduler: &Scheduler<'_, '_, S>, may_stay: bool) {
        let threads = self.thread_count();
        let mut load = Load::of_caller(threads);
        if !load.try_widen() && may_stay {
            self.work(scheduler, &mut || load.try_widen());
        }
        // With a pool of the full size, a run inside a sample has the same default as this one.
        if threads == 1 || self.work_on_pool(scheduler, threads, threads).is_err() {
            self.work(scheduler, &mut || false);
        }
    }

    fn work_on_pool(
        &self,
        scheduler: &Scheduler<'_, '_, S>,
        threads: usize,
        pool_size: usize,
    ) -> Result<(), Error> {
        let threads = scheduler.untaken().take(threads).count();
        if threads > 0 {
            Lease::new(pool_size)?.run(threads, &|| self.work(scheduler, &mut || false));
        }
        Ok(())
    }

    /// One thread's share: takes tasks until none is left, or `should_leave` says so after one.
    fn work(&self, scheduler: &Scheduler<'_, '_, S>, should_leave: &mut dyn FnMut() -> bool) {
        DEPTH.set(DEPTH.get() + 1);
        // The panic goes on in the end, so nothing that it broke is used again.
        if let Err(payload) = catch_unwind(AssertUnwindSafe(|| self.tasks(scheduler, should_leave)))
        {
            scheduler.panicked(payload);
        }
        DEPTH.set(DEPTH.get() - 1);
    }

    fn tasks(&self, scheduler: &Scheduler<'_, '_, S>, should_leave: &mut dyn FnMut() -> bool) {
        let (mut worker, mut task_blocks, mut clock) = (None, 1, Stopwatch::start());
        let mut scanner = self.candidates.as_ref().map(Candidates::scanner);
        while let Some(task) = scheduler.take(task_blocks) {
            let worker = worker.get_or_insert_with(|| self.job.inspected_worker());
            let mut forest = Forest::starting_at(task.start);
            for index in task.clone() {
                let block = self.layout.block(index, self.seed);
                let mut scan =
                    scanner.as_mut().map(|scan| move |found: &Outputs<'_>| scan(index, found));
                let inspector = scan.as_mut().map(|scan| scan as &mut Inspector<'_>);
                // A panic is caught here too, to keep the task's earlier blocks.
                match catch_unwind(AssertUnwindSafe(|| worker(block, inspector))) {
                    Ok(Ok(summary)) => {
                        forest.push(summary);
                        continue;
                    }
                    Ok(Err(error)) => scheduler.fail(index, error),
                    Err(payload) => scheduler.panicked(payload),
                }
                break;
            }
            let (len, quick) = (task.end - task.start, clock.lap() < TASK_TIME);
            task_blocks = if quick { 2 * len } else { len / 2 }.clamp(1, MAX_TASK_BLOCKS);
            scheduler.deliver(forest);
            if should_leave() {
                break;
            }
        }
    }
}
