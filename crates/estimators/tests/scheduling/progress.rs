//! The fraction that a progress bar shows.

use estimators::prng::uniform;
use estimators::{Cancellation, MonteCarlo, Progress};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// The reports before the last, and the last.
fn reports(run: MonteCarlo) -> (Vec<Progress>, Progress) {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&reports);
    let run = run.threads(1).progress_interval(Duration::ZERO);
    run.on_progress(move |report| log.lock().unwrap().push(report.clone()))
        .simulate(uniform)
        .unwrap();
    let mut reports = reports.lock().unwrap().clone();
    let last = reports.pop().unwrap();
    (reports, last)
}

#[test]
fn with_a_time_limit_it_is_the_time_gone() {
    let limit = Duration::from_millis(20);
    let (before, last) = reports(MonteCarlo::new(1).time_limit(limit));
    assert!(!before.is_empty() && last.fraction() == 1.0);
    for report in before {
        assert_eq!(report.fraction(), report.elapsed().div_duration_f64(limit).min(0.99));
    }
}

/// A uniform value has the variance 1/12, so it needs 1.96² / (12 · 0.002²) = 80,030 samples.
#[test]
fn with_a_tolerance_it_is_the_part_of_the_samples_needed() {
    let (before, last) = reports(MonteCarlo::new(1).abs_tolerance(0.002));
    let late: Vec<_> = before.iter().filter(|report| report.samples() > 5000).collect();
    assert!(late.len() > 30 && last.fraction() == 1.0);
    for report in late {
        let needed = report.samples() as f64 / report.fraction();
        assert!((needed / 80_030.0 - 1.0).abs() < 0.05, "{report:?}");
    }
}

#[test]
fn a_cancelled_run_stays_at_its_part_of_the_samples() {
    let switch = Cancellation::new();
    switch.cancel();
    let (_, last) = reports(MonteCarlo::new(1).samples(100).block_size(25).cancellation(&switch));
    assert_eq!((last.is_finished(), last.fraction()), (true, 0.25));
}
