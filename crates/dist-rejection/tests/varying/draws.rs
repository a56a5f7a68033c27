//! Each statistical check has a false-alarm level of 10⁻⁶, and there are fewer than 50.

use crate::parameters::*;
use conformance::Stuck;
use dist_rejection::varying::{fill_binomial, fill_gamma, fill_poisson};
use dist_rejection::{Binomial, Cdf, Gamma, Poisson};
use gof_tests::{chi_square_draws, ks_test};
use prng::Rng;

const FALSE_ALARM: f64 = 1e-6;

/// Compares each bulk draw with the named laws, drawn one by one from the same generator.
fn assert_named_values<R: Rng>(fresh: impl Fn() -> R, len: usize) {
    let (shapes, mut single) = (shapes(len), fresh());
    let values = written(shapes.len(), |out| fill_gamma(&mut fresh(), &shapes, out));
    for (&shape, value) in shapes.iter().zip(values) {
        let expected = Gamma::new(shape, 1.0).unwrap().sample(&mut single);
        assert_eq!(value.to_bits(), expected.to_bits(), "shape {shape}");
    }

    let (means, mut single) = (means(len), fresh());
    let values = written(means.len(), |out| fill_poisson(&mut fresh(), &means, out));
    for (&mean, value) in means.iter().zip(values) {
        assert_eq!(value, Poisson::new(mean).unwrap().sample(&mut single) as f64, "mean {mean}");
    }

    let ((trials, chances), mut single) = (trials(len), fresh());
    let values = written(trials.len(), |out| fill_binomial(&mut fresh(), &trials, &chances, out));
    for ((&n, &p), value) in trials.iter().zip(&chances).zip(values) {
        let expected = Binomial::new(n as u64, p).unwrap().sample(&mut single);
        assert_eq!(value, expected as f64, "{n} trials at {p}");
    }
}

#[test]
fn each_value_is_that_of_the_named_law_for_the_same_words() {
    assert_named_values(|| rng(1), 100_003);
}

/// These words also reach both far ends of the walks, and the ziggurat's retries.
#[test]
fn a_stuck_generator_gives_the_named_values_too() {
    for word in [0, u64::MAX, 1 << 63, u64::MAX << 12, u64::MAX << 43, 1 << 43] {
        assert_named_values(|| Stuck(word), 100);
    }
}

/// The values whose parameter is `wanted`.
fn those_of<T: PartialEq>(wanted: T, parameters: &[T], values: &[f64]) -> Vec<f64> {
    parameters.iter().zip(values).filter(|(own, _)| **own == wanted).map(|(_, &x)| x).collect()
}

fn rejects(counts: &[f64], law: &impl Cdf<u64>) -> bool {
    let counts: Vec<u64> = counts.iter().map(|&count| count as u64).collect();
    chi_square_draws(&counts, law).unwrap().rejects(FALSE_ALARM)
}

#[test]
fn mixed_gamma_values_follow_their_own_laws() {
    let shapes = mixed(&SHAPES, 1_000_000);
    let mut values = vec![0.0; shapes.len()];
    fill_gamma(&mut rng(2), &shapes, &mut values).unwrap();
    let rejects = |shape, claimed| {
        let law = Gamma::new(claimed, 1.0).unwrap();
        ks_test(&those_of(shape, &shapes, &values), &law).unwrap().rejects(FALSE_ALARM)
    };
    // Smaller shapes put a visible share of their values below the least float.
    for shape in SHAPES.into_iter().filter(|&shape| shape >= 0.03) {
        assert!(!rejects(shape, shape), "shape {shape}");
    }
    assert!(rejects(2.5, 2.6));
}

#[test]
fn mixed_poisson_counts_follow_their_own_laws() {
    let means = mixed(&MEANS, 1_000_000);
    let mut values = vec![0.0; means.len()];
    fill_poisson(&mut rng(3), &means, &mut values).unwrap();
    for mean in MEANS.into_iter().filter(|&mean| mean >= 0.001) {
        let law = Poisson::new(mean).unwrap();
        assert!(!rejects(&those_of(mean, &means, &values), &law), "mean {mean}");
    }
    assert!(rejects(&those_of(6.0, &means, &values), &Poisson::new(6.1).unwrap()));
}

#[test]
fn mixed_binomial_counts_follow_their_own_laws() {
    let pairs = mixed(&TRIALS, 1_000_000);
    let (trials, chances): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
    let mut values = vec![0.0; pairs.len()];
    fill_binomial(&mut rng(4), &trials, &chances, &mut values).unwrap();
    for (n, p) in TRIALS.into_iter().filter(|(n, p)| n * p * (1.0 - p) > 0.001) {
        let law = Binomial::new(n as u64, p).unwrap();
        assert!(!rejects(&those_of((n, p), &pairs, &values), &law), "{n} trials at {p}");
    }
}
