//! How many threads a run may use.

use super::MonteCarlo;
use crate::Error;
use crate::error::RUN;
use dist_core::check;
use std::error::Error as _;
use std::panic::catch_unwind;
use std::sync::LazyLock;

/// Far above the cores of any one machine, and below what would exhaust it.
const MAX_THREADS: usize = 4096;

const HAS_THREADS: bool = !cfg!(target_family = "wasm");

impl MonteCarlo {
    /// Sets the number of threads, from 1 to 4,096. With 1, all the work is done by the caller. A
    /// method returns [`Error::Threads`] if the system will not start them.
    ///
    /// The default is as many as the current rayon pool has: all cores, unless `RAYON_NUM_THREADS`
    /// says otherwise. Such a run stays on the calling thread while others keep the cores busy, as
    /// in a parallel sweep, or if no thread can be started. On WebAssembly every run does.
    ///
    /// The other threads belong to the run while it lasts, and form a rayon pool of their own. So
    /// a run may be started inside rayon, and its closures and observers may use rayon. A caller
    /// that is a thread of a pool does no other work while it waits for them: a closure must not
    /// `install` work in a pool all of whose threads are such callers.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// The most threads that a method called from here would use.
    pub fn thread_count(&self) -> usize {
        self.threads.filter(|_| HAS_THREADS).unwrap_or_else(default_threads)
    }

    pub(crate) fn chosen_threads(&self) -> Result<Option<usize>, Error> {
        let check = |count| check::within(RUN, "threads", count, 1, MAX_THREADS);
        let chosen = self.threads.map(check).transpose()?;
        Ok(if HAS_THREADS { chosen } else { Some(1) })
    }
}

/// The size of the current rayon pool, or 1 if there can be none.
pub(crate) fn default_threads() -> usize {
    // Rayon panics if it cannot start its global pool on demand, so the pool is started here. The
    // error that says it is there already has no source, and hides an earlier failure.
    static GLOBAL: LazyLock<usize> =
        LazyLock::new(|| match rayon::ThreadPoolBuilder::new().build_global() {
            Err(error) if error.source().is_some() => 1,
            _ => catch_unwind(rayon::current_num_threads).unwrap_or(1),
        });
    match rayon::current_thread_index() {
        _ if !HAS_THREADS => 1,
        Some(_) => rayon::current_num_threads(),
        None => *GLOBAL,
    }
}
