//! Vector-valued integrands and ratios.

use crate::{UNIT, assert_agrees, assert_close, refused, run};
use estimators::prng::{DefaultRng, uniform};
use estimators::{Error, MonteCarlo, StopReason, Warning};

fn powers(rng: &mut DefaultRng, out: &mut [f64]) {
    out[0] = uniform(rng);
    out[1] = out[0] * out[0];
}

/// U and U² have variances 1/12 and 4/45, and covariance 1/12.
#[test]
fn means_and_covariance_match_the_closed_form() {
    let vector = run(100_000).simulate_vector(2, powers).unwrap();
    assert_agrees(&vector.components()[0], 0.5);
    assert_agrees(&vector.components()[1], 1.0 / 3.0);
    for (i, j, expected) in
        [(0, 0, 1.0 / 12.0), (0, 1, 1.0 / 12.0), (1, 0, 1.0 / 12.0), (1, 1, 4.0 / 45.0)]
    {
        assert_close(vector.covariance(i, j).unwrap() * 1e5, expected, 0.02);
    }
    assert_close(vector.correlation(0, 1).unwrap(), 15f64.sqrt() / 4.0, 1e-3);
    assert_eq!((vector.covariance(0, 2), vector.correlation(2, 0)), (None, None));
    assert_eq!(
        vector.to_string(),
        format!("[0] {}\n[1] {}", vector.components()[0], vector.components()[1])
    );

    let difference = vector.linear_combination(&[1.0, -1.0]).unwrap();
    assert_agrees(&difference, 1.0 / 6.0);
    assert_close(difference.variance(), 1.0 / 180.0, 0.02);
    // The variance of (U² − ⅔U)/½.
    let ratio = vector.ratio(1, 0).unwrap();
    assert_agrees(&ratio, 2.0 / 3.0);
    assert_close(ratio.variance(), 8.0 / 135.0, 0.03);
}

#[test]
fn components_of_very_different_sizes_combine() {
    let plain = run(1000).simulate_vector(2, powers).unwrap();
    let scaled = run(1000).simulate_vector(3, |rng, out| {
        powers(rng, out);
        out[0] *= 1e-200;
        out[1] *= 1e50;
    });
    let scaled = scaled.unwrap();
    let pairs = [
        (scaled.ratio(1, 0), plain.ratio(1, 0), 1e250),
        (
            scaled.linear_combination(&[1e200, -1e-50, 0.0]),
            plain.linear_combination(&[1.0, -1.0]),
            1.0,
        ),
    ];
    for (scaled, plain, factor) in pairs {
        let (scaled, plain) = (scaled.unwrap(), plain.unwrap());
        assert_close(scaled.mean(), factor * plain.mean(), 1e-12);
        assert_close(scaled.std_error(), factor * plain.std_error(), 1e-10);
    }
    assert_close(scaled.covariance(0, 1).unwrap(), 1e-150 * plain.covariance(0, 1).unwrap(), 1e-10);
    assert!(matches!(scaled.ratio(0, 2), Err(Error::ZeroDenominator)));
    assert_eq!(scaled.linear_combination(&[0.0; 3]).unwrap().mean(), 0.0);
}

#[test]
fn a_tolerance_binds_every_component_or_the_ratio() {
    let run = MonteCarlo::new(42).abs_tolerance(0.02);
    let vector = run
        .independent()
        .integrate_vector(UNIT, 2, |u, out| out.copy_from_slice(&[u[0], 10.0 * u[0]]));
    let wide = vector.unwrap().components()[1].clone();
    assert_eq!(wide.stop_reason(), StopReason::Tolerance);
    assert_close(1.96 * wide.std_error(), 0.0195, 0.03);

    let ratio = run.independent().integrate_ratio(UNIT, |u| (u[0], 0.1)).unwrap();
    assert_agrees(&ratio, 5.0);
    assert_close(1.96 * ratio.std_error(), 0.0195, 0.03);
}

#[test]
fn doubts_reach_what_is_derived() {
    let near_zero = run(1000).simulate_ratio(|rng| (1.0, uniform(rng) - 0.5)).unwrap();
    assert!(matches!(near_zero.warnings(), [Warning::UncertainDenominator { .. }]));
    let rare = run(1000).simulate_vector(2, |rng, out| {
        out[0] = uniform(rng);
        out[1] = f64::from(out[0] < 0.005);
    });
    let rare = rare.unwrap();
    assert!(matches!(rare.ratio(1, 0).unwrap().warnings(), [Warning::FewNonZero { .. }]));
    assert_eq!(rare.linear_combination(&[1.0, 0.0]).unwrap().warnings(), []);
    assert_eq!(rare.ratio(0, 0).unwrap().warnings(), [Warning::NoVariationLeft]);
}

#[test]
fn bad_input_is_refused() {
    for components in [0, 1025, usize::MAX] {
        assert_eq!(refused(run(100).simulate_vector(components, powers)), "components");
    }
    let vector = run(100).simulate_vector(2, powers).unwrap();
    assert_eq!(refused(vector.ratio(2, 0)), "numerator");
    assert_eq!(refused(vector.ratio(0, 2)), "denominator");
    assert_eq!(refused(vector.linear_combination(&[1.0])), "coefficients.len()");
    assert_eq!(refused(vector.linear_combination(&[1.0, f64::NAN])), "coefficients");
    let infinite = run(100).simulate_vector(2, |_, out| out[1] = f64::INFINITY);
    assert!(matches!(infinite, Err(Error::NonFinite { sample: 0, .. })));
    let failed = run(100).try_simulate_vector(2, |_, _| Err("no"));
    assert_eq!(failed.unwrap_err().to_string(), "sample 0 failed: no");
}
