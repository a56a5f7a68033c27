use crate::*;
use estimators::statistic::*;
use estimators::{Error, Warning, model, prng::uniform};

#[track_caller]
fn assert_error(estimate: &Estimate, variance_of_one: f64) {
    let ratio = estimate.variance() / variance_of_one;
    assert!((0.9..1.1).contains(&ratio) && estimate.warnings().is_empty(), "{estimate}: {ratio}");
}

#[test]
fn errors_are_those_of_normal_theory() {
    let pair = model::lanes(|draw| {
        let z = draw.normal();
        (1.0 + 2.0 * z, 1e12 + 0.6 * z + 0.8 * draw.normal())
    });
    let all = (
        Variance.of_outputs([0]),
        Variance.of_outputs([1]),
        SharpeRatio.of_outputs([0]),
        Correlation,
    );
    let (near, far, sharpe, correlation) = run(50_000).estimate(pair, all).unwrap();
    // 2σ⁴, 1 + S²/2 and (1 − ρ²)².
    for (estimate, truth, variance) in
        [(near, 4.0, 32.0), (far, 1.0, 2.0), (sharpe, 0.5, 1.125), (correlation, 0.6, 0.4096)]
    {
        assert_agrees(&estimate, truth);
        assert_error(&estimate, variance);
    }
}

#[test]
fn named_functions_agree_with_functions_of_raw_moments_on_every_design() {
    let raw = model::lanes(|draw| {
        let x = draw.exponential();
        let y = x + draw.uniform();
        Weighted::new([x, y, x * x, y * y, x * y, 0.0 * x + 1.0], -x)
    });
    let variance = |m: &[f64], i: usize| m[2 + i] / m[5] - (m[i] / m[5]) * (m[i] / m[5]);
    let own = FunctionOfMeans::new(|m| {
        (m[4] / m[5] - m[0] * m[1] / m[5] / m[5]) / (variance(m, 0) * variance(m, 1)).sqrt()
    });
    let all = (own, Correlation.of_outputs([0, 1]), Variance.of_outputs([0]));
    for design in designs(&run(8192)) {
        let (own, named, variance) = design.estimate(raw.dimension(2), &all).unwrap();
        assert_same(&own, &named, 1e-4);
        assert_agrees(&named, 0.75_f64.sqrt());
        assert_agrees(&variance, 0.25);
    }
    assert_reproducible(&run(4096), |run| run.sobol().estimate(raw.dimension(2), &all));
    assert_reproducible(&run(3000), |run| run.estimate(raw, &all));
}

#[test]
fn warnings_are_inherited() {
    // This has a variance, but no fourth moment.
    let heavy = model::stream(|rng| exp(-0.4 * ln(uniform(rng))));
    assert_ne!(run(100_000).estimate(heavy, Variance).unwrap().warnings(), []);

    let mixed = model::stream(|rng| (uniform(rng) - 0.5, 1.0 / uniform(rng), 0.0));
    let means = run(10_000).estimate(mixed, Covariance).unwrap();
    let warnings =
        |function: fn(&[f64]) -> f64| means.function(function).unwrap().warnings().to_vec();
    assert_eq!(warnings(|m| exp(m[0])), []);
    assert_eq!(warnings(|m| m[0] * m[0]), [Warning::Nonlinear]);
    assert_eq!(warnings(|m| m[0] + m[1]), means.components()[1].warnings());
    assert_eq!(warnings(|m| 1.0 + m[0] + m[2]), means.components()[2].warnings());
    assert_says(means.function(|m| 1.0 / m[2]), "is inf");
}

#[test]
fn bad_input_is_named() {
    let constant = model::stream(|rng| (0.1, uniform(rng)));
    assert_eq!(run(99).estimate(constant, Variance.of_outputs([0])).unwrap().mean(), 0.0);
    assert!(matches!(run(99).estimate(constant, Correlation), Err(Error::ZeroDenominator)));
    assert_says(run(99).estimate(constant, Variance), "outputs is 2");
    let sized =
        |size: f64| run(999).estimate(model::stream(move |rng| size * uniform(rng)), Variance);
    assert!(matches!(sized(1e100), Err(Error::Overflow)));
    assert!(matches!(sized(1e-100).unwrap().warnings(), [Warning::Underflow { .. }]));
}
