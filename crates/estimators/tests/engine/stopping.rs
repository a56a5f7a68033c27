//! Tolerances, limits, progress and traces.

use crate::{assert_close, assert_covers, integral};
use estimators::prng::uniform;
use estimators::{Cancellation, Estimate, MonteCarlo, Progress, StopReason, Warning};
use std::sync::{Arc, Mutex};
use std::time::Duration;

fn half_width(estimate: &Estimate, level: f64) -> f64 {
    estimate.confidence_interval(level).unwrap().1 - estimate.mean()
}

/// A stopped run has the bits of the plain run of its length.
#[track_caller]
fn assert_is_a_prefix(estimate: &Estimate) {
    let plain = integral(&MonteCarlo::new(5).samples(estimate.samples())).unwrap();
    assert_eq!((estimate.mean(), estimate.std_error()), (plain.mean(), plain.std_error()));
}

#[test]
fn a_tolerance_stops_at_the_first_chance_on_any_threads() {
    let run = MonteCarlo::new(5).record_trace();
    for (run, level, allowed) in [
        (run.clone().abs_tolerance(0.06), 0.95, 0.06),
        (run.clone().rel_tolerance(1e-3).confidence(0.999), 0.999, 0.2275),
        (run.rel_tolerance(1e-9).abs_tolerance(0.5), 0.95, 0.5),
    ] {
        let estimate = integral(&run.clone().threads(1)).unwrap();
        assert_eq!(estimate.stop_reason(), StopReason::Tolerance);
        assert_covers(&estimate, 227.5);
        assert!((0.96..1.001).contains(&(half_width(&estimate, level) / allowed)), "{estimate}");
        assert_is_a_prefix(&estimate);
        for threads in [2, 7] {
            assert_eq!(integral(&run.clone().threads(threads)).unwrap(), estimate);
        }
    }
}

#[test]
fn a_failure_beyond_the_stopping_point_is_not_seen() {
    let run = MonteCarlo::new(5).abs_tolerance(0.002);
    let expected = run.simulate(uniform).unwrap();
    let at = |sample| uniform(&mut run.replay_rng(sample, uniform).unwrap());
    let (last, next) = (at(expected.samples() - 1), at(expected.samples()));
    let estimate = run.clone().threads(7).simulate(|rng| match uniform(rng) {
        value if value == next => f64::NAN,
        value if value == last => {
            std::thread::sleep(Duration::from_millis(50));
            value
        }
        value => value,
    });
    assert_eq!(estimate.unwrap(), expected);
}

#[test]
fn the_cap_and_the_least_count_bound_a_tolerance() {
    let capped = integral(&MonteCarlo::new(5).samples(5001).abs_tolerance(1e-6)).unwrap();
    assert_eq!((capped.samples(), capped.stop_reason()), (5001, StopReason::SampleLimit));
    assert_eq!(capped.warnings(), [Warning::ToleranceNotMet]);
    let loose = MonteCarlo::new(5).abs_tolerance(1e6);
    assert_eq!(integral(&loose).unwrap().samples(), 1024);
    assert_eq!(integral(&loose.min_samples(20)).unwrap().samples(), 20);
}

#[test]
fn an_event_never_seen_has_not_converged() {
    let run = MonteCarlo::new(5).samples(200_000);
    for run in [run.clone().abs_tolerance(1e-3), run.rel_tolerance(0.1)] {
        let estimate = run.probability(|rng| uniform(rng) < 1e-9).unwrap();
        assert_eq!(
            (estimate.samples(), estimate.stop_reason()),
            (200_000, StopReason::SampleLimit)
        );
        assert!(matches!(estimate.warnings()[0], Warning::FewNonZero { count: 0, .. }));
        assert!(estimate.exact_interval(0.95).unwrap().1 > 1e-9);
    }
}

/// By the rule of three, n equal values leave room for an exception of probability 3/n.
#[test]
fn an_event_that_never_failed_converges_only_as_far_as_its_count_shows() {
    let run = MonteCarlo::new(5).samples(200_000);
    let survives = |rng: &mut _| f64::from(uniform(rng) > 1e-9);
    let loose = run.clone().abs_tolerance(1e-4).simulate(survives).unwrap();
    assert_eq!(loose.stop_reason(), StopReason::Tolerance);
    assert_close(loose.samples() as f64, 3e4, 0.06);
    let tight = run.clone().abs_tolerance(1e-10).simulate(survives).unwrap();
    assert_eq!(tight.stop_reason(), StopReason::SampleLimit);
    let sure = run.probability(|_| true).unwrap();
    assert!(matches!(sure.warnings(), [Warning::NearlyConstant { count: 0, .. }]));
}

#[test]
fn a_time_limit_returns_the_estimate_so_far() {
    for limit in [Duration::ZERO, Duration::from_millis(10)] {
        let estimate = integral(&MonteCarlo::new(5).time_limit(limit).threads(2)).unwrap();
        assert_eq!(estimate.stop_reason(), StopReason::TimeLimit);
        assert!(estimate.to_string().contains("(time limit reached after"));
        assert_is_a_prefix(&estimate);
    }
    let run = MonteCarlo::new(5).samples(100).block_size(1);
    assert_eq!(integral(&run.clone().time_limit(Duration::ZERO)).unwrap().samples(), 2);
    let complete = integral(&run.time_limit(Duration::MAX)).unwrap();
    assert_eq!(complete.stop_reason(), StopReason::SampleLimit);
}

#[test]
fn an_observer_can_cancel() {
    let switch = Cancellation::new();
    let run = MonteCarlo::new(5).samples(u64::MAX).threads(3).cancellation(&switch);
    let run = run.progress_interval(Duration::ZERO).on_progress(move |progress| {
        if progress.samples() >= 50_000 {
            switch.cancel();
        }
    });
    let estimate = integral(&run).unwrap();
    assert_eq!(estimate.stop_reason(), StopReason::Cancelled);
    assert!(estimate.samples() >= 50_000);
    assert_is_a_prefix(&estimate);
}

#[test]
fn progress_rises_and_ends_with_the_result() {
    let observe = |interval| {
        let reports = Arc::new(Mutex::new(Vec::<Progress>::new()));
        let log = Arc::clone(&reports);
        let run = MonteCarlo::new(5).samples(100_000).threads(3).progress_interval(interval);
        let estimate = integral(&run.on_progress(move |p| log.lock().unwrap().push(p.clone())));
        let reports = reports.lock().unwrap().clone();
        let (last, before) = reports.split_last().unwrap();
        assert!(last.is_finished() && before.iter().all(|report| !report.is_finished()));
        assert_eq!((last.samples(), last.total()), (100_000, 100_000));
        assert_eq!(last.estimate(), Some(&estimate.unwrap()));
        assert!(reports.is_sorted_by_key(Progress::samples));
        assert!(reports.is_sorted_by_key(Progress::elapsed));
        reports.len()
    };
    assert!(observe(Duration::ZERO) > 100);
    assert_eq!(observe(Duration::MAX), 1);
}

#[cfg(feature = "indicatif")]
#[test]
fn a_progress_bar_changes_nothing() {
    let run = MonteCarlo::new(5).samples(10_000).progress_interval(Duration::ZERO);
    assert_eq!(integral(&run.clone().progress_bar()).unwrap(), integral(&run).unwrap());
}

#[test]
fn each_point_of_a_trace_is_the_run_of_that_length() {
    let run = MonteCarlo::new(5).samples(30_001);
    assert_eq!(integral(&run).unwrap().trace(), []);
    let traced = integral(&run.clone().record_trace()).unwrap();
    assert_eq!(traced.trace().last().unwrap().samples(), 30_001);
    for point in traced.trace().iter().step_by(10) {
        let short = integral(&run.clone().samples(point.samples())).unwrap();
        assert_eq!((point.mean(), point.std_error()), (short.mean(), short.std_error()));
    }
}
