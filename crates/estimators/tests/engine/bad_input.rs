//! Bad input is an error that says what is wrong.

use crate::{assert_close, assert_says, integral};
use estimators::prng::uniform;
use estimators::{Error, Estimate, MonteCarlo, RunningMoments};
use gauss::Normal;
use std::error::Error as _;
use std::sync::atomic::{AtomicUsize, Ordering};

const INF: f64 = f64::INFINITY;

fn run() -> MonteCarlo {
    MonteCarlo::new(3).samples(50_000)
}

#[test]
fn settings_outside_their_limits() {
    assert_says(integral(&run().samples(1)), "MonteCarlo: samples is 1, but must be at least");
    assert_says(integral(&run().samples(0)), "samples is 0");
    assert_eq!(integral(&run().samples(2)).unwrap().samples(), 2);
    assert_says(integral(&run().threads(0)), "threads is 0");
    assert_says(integral(&run().threads(usize::MAX)), "(4096)");
    assert_says(integral(&run().block_size(0)), "block_size is 0");
    assert_eq!(integral(&run().block_size(u64::MAX)).unwrap().samples(), 50_000);
    for bad in [0.0, -1.0, INF, f64::NAN] {
        assert_says(integral(&run().abs_tolerance(bad)), "abs_tolerance is");
        assert_says(integral(&run().rel_tolerance(bad)), "rel_tolerance is");
        assert_says(integral(&run().confidence(bad)), "confidence is");
        assert_says(integral(&run().unbounded(bad)), "the scale of `unbounded` is");
    }
}

#[test]
fn bounds_that_are_not_finite_or_not_in_order() {
    let over = |low, high| run().integrate([(0.0, 1.0), (low, high)], |_| 1.0);
    assert_says(over(2.0, 1.0), "high[1] is 1, but must be greater than low (2)");
    assert_says(over(1.0, 1.0), "greater than low");
    assert_says(over(0.0, INF), "high[1] is inf, but must be finite, unless `unbounded` is set");
    assert_says(over(-INF, 0.0), "low[1] is -inf");
    assert_says(over(f64::NAN, 0.0), "low[1] is NaN");
    assert_says(over(f64::MIN, f64::MAX), "width[1] is inf");
    assert_says(run().unbounded(1.0).integrate([(INF, INF)], |_| 1.0), "greater than low");
    assert_says(run().integrate([], |[]| 1.0), "bounds.len() is 0");
    assert_says(run().integrate_dyn(vec![(0.0, 1.0); 65_537], |_| 1.0), "(65536)");
}

#[test]
fn only_the_whole_volume_must_be_a_float() {
    let over = |widths: [f64; 3]| run().integrate(widths.map(|width| (0.0, width)), |_| 1.0);
    assert_says(over([1e200; 3]), "the volume is inf");
    assert_says(over([1e-200; 3]), "the volume is 0");
    assert_close(over([1e200, 1e200, 1e-300]).unwrap().mean(), 1e100, 1e-15);
}

#[test]
fn the_first_non_finite_sample_is_named_at_any_thread_count() {
    let value = |u: f64, bad: f64| if u < 2e-4 { bad } else { u };
    let (mut index, mut first) = (0_u64, None);
    let seen = std::sync::Mutex::new((&mut index, &mut first));
    let count = |rng: &mut _| {
        let (index, first) = &mut *seen.lock().unwrap();
        if uniform(rng) < 2e-4 {
            first.get_or_insert(**index);
        }
        **index += 1;
        1.0
    };
    run().threads(1).simulate(count).unwrap();

    for (threads, bad) in [(1, f64::NAN), (2, INF), (7, -INF)] {
        let result =
            run().samples(u64::MAX).threads(threads).simulate(|rng| value(uniform(rng), bad));
        assert_says(result, &format!("sample {} is {bad}, but must be finite", first.unwrap()));
    }
}

#[test]
fn a_closure_that_fails_gives_its_error_and_its_sample() {
    let fallible = |x: f64| if x < 1e-3 { "x".parse::<f64>() } else { Ok(x) };
    let silent = |x: f64| fallible(x).unwrap_or(f64::NAN);
    let (bounds, normal) = ([(0.0, 1.0)], Normal::new(3.0, 1.0).unwrap());
    let run = run().threads(7);
    for (failed, not_finite) in [
        (run.try_integrate(bounds, |[x]| fallible(x)), run.integrate(bounds, |[x]| silent(x))),
        (run.try_integrate_dyn(bounds, |x| fallible(x[0])), run.integrate(bounds, |[x]| silent(x))),
        (run.try_expectation(&normal, fallible), run.expectation(&normal, silent)),
        (run.try_simulate(|rng| fallible(uniform(rng))), run.simulate(|rng| silent(uniform(rng)))),
    ] {
        let failed = failed.unwrap_err();
        assert!(failed.source().unwrap().is::<std::num::ParseFloatError>());
        assert_eq!(failed.sample().unwrap(), not_finite.unwrap_err().sample().unwrap());
    }
}

#[test]
fn a_non_finite_value_before_a_failure_comes_first() {
    let calls = AtomicUsize::new(0);
    let step =
        |_: &mut _| [Ok(1.0), Ok(INF), Err("too late")][calls.fetch_add(1, Ordering::Relaxed)];
    assert_says(run().threads(1).try_simulate(step), "sample 1 is inf");
}

#[test]
fn values_whose_spread_is_no_float_are_an_error() {
    let result = run().simulate(|rng| if uniform(rng) < 0.5 { f64::MIN } else { f64::MAX });
    assert!(matches!(result, Err(Error::Overflow)), "{result:?}");
}

#[test]
fn given_values() {
    assert_says(Estimate::from_values(&[1.0]), "values.len() is 1, but must be at least 2");
    assert_says(Estimate::from_values(&[1.0, 2.0, 3.0, 4.0, 5.0, f64::NAN]), "sample 5 is NaN");
    assert_says(Estimate::from_series(&[1.0, INF], 2), "sample 1 is inf");
    assert_says(Estimate::from_series(&[1.0, 2.0], 3), "batches is 3");
    assert_says(Estimate::from_series(&[1.0, 2.0], 1), "batches is 1");
    assert_says(Estimate::from_series(&[], 2), "series.len() is 0");
    assert_says(Estimate::from_moments(&RunningMoments::new()), "moments.count() is 0");
    assert_says(Estimate::from_moments(&[1.0, INF].into_iter().collect()), "moments.mean() is");
}
