//! Seeded mixtures of nesting, concurrent runs, pool sizes, tolerances, limits, cancellation, errors
//! and panics. The seed fixes the cases; how their threads interleave is up to the system.

use crate::{pool, use_rayon, with_watchdog};
use estimators::prng::uniform;
use estimators::{Cancellation, DefaultRng, Error, Estimate, MonteCarlo, Seed, StopReason};
use rayon::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

const ROUNDS: u64 = 60;
const RUNS_IN_A_ROUND: u64 = 6;

/// What ends a run. All but the first would otherwise be endless.
#[derive(Clone, Copy, Debug, PartialEq)]
enum End {
    Samples(u64),
    Tolerance,
    TimeLimit,
    Cancellation,
    Error,
    PanicInClosure,
    PanicInObserver,
}

/// What a closure or an observer does now and then, besides its job.
#[derive(Clone, Copy, Debug)]
enum Aside {
    Nothing,
    Rayon,
    Sleep,
    InnerRun(Option<usize>),
}

#[derive(Debug)]
struct Case {
    seed: Seed,
    threads: Option<usize>,
    block_size: Option<u64>,
    end: End,
    in_closure: Aside,
    in_observer: Aside,
}

fn pick<T: Copy>(rng: &mut DefaultRng, choices: &[T]) -> T {
    choices[(uniform(rng) * choices.len() as f64) as usize]
}

fn on(run: MonteCarlo, threads: Option<usize>) -> MonteCarlo {
    threads.into_iter().fold(run, MonteCarlo::threads)
}

impl Aside {
    fn perform(self) {
        match self {
            Self::Nothing => {}
            Self::Rayon => use_rayon(),
            Self::Sleep => thread::sleep(Duration::from_micros(100)),
            Self::InnerRun(threads) => {
                let inner = |threads| on(MonteCarlo::new(7).samples(20), threads).simulate(uniform);
                assert_eq!(inner(threads).unwrap(), inner(Some(1)).unwrap());
            }
        }
    }
}

impl Case {
    fn new(seed: Seed) -> Self {
        use {Aside::*, End::*};
        let rng = &mut seed.rng();
        let asides = [Nothing, Rayon, Rayon, Sleep, InnerRun(None), InnerRun(Some(2))];
        let samples = Samples(pick(rng, &[2, 9, 130, 3000]));
        let stops = [samples, samples, Tolerance, Tolerance, TimeLimit, Cancellation];
        Self {
            seed,
            threads: pick(rng, &[None, None, None, Some(1), Some(2), Some(3), Some(7)]),
            block_size: pick(rng, &[None, None, Some(1), Some(50)]),
            end: pick(rng, &[&stops[..], &[Error, PanicInClosure, PanicInObserver]].concat()),
            in_closure: pick(rng, &asides),
            in_observer: pick(rng, &asides),
        }
    }

    /// The settings that shape the result.
    fn plain(&self) -> MonteCarlo {
        let run = MonteCarlo::new(self.seed).samples(u64::MAX).record_trace();
        let run = self.block_size.into_iter().fold(run, MonteCarlo::block_size);
        match self.end {
            End::Samples(samples) => run.samples(samples),
            End::Tolerance => run.abs_tolerance(0.015),
            _ => run,
        }
    }

    fn value(&self, rng: &mut DefaultRng) -> f64 {
        match (uniform(rng), self.end) {
            (0.999.., End::Error) => f64::NAN,
            (0.999.., End::PanicInClosure) => resume_unwind(Box::new(self.end)),
            (value, _) => value,
        }
    }

    fn run(&self) -> Result<Estimate, Error> {
        let (end, aside, switch) = (self.end, self.in_observer, Cancellation::new());
        let run = on(self.plain(), self.threads).cancellation(&switch);
        let run =
            if end == End::TimeLimit { run.time_limit(Duration::from_millis(2)) } else { run };
        let (is_inside, latest) = (AtomicBool::new(false), AtomicU64::new(0));
        let run = run.progress_interval(Duration::ZERO).on_progress(move |progress| {
            assert!(!is_inside.swap(true, Relaxed), "two calls at once");
            assert!(latest.swap(progress.samples(), Relaxed) <= progress.samples());
            match end {
                End::Cancellation if progress.samples() > 500 => switch.cancel(),
                End::PanicInObserver if progress.samples() > 500 => resume_unwind(Box::new(end)),
                _ if progress.samples() % 128 == 0 => aside.perform(),
                _ => {}
            }
            is_inside.store(false, Relaxed);
        });
        run.simulate(|rng| {
            let value = self.value(rng);
            if value < 0.004 {
                self.in_closure.perform();
            }
            value
        })
    }

    fn check(&self) {
        let alone = |run: MonteCarlo| run.threads(1).simulate(|rng| self.value(rng));
        match (self.end, catch_unwind(AssertUnwindSafe(|| self.run()))) {
            (End::PanicInClosure | End::PanicInObserver, Err(payload)) => {
                assert_eq!(payload.downcast_ref(), Some(&self.end), "{self:?}");
            }
            (End::Error, Ok(Err(Error::NonFinite { sample, .. }))) => {
                assert_eq!(alone(self.plain()).unwrap_err().sample(), Some(sample), "{self:?}");
            }
            (End::Samples(_) | End::Tolerance, Ok(Ok(found))) => {
                assert_eq!(found, alone(self.plain()).unwrap(), "{self:?}");
            }
            (End::TimeLimit | End::Cancellation, Ok(Ok(found))) => {
                let is_timed = self.end == End::TimeLimit;
                let reason = if is_timed { StopReason::TimeLimit } else { StopReason::Cancelled };
                let prefix = alone(self.plain().samples(found.samples())).unwrap();
                assert_eq!(
                    (found.mean(), found.std_error(), found.stop_reason()),
                    (prefix.mean(), prefix.std_error(), reason),
                    "{self:?}"
                );
            }
            (_, outcome) => panic!("{self:?} gave {outcome:?}"),
        }
    }
}

#[test]
fn every_mixture_ends_as_it_does_on_one_thread() {
    with_watchdog(|| {
        let pools = [1, 2, 3, 8].map(pool);
        for round in 0..ROUNDS {
            let seed = Seed::from(17).child(round);
            let cases: Vec<_> =
                (0..RUNS_IN_A_ROUND).map(|run| Case::new(seed.child(run))).collect();
            let sweep = || cases.par_iter().with_max_len(1).for_each(Case::check);
            let (rng, pools) = (&mut seed.rng(), pools.each_ref());
            match round % 4 {
                0 => sweep(),
                1 => pick(rng, &pools).install(sweep),
                2 => thread::scope(|scope| {
                    cases.iter().for_each(|case| _ = scope.spawn(|| case.check()));
                }),
                _ => thread::scope(|scope| {
                    for case in &cases {
                        let pool = pick(rng, &pools);
                        scope.spawn(|| pool.install(|| case.check()));
                    }
                }),
            }
        }
    });
}
