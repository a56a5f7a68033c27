//! Importance sampling and the diagnostics of its weights.

use crate::problems::SIX_SIGMA;
use crate::{assert_agrees, assert_close, refused, run};
use dist_inverse::{Exponential, Uniform};
use estimators::prng::{uniform, uniform_open};
use estimators::special_fns::{exp, ln};
use estimators::{Domain, Error, ImportanceWeights, MonteCarlo, StopReason, Warning};
use gauss::{Density, Normal};

const NONE: f64 = f64::NEG_INFINITY;

/// The weights 2U have E[w]²/E[w²] = ¾.
#[test]
fn the_mean_under_density_2x_from_uniform_draws() {
    let uniform = Uniform::new(0.0, 1.0).unwrap();
    let estimate = run(20_000).importance_sampling(&uniform, |x| ln(2.0 * x), |x| x).unwrap();
    assert_agrees(&estimate, 2.0 / 3.0);
    assert_agrees(estimate.ln_normalizing_constant(), 0.0);
    assert_close(estimate.effective_sample_size(), 15_000.0, 0.02);
    assert!(estimate.pareto_k().unwrap() < 0.0);
}

#[test]
fn the_uniforms_mean_from_density_2x_has_no_variance() {
    let ideal = run(20_000).simulate_weighted(|rng| {
        let x = uniform_open(rng).sqrt();
        (x, -ln(2.0 * x))
    });
    let ideal = ideal.unwrap();
    assert_close(ideal.mean(), 0.5, 1e-15);
    assert!(ideal.variance() < 1e-30 && ideal.warnings().is_empty(), "{ideal}");
    assert_close(run(20_000).simulate(uniform).unwrap().variance(), 1.0 / 12.0, 0.03);
}

#[test]
fn six_sigma_to_one_percent_from_1e5_draws() {
    let (target, run) = (Normal::standard(), run(100_000));
    let shifted = Normal::new(6.0, 1.0).unwrap();
    let simple =
        run.importance_sampling(&shifted, |x| target.ln_pdf(x), |x| f64::from(x > 6.0)).unwrap();
    assert_agrees(&simple, SIX_SIGMA);
    assert!(simple.relative_error() < 0.01);
    // Its weights are as uneven as can be, but only where the value is zero.
    assert!(simple.pareto_k().unwrap() > 1.0 && simple.pareto_k_of_terms().unwrap() < 0.0);
    assert!(matches!(
        simple.ln_normalizing_constant().warnings(),
        [Warning::DegenerateWeights { .. }]
    ));

    let excess = Exponential::new(6.0).unwrap();
    let tuned = run.importance_sampling(&excess, |x| target.ln_pdf(6.0 + x), |_| 1.0).unwrap();
    assert_agrees(&tuned, SIX_SIGMA);
    assert_close(tuned.mean(), SIX_SIGMA, 0.001);
}

/// P(Z > 37) = 5.7255712225245768e-300, and ln P(Z > 39) = −765.08315656437754.
#[test]
fn far_tails_keep_their_error_bar_until_they_underflow() {
    let tail = |at: f64| {
        let shifted = move |z: &[f64]| (f64::from(z[0] > 0.0), -at * z[0] - at * at / 2.0);
        run(1 << 14).sobol().integrate_weighted(Domain::normal(1), shifted).unwrap()
    };
    assert_agrees(&tail(37.0), 5.7255712225245768e-300);
    assert!(tail(37.0).relative_error() > 1e-5);
    let [Warning::Underflow { ln_magnitude, .. }] = *tail(39.0).warnings() else {
        panic!("no warning")
    };
    assert_close(ln_magnitude, -765.08315656437754, 1e-4);
}

/// N(0, 1) tilted by exp(x/2) in each of four dimensions has mean ½ and normaliser e^½.
#[test]
fn self_normalisation_ignores_any_constant() {
    let estimate = |constant: f64| {
        let tilted = |z: &[f64]| (z[0], constant + z.iter().sum::<f64>() / 2.0);
        run(100_000).independent().integrate_self_normalized(Domain::normal(4), tilted).unwrap()
    };
    let plain = estimate(0.0);
    assert_agrees(&plain, 0.5);
    assert_agrees(plain.ln_normalizing_constant(), 0.5);
    // Near 64, some blocks take one scale and some the next.
    for constant in [-1e6, -1000.0, 61.0, 1e4] {
        let shifted = estimate(constant);
        assert_close(shifted.mean(), plain.mean(), 1e-9);
        assert_close(shifted.std_error(), plain.std_error(), 1e-9);
        assert_close(shifted.effective_sample_size(), plain.effective_sample_size(), 1e-9);
        assert_close(shifted.pareto_k().unwrap(), plain.pareto_k().unwrap(), 1e-6);
        assert_close(
            shifted.ln_normalizing_constant().mean() - constant,
            plain.ln_normalizing_constant().mean(),
            1e-8,
        );
    }
}

#[test]
fn the_jacobian_of_a_region_joins_the_weights() {
    let design = run(4096).unbounded(1.0).sobol();
    let gamma =
        design.integrate_self_normalized([(0.0, f64::INFINITY)], |x| (x[0], 3.0 * ln(x[0]) - x[0]));
    let gamma = gamma.unwrap();
    assert_agrees(&gamma, 4.0);
    assert_agrees(gamma.ln_normalizing_constant(), ln(6.0));
}

/// Under a normal proposal of variance s², the weights of N(0, 1) have k = 1 − s².
#[test]
fn a_narrow_proposal_raises_a_warning_and_never_converges() {
    let narrow = Normal::new(0.0, 0.3).unwrap();
    let run = run(50_000).abs_tolerance(10.0).min_samples(10_000);
    let plain = run.importance_sampling(&narrow, |x| -0.5 * x * x, |_| 1.0).unwrap();
    let normalized =
        run.self_normalized_importance_sampling(&narrow, |x| -0.5 * x * x, |x| x).unwrap();
    for estimate in [plain, normalized] {
        assert!(matches!(
            estimate.warnings(),
            [Warning::DegenerateWeights { .. }, Warning::ToleranceNotMet]
        ));
        assert!(estimate.to_string().contains("degenerate"));
        assert_close(estimate.pareto_k().unwrap(), 0.91, 0.3);
    }
    let one_matters =
        crate::run(1000).simulate_self_normalized(|rng| (1.0, 1e9 * uniform(rng))).unwrap();
    assert_close(one_matters.effective_sample_size(), 1.0, 1e-12);
    assert!(!one_matters.warnings().is_empty());
}

#[test]
fn an_unseen_event_or_its_complement_does_not_converge() {
    let run = MonteCarlo::new(42).samples(5000).abs_tolerance(1e-3);
    for value in [0.0, 1.0] {
        let estimate = run.simulate_self_normalized(|rng| (value, uniform(rng))).unwrap();
        assert_eq!((estimate.mean(), estimate.stop_reason()), (value, StopReason::SampleLimit));
    }
}

#[test]
fn zero_weights_hide_their_values_and_bad_ones_are_errors() {
    let half = run(5000).self_normalized_importance_sampling(
        &Normal::standard(),
        |x| if x > 0.0 { -0.5 * x * x } else { NONE },
        |x| if x > 0.0 { x } else { panic!("called outside the target") },
    );
    assert_agrees(&half.unwrap(), (2.0 / std::f64::consts::PI).sqrt());
    let hidden = run(5000)
        .simulate_weighted(|rng| if uniform(rng) < 0.5 { (f64::NAN, NONE) } else { (2.0, 0.0) });
    assert_agrees(&hidden.unwrap(), 1.0);

    assert!(matches!(run(100).simulate_weighted(|_| (1.0, NONE)), Err(Error::ZeroWeights)));
    assert!(matches!(run(100).simulate_self_normalized(|_| (1.0, NONE)), Err(Error::ZeroWeights)));
    assert!(matches!(run(100).simulate_weighted(|_| (1.0, 1000.0)), Err(Error::Overflow)));
    for bad in [(1.0, f64::NAN), (1.0, f64::INFINITY), (f64::NAN, 0.0), (f64::INFINITY, 0.0)] {
        assert!(matches!(
            run(100).simulate_weighted(|_| bad),
            Err(Error::NonFinite { sample: 0, .. })
        ));
    }
    for extreme in [f64::MAX, f64::MIN] {
        assert_close(
            run(100).simulate_self_normalized(|_| (3.0, extreme)).unwrap().mean(),
            3.0,
            1e-15,
        );
    }
}

#[test]
fn log_weights_are_normalised_without_underflow() {
    let weights = ImportanceWeights::from_ln(&[-1000.0, -1001.0, NONE]).unwrap();
    assert_close(weights.normalized()[0], 0.7310585786300049, 1e-14);
    assert_close(weights.normalized()[1], 0.2689414213699951, 1e-14);
    assert_eq!((weights.normalized()[2], weights.pareto_k()), (0.0, None));
    assert_close(weights.ln_normalizing_constant(), -1000.0 + ln((1.0 + exp(-1.0)) / 3.0), 1e-15);

    assert!(matches!(ImportanceWeights::from_ln(&[NONE; 2]), Err(Error::ZeroWeights)));
    assert_eq!(refused(ImportanceWeights::from_ln(&[])), "ln_weights.len()");
    for bad in [f64::NAN, f64::INFINITY] {
        assert_eq!(refused(ImportanceWeights::from_ln(&[0.0, bad])), "ln_weights");
    }
    let equal = ImportanceWeights::from_ln(&[5.0; 1000]).unwrap();
    assert_close(equal.effective_sample_size(), 1000.0, 1e-12);
    assert_eq!(equal.pareto_k(), None);
}

#[test]
fn pareto_k_equals_arvizs() {
    for line in include_str!("../reference/pareto.txt").lines() {
        let (family, numbers) = line.split_once(' ').unwrap();
        let row: Vec<f64> = numbers.split(' ').map(|word| word.parse().unwrap()).collect();
        let ln_weights: Vec<f64> = (0..row[1] as u32)
            .map(|i| -ln((f64::from(i) + 0.5) / row[1]))
            .map(|x| row[0] * if family == "power" { x } else { ln(x) })
            .collect();
        assert_close(
            ImportanceWeights::from_ln(&ln_weights).unwrap().pareto_k().unwrap(),
            row[2],
            1e-9,
        );
    }
}
