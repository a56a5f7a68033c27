//! Checkpoints and replays.

use estimators::prng::uniform;
use estimators::special_fns::exp;
use estimators::{
    Cancellation, Error, Estimate, FileProblem, MonteCarlo, StopReason, model, statistic::Mean,
};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// A method whose closure passes each value through a hook.
type Method = fn(&MonteCarlo, &(dyn Fn(f64) -> f64 + Sync)) -> Result<Estimate, Error>;

const VEGAS: Method = |run, hook| {
    let peak = |[x, y]: [f64; 2]| hook(exp(-x * x - y * y));
    run.vegas().integrate([(-4.0, 4.0); 2], peak).map(Estimate::from)
};

const MULTILEVEL: Method = |run, hook| {
    let multilevel = run.clone().abs_tolerance(0.01).multilevel();
    multilevel.simulate(|rng, level| hook(uniform(rng) / f64::from(1 << level))).map(Estimate::from)
};

/// Two peaks, so that a second map is added.
const TWO_MAPS: Method = |run, hook| {
    let peak = |x: [f64; 4], centre| {
        exp(-400.0 * x.iter().map(|x| (x - centre) * (x - centre)).sum::<f64>())
    };
    let both = |x| hook(peak(x, 0.3) + peak(x, 0.7));
    run.vegas().integrate([(0.0, 1.0); 4], both).map(Estimate::from)
};

const STATISTIC: Method = |run, hook| {
    run.vegas().estimate(model::point([(-4.0, 4.0)], |x| hook(exp(-x[0] * x[0]))), Mean)
};

fn run() -> MonteCarlo {
    MonteCarlo::new(5).samples(40_000).threads(1).record_trace()
}

/// Cancels the run at that call of its closure.
fn stopped(method: Method, run: &MonteCarlo, calls: u64) -> Result<Estimate, Error> {
    let (switch, count) = (Cancellation::new(), AtomicU64::new(0));
    method(&run.clone().cancellation(&switch), &|value| {
        if count.fetch_add(1, Relaxed) == calls {
            switch.cancel();
        }
        value
    })
}

#[test]
fn a_run_that_is_stopped_again_and_again_has_the_bits_of_a_whole_one() {
    for method in [VEGAS, MULTILEVEL, TWO_MAPS, STATISTIC] {
        let (folder, whole) = (tempfile::tempdir().unwrap(), method(&run(), &|x| x).unwrap());
        let saving = run().checkpoint(folder.path().join("run")).trusted_label("one");
        let is_over = |result: Result<Estimate, Error>| match result {
            Err(Error::Interrupted { .. }) => false,
            other => other.unwrap().stop_reason() != StopReason::Cancelled,
        };
        let starts = (1..200).find(|start| is_over(stopped(method, &saving, 190 * start)));
        assert!(starts.unwrap() > 8);
        assert_eq!(method(&saving.threads(2), &|_| unreachable!()).unwrap(), whole);
    }
}

#[test]
fn a_kill_loses_one_interval_at_most() {
    for method in [VEGAS, MULTILEVEL] {
        let (folder, whole) = (tempfile::tempdir().unwrap(), method(&run(), &|x| x).unwrap());
        let [path, copy] = ["run", "copy"].map(|name| folder.path().join(name));
        let (count, killed_at) = (AtomicU64::new(0), whole.samples() * 2 / 3);
        let saving = run().checkpoint(&path).checkpoint_interval(Duration::ZERO);
        let copy_once = |value| {
            if count.fetch_add(1, Relaxed) == killed_at {
                std::fs::copy(&path, &copy).unwrap();
            }
            value
        };
        method(&saving.trusted_label("one"), &copy_once).unwrap();

        let count = AtomicU64::new(0);
        let resumed = method(&run().checkpoint(&copy).trusted_label("one"), &|value| {
            count.fetch_add(1, Relaxed);
            value
        });
        assert_eq!(resumed.unwrap(), whole);
        // No block is longer than 1,000 samples.
        assert!(count.into_inner() < whole.samples() - killed_at + 1000);
    }
}

#[test]
fn the_file_of_another_closure_or_method_is_refused() {
    let problem = |result: Result<Estimate, Error>| match result {
        Err(Error::File { problem, .. }) => problem,
        other => panic!("{other:?}"),
    };
    // The first of these changes only the top of the peak, and the second only the fine levels.
    let changes: [fn(f64) -> f64; 2] = [|x| x.min(0.7), |x| x.max(0.02)];
    for (method, other, change) in
        [(VEGAS, MULTILEVEL, changes[0]), (MULTILEVEL, VEGAS, changes[1])]
    {
        let folder = tempfile::tempdir().unwrap();
        let saving = run().checkpoint(folder.path().join("run"));
        let whole = method(&saving, &|x| x).unwrap();
        assert_eq!(problem(method(&saving, &|x| 2.0 * x)), FileProblem::OtherProblem);
        assert_eq!(problem(method(&saving, &change)), FileProblem::OtherProblem);
        assert!(matches!(problem(other(&saving, &|x| x)), FileProblem::OtherSettings { .. }));
        assert_eq!(method(&saving, &|x| x).unwrap(), whole);
    }
}

#[test]
fn a_replay_ends_with_its_sample() {
    for method in [VEGAS, MULTILEVEL] {
        let values = |run: &MonteCarlo| {
            let seen = Mutex::new(Vec::new());
            let result = method(run, &|value| {
                seen.lock().unwrap().push(value);
                value
            });
            (result, seen.into_inner().unwrap())
        };
        let all = values(&run()).1;
        for sample in (0..all.len()).step_by(3997).chain([1, 104, 105, 106, all.len() - 1]) {
            let (result, seen) = values(&run().replay(sample as u64));
            assert_eq!(result.unwrap().stop_reason(), StopReason::Replayed);
            assert_eq!(seen.last(), Some(&all[sample]));
        }
        let past = values(&run().replay(all.len() as u64)).0.unwrap_err().to_string();
        assert!(past.contains("below the length of the run"), "{past}");

        // A checkpoint spares the jobs before the last.
        let folder = tempfile::tempdir().unwrap();
        let saving = run().checkpoint(folder.path().join("run"));
        method(&saving, &|x| x).unwrap();
        let seen = values(&saving.clone().replay(all.len() as u64 - 1)).1;
        assert!(seen.last() == all.last() && seen.len() < all.len() / 2);
        assert_eq!(values(&saving.replay(7)).1.last(), Some(&all[7]));
    }
}

#[test]
fn a_closure_that_goes_on_failing_does_not_spoil_the_file() {
    for method in [VEGAS, MULTILEVEL, STATISTIC] {
        let (folder, whole) = (tempfile::tempdir().unwrap(), method(&run(), &|x| x).unwrap());
        let (saving, count) = (run().checkpoint(folder.path().join("run")), AtomicU64::new(0));
        let outage =
            |x| if count.fetch_add(1, Relaxed) < whole.samples() / 2 { x } else { f64::NAN };
        assert!(matches!(method(&saving, &outage), Err(Error::NonFinite { .. })));
        assert_eq!(method(&saving, &|x| x).unwrap(), whole);
    }
}
