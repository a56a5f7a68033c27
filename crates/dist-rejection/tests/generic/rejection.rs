use crate::*;
use conformance::{Counting, Stuck, assert_fill_equals_sample};
use dist_rejection::{Error, Rejection, UnitSphere, Ziggurat};
use gof_tests::chi_square_test;
use special_fns::scalar::{exp, log};
use std::f64::consts::{PI, TAU};

const COUNT: usize = 50_000;
const CAUCHY: FromUniforms<f64, 1> = FromUniforms(|[u]| special_fns::tan_pi(u - 0.5));

type Density = fn(&f64) -> f64;

fn ramp(bound: f64) -> Rejection<Density, FromUniforms<f64, 1>, Density> {
    Rejection::new((|x| 2.0 * x) as Density, UNIFORM, (|_| 1.0) as Density, bound).unwrap()
}

#[test]
fn density_2x_under_a_uniform_takes_two_tries() {
    let mut values = vec![0.0; COUNT];
    let report = ramp(2.0).try_fill(&mut rng(), &mut values).unwrap();
    assert!(fits(&values, |x| x * x));
    assert!(!fits(&values, |x| special_fns::scalar::pow(x, 1.9)), "the test must see a wrong law");
    // The variance of the tries is 2.
    assert!((report.mean_tries() - 2.0).abs() < 4.5 * (2.0 / COUNT as f64).sqrt());
    assert_eq!(report.accepted(), COUNT as u64);
    assert_eq!(report.acceptance_rate(), COUNT as f64 / report.tries() as f64);
}

#[test]
fn the_number_of_tries_is_geometric() {
    let (law, mut rng, mut counts) = (ramp(2.0), Counting::new(rng()), [0; 8]);
    for _ in 0..COUNT {
        rng.words = 0;
        let tries = law.try_fill(&mut rng, &mut [0.0]).unwrap().tries() as usize;
        assert_eq!(rng.words, 2 * tries);
        counts[tries.min(8) - 1] += 1;
    }
    let probabilities = [2, 4, 8, 16, 32, 64, 128, 128].map(|n| 1.0 / f64::from(n));
    assert!(!chi_square_test(&counts, &probabilities).unwrap().rejects(LEVEL));
}

#[test]
fn normal_from_a_cauchy_with_the_textbook_bound() {
    let law = Rejection::new(normal_pdf, CAUCHY, cauchy_pdf, 1.520346901).unwrap();
    let mut values = vec![0.0; COUNT];
    assert_estimates(law.try_fill(&mut rng(), &mut values).unwrap(), 1.0);
    assert!(fits(&values, normal_cdf));

    // The ten digits fall short of √(2π/e) at 1, by less than the tolerance. Eight do not.
    let at_1 = |m| Rejection::new(normal_pdf, FromUniforms(|[]| 1.0), cauchy_pdf, m).unwrap();
    assert!(normal_pdf(&1.0) / cauchy_pdf(&1.0) > 1.520346901);
    assert_eq!(at_1(1.520346901).try_sample(&mut rng()), Ok(1.0));
    assert!(at_1(1.5203468).try_sample(&mut rng()).is_err());
}

#[test]
fn the_acceptance_rate_estimates_the_normalising_constant() {
    let bell = |x: &f64| exp(-0.5 * x * x);
    let mut values = vec![0.0; COUNT];
    let law = Rejection::new(bell, CAUCHY, cauchy_pdf, 4.0).unwrap();
    assert_estimates(law.try_fill(&mut rng(), &mut values).unwrap(), TAU.sqrt());

    let law = Rejection::new(bell, CAUCHY, |x| 1.0 / (1.0 + x * x), 1.25).unwrap();
    assert_estimates(law.try_fill(&mut rng(), &mut values).unwrap(), TAU.sqrt() / PI);
    assert!(fits(&values, normal_cdf));
}

#[test]
fn the_standard_error_covers_as_it_claims() {
    const RUNS: usize = 2000;
    let (law, mut rng) = (ramp(5.0), rng());
    let mut covers = || {
        let report = law.try_fill(&mut rng, &mut [0.0; 200]).unwrap();
        (report.normalizing_constant() - 1.0).abs() < 1.96 * report.std_error()
    };
    let share = (0..RUNS).filter(|_| covers()).count() as f64 / RUNS as f64;
    assert!((share - 0.95).abs() < 4.5 * (0.95 * 0.05 / RUNS as f64).sqrt(), "{share}");

    let sure = Rejection::new(|_| 1.0, UNIFORM, |_| 1.0, 1.0).unwrap();
    let report = sure.try_fill(&mut rng, &mut [0.0; 100]).unwrap();
    assert!(report.tries() == 100 && report.std_error() > 0.009);
    let empty = sure.try_fill(&mut rng, &mut []).unwrap();
    assert!(empty.tries() == 0 && empty.std_error().is_nan() && empty.mean_tries().is_nan());
}

#[test]
fn logarithms_reach_where_densities_underflow() {
    let (ln_f, ln_g) = (|x: &f64| -5000.0 - x * x, |x: &f64| log(normal_pdf(x)));
    let ln_bound = -5000.0 + 0.5 * log(TAU);
    let law = Rejection::from_ln(ln_f, Ziggurat::new(), ln_g, ln_bound).unwrap();
    let mut values = vec![0.0; COUNT];
    let report = law.try_fill(&mut rng(), &mut values).unwrap();
    assert!(fits(&values, |x| normal_cdf(x * 2f64.sqrt())));
    let miss = report.ln_normalizing_constant() - (-5000.0 + 0.5 * log(PI));
    assert!(miss.abs() < 4.5 * report.relative_error());
    assert_fill_equals_sample(&law);
    assert_fill_equals_sample(&ramp(3.0));
}

#[test]
fn values_can_be_integers_arrays_or_vectors() {
    let masses = [1.0, 0.0, 4.0, 3.0];
    let die = FromUniforms(|[u]| (4.0 * u) as usize);
    let law = Rejection::new(|&k| masses[k], die, |_| 0.25, 16.0).unwrap();
    let (mut draws, mut counts) = (vec![0; COUNT], [0; 4]);
    assert_estimates(law.try_fill(&mut rng(), &mut draws).unwrap(), 8.0);
    draws.iter().for_each(|&k| counts[k] += 1);
    assert_eq!(counts[1], 0);
    assert!(!chi_square_test(&counts, &masses.map(|m| m / 8.0)).unwrap().rejects(LEVEL));

    let law = Rejection::new(|[x, y]| x * y, FromUniforms(|pair: [f64; 2]| pair), |_| 1.0, 1.0);
    let mut pairs = vec![[0.0; 2]; COUNT];
    assert_estimates(law.unwrap().try_fill(&mut rng(), &mut pairs).unwrap(), 0.25);
    assert!(fits(&Vec::from_iter(pairs.iter().map(|[x, y]| x.max(*y))), |t| t * t * t * t));

    // The von Mises–Fisher law, whose first coordinate has a density proportional to eˣ.
    let law = Rejection::from_ln(|point| point[0], UnitSphere::new(3).unwrap(), |_| 0.0, 1.0);
    let mut points = vec![Vec::new(); COUNT];
    law.unwrap().fill(&mut rng(), &mut points);
    let heights = Vec::from_iter(points.iter().map(|point| point[0]));
    assert!(fits(&heights, |x| (exp(x) - exp(-1.0)) / (exp(1.0) - exp(-1.0))));
}

#[test]
fn a_bound_that_is_too_small_is_an_error_with_the_point_the_ratio_and_the_bound_needed() {
    let Err(Error::BoundTooSmall { point, ratio, needed, .. }) =
        ramp(1.9).try_fill(&mut rng(), &mut [0.0; 1000])
    else {
        panic!("the bound passed");
    };
    assert!(point > 0.95 && needed == 2.0 * point && ratio == needed / 1.9);

    let at = FromUniforms(|[]| 0.75);
    let plain = Rejection::new(|x| 2.0 * x, at, |_| 1.0, 1.25).unwrap();
    assert_eq!(
        plain.try_sample(&mut rng()).unwrap_err().to_string(),
        "Rejection: bound is 1.25, but must be at least 1.5: \
         at 0.75 the target is 1.2 times the envelope"
    );
    let logs = Rejection::from_ln(|x| *x, at, |_| -1.0, 1.5).unwrap();
    let message = logs.try_sample(&mut rng()).unwrap_err().to_string();
    assert!(message.starts_with("Rejection: ln_bound is 1.5, but must be at least 1.75"));
}

#[test]
#[should_panic(expected = "Rejection: bound is 1, but must be at least 1.5: at 0.75")]
fn sample_panics_with_the_same_message() {
    Rejection::new(|x| 2.0 * x, FromUniforms(|[]| 0.75), |_| 1.0, 1.0).unwrap().sample(&mut rng());
}

#[test]
#[should_panic(expected = "Rejection: bound is 1, but must be at least")]
fn fill_panics_too() {
    Sampler::fill(&ramp(1.0), &mut rng(), &mut [0.0; 100]);
}

#[test]
fn every_pair_of_extreme_densities_is_judged_alike_on_both_scales() {
    let verdict = |outcome: Result<f64, Error>| match outcome {
        Ok(_) => "accepted",
        Err(Error::TooManyTries { .. }) => "rejected",
        Err(Error::BoundTooSmall { .. }) => "too small",
        Err(Error::InvalidDensity { function, .. }) => function.trim_start_matches("ln_"),
        Err(other) => panic!("{other}"),
    };
    for (f, g, expected) in [
        (1.0, 1.0, "accepted"),
        (f64::MAX, f64::MAX, "accepted"),
        (5e-324, 5e-324, "accepted"),
        (0.0, 1.0, "rejected"),
        (0.0, 0.0, "rejected"),
        (1.0, INF, "rejected"),
        (1.0, 0.0, "too small"),
        (1.0, -0.0, "too small"),
        (INF, 1.0, "too small"),
        (f64::MAX, 5e-324, "too small"),
        (INF, INF, "target"),
        (f64::NAN, 1.0, "target"),
        (-1.0, 1.0, "target"),
        (-1.0, -1.0, "target"),
        (1.0, f64::NAN, "proposal_density"),
        (0.0, -1.0, "proposal_density"),
    ] {
        let plain = Rejection::new(|_| f, UNIFORM, |_| g, 1.0).unwrap().max_tries(9).unwrap();
        let logs = Rejection::from_ln(|_| log(f), UNIFORM, |_| log(g), 0.0).unwrap();
        let outcomes =
            [plain.try_sample(&mut rng()), logs.max_tries(9).unwrap().try_sample(&mut rng())];
        assert_eq!(outcomes.map(verdict), [expected; 2], "f = {f}, g = {g}");
    }
    let law = Rejection::new(|_| f64::NAN, FromUniforms(|[]| 7), |_| 1.0, 1.0).unwrap();
    assert_eq!(
        law.try_sample(&mut rng()).unwrap_err().to_string(),
        "Rejection: target is NaN at 7, but must be a valid density"
    );
}

#[test]
fn the_limit_on_tries_is_exact_and_stops_stuck_generators() {
    let never = Rejection::new(|_| 0.0, UNIFORM, |_| 1.0, 1.0).unwrap().max_tries(50).unwrap();
    let (mut single, mut bulk) = (Counting::new(rng()), Counting::new(rng()));
    let error = never.try_sample(&mut single).unwrap_err();
    assert_eq!(error.to_string(), "Rejection: no proposal was accepted within max_tries (50)");
    assert_eq!(never.try_fill(&mut bulk, &mut [0.0; 9]), Err(error));
    assert_eq!([single.words, bulk.words], [100; 2]);
    // The limit is on each value, not on the whole buffer.
    assert!(ramp(2.0).max_tries(50).unwrap().try_fill(&mut rng(), &mut [0.0; 1000]).is_ok());

    for word in [0, u64::MAX] {
        let outcome = ramp(3.0).try_sample(&mut Stuck(word));
        assert!(matches!(outcome, Err(Error::TooManyTries { limit: 10_000_000, .. })));
    }
}

#[test]
fn bad_bounds_and_limits_are_refused() {
    for bound in [0.0, -1.0, 5e-324, INF, f64::NAN] {
        assert!(Rejection::new(|_| 1.0, UNIFORM, |_| 1.0, bound).is_err(), "{bound}");
    }
    for ln_bound in [INF, -INF, f64::NAN] {
        assert!(Rejection::from_ln(|_| 1.0, UNIFORM, |_| 1.0, ln_bound).is_err());
    }
    assert_eq!(
        ramp(2.0).max_tries(0).unwrap_err().to_string(),
        "Rejection: max_tries is 0, but must be at least 1"
    );
}
