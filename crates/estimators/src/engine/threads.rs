//! Computes a range of blocks on threads, and delivers their summaries in order.
//!
//! Threads take short tasks from a shared cursor and never wait for one another. A task that ends
//! before an earlier one is set aside, joined to its neighbours, until that one is in.

use super::job::Job;
use super::tree::Forest;
use crate::layout::Layout;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::{Cancellation, Error, MonteCarlo, StopReason};
use prng::Seed;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// A task grows until it takes this long, which makes the lock's cost negligible. It is also about
/// what waking other threads can cost.
const TASK_TIME: Duration = Duration::from_micros(100);
const MAX_TASK_BLOCKS: u64 = 64;

/// A run of these many samples may be over before other threads could wake, and its first block is
/// a small part of it. The caller starts it alone.
const MAYBE_QUICK: Range<u64> = 128..1 << 16;

/// Takes the next blocks, which do not cross a milestone, and says whether more are wanted.
pub(super) type Sink<'a, S> = dyn FnMut(Forest<S>) -> ControlFlow<()> + Send + 'a;

/// What can stop a run from outside.
#[derive(Clone, Debug, Default)]
pub(super) struct Limits {
    deadline: Option<Instant>,
    cancellation: Option<Cancellation>,
}

impl Limits {
    /// Starts the clock.
    pub(super) fn new(run: &MonteCarlo) -> Self {
        let deadline = run.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { deadline, cancellation: run.cancellation.clone() }
    }

    #[cfg(feature = "mpi")]
    pub(super) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub(super) fn reached(&self) -> Option<StopReason> {
        if self.cancellation.as_ref().is_some_and(Cancellation::is_cancelled) {
            return Some(StopReason::Cancelled);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| StopReason::TimeLimit)
    }
}

/// The threads of this process, set to a job.
pub(super) struct Crew<'a, S> {
    pub(super) job: &'a dyn Job<Summary = S>,
    pub(super) layout: Layout,
    pub(super) seed: Seed,
    pub(super) threads: Option<usize>,
}

struct Shared<'a, 'b, S> {
    /// The blocks that no thread has taken. Its end is lowered to stop the run.
    untaken: Range<u64>,
    /// The first block that the sink has not had.
    delivered: u64,
    set_aside: BTreeMap<u64, Forest<S>>,
    sink: &'a mut Sink<'b, S>,
    satisfied: bool,
    /// The error of the earliest task that failed, with its first block.
    failure: Option<(u64, Error)>,
    interruption: Option<StopReason>,
}

impl<S: Summary> Crew<'_, S> {
    /// All that shapes the summary of each block, but for the user's closure.
    pub(super) fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        self.job.settings(&mut settings);
        settings.add("seed", self.seed.to_bytes().map(|byte| format!("{byte:02x}")).concat());
        self.layout.describe(&mut settings);
        settings
    }

    pub(super) fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(rayon::current_num_threads)
    }

    /// Gives `sink` the blocks until it wants no more, one fails or a limit is reached. Limits wait
    /// until there are two units, the least that has an error bar.
    pub(super) fn compute(
        &self,
        blocks: Range<u64>,
        limits: &Limits,
        sink: &mut Sink<'_, S>,
    ) -> Result<Option<StopReason>, Error> {
        let shared = Mutex::new(Shared {
            untaken: blocks.clone(),
            delivered: blocks.start,
            set_aside: BTreeMap::new(),
            sink,
            satisfied: false,
            failure: None,
            interruption: None,
        });
        let needed = self.layout.block_of(self.layout.start(blocks.start).saturating_add(1)) + 1;
        let limits = |next_block| if next_block < needed { None } else { limits.reached() };

        let count = blocks.end - blocks.start;
        if self.threads == Some(1) || count < 2 {
            self.work(&shared, &limits, None);
        } else if count >= 32 && MAYBE_QUICK.contains(&self.layout.samples(blocks)) {
            self.work(&shared, &limits, Some(Instant::now() + TASK_TIME));
        }
        let left = lock(&shared).untaken.clone();
        if !left.is_empty() {
            self.on_threads(left.end - left.start, &|| self.work(&shared, &limits, None))?;
        }

        let shared = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        match shared.failure {
            // A thread may have run ahead of the stopping point, where one thread would never go.
            _ if shared.satisfied => Ok(None),
            Some((_, error)) => Err(error),
            None => Ok(shared.interruption),
        }
    }

    /// Runs `work` on the calling thread and on enough others, but on no more than `most`.
    fn on_threads(&self, most: u64, work: &(dyn Fn() + Sync)) -> Result<(), Error> {
        let threads = self.thread_count();
        let used = most.min(threads as u64);
        match self.threads {
            None => rayon::in_place_scope(|scope| spawn_on(scope, used, work)),
            Some(_) => pool(threads - 1)?.in_place_scope(|scope| spawn_on(scope, used, work)),
        }
        Ok(())
    }

    /// One thread's share: takes tasks until none is left, or `until` has passed.
    fn work(
        &self,
        shared: &Mutex<Shared<'_, '_, S>>,
        limits: &(dyn Fn(u64) -> Option<StopReason> + Sync),
        until: Option<Instant>,
    ) {
        let Some(_shift) = Shift::begin(shared) else { return };
        let (mut worker, mut task_blocks, mut started) = (None, 1, Instant::now());
        let mut state = lock(shared);
        while let Some(task) = state.take(&self.layout, task_blocks, limits) {
            drop(state);
            let worker = worker.get_or_insert_with(|| self.job.worker());
            let mut forest = Forest::starting_at(task.start);
            let outcome = task.clone().try_for_each(|index| {
                worker(self.layout.block(index, self.seed)).map(|summary| forest.push(summary))
            });
            let now = Instant::now();
            let (len, quick) = (task.end - task.start, now - started < TASK_TIME);
            task_blocks = if quick { 2 * len } else { len / 2 }.clamp(1, MAX_TASK_BLOCKS);
            started = now;

            state = lock(shared);
            match outcome {
                Ok(()) => state.deliver(&self.layout, forest),
                Err(error) => state.fail(task.start, error),
            }
            if until.is_some_and(|until| now >= until) {
                break;
            }
        }
    }
}

fn spawn_on<'a>(scope: &rayon::Scope<'a>, threads: u64, work: &'a (dyn Fn() + Sync)) {
    (1..threads).for_each(|_| scope.spawn(move |_| work()));
    work();
}

impl<S: Summary> Shared<'_, '_, S> {
    fn take(
        &mut self,
        layout: &Layout,
        most: u64,
        limits: &dyn Fn(u64) -> Option<StopReason>,
    ) -> Option<Range<u64>> {
        let start = self.untaken.clone().next()?;
        if let Some(reason) = limits(start) {
            (self.interruption, self.untaken.end) = (Some(reason), start);
            return None;
        }
        let end =
            start.saturating_add(most).min(layout.next_milestone(start)).min(self.untaken.end);
        self.untaken.start = end;
        Some(start..end)
    }

    fn deliver(&mut self, layout: &Layout, mut forest: Forest<S>) {
        if forest.blocks().start != self.delivered {
            return self.put_aside(layout, forest);
        }
        while !self.satisfied {
            self.delivered = forest.blocks().end;
            if (self.sink)(forest).is_break() {
                (self.satisfied, self.untaken.end) = (true, 0);
            }
            let Some(next) = self.set_aside.remove(&self.delivered) else { break };
            forest = next;
        }
    }

    /// Joining neighbours bounds the memory that a stalled thread can cost.
    fn put_aside(&mut self, layout: &Layout, mut forest: Forest<S>) {
        let Range { start, end } = forest.blocks();
        if !layout.is_milestone(end)
            && let Some(later) = self.set_aside.remove(&end)
        {
            forest.append(later);
        }
        match self.set_aside.range_mut(..start).next_back() {
            Some((_, earlier)) if earlier.blocks().end == start && !layout.is_milestone(start) => {
                earlier.append(forest);
            }
            _ => drop(self.set_aside.insert(start, forest)),
        }
    }

    /// All earlier tasks have been taken already, so the earliest failure will be seen.
    fn fail(&mut self, block: u64, error: Error) {
        self.untaken.end = 0;
        if self.failure.as_ref().is_none_or(|(earliest, _)| block < *earliest) {
            self.failure = Some((block, error));
        }
    }
}

/// A thread's time at work. If it ends in a panic, the other threads stop.
struct Shift<'s, 'a, 'b, S>(&'s Mutex<Shared<'a, 'b, S>>);

thread_local! {
    /// The addresses of the states of the runs that this thread is working on, outermost first.
    static AT_WORK: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

impl<'s, 'a, 'b, S> Shift<'s, 'a, 'b, S> {
    /// A closure that uses rayon can be handed a share of its own run while it waits. That share is
    /// declined, as it would hold up the closure's block until the run ends.
    fn begin(shared: &'s Mutex<Shared<'a, 'b, S>>) -> Option<Self> {
        let run = std::ptr::from_ref(shared).addr();
        AT_WORK.with_borrow_mut(|runs| {
            (!runs.contains(&run)).then(|| {
                runs.push(run);
                Self(shared)
            })
        })
    }
}

impl<S> Drop for Shift<'_, '_, '_, S> {
    fn drop(&mut self) {
        AT_WORK.with_borrow_mut(Vec::pop);
        if thread::panicking() {
            lock(self.0).untaken.end = 0;
        }
    }
}

/// A panic is passed on by rayon, so a poisoned lock has nothing to add.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A pool of this size that no other run is using. A few idle ones are kept for later runs.
fn pool(threads: usize) -> Result<Arc<ThreadPool>, Error> {
    const KEPT: usize = 4;
    static POOLS: Mutex<Vec<Arc<ThreadPool>>> = Mutex::new(Vec::new());
    let mut pools = lock(&POOLS);
    let is_idle = |pool: &&Arc<ThreadPool>| Arc::strong_count(pool) == 1;
    if let Some(pool) = pools.iter().filter(is_idle).find(|p| p.current_num_threads() == threads) {
        return Ok(Arc::clone(pool));
    }
    let built = ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = Arc::new(built.map_err(|error| Error::Threads { cause: error.to_string() })?);
    if pools.len() == KEPT {
        pools.remove(0);
    }
    pools.push(Arc::clone(&pool));
    Ok(pool)
}
