//! Under the null hypothesis, each test rejects at its stated rate.

use crate::{ALTERNATIVES, halving, halvings, uniform, uniforms};
use gof_tests::battery::Test;
use gof_tests::*;
use prng::{DefaultRng, Seed};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rate {
    Stated,
    /// For a discrete statistic.
    AtMost,
}

/// Checks the rejections at five levels, each to 4.5 standard errors.
#[track_caller]
pub(crate) fn check(rate: Rate, trials: u32, mut test: impl FnMut(&mut DefaultRng) -> Outcome) {
    let mut rng = Seed::new(2024).child(trials.into()).rng();
    let outcomes: Vec<Outcome> = (0..trials).map(|_| test(&mut rng)).collect();
    for level in [0.01, 0.05, 0.2, 0.5, 0.9] {
        let rejections = outcomes.iter().filter(|outcome| outcome.rejects(level)).count() as f64;
        let expected = f64::from(trials) * level;
        let score = (rejections - expected) / (expected * (1.0 - level)).sqrt();
        let holds = score < 4.5 && (score > -4.5 || rate == Rate::AtMost);
        assert!(holds, "{rejections} of {trials} rejected at {level}; one was {}", outcomes[0]);
    }
}

#[test]
fn one_sample() {
    for (n, trials) in [(1, 4000), (2, 8000), (9, 8000), (60, 1500)] {
        for ks in ALTERNATIVES.map(Ks::new) {
            check(Rate::Stated, trials, |rng| ks.test(&uniforms(rng, n), &uniform()).unwrap());
        }
        check(Rate::Stated, trials, |rng| anderson_darling(&uniforms(rng, n), &uniform()).unwrap());
        check(Rate::Stated, trials, |rng| cramer_von_mises(&uniforms(rng, n), &uniform()).unwrap());
    }
}

#[test]
fn discrete_and_two_samples() {
    for ks in ALTERNATIVES.map(Ks::new) {
        check(Rate::AtMost, 1000, |rng| ks.test_discrete(&halvings(rng, 40), &halving()).unwrap());
        check(Rate::AtMost, 2000, |rng| {
            ks.test_two_sample(&halvings(rng, 30), &halvings(rng, 45)).unwrap()
        });
        // With coprime sizes, the steps of the statistic are too small to see.
        check(Rate::Stated, 2000, |rng| {
            ks.test_two_sample(&uniforms(rng, 53), &uniforms(rng, 71)).unwrap()
        });
    }
}

#[test]
fn chi_square_and_g() {
    for test in [ChiSquare::pearson(), ChiSquare::likelihood_ratio()] {
        check(Rate::Stated, 1500, |rng| test.test_draws(&uniforms(rng, 500), &uniform()).unwrap());
        check(Rate::Stated, 3000, |rng| test.test_draws(&halvings(rng, 500), &halving()).unwrap());
        // Genotypes, with the allele frequency fitted.
        check(Rate::Stated, 3000, |rng| {
            let mut counts = [0; 3];
            for pair in uniforms(rng, 800).chunks(2) {
                counts[pair.iter().filter(|&&u| u < 0.4).count()] += 1;
            }
            let p = (counts[1] + 2 * counts[2]) as f64 / 800.0;
            let probabilities = [(1.0 - p) * (1.0 - p), 2.0 * p * (1.0 - p), p * p];
            test.fitted_parameters(1).test(&counts, &probabilities).unwrap()
        });
    }
}

#[test]
fn battery_tests() {
    for &test in Test::ALL {
        let (rate, n) = match test {
            Test::Collisions | Test::BirthdaySpacings => (Rate::AtMost, 10_000),
            Test::LinearComplexity => (Rate::AtMost, 1000),
            _ => (Rate::Stated, 10_000),
        };
        check(rate, 1000, |rng| test.run(&uniforms(rng, n)).unwrap());
    }
}
