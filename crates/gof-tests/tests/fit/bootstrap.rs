//! Tests of fitted laws.

use crate::null_rates::{Rate, check};
use crate::{draws, refusal};
use dist_inverse::Exponential;
use gauss::Normal;
use gof_tests::*;

const STATISTICS: [Statistic; 3] =
    [Statistic::KolmogorovSmirnov, Statistic::AndersonDarling, Statistic::CramerVonMises];

fn fit(data: &[f64]) -> Result<Normal, ParameterError> {
    let n = data.len() as f64;
    let mean = data.iter().sum::<f64>() / n;
    Normal::new(
        mean,
        (data.iter().map(|x| (x - mean) * (x - mean)).sum::<f64>() / (n - 1.0)).sqrt(),
    )
}

#[test]
fn fitted_parameters_get_their_own_null_law() {
    let law = Normal::new(2.0, 0.5).unwrap();
    for statistic in STATISTICS {
        check(Rate::AtMost, 300, |rng| {
            let data = draws(&law, rng.next_u64(), 12);
            Bootstrap::new(rng.next_u64()).replicates(19).test(&data, fit, statistic).unwrap()
        });
    }
    check(Rate::Stated, 500, |rng| {
        let (data, bootstrap) = (draws(&law, rng.next_u64(), 12), Bootstrap::new(rng.next_u64()));
        bootstrap.replicates(99).test(&data, fit, Statistic::CramerVonMises).unwrap()
    });
    let plain = (0..300).map(|seed| draws(&law, seed, 12));
    let rejects =
        |data: &Vec<f64>| anderson_darling(data, &fit(data).unwrap()).unwrap().rejects(0.05);
    assert_eq!(plain.filter(rejects).count(), 0);
}

/// Stephens (1974) gives 0.752 as the 5% point of A²·(1 + 0.75/n + 2.25/n²) for a fitted normal.
#[test]
fn agrees_with_stephens_five_percent_point() {
    let data = draws(&Normal::new(0.0, 1.0).unwrap(), 1, 25);
    let mut is_first = true;
    let statistic = |sample: &[f64], law: &Normal| match std::mem::take(&mut is_first) {
        true => Ok(0.752 / 1.0336),
        false => anderson_darling(sample, law).map(|outcome| outcome.statistic()),
    };
    let outcome = Bootstrap::new(2).replicates(9999).test_with(&data, fit, statistic).unwrap();
    assert!((outcome.p_value() - 0.05).abs() < 0.009, "{outcome}");
}

#[test]
fn rejects_the_wrong_family_and_repeats_itself() {
    let data = draws(&Exponential::new(1.0).unwrap(), 3, 200);
    for statistic in STATISTICS {
        let outcome = Bootstrap::new(4).replicates(99).test(&data, fit, statistic).unwrap();
        assert_eq!((outcome.p_value(), outcome.method()), (0.01, Method::Bootstrap));
    }
    let data = draws(&Normal::new(0.0, 1.0).unwrap(), 5, 30);
    let run =
        |seed: u64| Bootstrap::new(seed).test(&data, fit, Statistic::KolmogorovSmirnov).unwrap();
    assert!(run(6) == run(6) && run(6) != run(7));
    assert_eq!(run(6).statistic(), ks_test(&data, &fit(&data).unwrap()).unwrap().statistic());
}

#[test]
fn ties_count_against_rejection() {
    for constant in [-1.0, 0.0, 1.0, f64::INFINITY] {
        let outcome =
            Bootstrap::new(1).replicates(9).test_with(&[1.0, 2.0], fit, |_, _| Ok(constant));
        assert_eq!(outcome.unwrap().p_value(), 1.0);
    }
}

#[test]
fn errors_come_through() {
    let (bootstrap, statistic) = (Bootstrap::new(1), Statistic::AndersonDarling);
    assert!(refusal(bootstrap.test(&[], fit, statistic)).contains("data.len()"));
    assert!(refusal(bootstrap.test(&[1.0], fit, statistic)).starts_with("Normal"));
    for count in [0, u64::MAX] {
        let result = bootstrap.replicates(count).test(&[1.0, 2.0], fit, statistic);
        assert!(refusal(result).contains("replicates"));
    }
    let result = bootstrap.test_with(&[1.0, 2.0], fit, |_, _| Ok(f64::NAN));
    assert_eq!(refusal(result), "Bootstrap: statistic is NaN, but must be a number");
}
