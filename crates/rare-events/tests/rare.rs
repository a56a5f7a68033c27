//! The three methods, as a user calls them. Expected values are closed forms, or from `references.py`.

use estimators::lanes::Lanes;
use estimators::special_fns::{exp, normal_sf};
use estimators::{Cancellation, Domain, Error, Estimate, MonteCarlo, StopReason};
use mvnormal::{MultivariateNormal, MultivariateT};
use ndarray::Array2;
use rare_events::*;
use std::f64::consts::{PI, SQRT_2};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

const INF: f64 = f64::INFINITY;

type Margin<'a> = &'a (dyn Fn(&[f64]) -> f64 + Sync);
type Method = fn(&MonteCarlo, Domain, Margin<'_>) -> Result<Estimate, Error>;

const METHODS: [Method; 2] = [
    |run, domain, margin| subset_simulation(run, domain, margin).map(Estimate::from),
    |run, domain, margin| cross_entropy_probability(run, domain, margin),
];

fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(1).samples(samples).threads(1)
}

fn two_sided(x: &[f64]) -> f64 {
    4.0 - (x[0] + x[1]).abs() / SQRT_2
}

#[track_caller]
fn assert_near(estimate: &Estimate, truth: f64, relative_error: f64) {
    assert!((estimate.mean() - truth).abs() <= 4.0 * estimate.std_error(), "{estimate}: {truth}");
    assert!(estimate.relative_error() < relative_error, "{estimate}");
    assert!(estimate.warnings().is_empty(), "{estimate}");
}

#[test]
fn subsets_reach_1e_12_and_give_each_level_and_both_regions() {
    let margin = |x: &[f64]| 7.0 - x[0].abs();
    let failure = subset_simulation(&run(1_000_000), Domain::normal(2), margin).unwrap();
    assert_near(&failure, 2.0 * 1.279812543885835e-12, 0.12);
    assert!(failure.levels().len() > 10 && failure.levels().last().unwrap().0 == 0.0);
    for (threshold, level) in failure.levels() {
        assert_near(level, 2.0 * normal_sf(7.0 - threshold), 0.12);
    }
    let points = failure.failing_points();
    assert!(points.iter().all(|x| margin(x) <= 0.0));
    assert!(points.iter().any(|x| x[0] > 0.0) && points.iter().any(|x| x[0] < 0.0));
}

#[test]
fn subsets_work_in_high_dimensions() {
    for (dimension, samples, reach) in [(1000, 30_000, 3.5), (10_000, 5000, 1.5)] {
        let margin =
            |x: &[Lanes]| reach - x.iter().copied().sum::<Lanes>() / (x.len() as f64).sqrt();
        let failure = subset_simulation_lanes(&run(samples), Domain::normal(dimension), margin);
        assert_near(&failure.unwrap(), normal_sf(reach), 0.2);
    }
}

#[test]
fn any_domain_and_any_margin_will_do() {
    let growth = gauss::LogNormal::new(0.0, 1.0).unwrap();
    let tied = Domain::of(growth).and(growth).gaussian_copula(&[[1.0, 0.5], [0.5, 1.0]]).unwrap();
    for method in METHODS {
        let check = |domain: Domain, margin: Margin<'_>, truth| {
            assert_near(&method(&run(100_000), domain, margin).unwrap(), truth, 0.15);
        };
        check([(0.0, 10.0), (0.0, 5.0)].into(), &|x| x[0] + x[1] - 0.01, 1e-6);
        check(tied.clone(), &|x| exp(4.0 * 3_f64.sqrt()) - x[0] * x[1], normal_sf(4.0));
        check(Domain::normal(1), &|x| (8.0 - 2.0 * x[0]).ceil(), normal_sf(4.0));
        check(Domain::normal(1), &|x| if x[0] < 2.0 { INF } else { 4.0 - x[0] }, normal_sf(4.0));
        check(Domain::normal(1), &|x| f64::from(x[0] < 2.5), normal_sf(2.5));
    }
}

#[test]
fn the_bits_are_the_same_on_threads_and_on_lanes() {
    let on_lanes = |x: &[Lanes]| 4.0 - (x[0] + x[1]).abs() / SQRT_2;
    let (one, three) = (run(30_000), run(30_000).threads(3));
    for domain in [Domain::normal(2), Domain::from([(-3.0, 3.0); 2])] {
        assert_eq!(
            subset_simulation(&one, domain.clone(), two_sided).unwrap(),
            subset_simulation_lanes(&three, domain.clone(), on_lanes).unwrap()
        );
        assert_eq!(
            cross_entropy_probability(&one, domain.clone(), two_sided).unwrap(),
            cross_entropy_probability_lanes(&three, domain.clone(), on_lanes).unwrap()
        );
        assert_eq!(
            cross_entropy_integral(&one, domain.clone(), two_sided).unwrap(),
            cross_entropy_integral_lanes(&three, domain, on_lanes).unwrap()
        );
    }
}

#[test]
fn samples_are_calls_and_stay_within_the_budget() {
    let margins: [(Margin<'_>, bool); 4] =
        [(&two_sided, true), (&|_| 1.0, false), (&|_| INF, false), (&|x| 1.0 + x[0] * x[0], false)];
    for (method, budget) in METHODS.into_iter().flat_map(|m| [1000, 1537, 40_001].map(|n| (m, n))) {
        for (margin, can_fail) in margins {
            let calls = AtomicU64::new(0);
            let counted = |x: &[f64]| {
                calls.fetch_add(1, Relaxed);
                margin(x)
            };
            let estimate = method(&run(budget), Domain::normal(2), &counted).unwrap();
            assert_eq!(estimate.samples(), calls.into_inner());
            assert!(estimate.samples() <= budget);
            if !can_fail {
                assert_eq!(estimate.mean(), 0.0);
                assert!(estimate.to_string().contains("never reached 0"), "{estimate}");
            }
        }
    }
}

#[test]
fn a_tolerance_stops_the_run_and_a_flat_margin_cannot_hold_it() {
    let precise = MonteCarlo::new(1).rel_tolerance(0.1);
    for method in METHODS {
        let estimate = method(&precise, Domain::normal(2), &two_sided).unwrap();
        assert_eq!(estimate.stop_reason(), StopReason::Tolerance);
        assert_near(&estimate, 2.0 * normal_sf(4.0), 0.1 / 1.96);
        let flat = method(&precise, Domain::normal(1), &|_| 1.0).unwrap();
        assert!(flat.mean() == 0.0 && flat.samples() <= 1 << 22);
    }
}

#[test]
fn a_cancelled_run_resumes_and_shards_merge_to_the_same_bits() {
    for method in METHODS {
        let (folder, base) = (tempfile::tempdir().unwrap(), run(60_000));
        let on = |run: MonteCarlo| method(&run, Domain::normal(2), &two_sided).unwrap();
        let (whole, saved) = (on(base.clone()), base.clone().checkpoint(folder.path().join("run")));

        let (switch, reports) = (Cancellation::new(), Arc::new(Mutex::new(Vec::new())));
        let (own, seen) = (switch.clone(), reports.clone());
        let watched =
            saved.clone().progress_interval(Duration::ZERO).on_progress(move |progress| {
                seen.lock().unwrap().push((progress.samples(), progress.total()));
                if progress.samples() > 45_000 {
                    own.cancel();
                }
            });
        assert_eq!(on(watched.cancellation(&switch)).stop_reason(), StopReason::Cancelled);
        let reports = reports.lock().unwrap();
        assert!(reports.is_sorted_by_key(|report| report.0));
        assert!(reports.iter().all(|report| (55_000..=60_000).contains(&report.1)));
        assert_eq!(on(saved.clone()), whole);
        let other = method(&saved, Domain::normal(2), &|x| 3.0 - x[0]);
        assert!(matches!(other, Err(Error::File { .. })), "{other:?}");

        let paths = ["0", "1"].map(|name| folder.path().join(name));
        for (index, path) in (0..).zip(&paths) {
            on(base.clone().shard(index, 2, path));
        }
        assert_eq!(on(base.merge_shards(paths)), whole);
    }
}

#[test]
fn bad_input_is_named() {
    let switch = Cancellation::new();
    switch.cancel();
    for method in METHODS {
        let check = |run: MonteCarlo, domain: Domain, margin: Margin<'_>, text| {
            let message = method(&run, domain, margin).unwrap_err().to_string();
            assert!(message.contains(text), "{message}");
        };
        check(run(999), Domain::normal(2), &two_sided, "samples");
        check(run(9999), Domain::normal(0), &two_sided, "dimension");
        check(run(9999), Domain::normal(usize::MAX), &two_sided, "dimension");
        check(run(9999), [(0.0, INF)].into(), &|x| x[0], "finite");
        check(run(9999).threads(0), Domain::normal(2), &two_sided, "threads");
        check(run(9999), Domain::normal(1), &|x| (3.5 - x[0]).sqrt(), "NaN at [");
        check(run(9999).cancellation(&switch), Domain::normal(2), &two_sided, "cancelled");
        check(run(9999).time_limit(Duration::ZERO), Domain::normal(2), &two_sided, "time limit");
    }
    let fails = |x: &[f64]| if x[0] > 3.0 { Err("no convergence") } else { Ok(4.0 - x[0]) };
    let on = |threads| subset_simulation(&run(99_999).threads(threads), Domain::normal(1), fails);
    let [one, three] = [1, 3].map(|threads| on(threads).unwrap_err().to_string());
    assert!(one.contains("no convergence") && one == three);
}

#[test]
fn a_tail_beyond_the_floats_of_the_unit_cube_warns() {
    let domain = Domain::of(gauss::Normal::standard());
    for method in METHODS {
        let estimate = method(&run(100_000), domain.clone(), &|x| 8.0 - x[0]).unwrap();
        assert!(estimate.to_string().contains("too coarse"), "{estimate}");
    }
}

#[test]
fn mixtures_find_every_peak() {
    let peak =
        |x: &[f64], at: f64| exp(-400.0 * x.iter().map(|x| (x - at) * (x - at)).sum::<f64>());
    let signed = |x: &[f64]| peak(x, 1.0 / 3.0) - 3.0 * peak(x, 2.0 / 3.0);
    let integral = cross_entropy_integral(&run(30_000), Domain::unit_cube(4), signed).unwrap();
    assert_near(&integral, -2.0 * (PI / 400.0) * (PI / 400.0), 0.03);
    let wide = cross_entropy_integral(&run(10_000), [(-300.0, 300.0)], |x| exp(-x[0] * x[0]));
    assert_near(&wide.unwrap(), PI.sqrt(), 0.02);
    let nothing = cross_entropy_integral(&run(10_000), Domain::normal(2), |_| 0.0).unwrap();
    assert!(nothing.mean() == 0.0 && !nothing.warnings().is_empty());
}

fn equal(dimension: usize, correlation: f64) -> MultivariateNormal {
    let entry = |(i, j)| if i == j { 1.0 } else { correlation };
    let covariance = Array2::from_shape_fn((dimension, dimension), entry);
    MultivariateNormal::new(&vec![0.0; dimension], &covariance).unwrap()
}

#[test]
fn normal_boxes_keep_their_relative_error_in_far_tails() {
    for (dimension, correlation, low, high, truth) in [
        (10, 0.5, -INF, 0.0, 1.0 / 11.0),
        (200, 0.5, 0.0, INF, 1.0 / 201.0),
        (10, 0.5, 8.0, INF, 1.1340548758468646e-31),
        (50, 0.5, -INF, -15.0, 1.0812019756280415e-111),
        (5, 0.9, 6.0, 6.5, 6.62503420101729e-12),
        // ¼ + asin(ρ)/2π.
        (2, -0.9999, 0.0, INF, 0.002250809547),
    ] {
        let (low, high) = (vec![low; dimension], vec![high; dimension]);
        let estimate = normal_box(&run(8192), &equal(dimension, correlation), &low, &high);
        assert_near(&estimate.unwrap(), truth, 0.02);
    }
}

#[test]
fn student_boxes_do_too() {
    for (freedom, low, truth) in [
        (4.0, 1000.0, 1.3839273699200492e-13),
        (1.0, 2.0, 0.028525233531939767),
        (30.0, 10.0, 9.81775071043976e-16),
        (0.3, 0.0, 1.0 / 6.0),
        (1e9, 0.0, 1.0 / 6.0),
    ] {
        let law = MultivariateT::from_normal(equal(5, 0.5), freedom).unwrap();
        assert_near(&student_box(&run(8192), &law, &[low; 5], &[INF; 5]).unwrap(), truth, 0.01);
    }
}

#[test]
fn odd_boxes_are_right_or_refused() {
    let of = |law, low: &[f64], high: &[f64]| normal_box(&run(4096), &law, low, high);
    let assert_is = |estimate: Result<Estimate, Error>, truth: f64| {
        let estimate = estimate.unwrap();
        assert!((estimate.mean() - truth).abs() <= 1e-9 * truth, "{estimate}: {truth}");
    };
    assert_is(of(equal(2, 0.5), &[-INF; 2], &[INF; 2]), 1.0);
    assert_is(of(equal(2, 0.5), &[0.0, 1.0], &[1.0, 1.0]), 0.0);
    assert_is(of(equal(2, 0.5), &[INF, 1.0], &[INF, 2.0]), 0.0);
    assert_is(of(equal(2, 0.5), &[1e200, 1.0], &[INF, 2.0]), 0.0);
    assert_is(of(equal(2, 0.5), &[-INF, 7.0], &[INF; 2]), 1.279812543885835e-12);
    assert_is(of(equal(2, 0.6), &[0.0; 2], &[1e-20; 2]), 1e-40 / (2.0 * PI * 0.8));
    assert_is(of(equal(2, 1.0), &[0.0, 3.0], &[INF; 2]), 0.0013498980316300933);
    assert_is(of(equal(2, -1.0), &[1.0; 2], &[INF; 2]), 0.0);
    let moved = MultivariateNormal::new(&[1.0, 5.0], &[[4.0, 0.0], [0.0, 0.0]]).unwrap();
    assert_is(of(moved.clone(), &[7.0, 5.0], &[INF, 5.0]), 0.0013498980316300933);
    assert_is(of(moved, &[7.0, 6.0], &[INF; 2]), 0.0);
    // Three coordinates that add up to 0: two are positive in a sixth of their plane.
    let plane = of(equal(3, -0.5), &[0.0, 0.0, -1e3], &[INF, INF, 0.0]).unwrap();
    assert_near(&plane, 1.0 / 6.0, 0.01);

    for (low, high, text) in [
        (&[0.0][..], [1.0; 2], "low.len()"),
        (&[0.0, 2.0], [1.0; 2], "high"),
        (&[f64::NAN; 2], [1.0; 2], "low"),
    ] {
        assert!(of(equal(2, 0.5), low, &high).unwrap_err().to_string().contains(text));
    }
}
