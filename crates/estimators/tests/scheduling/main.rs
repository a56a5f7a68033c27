//! Runs inside rayon, rayon inside runs, and runs beside one another.
//!
//! The right result of each is that of the same run on one thread.

mod first_failure;
mod progress;
mod rayon_inside;
mod stress;
mod sweeps;

use estimators::DefaultRng;
use estimators::prng::uniform;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// Far beyond what any of these tests takes on a busy machine.
const PATIENCE: Duration = Duration::from_secs(120);

/// Turns a hang into a failure.
fn with_watchdog(test: impl FnOnce() + Send + 'static) {
    let (alive, ended) = mpsc::channel::<()>();
    let handle = thread::spawn(move || {
        let _alive = alive;
        test();
    });
    assert_eq!(ended.recv_timeout(PATIENCE), Err(RecvTimeoutError::Disconnected), "it hangs");
    handle.join().unwrap_or_else(|payload| resume_unwind(payload));
}

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

/// Gives rayon jobs to steal, and time to steal them.
fn use_rayon() {
    let sum: u32 = (0..8).into_par_iter().inspect(|_| thread::yield_now()).sum();
    assert_eq!(sum, 28);
}

/// A uniform value, one in `period` of which uses rayon.
fn uniform_with_rayon(rng: &mut DefaultRng, period: f64) -> f64 {
    let value = uniform(rng);
    if value * period < 1.0 {
        use_rayon();
    }
    value
}

fn wait_until(condition: impl Fn() -> bool) {
    while !condition() {
        thread::sleep(Duration::from_micros(200));
    }
}
