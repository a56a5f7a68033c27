//! Threads that belong to one run at a time.
//!
//! A rayon thread that waits runs any other job of its pool meanwhile, on top of its stack. In a
//! shared pool, that job could be a share of a run, which buries the block below it until the run
//! ends; or the next run of a sweep, and then the next. Three rules leave no such job to find:
//!
//! 1. A run leases a whole pool. Its shares meet no other run, and never queue behind one.
//! 2. No share calls the user's code until all have started. Each is then at the bottom of its
//!    thread's stack, and the pool's queues hold only what that code puts there.
//! 3. A caller that is itself a rayon thread takes no share, and waits by blocking.
//!
//! The threads are rayon's because its scopes lend borrowed closures to parked threads, which safe
//! code cannot do otherwise. It also keeps a closure's own parallel work out of the caller's pool,
//! all of whose threads may be blocked.

use crate::Error;
use rayon::{Scope, ThreadPool, ThreadPoolBuilder};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Barrier, Mutex, MutexGuard, PoisonError};

/// That of a main thread on Linux and macOS, so that a closure that works there works here.
const STACK_BYTES: usize = 8 << 20;

/// Idle pools are kept while they have no more threads than this, and the latest in any case.
const MAX_IDLE_THREADS: usize = 256;

/// The pools that no run has, the longest idle first.
static IDLE: Mutex<Vec<Arc<ThreadPool>>> = Mutex::new(Vec::new());

fn idle() -> MutexGuard<'static, Vec<Arc<ThreadPool>>> {
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether the calling thread would take a share of the work that it gives to a pool.
pub(super) fn caller_takes_share() -> bool {
    rayon::current_thread_index().is_none()
}

/// The sole use of a pool, until this is dropped.
pub(super) struct Lease(Arc<ThreadPool>);

impl Lease {
    pub(super) fn new(threads: usize) -> Result<Self, Error> {
        // A job that a closure left behind in an idle pool must not lease that very pool.
        let fits = |pool: &Arc<ThreadPool>| {
            pool.current_num_threads() == threads && pool.current_thread_index().is_none()
        };
        let mut pools = idle();
        if let Some(index) = pools.iter().rposition(fits) {
            return Ok(Self(pools.remove(index)));
        }
        drop(pools);
        let asked = std::env::var("RUST_MIN_STACK").ok().and_then(|bytes| bytes.parse().ok());
        let built = ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(STACK_BYTES.max(asked.unwrap_or(0)))
            .thread_name(|index| format!("monte-carlo-{index}"))
            .build();
        let pool = built.map_err(|error| Error::Threads { cause: error.to_string() })?;
        Ok(Self(Arc::new(pool)))
    }

    /// Calls `work` on this many threads at once, as far as the pool and the caller have them.
    pub(super) fn run(&self, threads: usize, work: &(dyn Fn() + Sync)) {
        let own = caller_takes_share();
        let shares = (threads - usize::from(own)).min(self.0.current_num_threads());
        let all_started = Barrier::new(shares);
        let share = || {
            all_started.wait();
            work();
        };
        self.0.in_place_scope(|scope| {
            if own {
                (0..shares).for_each(|_| scope.spawn(|_| share()));
                work();
            } else {
                self.spawn_and_block(scope, shares, &share);
            }
        });
    }

    /// Returns when the scope has nothing left to wait for, so that its end steals nothing.
    ///
    /// A scope counts a job as done only after the job has returned, so no job can announce that.
    /// But a thread that takes up a later broadcast is past that point.
    fn spawn_and_block<'a>(&self, scope: &Scope<'a>, shares: usize, share: &'a (dyn Fn() + Sync)) {
        struct BroadcastOnDrop(Arc<ThreadPool>, Sender<()>);

        impl Drop for BroadcastOnDrop {
            fn drop(&mut self) {
                let sender = self.1.clone();
                self.0.spawn_broadcast(move |_| _ = &sender);
            }
        }

        let (sender, receiver) = mpsc::channel();
        let last = Arc::new(BroadcastOnDrop(Arc::clone(&self.0), sender));
        for last in std::iter::repeat_n(last, shares) {
            scope.spawn(move |_| {
                share();
                drop(last);
            });
        }
        // Nothing is sent: this ends when the last sender is dropped.
        let _ = receiver.recv();
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let mut pools = idle();
        pools.push(Arc::clone(&self.0));
        let threads = |pool: &Arc<ThreadPool>| pool.current_num_threads();
        while pools.len() > 1 && pools.iter().map(threads).sum::<usize>() > MAX_IDLE_THREADS {
            pools.remove(0);
        }
    }
}
