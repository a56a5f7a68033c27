//! Warnings come when they should, and only then.

use estimators::prng::{uniform, uniform_open};
use estimators::special_fns::{exp, ln, normal_quantile, pow, tan_pi};
use estimators::{MonteCarlo, StopReason, Warning};

/// Of 40 seeds, how many warn about a law that is given by its quantile function.
fn warned(samples: u64, quantile: fn(f64) -> f64, kind: fn(&Warning) -> bool) -> usize {
    let run = |seed| MonteCarlo::new(seed).samples(samples).threads(1);
    let estimate = |seed| run(seed).integrate([(0.0, 1.0)], |[u]| quantile(u)).unwrap();
    (0..40).filter(|&seed| estimate(seed).warnings().iter().any(kind)).count()
}

fn cauchy(u: f64) -> f64 {
    tan_pi(u - 0.5)
}

fn pareto(u: f64) -> f64 {
    pow(u, -1.0 / 1.5)
}

#[test]
fn a_cauchy_and_a_pareto_of_shape_one_and_a_half_are_flagged() {
    let heavy = |warning: &Warning| matches!(warning, Warning::HeavyTails { .. });
    let laws: [fn(f64) -> f64; 5] =
        [cauchy, pareto, |u| 1e9 + cauchy(u), |u| 1e6 - pareto(u), |u| 1e-250 * pareto(u)];
    for law in laws {
        assert!(warned(10_000, law, heavy) >= 38);
    }
    assert!(warned(200, cauchy, heavy) >= 36);

    let estimate = MonteCarlo::new(1).simulate(|rng| pareto(uniform_open(rng))).unwrap();
    let [Warning::HeavyTails { tail_index, .. }] = estimate.warnings() else {
        panic!("{estimate}")
    };
    // Four times the estimator's relative error of 9%.
    assert!((tail_index / 1.5 - 1.0).abs() < 0.36);
    assert!(estimate.to_string().contains("\nwarning: the tails look too heavy for a variance"));
    assert!(estimate.to_string().ends_with("the error bar cannot be trusted"));
}

#[test]
fn well_behaved_problems_are_not() {
    let laws: [fn(f64) -> f64; 8] = [
        |u| u,
        normal_quantile,
        |u| -ln(u),
        |u| normal_quantile(u) * normal_quantile(u),
        |u| exp(0.5 * normal_quantile(u)),
        |u| (exp(0.2 * normal_quantile(u)) - 1.2).max(0.0),
        |u| f64::from(u < 0.1),
        |u| (-2.0 * ln(u)).floor(),
    ];
    for (index, law) in laws.into_iter().enumerate() {
        for samples in [1000, 10_000] {
            assert_eq!(warned(samples, law, |_| true), 0, "law {index}, {samples} samples");
        }
    }
}

#[test]
fn small_samples_of_light_tails_are_not() {
    for samples in [50, 70, 100, 150, 200, 500] {
        assert_eq!(warned(samples, normal_quantile, |_| true), 0, "{samples} samples");
        assert_eq!(warned(samples, |u| -ln(u), |_| true), 0, "{samples} samples");
    }
}

#[test]
fn rare_exceptions_are_flagged_whatever_the_common_value() {
    let few = |warning: &Warning| matches!(warning, Warning::FewNonZero { .. });
    assert_eq!(warned(5000, |u| f64::from(u < 1e-3), few), 40);
    let nearly = |warning: &Warning| matches!(warning, Warning::NearlyConstant { .. });
    assert_eq!(warned(5000, |u| if u < 2e-3 { u } else { 7.0 }, nearly), 40);
    assert_eq!(warned(10, |u| u, |_| true), 0);
}

#[test]
fn a_heavy_tail_does_not_meet_a_tolerance() {
    let run = MonteCarlo::new(1).samples(100_000).abs_tolerance(100.0);
    let estimate = run.simulate(|rng| cauchy(uniform(rng))).unwrap();
    assert_eq!(estimate.stop_reason(), StopReason::SampleLimit);
}
