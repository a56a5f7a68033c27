//! Inputs that have broken other libraries, bad input, and wrong samplers.

use crate::{draws, halving, halvings, is_close, refusal, uniform, uniforms};
use gauss::Normal;
use gof_tests::*;
use prng::DefaultRng;

const INFINITY: f64 = f64::INFINITY;

type Test = fn(&[f64], &dyn Cdf) -> Result<Outcome, ParameterError>;

const TESTS: [Test; 5] = [
    |data, law| ks_test(data, law),
    |data, law| ks_discrete(data, law),
    |data, law| anderson_darling(data, law),
    |data, law| cramer_von_mises(data, law),
    |data, law| chi_square_draws(data, law),
];

fn evenly_spaced(n: u32) -> Vec<f64> {
    (0..n).map(|i| (f64::from(i) + 0.5) / f64::from(n)).collect()
}

#[test]
fn two_tiny_samples() {
    assert_eq!(ks_two_sample(&[0.0], &[1.0]).unwrap().p_value(), 1.0);
    let outcome = ks_two_sample(&[1.0, 2.0], &[3.0, 4.0, 5.0, 6.0]).unwrap();
    assert!(is_close(outcome.p_value(), 2.0 / 15.0, 1e-15));
    assert_eq!((outcome.sample_size(), outcome.second_sample_size()), (2, Some(4)));
    assert_eq!(ks_two_sample(&[-0.0, INFINITY], &[0.0, INFINITY]).unwrap().statistic(), 0.0);
}

#[test]
fn counts_against_a_discrete_law() {
    let data: Vec<u64> = (1..=5).flat_map(|k| vec![k; 32 >> k]).collect();
    let outcome = ks_discrete(&data, &halving()).unwrap();
    assert_eq!((outcome.statistic(), outcome.method()), (1.0 / 32.0, Method::Exact));
    assert!(outcome.p_value() > 0.9);
}

#[test]
fn evenly_spaced_points_pass_ks_but_not_the_battery() {
    let points = evenly_spaced(1_000_000);
    assert_eq!(ks_test(&points, &uniform()).unwrap().p_value(), 1.0);
    assert!(!Battery::quick().run_on_uniforms(&points).unwrap().passed());
}

#[test]
fn anderson_darling_does_not_standardise() {
    let law = Normal::new(2.0, 0.5).unwrap();
    let data = draws(&law, 1, 500);
    assert!(!anderson_darling(&data, &law).unwrap().rejects(1e-4));
    assert!(anderson_darling(&data, &Normal::new(0.0, 1.0).unwrap()).unwrap().rejects(1e-100));
}

#[test]
fn anderson_darling_far_in_a_tail_and_outside_the_support() {
    let law = Normal::new(0.0, 1.0).unwrap();
    for sign in [-1.0, 1.0] {
        // −1 − ln Φ(−39), from mpmath.
        let outcome = anderson_darling(&[sign * 39.0], &law).unwrap();
        assert!(is_close(outcome.statistic(), 764.08315656437754, 1e-14));
        let outcome = anderson_darling(&[0.1, sign * 39.0, -0.3], &law).unwrap();
        assert!(
            outcome.statistic().is_finite() && outcome.p_value() > 0.0 && outcome.rejects(1e-50)
        );
        let outcome = anderson_darling(&[0.1, sign * 2.0, 0.7], &uniform()).unwrap();
        assert_eq!((outcome.statistic(), outcome.p_value()), (INFINITY, 0.0));
    }
}

#[test]
fn one_point_has_twice_its_nearer_tail_as_p_value() {
    for test in &TESTS[..4] {
        assert!(is_close(test(&[0.9], &uniform()).unwrap().p_value(), 0.2, 1e-10));
    }
}

#[test]
fn cells_of_probability_zero() {
    for test in [chi_square_test, g_test] {
        let certain = test(&[0, 100], &[0.0, 1.0]).unwrap();
        assert_eq!((certain.statistic(), certain.p_value()), (0.0, 1.0));
        let impossible = test(&[1, 50, 49], &[0.0, 0.5, 0.5]).unwrap();
        assert_eq!((impossible.statistic(), impossible.p_value()), (INFINITY, 0.0));
        assert_eq!(test(&[60, 0, 40], &[0.5, 0.0, 0.5]), test(&[60, 40], &[0.5, 0.5]));
    }
    let empty_cell = g_test(&[0, 20], &[0.5, 0.5]).unwrap();
    assert!(is_close(empty_cell.statistic(), 40.0 * std::f64::consts::LN_2, 1e-15));
}

#[test]
fn totals_that_disagree() {
    assert_eq!(
        refusal(ChiSquare::pearson().test_expected(&[10, 20], &[15.0, 25.0])),
        "ChiSquare: the sum of expected is 40, but must be the sum of counts (30)"
    );
    assert_eq!(
        refusal(chi_square_test(&[10, 20], &[0.5, 0.25])),
        "ChiSquare: the sum of probabilities is 0.75, but must be 1"
    );
}

#[test]
fn thin_cells_are_pooled_with_their_neighbours() {
    let (counts, expected) = ([1, 4, 3, 20, 9, 3], [2.0, 2.0, 2.0, 24.0, 8.0, 2.0]);
    let test = ChiSquare::pearson();
    let pooled = test.test_expected(&counts, &expected).unwrap();
    assert!(is_close(pooled.statistic(), 4.0 / 6.0 + 16.0 / 24.0 + 4.0 / 10.0, 1e-15));
    assert_eq!(pooled.degrees_of_freedom(), Some(2));
    let unpooled = test.min_expected(0.0).test_expected(&counts, &expected).unwrap();
    assert_eq!(unpooled.degrees_of_freedom(), Some(5));
}

#[test]
fn bad_counts_and_options_are_refused() {
    let (test, halves) = (ChiSquare::pearson(), [0.5, 0.5]);
    for (result, argument) in [
        (test.test(&[], &[]), "the sum of counts"),
        (test.test(&[0, 0], &halves), "the sum of counts"),
        (test.test(&[u64::MAX, 1], &halves), "the sum of counts"),
        (test.test(&[9], &halves), "probabilities.len()"),
        (test.test(&[9, 9], &[1.5, -0.5]), "probabilities"),
        (test.test(&[9, 9], &[1.0, f64::NAN]), "probabilities"),
        (test.test_expected(&[9, 9], &[INFINITY, 9.0]), "expected"),
        (test.test_expected(&[9, 9], &[f64::MAX, f64::MAX]), "the sum of expected"),
        (test.test(&[2, 1], &halves), "the number of cells after pooling"),
        (test.fitted_parameters(1).test(&[9, 9], &halves), "fitted_parameters"),
        (test.fitted_parameters(usize::MAX).test(&[9, 9], &halves), "fitted_parameters"),
        (test.min_expected(f64::NAN).test(&[9, 9], &halves), "min_expected"),
        (test.cells(usize::MAX).test_draws(&[0.5; 9], &uniform()), "cells"),
        (test.cells(0).test_draws(&[0.5; 9], &uniform()), "cells"),
        (Ks::default().test_statistic(f64::NAN, 5), "statistic"),
        (Ks::default().test_statistic(0.5, 0), "sample_size"),
        (Ks::default().test_statistic(0.5, u64::MAX), "sample_size"),
    ] {
        assert_eq!(result.unwrap_err().argument(), argument);
    }
    for test in [test, ChiSquare::likelihood_ratio()] {
        let extreme = test.min_expected(0.0).test(&[1 << 62, 1], &[5e-324, 1.0]).unwrap();
        assert_eq!(extreme.p_value(), 0.0);
    }
}

#[test]
fn empty_data_nan_and_a_bad_cdf_are_errors() {
    let mut data = evenly_spaced(100);
    for test in TESTS {
        assert!(
            refusal(test(&[], &uniform())).ends_with("data.len() is 0, but must be at least 1")
        );
        let message = refusal(test(&[0.5, 0.2, f64::NAN], &uniform()));
        assert!(message.ends_with("data[2] is NaN, but must be a number"));
        for wrong in [1.5, -0.5, f64::NAN] {
            let law = CdfFn::new(|x: f64| if x > 0.9 { wrong } else { x });
            assert!(refusal(test(&data, &law)).contains("but must be between 0 and 1"));
        }
    }
    data[17] = 1.25;
    assert_eq!(
        refusal(ks_test(&data, &CdfFn::new(|x| x))),
        "ks_test: cdf of data[17] is 1.25, but must be between 0 and 1"
    );
    assert_eq!(
        refusal(ks_two_sample(&[1.0], &[1.0, f64::NAN])),
        "ks_two_sample: second[1] is NaN, but must be a number"
    );
    assert_eq!(ks_two_sample(&[], &[1.0]).unwrap_err().argument(), "first.len()");
}

#[test]
fn a_survival_function_is_not_taken_for_a_cdf() {
    let (data, falling) = (evenly_spaced(100), CdfFn::new(|x: f64| 1.0 - x.clamp(0.0, 1.0)));
    for test in TESTS {
        assert!(refusal(test(&data, &falling)).contains("cdf"));
    }
}

#[test]
fn infinite_data_are_valid() {
    let law = Normal::new(0.0, 1.0).unwrap();
    assert_eq!(ks_test(&[INFINITY, 0.0, -INFINITY, 0.0], &law).unwrap().statistic(), 0.25);
    let mut data = draws(&law, 2, 100);
    data.extend([INFINITY, -INFINITY, f64::MAX, f64::MIN]);
    let rejections = TESTS.map(|test| test(&data, &law).unwrap().rejects(1e-4));
    assert_eq!(rejections, [false, false, true, false, true]);
}

#[test]
fn each_test_catches_a_sampler_that_is_slightly_wrong() {
    let data = draws(&Normal::new(0.0, 1.15).unwrap(), 3, 20_000);
    let law = Normal::new(0.0, 1.0).unwrap();
    assert!(TESTS.iter().all(|test| test(&data, &law).unwrap().rejects(1e-9)));
    assert!(ChiSquare::likelihood_ratio().test_draws(&data, &law).unwrap().rejects(1e-9));
    assert!(ks_two_sample(&data, &draws(&law, 4, 19_000)).unwrap().rejects(1e-6));
}

#[test]
fn chi_square_of_draws_sees_the_tails_and_the_support() {
    let data = halvings(&mut DefaultRng::seed_from_u64(5), 200_000);
    let test = |change: fn(u64) -> u64| {
        chi_square_draws(&data.iter().map(|&k| change(k)).collect::<Vec<_>>(), &halving()).unwrap()
    };
    assert!(!test(|k| k).rejects(1e-4));
    assert!(test(|k| k.min(11)).rejects(1e-9));
    assert!(test(|k| k.max(2)).rejects(1e-9));
    assert!(test(|_| 1).rejects(1e-9));
    assert_eq!(test(|k| if k > 16 { 0 } else { k }).p_value(), 0.0);

    let certain = CdfFn::new(|k: u64| if k < 3 { 0.0 } else { 1.0 });
    assert_eq!(chi_square_draws(&[3; 50], &certain).unwrap().p_value(), 1.0);
    assert_eq!(chi_square_draws(&[3, 4], &certain).unwrap().p_value(), 0.0);

    // The ends of a continuous support are inside it, and the law is not asked beyond them.
    let mut points = evenly_spaced(1000);
    (points[0], points[999]) = (0.0, 1.0);
    let outcome = ChiSquare::pearson().cells(10).test_draws(&points, &CdfFn::new(|x| x)).unwrap();
    assert!(outcome.statistic() < 1e-20 && outcome.degrees_of_freedom() == Some(9));
}

#[test]
fn data_that_miss_the_law_altogether_are_rejected() {
    let law = Normal::new(0.0, 1.0).unwrap();
    let usual = chi_square_draws(&draws(&law, 7, 200), &law).unwrap();
    for (mean, sd) in [(6.0, 1.0), (-6.0, 1.0), (0.3, 1e-9), (-45.0, 1.0)] {
        let data = draws(&Normal::new(mean, sd).unwrap(), 7, 200);
        assert!(TESTS.iter().all(|test| test(&data, &law).unwrap().rejects(1e-9)));
        // The cells depend on the law alone.
        let outcome = chi_square_draws(&data, &law).unwrap();
        assert_eq!(outcome.degrees_of_freedom(), usual.degrees_of_freedom());
        assert!(outcome.statistic().is_finite());
    }
    assert!(chi_square_draws(&[20; 100], &halving()).unwrap().rejects(1e-100));
    // These formulas leave [0, 1], or are NaN, just outside their support.
    for (x, cdf) in [(1.5, (|x| x - 1.0) as fn(f64) -> f64), (1.1, |x| (x - 1.0).sqrt())] {
        assert!(chi_square_draws(&[x; 100], &CdfFn::new(cdf)).unwrap().rejects(1e-100));
    }
}

/// All n points lie beyond x with probability Φ(−x)ⁿ, though D rounds to 1. Φ(−9) is from mpmath.
#[test]
fn ks_keeps_its_digits_when_all_data_are_in_one_tail() {
    let (law, tail) = (Normal::new(0.0, 1.0).unwrap(), 1.1285884059538406e-19);
    for (sign, alternative) in [(1.0, Alternative::Less), (-1.0, Alternative::Greater)] {
        let data = [9.5, 9.0, 12.0].map(|x| sign * x);
        let p_value = |ks: Ks| ks.test(&data, &law).unwrap().p_value();
        assert!(is_close(p_value(Ks::new(alternative)), tail * tail * tail, 1e-12));
        assert!(is_close(p_value(Ks::default()), 2.0 * tail * tail * tail, 1e-12));
    }
}

#[test]
fn coin_tosses_are_data() {
    let fair = CdfFn::new(|heads: bool| if heads { 1.0 } else { 0.5 });
    assert!(is_close(ks_discrete(&[true; 10], &fair).unwrap().p_value(), 2.0 / 1024.0, 1e-12));
    assert_eq!(chi_square_draws(&[false; 10], &fair).unwrap().statistic(), 10.0);
}

#[test]
fn tests_too_large_to_be_exact_say_so() {
    let mut rng = DefaultRng::seed_from_u64(6);
    let data = uniforms(&mut rng, 60_000);
    let (general, plain) =
        (ks_discrete(&data, &uniform()).unwrap(), ks_test(&data, &uniform()).unwrap());
    assert_eq!((general.method(), plain.method()), (Method::Conservative, Method::Asymptotic));
    assert!(is_close(general.p_value(), plain.p_value(), 1e-8));

    let tied = ks_two_sample(&halvings(&mut rng, 400_000), &halvings(&mut rng, 400_000)).unwrap();
    assert!(tied.method() == Method::Conservative && !tied.rejects(1e-4));

    // Kolmogorov's and Smirnov's limits, at a size where they are good to 1e-7.
    let p = |alternative, z: f64| {
        Ks::new(alternative).test_statistic(z / 2e7, 400_000_000_000_000).unwrap().p_value()
    };
    for z in [1e-6, 0.5, 3.0] {
        assert!(is_close(p(Alternative::TwoSided, z), Kolmogorov.sf(z), 1e-6));
        assert!(is_close(p(Alternative::Less, z), special_fns::scalar::exp(-2.0 * z * z), 1e-6));
    }
}

#[test]
fn ks_holds_at_most_two_copies_of_the_data() {
    // Evenly spaced points are the worst case, as every one of them must be sorted.
    let n = 200_000;
    for data in [evenly_spaced(n), uniforms(&mut DefaultRng::seed_from_u64(8), n as usize)] {
        let memory = allocation_counter::measure(|| _ = ks_test(&data, &uniform()).unwrap());
        assert!(memory.bytes_max <= 2 * 8 * u64::from(n), "{memory:?}");
    }
}

#[test]
fn outcomes_print_readably() {
    assert_eq!(
        chi_square_test(&[100, 200], &[0.5, 0.5]).unwrap().to_string(),
        "chi-square: statistic = 33.33, p = 7.764e-9 (asymptotic), n = 300, df = 1"
    );
}
