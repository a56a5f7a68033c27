//! Inputs that have broken other libraries, and the errors for bad ones.

use crate::{assert_close, assert_count};
use gauss::{Cdf, Density, Moments, Quantile, Support};
use gauss::{HalfNormal, LogNormal, Normal, Polar, SkewNormal, TruncatedNormal};
use prng::{DefaultRng, SeedableRng};

const INFINITY: f64 = f64::INFINITY;

fn draws(law: &TruncatedNormal, count: usize) -> Vec<f64> {
    let mut values = vec![0.0; count];
    law.fill(&mut DefaultRng::seed_from_u64(1), &mut values);
    values
}

#[test]
fn the_normal_upper_tail_and_its_logarithm() {
    assert_close(Normal::standard().sf(5.0), 2.8665157187919391e-7, 1e-15);
    assert_close(Normal::standard().ln_sf(39.0), -765.08315656437754, 1e-15);
}

#[test]
fn the_normal_cut_far_out_stays_in_range_and_has_its_mean() {
    for (low, high, mean) in [
        (10.0, 11.0, 10.098068374933019),
        (-11.0, -10.0, -10.098068374933019),
        (38.0, INFINITY, 38.026279466575869),
    ] {
        let law = TruncatedNormal::new(0.0, 1.0, low, high).unwrap();
        assert_close(law.mean().unwrap(), mean, 1e-15);
        let values = draws(&law, 100_000);
        assert!(values.iter().all(|x| x.is_finite() && (low..=high).contains(x)));
        // The standard error is at most 3.2e-4, so this is six of them.
        assert!((values.iter().sum::<f64>() / 1e5 - mean).abs() < 2e-3);
    }
}

#[test]
fn a_truncated_normal_without_spread_is_a_point_mass_or_an_error() {
    for mean in [-1.0, 0.5, 2.0] {
        let law = TruncatedNormal::new(mean, 0.0, -1.0, 2.0).unwrap();
        assert_eq!(draws(&law, 20), [mean; 20]);
        assert_eq!((law.mean(), law.variance()), (Some(mean), Some(0.0)));
        assert_eq!((law.cdf(mean.next_down()), law.cdf(mean)), (0.0, 1.0));
        assert_eq!(
            (law.quantile(0.3), law.support(), law.pdf(mean)),
            (mean, (mean, mean), INFINITY)
        );
    }
    assert_eq!(
        TruncatedNormal::new(3.0, 0.0, -1.0, 2.0).unwrap_err().to_string(),
        "TruncatedNormal: mean is 3, but must be between low and high if sd is 0"
    );
    assert_eq!(
        TruncatedNormal::new(INFINITY, 1.0, -1.0, 2.0).unwrap_err().to_string(),
        "TruncatedNormal: mean is inf, but must be finite"
    );
}

#[test]
fn a_truncated_normal_on_two_adjacent_floats_draws_both() {
    let law = TruncatedNormal::new(0.0, 1.0, 7.0, 7f64.next_up()).unwrap();
    let values = draws(&law, 10_000);
    assert!(values.iter().all(|&x| x == 7.0 || x == 7f64.next_up()));
    assert_count("the lower float", values.iter().filter(|&&x| x == 7.0).count(), 10_000, 0.5);
}

#[test]
fn errors_name_the_object_the_argument_and_the_rule() {
    let errors = [
        Normal::new(0.0, -1.0).unwrap_err(),
        Polar::new(f64::NAN, 1.0).unwrap_err(),
        LogNormal::new(0.0, 60.0).unwrap_err(),
        LogNormal::with_mean_and_sd(1.0, 1e200).unwrap_err(),
        HalfNormal::new(0.0).unwrap_err(),
        SkewNormal::new(0.0, 1.0, INFINITY).unwrap_err(),
        TruncatedNormal::new(0.0, 1.0, 2.0, 1.0).unwrap_err(),
        TruncatedNormal::new(0.0, 1.0, -INFINITY, -1e200).unwrap_err(),
    ];
    let expected = [
        "Normal: sd is -1, but must be non-negative and finite",
        "Polar: mean is NaN, but must be finite",
        "LogNormal: sigma is 60, but must be small enough that |mu| + 13 sigma is at most 708",
        "LogNormal: sd is 1e200, but must be small enough that no value overflows or underflows",
        "HalfNormal: scale is 0, but must be positive and finite",
        "SkewNormal: shape is inf, but must be finite",
        "TruncatedNormal: high is 1, but must be greater than low (2)",
        "TruncatedNormal: high is -1e200, but must be within 1e150 sd of the mean",
    ];
    assert_eq!(errors.map(|error| error.to_string()), expected);
}

#[test]
fn a_log_normal_has_the_mean_and_sd_asked_for() {
    for (mean, sd) in [(50.0, 30.0), (1e-5, 1.0), (3.0, 1e-100)] {
        let law = LogNormal::with_mean_and_sd(mean, sd).unwrap();
        assert_close(law.mean().unwrap(), mean, 1e-14);
        assert_close(law.variance().unwrap(), sd * sd, 1e-13);
    }
}

#[test]
fn log_normal_quantiles_in_bulk_equal_single_ones_far_out() {
    let lower = (0..3000).map(|i| special_fns::scalar::pow(0.79, f64::from(i)));
    let probabilities: Vec<_> = lower.flat_map(|p| [p, 1.0 - p]).collect();
    for sigma in [0.0, 1.0, 4.0, 54.0] {
        let (law, mut out) = (LogNormal::new(1.0, sigma).unwrap(), vec![0.0; 6000]);
        law.fill_quantiles(&probabilities, &mut out).unwrap();
        assert!(out.into_iter().eq(probabilities.iter().map(|&p| law.quantile(p))), "{sigma}");
    }
}

#[test]
fn the_skew_normal_has_its_closed_forms() {
    for shape in [-1e100, -3.0, 0.0, 0.01, 1.0, 1e6, 1e100] {
        let at_zero = special_fns::scalar::atan2(1.0, shape) / std::f64::consts::PI;
        let law = SkewNormal::new(0.0, 1.0, shape).unwrap();
        assert_close(law.cdf(0.0), at_zero, 1e-14);
        assert!(at_zero == 1.0 || law.quantile(at_zero).abs() < 1e-14);
    }
    // With shape 1 it is the law of the larger of two normal values.
    for x in [-1e5, -25.0, -3.0, 0.5, 9.0] {
        let found = SkewNormal::new(0.0, 1.0, 1.0).unwrap().ln_cdf(x);
        assert_close(found, 2.0 * Normal::standard().ln_cdf(x), 1e-14);
    }
}
