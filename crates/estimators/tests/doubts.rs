//! Which warning comes, what it does to a tolerance, and that files keep the evidence for it. How
//! often warnings come is in the coverage suite.

use estimators::special_fns::{exp, pow};
use estimators::{Autocorrelation, Domain, Estimate, MonteCarlo, StopReason, Warning};

const UNIT: [(f64, f64); 1] = [(0.0, 1.0)];

fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(42).samples(samples).threads(1)
}

/// The jump is 10⁻⁷ past the edge of a stratum, for 128 or 256 strata.
fn jump([x]: [f64; 1]) -> f64 {
    x + f64::from(x < 39.0 / 128.0 + 1e-7)
}

#[test]
fn every_design_finds_a_jump_that_its_units_agree_on() {
    let run = run(4096);
    for design in [run.sobol(), run.stratified(&[256]), run.latin_hypercube(128)] {
        let estimate = design.integrate(UNIT, jump).unwrap();
        let [Warning::UnresolvedJump { step, .. }] = estimate.warnings() else {
            panic!("{design:?}: {estimate}")
        };
        assert!((step * 4096.0 - 1.0).abs() < 0.1, "{step}");
    }
}

#[test]
fn checkpoints_and_threads_keep_the_evidence_of_a_jump() {
    let designs = [|run: MonteCarlo| run.sobol(), |run: MonteCarlo| run.stratified(&[256])];
    for design in designs {
        let integral = |run| design(run).integrate(UNIT, jump).unwrap();
        let (folder, whole) = (tempfile::tempdir().unwrap(), integral(run(4096)));
        let path = folder.path().join("run");
        assert_eq!(integral(run(4096).threads(3).checkpoint(&path)), whole);
        assert_eq!(integral(run(4096).checkpoint(&path)), whole);
    }
}

#[test]
fn an_exact_result_meets_its_tolerance_and_keeps_its_warning() {
    for (tolerance, most) in [(1e-3, 13_000), (1e-12, 1 << 20)] {
        let pairs = MonteCarlo::new(42).abs_tolerance(tolerance).threads(1).antithetic();
        let line = pairs.integrate(UNIT, |[x]| 0.1 + x).unwrap();
        let odd = pairs.integrate(UNIT, |[x]| x - 0.5).unwrap();
        for (estimate, truth) in [(line, 0.6), (odd, 0.0)] {
            assert_eq!(estimate.stop_reason(), StopReason::Tolerance);
            assert_eq!(estimate.warnings(), [Warning::NoVariationLeft]);
            assert!(estimate.samples() <= most && (estimate.mean() - truth).abs() < 1e-15);
        }
    }
    let constant = run(100_000).abs_tolerance(1e-3).sobol().integrate(UNIT, |_| 0.1).unwrap();
    assert_eq!((constant.stop_reason(), constant.warnings()), (StopReason::Tolerance, &[][..]));
}

#[test]
fn rounding_hides_neither_a_few_values_nor_none() {
    let kink = run(2000).antithetic().integrate_dyn(Domain::normal(1), |z| (z[0] + 2.5).max(0.0));
    assert!(matches!(kink.unwrap().warnings(), [Warning::NearlyConstant { count: 3..24, .. }]));

    let gamma = |bump: f64| {
        let call = |spot: f64, z: f64| (spot * exp(0.03 + 0.2 * z) - 100.0).max(0.0);
        let second = |z| call(100.0 + bump, z) - 2.0 * call(100.0, z) + call(100.0 - bump, z);
        run(20_000).integrate_dyn(Domain::normal(1), |z| second(z[0]) / (bump * bump)).unwrap()
    };
    assert!(matches!(gamma(1e-6).warnings(), [Warning::RoundingNoise { .. }]));
    assert!(matches!(gamma(0.01).warnings(), [Warning::FewNonZero { count: 1..24, .. }]));
    assert_eq!(gamma(0.1).warnings(), []);
}

#[test]
fn thirty_quantiles_of_a_pareto_law_are_too_few() {
    let values: Vec<f64> = (1..=30).map(|i| pow(f64::from(i) / 31.0, -1.0 / 1.1)).collect();
    let estimate = Estimate::from_values(&values).unwrap();
    assert!(matches!(estimate.warnings(), [Warning::UnsettledTail { skewness: 0.5.., .. }]));
}

#[test]
fn a_ramp_warns_at_any_number_of_batches() {
    let ramp: Vec<f64> = (0..10_000).map(f64::from).collect();
    let given = [2, 3, 9, 30, 10_000].map(|batches| Estimate::from_series(&ramp, batches));
    for estimate in given.into_iter().chain([Estimate::from_correlated(&ramp)]) {
        assert!(matches!(estimate.unwrap().warnings(), [Warning::CorrelatedBatches { .. }]));
    }
}

#[test]
fn odd_series_are_measured_or_refused() {
    let size = |series: &[f64]| Autocorrelation::of(series).map(|own| own.effective_sample_size());
    assert!(size(&[1.0]).is_err() && size(&[1.0, f64::NAN]).is_err());
    assert_eq!(size(&[0.1; 500]).unwrap(), 1.0);
    assert_eq!(size(&[1.0, 2.0]).unwrap(), 2.0);
    // An alternating series is held to n·log₁₀ n.
    assert!((size(&[1.0, -1.0].repeat(500)).unwrap() - 3000.0).abs() < 1e-9);
    let wave = |scale: f64| (0..900).map(|i| scale * f64::from(i % 30)).collect::<Vec<_>>();
    for scale in [1e-300, 1e300] {
        assert!((size(&wave(scale)).unwrap() / size(&wave(1.0)).unwrap() - 1.0).abs() < 1e-9);
    }
    let stuck = Estimate::from_correlated(&[0.1; 500]).unwrap();
    assert!(matches!(stuck.warnings(), [Warning::NearlyConstant { count: 0, .. }]));
}
