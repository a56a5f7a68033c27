//! Every law through the conformance driver, and what is particular to each.

mod classical;
mod composition;
mod density;
mod finite;
mod named;
mod other_crates;
mod own;
mod parameters;
mod wrappers;

use conformance::Case;
use dist_inverse::{ParameterError, Sampler};
use prng::{DefaultRng, SeedableRng};

const INF: f64 = f64::INFINITY;

/// The cases of one law in the table of the named laws.
fn cases(law: &str) -> Vec<Case> {
    conformance::cases(include_str!("../reference/laws.txt"), law)
}

fn rng() -> DefaultRng {
    DefaultRng::seed_from_u64(5)
}

fn draws<S: Sampler<Value: Clone + Default>>(law: &S, count: usize) -> Vec<S::Value> {
    let mut values = vec![Default::default(); count];
    law.fill(&mut rng(), &mut values);
    values
}

/// The message with which a constructor refused.
#[track_caller]
fn refusal<T>(result: Result<T, ParameterError>) -> String {
    result.err().expect("the arguments are accepted").to_string()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    let close = (found - expected).abs() <= tolerance * expected.abs();
    assert!(close, "{found:e} is not {expected:e} to a relative {tolerance:e}");
}

/// Chi-square, at a false-alarm level of 1e-6.
#[track_caller]
fn assert_frequencies(indices: impl IntoIterator<Item = usize>, probabilities: &[f64]) {
    let mut counts = vec![0; probabilities.len()];
    indices.into_iter().for_each(|index| counts[index] += 1);
    let p = gof_tests::chi_square_test(&counts, probabilities).unwrap().p_value();
    assert!(p > 1e-6, "the counts {counts:?} have p = {p:e}");
}

/// Kolmogorov–Smirnov, at a false-alarm level of 1e-6.
#[track_caller]
fn assert_follows(sample: &[f64], cdf: impl Fn(f64) -> f64) {
    let p = gof_tests::ks_test(sample, &gof_tests::CdfFn::new(cdf)).unwrap().p_value();
    assert!(p > 1e-6, "the sample has p = {p:e}");
}
