//! How busy the runs with the default number of threads keep the machine.
//!
//! Each run has threads of its own, so a sweep on n cores would otherwise start n² of them.

use std::collections::BTreeMap;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

/// The threads at work, for each size of rayon pool. Rayon does not say which pool is the current
/// one, so its size stands for it.
static AT_WORK: Mutex<BTreeMap<usize, usize>> = Mutex::new(BTreeMap::new());

static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

fn at_work() -> MutexGuard<'static, BTreeMap<usize, usize>> {
    AT_WORK.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The part of the load that is one run's: its caller at first, and then all its threads.
pub(super) struct Load {
    pool_size: usize,
    threads: usize,
}

impl Load {
    pub(super) fn of_caller(pool_size: usize) -> Self {
        *at_work().entry(pool_size).or_default() += 1;
        Self { pool_size, threads: 1 }
    }

    /// Counts all the run's threads if a core is free, and returns whether they are counted.
    pub(super) fn try_widen(&mut self) -> bool {
        // A job that waits in the caller's own queue shows that its pool has no idle thread.
        let is_saturated = rayon_core::current_thread_has_pending_tasks() == Some(true);
        if self.threads < self.pool_size && !is_saturated {
            let room = self.pool_size.max(*CORES);
            if let Some(busy) = at_work().get_mut(&self.pool_size).filter(|busy| **busy < room) {
                *busy += self.pool_size - self.threads;
                self.threads = self.pool_size;
            }
        }
        self.threads == self.pool_size
    }
}

impl Drop for Load {
    fn drop(&mut self) {
        at_work().entry(self.pool_size).and_modify(|busy| *busy -= self.threads);
    }
}
