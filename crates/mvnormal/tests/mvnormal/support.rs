//! What the tests share.

use dist_rejection::Ziggurat;
use gof_tests::{Cdf, ks_test};
use mvnormal::{Error, Factorization, MultivariateNormal};
use ndarray::{Array1, Array2, ArrayRef, ArrayRef2, Dimension};
use prng::{DefaultRng, SeedableRng};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use std::fmt::Debug;

pub(crate) const FALSE_ALARM: f64 = 1e-6;

/// A normal exceeds this in magnitude with probability [`FALSE_ALARM`].
pub(crate) const CRITICAL: f64 = 4.9;

/// The methods whose bits are the same everywhere.
pub(crate) const METHODS: [Factorization; 4] = [
    Factorization::Cholesky,
    Factorization::PivotedCholesky,
    Factorization::SymmetricRoot,
    Factorization::PrincipalComponents,
];

/// [`METHODS`], and LAPACK's where it is built.
pub(crate) fn all_methods() -> Vec<Factorization> {
    let lapack = [
        #[cfg(feature = "lapack")]
        Factorization::LapackCholesky,
        #[cfg(feature = "lapack")]
        Factorization::LapackSymmetricRoot,
        #[cfg(feature = "lapack")]
        Factorization::LapackPrincipalComponents,
    ];
    [&METHODS[..], &lapack].concat()
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn rng(seed: u64) -> DefaultRng {
    DefaultRng::seed_from_u64(seed)
}

pub(crate) fn normals(seed: u64, rows: usize, columns: usize) -> Array2<f64> {
    let mut out = Array2::zeros((rows, columns));
    Ziggurat::new().fill(&mut rng(seed), out.as_slice_mut().unwrap());
    out
}

/// `factor` times its transpose, by arithmetic that is not ours.
pub(crate) fn gram(factor: &ArrayRef2<f64>) -> Array2<f64> {
    factor.dot(&factor.t())
}

pub(crate) fn centred(covariance: &Array2<f64>, method: Factorization) -> MultivariateNormal {
    let mean = Array1::zeros(covariance.nrows());
    MultivariateNormal::with_factorization(&mean, covariance, method).unwrap()
}

/// The matrix of a linear transform from `width` normals to `len` values, less its value at 0.
pub(crate) fn implied_factor(
    len: usize,
    width: usize,
    transform: impl Fn(&[f64], &mut [f64]) -> Result<(), Error>,
) -> Array2<f64> {
    let (mut mean, mut columns) = (Array1::zeros(len), Array2::zeros((width, len)));
    transform(&vec![0.0; width], mean.as_slice_mut().unwrap()).unwrap();
    transform(Array2::eye(width).as_slice().unwrap(), columns.as_slice_mut().unwrap()).unwrap();
    (columns - mean).reversed_axes()
}

#[track_caller]
pub(crate) fn assert_close<D: Dimension>(
    found: &ArrayRef<f64, D>,
    expected: &ArrayRef<f64, D>,
    tolerance: f64,
) {
    assert_eq!(found.shape(), expected.shape());
    for ((index, a), b) in found.indexed_iter().zip(expected) {
        assert!((a - b).abs() <= tolerance, "at {index:?}: {a:e} is not {b:e}");
    }
}

/// Compares covariances relative to each variable's own scale.
#[track_caller]
pub(crate) fn assert_covariance(found: &ArrayRef2<f64>, expected: &ArrayRef2<f64>, tolerance: f64) {
    assert_eq!(found.shape(), expected.shape());
    let sd = expected.diag().mapv(f64::sqrt);
    for (((i, j), a), b) in found.indexed_iter().zip(expected) {
        assert!((a - b).abs() <= tolerance * sd[i] * sd[j], "at ({i}, {j}): {a:e} is not {b:e}");
    }
}

/// The largest z-score among the means and the second moments of Gaussian rows.
pub(crate) fn worst_moment(
    rows: &Array2<f64>,
    mean: &Array1<f64>,
    covariance: &Array2<f64>,
) -> f64 {
    let (count, deviations) = (rows.nrows() as f64, rows - mean);
    let moments = gram(&deviations.t()) / count;
    let means = (deviations.columns().into_iter().zip(covariance.diag()))
        .map(|(column, variance)| column.sum() / (count * variance).sqrt());
    let products = covariance.indexed_iter().map(|((i, j), c)| {
        let variance = covariance[(i, i)] * covariance[(j, j)] + c * c;
        (moments[(i, j)] - c) / (variance / count).sqrt()
    });
    means.chain(products).map(f64::abs).max_by(f64::total_cmp).unwrap()
}

pub(crate) fn p_value(values: impl IntoIterator<Item = f64>, law: &impl Cdf) -> f64 {
    ks_test(&Vec::from_iter(values), law).unwrap().p_value()
}

#[track_caller]
pub(crate) fn message<T: Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().to_string()
}

/// A case of `reference/cases.json`.
pub(crate) struct Case(Value);

pub(crate) fn cases(table: &str) -> Vec<Case> {
    let all: Vec<Value> = serde_json::from_str(include_str!("../reference/cases.json")).unwrap();
    let cases: Vec<_> = all.into_iter().filter(|case| case["table"] == table).map(Case).collect();
    assert!(!cases.is_empty());
    cases
}

impl Case {
    pub(crate) fn has(&self, key: &str) -> bool {
        self.0.get(key).is_some()
    }

    pub(crate) fn number(&self, key: &str) -> f64 {
        self.0[key].as_f64().unwrap()
    }

    pub(crate) fn vector(&self, key: &str) -> Array1<f64> {
        serde_json::from_value::<Vec<f64>>(self.0[key].clone()).unwrap().into()
    }

    pub(crate) fn matrix(&self, key: &str) -> Array2<f64> {
        let rows: Vec<Vec<f64>> = serde_json::from_value(self.0[key].clone()).unwrap();
        Array2::from_shape_vec((rows.len(), rows[0].len()), rows.concat()).unwrap()
    }
}
