//! Closures, observers and statistics that use rayon, or wait.

use crate::{pool, uniform_with_rayon, use_rayon, wait_until, with_watchdog};
use estimators::prng::uniform;
use estimators::statistic::custom::{Batch, Reader, Schema, Settings, Statistic, Summary, Writer};
use estimators::{Error, Estimate, MonteCarlo, StopReason, model};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

#[test]
fn a_tolerance_stops_a_closure_that_uses_rayon_where_one_thread_stops() {
    with_watchdog(|| {
        let pool = pool(8);
        for seed in 0..60 {
            let run = MonteCarlo::new(seed).samples(u64::MAX).abs_tolerance(0.02);
            let found = pool.install(|| run.simulate(|rng| uniform_with_rayon(rng, 100.0)));
            let expected = run.threads(1).simulate(uniform).unwrap();
            assert_eq!(expected.stop_reason(), StopReason::Tolerance);
            assert_eq!(found.unwrap(), expected);
        }
    });
}

#[test]
fn two_runs_whose_observers_use_rayon_both_end() {
    with_watchdog(|| {
        let plain = MonteCarlo::new(1).samples(70_000);
        let expected = plain.simulate(uniform).unwrap();
        let run = plain.progress_interval(Duration::ZERO).on_progress(|_| use_rayon());
        let check = || assert_eq!(run.simulate(uniform).unwrap(), expected);
        pool(2).install(|| rayon::join(check, check));
        std::thread::scope(|scope| {
            scope.spawn(check);
            check();
        });
    });
}

/// Holds up its first caller after sample 1,000 until other threads have taken many more samples.
/// Under the run's lock, that would never happen.
#[derive(Default)]
struct Gate {
    samples: AtomicU64,
    passed: AtomicBool,
}

impl Gate {
    const SAMPLES: u64 = 50_000;

    fn run() -> MonteCarlo {
        MonteCarlo::new(1).samples(2 * Self::SAMPLES).block_size(10).threads(3)
    }

    fn sample(&self) -> f64 {
        // Nobody runs to the end before the gate has been met.
        if self.samples.fetch_add(1, Relaxed) > Self::SAMPLES / 2 {
            wait_until(|| self.passed.load(Relaxed));
        }
        1.0
    }

    fn pass(&self) {
        if self.samples.load(Relaxed) > 1000 && !self.passed.swap(true, Relaxed) {
            wait_until(|| self.samples.load(Relaxed) > Self::SAMPLES);
        }
    }
}

#[test]
fn other_threads_work_on_while_an_observer_waits() {
    with_watchdog(|| {
        let gate = Arc::new(Gate::default());
        let own = Arc::clone(&gate);
        let run = Gate::run().progress_interval(Duration::ZERO).on_progress(move |_| own.pass());
        assert_eq!(run.simulate(|_| gate.sample()).unwrap().samples(), 2 * Gate::SAMPLES);
    });
}

/// A count of samples, which calls a hook in `merge` and another in `output`.
#[derive(Clone, Copy)]
struct Hooked<'a> {
    count: u64,
    in_merge: &'a (dyn Fn() + Sync),
    in_output: &'a (dyn Fn() + Sync),
}

impl Summary for Hooked<'_> {
    fn merge(&mut self, later: &Self) {
        (self.in_merge)();
        self.count += later.count;
    }

    fn encode(&self, out: &mut Writer) {
        out.u64(self.count);
    }

    fn decode(_: &mut Reader<'_>) -> Option<Self> {
        None
    }
}

impl Statistic for Hooked<'_> {
    type Output = u64;
    type Summary = Self;
    type Accumulator = u64;

    fn describe(&self, _: &Schema, _: &mut Settings) {}

    fn accumulator(&self, _: &Schema) -> u64 {
        0
    }

    fn add(&self, count: &mut u64, batch: &Batch<'_>) -> Result<(), Error> {
        *count += batch.len() as u64;
        Ok(())
    }

    fn take_summary(&self, count: &mut u64) -> Self {
        Self { count: std::mem::take(count), ..*self }
    }

    fn output(&self, _: &Schema, summary: &Self) -> Result<u64, Error> {
        (self.in_output)();
        Ok(summary.count)
    }

    fn estimates<'a>(&self, _: &'a mut u64) -> Vec<&'a mut Estimate> {
        Vec::new()
    }
}

#[test]
fn other_threads_work_on_while_a_statistic_waits() {
    with_watchdog(|| {
        for waits_in_merge in [true, false] {
            let gate = Gate::default();
            let pass_if = |waits: bool| {
                if waits {
                    gate.pass();
                }
            };
            let (in_merge, in_output) = (&|| pass_if(waits_in_merge), &|| pass_if(!waits_in_merge));
            let statistic = Hooked { count: 0, in_merge, in_output };
            let count =
                Gate::run().record_trace().estimate(model::stream(|_| gate.sample()), statistic);
            assert_eq!(count.unwrap(), 2 * Gate::SAMPLES);
        }
    });
}
