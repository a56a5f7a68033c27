//! Threads and vector levels change the speed alone.

use crate::integral;
use estimators::prng::uniform;
use estimators::{Cancellation, DefaultRng, MonteCarlo, Progress, StopReason};
use gauss::Normal;
use rayon::prelude::*;
use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Condvar, Mutex};
use std::thread;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(60);

#[test]
fn the_same_bits_on_1_2_and_7_threads_and_at_every_level() {
    let normal = Normal::standard();
    conformance::on_every_level(|| {
        let mut bits = Vec::new();
        for samples in [2, 5, 129, 1000, 70_001] {
            let on = |threads| {
                let run = MonteCarlo::new(9).samples(samples).threads(threads).record_trace();
                [
                    integral(&run),
                    integral(&run.clone().block_size(37)),
                    run.expectation(&normal, |x| 1.0 / x),
                    run.simulate(|rng| normal.sample(rng) * uniform(rng)),
                    run.unbounded(1.0).integrate_dyn([(1.0, f64::INFINITY)], |x| 1.0 / x[0]),
                ]
                .map(Result::unwrap)
            };
            let one = on(1);
            assert_eq!(on(2), one);
            assert_eq!(on(7), one);
            bits.extend(one.iter().flat_map(|estimate| [estimate.mean(), estimate.std_error()]));
        }
        bits
    });
}

/// Each thread's first sample waits for the other thread to have one.
#[test]
fn a_few_slow_samples_use_both_threads() {
    for (samples, alone) in [(8, 0), (200, 4)] {
        let (seen, arrived) = (Mutex::new((0, HashSet::new())), Condvar::new());
        let run = MonteCarlo::new(1).samples(samples).threads(2);
        let estimate = run.simulate(|_| {
            thread::sleep(Duration::from_micros(200));
            let mut seen = seen.lock().unwrap();
            seen.0 += 1;
            seen.1.insert(thread::current().id());
            arrived.notify_all();
            let waits = |seen: &mut (u32, HashSet<_>)| seen.0 > alone && seen.1.len() < 2;
            assert!(!arrived.wait_timeout_while(seen, PATIENCE, waits).unwrap().1.timed_out());
            1.0
        });
        assert_eq!(estimate.unwrap().samples(), samples);
        assert_eq!(seen.into_inner().unwrap().1.len(), 2);
    }
}

/// The first block is held back until all the others have been set aside.
#[test]
fn a_stalled_thread_changes_nothing() {
    let run = MonteCarlo::new(1).samples(4000).block_size(1000 / 7).record_trace();
    for run in [run.clone(), run.block_size(2).samples(100_000)] {
        let expected = run.clone().threads(1).simulate(uniform).unwrap();
        let held = uniform(&mut run.replay_rng(0, uniform).unwrap());
        let calls = AtomicU64::new(0);
        let stalling = run.threads(4).simulate(|rng| {
            let value = uniform(rng);
            calls.fetch_add(1, Ordering::Relaxed);
            while value == held && calls.load(Ordering::Relaxed) < expected.samples() - 200 {
                thread::sleep(Duration::from_millis(1));
            }
            value
        });
        assert_eq!(stalling.unwrap(), expected);
    }
}

#[test]
fn runs_nest_inside_rayon_and_inside_each_other() {
    let inner = |seed| integral(&MonteCarlo::new(seed).samples(100)).unwrap().mean();
    let outer = |run: MonteCarlo| {
        let sample = |rng: &mut DefaultRng| inner((uniform(rng) * 1e6) as u64);
        run.samples(u64::MAX).min_samples(50).abs_tolerance(1.0).simulate(sample).unwrap()
    };
    let expected = outer(MonteCarlo::new(1).threads(1));
    (0..4).into_par_iter().for_each(|_| assert_eq!(outer(MonteCarlo::new(1)), expected));
    assert_eq!(outer(MonteCarlo::new(1).threads(3)), expected);
}

#[test]
fn a_panic_stops_an_endless_run_and_reaches_the_caller() {
    let run = MonteCarlo::new(1).samples(u64::MAX).threads(3);
    let once = AtomicBool::new(false);
    let sample = |rng: &mut DefaultRng| {
        assert!(uniform(rng) > 1e-5 || once.swap(true, Ordering::Relaxed), "in a sample");
        1.0
    };
    let observed = run.clone().progress_interval(Duration::ZERO).on_progress(|progress| {
        assert!(progress.samples() < 10_000, "in an observer");
    });
    thread::scope(|scope| {
        let payload = scope.spawn(|| run.simulate(sample)).join().unwrap_err();
        assert_eq!(payload.downcast_ref(), Some(&"in a sample"));
        assert!(scope.spawn(|| observed.simulate(uniform)).join().is_err());
    });
}

#[test]
fn the_thread_count_is_the_chosen_one_or_that_of_the_pool() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    assert_eq!(pool.install(|| MonteCarlo::new(1).thread_count()), 3);
    assert_eq!(pool.install(|| MonteCarlo::new(1).threads(5).thread_count()), 5);
}

#[test]
fn the_public_types_can_cross_threads() {
    fn shared<T: Clone + Send + Sync + std::fmt::Debug + 'static>() {}
    shared::<(MonteCarlo, estimators::Estimate, estimators::Error, Progress)>();
    shared::<(Cancellation, StopReason, estimators::RunningCovariance)>();
}
