//! VEGAS.

use crate::problems::{SMOOTH, peak, smooth};
use crate::{CUBE, UNIT, assert_agrees, assert_close, refused, run};
use estimators::special_fns::{exp, ln};
use estimators::{Cancellation, Domain, Error, Estimate, MonteCarlo, StopReason, Warning};
use std::f64::consts::PI;
use std::sync::atomic::{AtomicU64, Ordering};

fn gaussian(x: &[f64], centre: f64) -> f64 {
    x.iter().map(|x| 10.0 / PI.sqrt() * exp(-100.0 * (x - centre) * (x - centre))).product()
}

#[test]
fn the_peak_has_a_true_error_below_3e_minus_4() {
    let errors = (0..6).map(|seed| {
        let estimate = MonteCarlo::new(seed).vegas().integrate([(0.0, 1.0); 4], peak).unwrap();
        assert_agrees(&estimate, 1.0);
        assert_eq!(estimate.samples(), 1_000_000);
        assert!(estimate.std_error() < 2e-4);
        (estimate.mean() - 1.0) * (estimate.mean() - 1.0)
    });
    assert!((errors.sum::<f64>() / 6.0).sqrt() <= 3e-4);
}

#[test]
fn a_constant_comes_out_to_rounding() {
    for constant in [1.0, -0.3, 0.0, 1e60, 1e300, 1e-300] {
        for dimension in [1, 3] {
            let estimate = run(5000)
                .vegas()
                .integrate_dyn(Domain::unit_cube(dimension), |_| constant)
                .unwrap();
            assert_close(estimate.mean(), constant, 1e-15);
            assert_eq!(estimate.std_error(), 0.0);
            assert!(estimate.p_value().unwrap() > 0.5);
        }
    }
    let zero = run(5000).abs_tolerance(1.0).vegas().integrate(CUBE, |_| 0.0).unwrap();
    assert!(matches!(zero.warnings(), [Warning::FewNonZero { .. }, Warning::ToleranceNotMet]));
}

/// Passes this short would be far too low on average if they were weighted by their estimated errors.
#[test]
fn adaptation_brings_no_bias() {
    let means: Vec<f64> = (0..400)
        .map(|seed| MonteCarlo::new(seed).samples(1024).threads(1).vegas().warm_up(1, 16))
        .map(|vegas| vegas.integrate_dyn(CUBE, |x| gaussian(x, 0.5)).unwrap().mean())
        .collect();
    let (low, high) =
        Estimate::from_values(&means).unwrap().confidence_interval(1.0 - 1e-5).unwrap();
    assert!(low < 1.0 && 1.0 < high && high - low < 0.2, "{low} to {high}");
}

#[test]
fn hard_integrands_are_found() {
    let vegas = run(100_000).unbounded(1.0).vegas();
    let check = |estimate: Result<estimators::VegasEstimate, Error>, truth, relative| {
        let estimate = estimate.unwrap();
        assert_agrees(&estimate, truth);
        assert!(estimate.relative_error() < relative, "{estimate}");
    };
    check(vegas.integrate_dyn(Domain::unit_cube(8), |x| gaussian(x, 0.5)), 1.0, 2e-3);
    check(vegas.integrate(CUBE, |x| gaussian(&x, 0.35) + gaussian(&x, 0.65)), 2.0, 2e-3);
    check(vegas.integrate([(0.0, 1.0); 2], |[x, y]| ln(x) * ln(y)), 1.0, 1e-3);
    // With 10⁵ samples the error here is 1.4e-4, and that of Python's vegas 1.1e-4.
    let longer = run(200_000).unbounded(1.0).vegas();
    check(
        longer
            .integrate([(f64::NEG_INFINITY, f64::INFINITY), (1.0, 3.0)], |[x, y]| y * exp(-x * x)),
        4.0 * PI.sqrt(),
        1e-4,
    );
    check(vegas.integrate_dyn(Domain::normal(2), |z| exp(z[0] + z[1])), std::f64::consts::E, 1e-3);
    check(vegas.integrate_dyn(Domain::unit_cube(40), |x| x.iter().sum()), 20.0, 1e-4);
}

/// The square of 1/√x has no integral, and no map of finitely many bins gives it one.
#[test]
fn an_infinite_variance_is_reported() {
    let estimate = run(100_000).vegas().integrate([(0.0, 1.0); 2], |[x, y]| 1.0 / (x * y).sqrt());
    let estimate = estimate.unwrap();
    assert!((estimate.mean() - 4.0).abs() < 4.0 * estimate.std_error(), "{estimate}");
    assert!(matches!(estimate.warnings(), [Warning::HeavyTails { .. }]), "{estimate}");
}

/// Values on both sides of a change of scale meet within blocks and between them.
#[test]
fn any_magnitude_gives_the_same_answer() {
    let estimate = |scale: f64| run(8000).vegas().integrate(CUBE, |x| scale * smooth(x)).unwrap();
    for scale in [1e-250, 1e-28 / 3.0, 1.1e27, 1e250] {
        assert_close(estimate(scale).mean(), scale * estimate(1.0).mean(), 1e-9);
        assert_close(estimate(scale).std_error(), scale * estimate(1.0).std_error(), 1e-6);
    }
    let steep = run(200_000).vegas().integrate(UNIT, |[x]| 600.0 * exp(600.0 * (x - 1.0))).unwrap();
    assert_agrees(&steep, 1.0);
}

#[test]
fn passes_that_disagree_are_reported() {
    let calls = AtomicU64::new(0);
    let creeping = |x| smooth(x) + 1e-4 * calls.fetch_add(1, Ordering::Relaxed) as f64;
    let estimate = run(10_000).vegas().integrate(CUBE, creeping).unwrap();
    assert!(matches!(estimate.warnings(), [Warning::InconsistentPasses { .. }]));
    assert!(estimate.chi_squared_per_freedom().unwrap() > 100.0);
    assert_eq!((estimate.passes().len(), calls.into_inner()), (4, 10_000));
}

#[test]
fn it_runs_to_a_tolerance() {
    let estimate = MonteCarlo::new(42)
        .rel_tolerance(1e-4)
        .record_trace()
        .vegas()
        .integrate(CUBE, smooth)
        .unwrap();
    assert_agrees(&estimate, SMOOTH);
    assert_eq!(estimate.stop_reason(), StopReason::Tolerance);
    assert!(1.96 * estimate.relative_error() <= 1e-4);
    assert_eq!(estimate.trace().last().unwrap().mean(), estimate.mean());
}

#[test]
fn a_pass_that_is_cut_short_is_dropped() {
    let cancelled_at = |limit| {
        let (switch, calls) = (Cancellation::new(), AtomicU64::new(0));
        run(48_000).cancellation(&switch).vegas().integrate(CUBE, |x| {
            if calls.fetch_add(1, Ordering::Relaxed) == limit {
                switch.cancel();
            }
            smooth(x)
        })
    };
    assert!(matches!(
        cancelled_at(10),
        Err(Error::Interrupted { reason: StopReason::Cancelled, .. })
    ));
    for (limit, samples, passes) in [(2100, 2000, 1), (31_000, 30_000, 2)] {
        let estimate = cancelled_at(limit).unwrap();
        assert_agrees(&estimate, SMOOTH);
        assert_eq!(estimate.stop_reason(), StopReason::Cancelled);
        assert_eq!((estimate.samples(), estimate.passes().len()), (samples, passes));
    }
}

#[test]
fn a_limit_is_noticed_between_passes_of_one_block() {
    let run = MonteCarlo::new(42).block_size(1 << 22).time_limit(std::time::Duration::ZERO);
    let estimate = run.vegas().integrate(CUBE, smooth).unwrap();
    assert_eq!((estimate.stop_reason(), estimate.samples()), (StopReason::TimeLimit, 4096));
}

#[test]
fn every_schedule_spends_its_samples_exactly() {
    for (samples, passes, length) in [(1024, 0, 16), (1024, 60, 16), (1031, 1, 960), (9999, 3, 17)]
    {
        for run in [run(samples), run(samples).abs_tolerance(1e-12), run(samples).block_size(1)] {
            let estimate = run.vegas().warm_up(passes, length).integrate(CUBE, smooth).unwrap();
            assert_eq!(estimate.samples(), samples);
            assert!((estimate.mean() - SMOOTH).abs() < 6.0 * estimate.std_error(), "{estimate}");
        }
    }
}

#[test]
fn bad_input_is_refused() {
    let vegas = run(5000).vegas();
    assert_eq!(refused(run(1023).vegas().integrate(CUBE, smooth)), "samples");
    assert_eq!(refused(vegas.integrate_dyn(Domain::unit_cube(257), |x| x[0])), "dimension");
    assert_eq!(
        refused(vegas.clone().warm_up(1, 15).integrate(CUBE, smooth)),
        "the samples of a warm-up pass"
    );
    assert_eq!(
        refused(vegas.clone().warm_up(u64::MAX, 16).integrate(CUBE, smooth)),
        "the warm-up in all"
    );
    assert!(matches!(vegas.integrate(UNIT, |[x]| (x - 0.5).sqrt()), Err(Error::NonFinite { .. })));
    assert!(matches!(
        vegas.try_integrate_dyn(UNIT, |_| Err("no")),
        Err(Error::Closure { sample: 0, .. })
    ));
}
