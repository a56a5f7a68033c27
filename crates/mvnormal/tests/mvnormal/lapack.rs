//! Our factors against LAPACK's.

use crate::support::*;
use mvnormal::Factorization::*;
use ndarray::{Array2, Axis};
use ndarray_linalg::{Cholesky as _, Eigh, UPLO};

#[test]
fn our_factors_are_those_of_lapack() {
    for dimension in [1, 2, 9, 64, 150] {
        let covariance = gram(&normals(1, dimension, 2 * dimension)) / dimension as f64;
        let lower = covariance.cholesky(UPLO::Lower).unwrap();
        let (values, vectors) = covariance.eigh(UPLO::Lower).unwrap();
        let root = (&vectors * &values.sqrt()).dot(&vectors.t());
        for (method, expected) in [
            (Cholesky, &lower),
            (LapackCholesky, &lower),
            (SymmetricRoot, &root),
            (LapackSymmetricRoot, &root),
        ] {
            assert_close(&centred(&covariance, method).factor(), expected, 1e-13);
        }
        let ours = centred(&covariance, PrincipalComponents).factor();
        let theirs = centred(&covariance, LapackPrincipalComponents).factor();
        assert_close(&ours, &theirs, 1e-10);
        assert_close(&ours.pow2().sum_axis(Axis(0)), &values.slice(ndarray::s![..;-1]), 1e-12);
        // Other last bits show that LAPACK's result was used.
        assert!(
            dimension < 64
                || (ours != theirs
                    && centred(&covariance, LapackCholesky).factor()
                        != centred(&covariance, Cholesky).factor())
        );
    }
}

#[test]
fn a_small_variance_that_lapack_loses_is_kept() {
    let sd = |i: usize| 10f64.powi(8 * (7 * i as i32 % 12) - 40);
    let covariance =
        Array2::from_shape_fn((12, 12), |(i, j)| sd(i) * sd(j) * if i == j { 1.0 } else { 0.5 });
    let factor = centred(&covariance, LapackSymmetricRoot).factor();
    assert_covariance(&gram(&factor), &covariance, 1e-13);
    assert_close(
        &(factor.diag().to_owned() / centred(&covariance, SymmetricRoot).factor().diag()),
        &ndarray::Array1::ones(12),
        1e-10,
    );
}
