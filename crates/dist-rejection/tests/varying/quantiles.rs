use crate::parameters::*;
use dist_rejection::varying::{binomial_quantiles, gamma_quantiles, poisson_quantiles};
use dist_rejection::{Binomial, Cdf, Gamma, Poisson, Quantile};

/// The columns of a law's lines in the table.
fn reference<const N: usize>(law: &str) -> [Vec<f64>; N] {
    let lines = include_str!("../reference/varying.txt").lines();
    let rows: Vec<Vec<f64>> = (lines.filter_map(|line| line.strip_prefix(law)))
        .map(|line| line.split_whitespace().map(|field| field.parse().unwrap()).collect())
        .collect();
    assert!(rows.len() >= 100);
    std::array::from_fn(|column| rows.iter().map(|row| row[column]).collect())
}

/// Uniforms, of which a quarter lie in the tails, down to the least float and up to the greatest.
fn uniforms(len: usize) -> Vec<f64> {
    let mut rng = rng(5);
    let pick = |(i, tail): (usize, f64)| match i % 8 {
        0 if i % 800 == 0 => [5e-324, 1e-300, 1e-40, 1f64.next_down()][i / 800 % 4],
        0 => tail,
        1 => 1.0 - tail,
        _ => prng::uniform_open(&mut rng),
    };
    spread(6, 1e-15, 0.1, len).into_iter().enumerate().map(pick).collect()
}

fn assert_gamma_close(uniforms: &[f64], shapes: &[f64], expected: &[f64]) {
    let found = written(shapes.len(), |out| gamma_quantiles(uniforms, shapes, out));
    for (i, (found, expected)) in found.into_iter().zip(expected).enumerate() {
        assert!(
            (found - expected).abs() <= 1e-12 * expected.max(f64::MIN_POSITIVE),
            "shape {} at {}: {found:e} for {expected:e}",
            shapes[i],
            uniforms[i],
        );
    }
}

#[test]
fn quantiles_match_scipy_and_mpmath() {
    let [uniforms, shapes, expected] = reference("gamma");
    assert_gamma_close(&uniforms, &shapes, &expected);
    let [uniforms, means, expected] = reference("poisson");
    assert_eq!(written(means.len(), |out| poisson_quantiles(&uniforms, &means, out)), expected);
    let [uniforms, n, p, expected] = reference("binomial");
    assert_eq!(written(n.len(), |out| binomial_quantiles(&uniforms, &n, &p, out)), expected);
}

#[test]
fn gamma_quantiles_match_the_named_law() {
    let shapes = shapes(100_000);
    let uniforms = uniforms(shapes.len());
    let named = |(&shape, &u)| Gamma::new(shape, 1.0).unwrap().quantile(u);
    let expected: Vec<f64> = shapes.iter().zip(&uniforms).map(named).collect();
    assert_gamma_close(&uniforms, &shapes, &expected);
}

/// Compares `quantiles` with the `laws`: at spread uniforms, and then at the value of the
/// distribution function at each answer, and at the floats on either side of it.
fn assert_named_counts<L: Cdf<u64> + Quantile<u64> + std::fmt::Debug>(
    laws: &[L],
    quantiles: impl Fn(&[f64]) -> Vec<f64>,
) {
    let check = |uniforms: &[f64]| {
        let counts = quantiles(uniforms);
        for ((law, &u), &count) in laws.iter().zip(uniforms).zip(&counts) {
            assert_eq!(count, law.quantile(u).unwrap() as f64, "{law:?} at {u:e}");
        }
        counts
    };
    let counts = check(&uniforms(laws.len()));
    for shift in [f64::next_down, |u| u, f64::next_up] {
        let step = |(law, &k): (&L, &f64)| shift(law.cdf(k as u64)).clamp(5e-324, 1f64.next_down());
        check(&laws.iter().zip(&counts).map(step).collect::<Vec<_>>());
    }
}

#[test]
fn poisson_quantiles_equal_those_of_the_named_law() {
    let means = means(10_000);
    let laws: Vec<_> = means.iter().map(|&mean| Poisson::new(mean).unwrap()).collect();
    assert_named_counts(&laws, |u| written(u.len(), |out| poisson_quantiles(u, &means, out)));
}

#[test]
fn binomial_quantiles_equal_those_of_the_named_law() {
    let (n, p) = trials(10_000);
    let laws: Vec<_> =
        n.iter().zip(&p).map(|(&n, &p)| Binomial::new(n as u64, p).unwrap()).collect();
    assert_named_counts(&laws, |u| written(u.len(), |out| binomial_quantiles(u, &n, &p, out)));
}
