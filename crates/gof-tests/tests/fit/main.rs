//! Tests of the tests. Statistical ones have fixed seeds, and each check a false-alarm rate of
//! about 1e-4 or less.

mod battery;
mod bootstrap;
mod cases;
mod describe;
mod enumeration;
#[path = "../../examples/generators/mod.rs"]
mod generators;
mod null_rates;
#[path = "../../examples/pipe/mod.rs"]
mod pipe;
mod reference;

use gof_tests::{Alternative, Cdf, CdfFn, ParameterError, Sampler, SeedableRng};
use prng::DefaultRng;

const ALTERNATIVES: [Alternative; 3] =
    [Alternative::TwoSided, Alternative::Greater, Alternative::Less];

fn uniform() -> impl Cdf {
    CdfFn::new(|x: f64| x.clamp(0.0, 1.0))
}

/// The law on 1, 2, … with P(k) = 2⁻ᵏ.
fn halving() -> impl Cdf<u64> {
    let sf = |k: u64| special_fns::scalar::pow(0.5, k as f64);
    CdfFn::new(move |k| 1.0 - sf(k)).with_sf(sf)
}

fn uniforms(rng: &mut DefaultRng, n: usize) -> Vec<f64> {
    let mut values = vec![0.0; n];
    prng::fill_uniform_open(rng, &mut values);
    values
}

fn halvings(rng: &mut DefaultRng, n: usize) -> Vec<u64> {
    let mut values = vec![0; n];
    prng::bulk::fill(rng, &mut values, |[word]| 1 + u64::from(word.leading_zeros()));
    values
}

fn draws(law: &impl Sampler<Value = f64>, seed: u64, n: usize) -> Vec<f64> {
    let mut values = vec![0.0; n];
    law.fill(&mut DefaultRng::seed_from_u64(seed), &mut values);
    values
}

fn is_close(found: f64, expected: f64, tolerance: f64) -> bool {
    (found - expected).abs() <= tolerance * expected.abs()
}

#[track_caller]
fn refusal<T: std::fmt::Debug>(result: Result<T, ParameterError>) -> String {
    result.unwrap_err().to_string()
}
