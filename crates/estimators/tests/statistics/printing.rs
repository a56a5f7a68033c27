use crate::*;
use estimators::model;
use estimators::statistic::*;
use std::sync::atomic::{AtomicU32, Ordering};

/// Gives 0, 1, 2, … on one thread.
fn counter() -> impl Fn() -> f64 {
    let next = AtomicU32::new(0);
    move || f64::from(next.fetch_add(1, Ordering::Relaxed))
}

#[test]
fn means_print_as_a_table() {
    let next = counter();
    let rising = model::stream(|_| [1.0, -1.0, 0.0].map(|size| size * next()));
    let table = "\
component    mean
        0   148.5 ± 8.7
        1  -149.5 ± 8.7
        2       0 ± 0    warning: too few non-zero values (0): take more samples, or aim them at those values by importance; until then the error bar cannot be trusted";
    assert_eq!(run(100).estimate(rising, Means).unwrap().to_string(), table);

    let long = run(99)
        .abs_tolerance(1e-9)
        .estimate(model::tallies(100, |_, bins| bins.add(50, next())), Means)
        .unwrap();
    assert!(long.to_string().contains("…  60 more, 59 with warnings"), "{long}");
    assert_eq!(long.to_string().matches("before it met its tolerance").count(), 1);
    assert_eq!(format!("{long:#}").lines().count(), 1 + 100 + 2);
}

#[test]
fn a_histogram_prints_as_bars() {
    let next = counter();
    let roots = model::stream(|_| next().sqrt());
    let bars = run(1600).estimate(roots, Histogram::uniform(10.0, 30.0, 2)).unwrap();
    let table = "     bin  probability
    < 10       0.0625 ± 0.0061
[10, 20)       0.1875 ± 0.0098  ██████████████████
[20, 30)        0.312 ± 0.012   ██████████████████████████████
    ≥ 30        0.438 ± 0.012";
    assert_eq!(bars.to_string(), table);
    let fine = run(9999).estimate(roots, Histogram::uniform(0.0, 100.0, 500)).unwrap();
    assert!(fine.to_string().contains("Each row joins 13 bins"), "{fine}");
    assert_eq!(format!("{fine:#}").lines().count(), 503);
}
