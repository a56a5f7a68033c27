//! The nearest correlation matrix.

use crate::support::*;
use conformance::on_every_level;
use mvnormal::{Factorization, nearest_correlation, repair_covariance};
use ndarray::{Array2, array};
use proptest::prelude::*;

#[test]
fn the_example_of_higham_is_reproduced() {
    let nearest =
        nearest_correlation(&[[1.0, 1.0, 0.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0]]).unwrap();
    let expected = array![[1.0, 0.7607, 0.1573], [0.7607, 1.0, 0.7607], [0.1573, 0.7607, 1.0]];
    assert_close(&nearest, &expected, 5e-5);
}

#[test]
fn alternating_projections_find_the_same_matrix() {
    for case in cases("nearest") {
        let nearest = || nearest_correlation(&case.matrix("matrix")).unwrap();
        assert_close(&nearest(), &case.matrix("nearest"), 1e-10);
        on_every_level(|| Vec::from_iter(nearest()));
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_repaired_matrix_is_accepted_and_stays(seed: u64, dimension in 1..20usize, exponent in -1.5..2.0f64) {
        let noise = normals(seed, dimension, dimension);
        let matrix = ((&noise + &noise.t()) * 10f64.powf(exponent)).clamp(-100.0, 100.0);
        let nearest = nearest_correlation(&matrix).unwrap();
        assert!(nearest == nearest.t() && nearest.diag().iter().all(|&x| x == 1.0));
        assert_covariance(&centred(&nearest, Factorization::Cholesky).covariance(), &nearest, 1e-13);
        assert_close(&nearest_correlation(&nearest).unwrap(), &nearest, 1e-11);
    }
}

#[test]
fn a_valid_matrix_comes_back() {
    let regular = array![[1.0, 0.3], [0.3, 1.0]];
    assert_eq!(nearest_correlation(&regular).unwrap(), regular);
    assert_close(&nearest_correlation(&[[1.0; 4]; 4]).unwrap(), &Array2::ones((4, 4)), 1e-14);
}

#[test]
fn a_covariance_keeps_its_variances_and_its_units() {
    let correlation = array![
        [1.0, 0.9, 0.9, 0.0],
        [0.9, 1.0, -0.9, 0.0],
        [0.9, -0.9, 1.0, 0.0],
        [0.0, 0.0, 0.0, 1.0]
    ];
    let units = gram(&array![[1e-20], [3.0], [1e30], [0.0]]);
    let repaired = repair_covariance(&(&correlation * &units)).unwrap();
    assert_eq!(repaired.diag(), units.diag());
    assert_covariance(&repaired, &(nearest_correlation(&correlation).unwrap() * units), 1e-13);
    assert_eq!(centred(&repaired, Factorization::Cholesky).rank(), 2);
}

#[test]
fn what_is_no_correlation_at_all_is_refused() {
    assert_eq!(
        message(nearest_correlation(&[[1.0, 500.0], [500.0, 1.0]])),
        "nearest_correlation: matrix[1, 0] is 500, but must be a correlation of at most 100 in magnitude"
    );
    assert!(
        message(nearest_correlation(&[[1.0, 0.5], [0.4, 1.0]])).contains("equal to matrix[1, 0]")
    );
    assert!(message(nearest_correlation(&[[f64::NAN]])).contains("finite"));
    assert!(message(repair_covariance(&[[1.0, 0.0]])).contains("shape"));
    assert!(message(repair_covariance(&[[-1.0]])).contains("non-negative"));
}
