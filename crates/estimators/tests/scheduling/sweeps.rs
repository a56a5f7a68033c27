//! Many runs at once.

use crate::{pool, uniform_with_rayon, wait_until, with_watchdog};
use estimators::prng::uniform;
use estimators::{Cancellation, Error, MonteCarlo, StopReason};
use rayon::prelude::*;
use std::cell::Cell;
use std::collections::HashSet;
use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

/// Calls `work`, and says how many such calls were below it on this thread's stack.
fn with_depth<T>(work: impl FnOnce() -> T) -> (T, u32) {
    let depth = DEPTH.replace(DEPTH.get() + 1);
    let result = work();
    DEPTH.set(depth);
    (result, depth)
}

#[test]
fn a_waiting_caller_takes_up_no_other_run_of_a_sweep() {
    with_watchdog(|| {
        let run = |seed: u64| MonteCarlo::new(seed).samples(100);
        pool(4).install(|| {
            (0..2000).into_par_iter().for_each(|seed| {
                let (found, depth) = with_depth(|| run(seed).threads(2).simulate(uniform));
                assert_eq!(found.unwrap(), run(seed).threads(1).simulate(uniform).unwrap());
                assert_eq!(depth, 0);
            });
        });
    });
}

/// The threads of the sweep are all blocked, so the closures' jobs must not need them.
#[test]
fn a_sweep_whose_closures_use_rayon_ends_on_a_shallow_stack() {
    with_watchdog(|| {
        (0..200_u32).into_par_iter().with_max_len(1).for_each(|seed| {
            let run = MonteCarlo::new(u64::from(seed)).samples(100);
            let expected = run.clone().threads(1).simulate(uniform).unwrap();
            let run = if seed % 2 == 0 { run.threads(3) } else { run };
            let (found, depth) = with_depth(|| run.simulate(|rng| uniform_with_rayon(rng, 30.0)));
            assert_eq!(found.unwrap(), expected);
            assert!(depth <= 4, "{depth}");
        });
    });
}

/// The other runs end only after this one, so it cannot have waited for them.
#[test]
fn a_time_limit_holds_while_other_runs_fill_the_pool() {
    with_watchdog(|| {
        let (switch, begun) = (Cancellation::new(), AtomicU32::new(0));
        let slow = |rng: &mut _| {
            thread::sleep(Duration::from_micros(100));
            uniform(rng)
        };
        let endless = || {
            let run = MonteCarlo::new(1).samples(u64::MAX).block_size(4).cancellation(&switch);
            let counted = |rng: &mut _| {
                begun.fetch_add(1, Relaxed);
                slow(rng)
            };
            assert_eq!(run.simulate(counted).unwrap().stop_reason(), StopReason::Cancelled);
        };
        thread::scope(|scope| {
            scope.spawn(|| rayon::join(endless, endless));
            scope.spawn(endless);
            wait_until(|| begun.load(Relaxed) > 100);
            let limited = MonteCarlo::new(2).time_limit(Duration::from_millis(50)).simulate(slow);
            switch.cancel();
            assert_eq!(limited.unwrap().stop_reason(), StopReason::TimeLimit);
        });
    });
}

#[test]
fn the_default_is_as_many_threads_as_the_current_pool_has() {
    with_watchdog(|| {
        // No other test has a pool of this size, whose runs would count as load.
        let (threads, seen) = (6, Mutex::new(HashSet::new()));
        let meet = |_: &mut _| {
            seen.lock().unwrap().insert(thread::current().id());
            wait_until(|| seen.lock().unwrap().len() >= threads);
            rayon::current_num_threads() as f64
        };
        let found = pool(threads).install(|| MonteCarlo::new(1).samples(100).simulate(meet));
        assert_eq!((found.unwrap().mean(), seen.lock().unwrap().len()), (6.0, threads));
    });
}

#[test]
fn one_thread_is_the_caller() {
    let check = || {
        let caller = thread::current().id();
        let run = MonteCarlo::new(1).samples(100_000).threads(1);
        assert_eq!(run.probability(|_| thread::current().id() == caller).unwrap().mean(), 1.0);
    };
    check();
    pool(2).install(check);
}

/// The test starts itself again, asking for stacks that no system can give.
#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn where_no_thread_can_start_the_default_is_the_caller() {
    const STACK: &str = "1000000000000000000";
    if std::env::var("RUST_MIN_STACK").as_deref() != Ok(STACK) {
        let name = "sweeps::where_no_thread_can_start_the_default_is_the_caller";
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.args(["--exact", name, "--nocapture", "--test-threads=1"]);
        let output = child.env("RUST_MIN_STACK", STACK).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        return assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"));
    }
    let run = MonteCarlo::new(1).samples(100_000);
    assert_eq!(run.simulate(uniform).unwrap(), run.clone().threads(1).simulate(uniform).unwrap());
    assert_eq!(run.thread_count(), 1);
    assert!(matches!(run.threads(2).simulate(uniform), Err(Error::Threads { .. })));
}
