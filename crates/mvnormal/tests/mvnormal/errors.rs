//! Bad input is refused with a message that shows it.

use crate::support::*;
use mvnormal::*;
use ndarray::{Array2, arr0, array};
use proptest::prelude::*;

type Normal = MultivariateNormal;

const ZERO: [f64; 2] = [0.0; 2];
const IDENTITY: [[f64; 2]; 2] = [[1.0, 0.0], [0.0, 1.0]];

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, expected: &str) {
    assert_eq!(message(result), format!("MultivariateNormal: {expected}"));
}

#[test]
fn wrong_shapes_are_shown() {
    assert_refused(
        Normal::new(&[0.0; 3], &IDENTITY),
        "the shape of covariance is [2, 2], but must be [3, 3]",
    );
    assert_refused(
        Normal::from_precision(&ZERO, &[[1.0; 3]; 2]),
        "the shape of precision is [2, 3], but must be [2, 2]",
    );
    assert_refused(
        Normal::from_correlation(&ZERO, &[1.0], &IDENTITY),
        "the shape of sd is [1], but must be [2]",
    );
    assert_refused(
        Normal::from_factor(&ZERO, &[[1.0; 5]; 3]),
        "the shape of factor is [3, 5], but must be [2, 5]",
    );
    assert_refused(
        Normal::from_diagonal(&[], &[]),
        "mean.len() is 0, but must be at least the lower limit (1)",
    );

    let law = Normal::new(&ZERO, &IDENTITY).unwrap();
    assert_refused(law.ln_pdf(&[0.0]), "the shape of x is [1], but must be [2]");
    assert_refused(
        law.affine(&[[1.0; 3]], &[0.0]),
        "the shape of matrix is [1, 3], but must be [1, 2]",
    );
    assert_refused(
        law.fill_array(&mut rng(1), &mut Array2::zeros((2, 3))),
        "the shape of out is [2, 3], but must be [2, 2]",
    );
    assert_refused(
        law.sample_into(&mut rng(1), &mut [0.0; 3]),
        "out.len() is 3, but must be a multiple of one draw's length (2)",
    );
    assert_refused(
        law.transform(&[0.0; 3], &mut [0.0; 4]),
        "normals.len() is 3, but must be the length needed (4)",
    );
    assert_refused(
        law.marginal(&[0, 2]),
        "coordinates[1] is 2, but must be below the dimension (2)",
    );
    assert_refused(
        law.marginal(&[1, 1]),
        "coordinates[1] is 1, but must be different from those before it",
    );
    assert_refused(
        law.conditional(&[0, 1], &ZERO),
        "coordinates.len() is 2, but must be at most the upper limit (1)",
    );
}

#[test]
fn bad_entries_are_shown() {
    let (nan, infinity) = (f64::NAN, f64::INFINITY);
    assert_refused(Normal::new(&[0.0, nan], &IDENTITY), "mean[1] is NaN, but must be finite");
    assert_refused(
        Normal::new(&ZERO, &[[1.0, nan], [0.0, 1.0]]),
        "covariance[0, 1] is NaN, but must be finite",
    );
    assert_refused(
        Normal::new(&ZERO, &[[1.0, 0.0], [infinity, 1.0]]),
        "covariance[1, 0] is inf, but must be finite",
    );
    assert_refused(
        Normal::new(&ZERO, &[[1.0, 0.0], [0.0, -1e-30]]),
        "covariance[1, 1] is -1e-30, but must be non-negative and finite",
    );
    assert_refused(
        Normal::from_correlation(&ZERO, &[1.0; 2], &[[1.0, 0.0], [0.0, 4.0]]),
        "correlation[1, 1] is 4, but must be 1",
    );
    assert_refused(
        Normal::from_correlation(&ZERO, &[1.0, -1.0], &IDENTITY),
        "sd[1] is -1, but must be non-negative, with a finite square",
    );
    assert_refused(
        Normal::from_factor(&ZERO, &[[1.0], [nan]]),
        "factor[1, 0] is NaN, but must be finite",
    );
    assert_refused(
        Normal::from_factor(&ZERO, &[[1.0], [1e200]]),
        "the resulting sd[1] is 1e200, but must be non-negative, with a finite square",
    );

    let (law, mut out) = (Normal::new(&ZERO, &IDENTITY).unwrap(), [7.0; 4]);
    assert_refused(
        law.transform(&[0.0, 0.0, -infinity, 0.0], &mut out),
        "normals[2] is -inf, but must be finite, and at most 1e100 in magnitude",
    );
    assert_eq!(out, [7.0; 4]);
}

#[test]
fn an_indefinite_matrix_says_where_by_how_much_and_how_to_repair_it() {
    let scaled = "covariance is not positive semidefinite: scaled to a unit diagonal, its least \
                  eigenvalue is";
    let advice = "given the other entries; `nearest_correlation` and `repair_covariance` make a \
                  valid matrix near it";
    // Two correlations of 0.75 force the third above 2·0.75² − 1. The eigenvalue is (3 − √19)/4.
    let triple = [[1.0, 0.75, 0.75], [0.75, 1.0, -0.5], [0.75, -0.5, 1.0]];
    for method in all_methods() {
        assert_refused(
            Normal::with_factorization(&[0.0; 3], &triple, method),
            &format!(
                "{scaled} -0.34; covariance[2, 1] is -0.5, but must be at least 0.125, {advice}"
            ),
        );
    }
    assert_refused(
        Normal::new(&ZERO, &[[4.0, 7.0], [7.0, 9.0]]),
        &format!("{scaled} -0.167; covariance[1, 0] is 7, but must be at most 6, {advice}"),
    );
    assert_refused(
        Normal::new(&ZERO, &[[0.0, -1e-9], [-1e-9, 9.0]]),
        &format!(
            "covariance is not positive semidefinite; covariance[1, 0] is -1e-9, but must be at \
             least 0, {advice}"
        ),
    );

    // A defect among small variables is not hidden by a large one.
    let mut graded = Array2::from_diag(&array![0.0, 0.0, 0.0, 1e30]);
    graded.slice_mut(ndarray::s![..3, ..3]).assign(&(ndarray::arr2(&triple) * 1e-30));
    assert!(matches!(
        Normal::new(&[0.0; 4], &graded),
        Err(Error::Indefinite { index: (2, 1), .. })
    ));
}

/// With every correlation equal to r, the least eigenvalue is 1 + (d − 1)·r.
#[test]
fn a_large_indefinite_matrix_gives_its_least_eigenvalue_and_blames_no_variance() {
    let matrix =
        Array2::from_shape_fn((500, 500), |(i, j)| if i == j { 1.0 } else { -1.095 / 499.0 });
    let error = Normal::from_correlation(&[0.0; 500], &[1.0; 500], &matrix).unwrap_err();
    let text = error.to_string();
    assert!(text.contains("not positive semidefinite") && text.contains("is -0.095;"), "{text}");
    assert!(!text.contains("is 1, but"), "{text}");
    let Error::Indefinite { least_eigenvalue, variables: None, .. } = error else {
        panic!("{text}")
    };
    assert!((least_eigenvalue + 0.095).abs() < 1e-5);

    // In a very large one, the variables that contradict each other give a bound.
    let mut matrix = Array2::eye(1200);
    (matrix[(7, 1100)], matrix[(1100, 7)]) = (1.25, 1.25);
    assert!(message(Normal::new(&[0.0; 1200], &matrix)).contains("is -0.25 or less;"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn one_small_negative_eigenvalue_is_found(seed: u64, dimension in 2..25usize, exponent in -5..1) {
        let covariance = gram(&normals(seed, dimension, dimension - 1))
            - Array2::<f64>::eye(dimension) * 10f64.powi(exponent);
        prop_assume!(covariance.diag().iter().all(|&variance| variance >= 0.0));
        match Normal::new(&vec![0.0; dimension], &covariance) {
            Err(Error::Indefinite { index, value, limit, .. }) => {
                assert!(value == covariance[index] && limit.is_finite() && limit != value);
            }
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn input_past_a_limit_is_refused_before_allocating() {
    let (one, huge) = (arr0(1.0), MAX_DIMENSION + 1);
    let (vector, matrix) = (one.broadcast(huge).unwrap(), one.broadcast((huge, huge)).unwrap());
    let law = Normal::new(&[0.0], &[[1.0]]).unwrap();
    let peak = allocation_counter::measure(|| {
        for error in [
            message(Normal::new(vector, matrix)),
            message(Normal::from_factor(&[0.0], one.broadcast((1, huge)).unwrap())),
            message(law.affine(one.broadcast((huge, 1)).unwrap(), vector)),
            message(MultivariateT::new(vector, matrix, 3.0)),
            message(nearest_correlation(matrix)),
            message(GaussianProcess::new(f64::min).at(vector)),
        ] {
            assert!(
                error.ends_with("is 32769, but must be at most the upper limit (32768)"),
                "{error}"
            );
        }
        let times = one.broadcast(MAX_PATH_LEN + 1).unwrap();
        assert!(message(BrownianMotion::standard(times)).contains("upper limit"));
    });
    assert!(peak.bytes_max < 10_000);
}

#[test]
fn bad_times_are_shown() {
    for (times, expected) in [
        (&[1.0, 3.0, 2.0][..], "times[2] is 2, but must be greater than the time before (3)"),
        (&[1.0, 1.0], "times[1] is 1, but must be greater than the time before (1)"),
        (&[-0.5, 1.0], "times[0] is -0.5, but must be non-negative and finite"),
        (&[0.5, f64::NAN], "times[1] is NaN, but must be non-negative and finite"),
        (&[], "times.len() is 0, but must be at least the lower limit (1)"),
    ] {
        let increment = Normal::new(&ZERO, &IDENTITY).unwrap();
        for (object, error) in [
            ("BrownianMotion", message(BrownianMotion::standard(times))),
            ("BrownianBridge", message(BrownianBridge::standard(times))),
            (
                "GeometricBrownianMotion",
                message(GeometricBrownianMotion::new(times, 1.0, 0.0, 1.0)),
            ),
            ("OrnsteinUhlenbeck", message(OrnsteinUhlenbeck::stationary(times, 0.0, 1.0, 1.0))),
            (
                "CorrelatedBrownianMotion",
                message(CorrelatedBrownianMotion::new(times, &ZERO, increment)),
            ),
        ] {
            assert_eq!(error, format!("{object}: {expected}"));
        }
    }
    assert_eq!(
        message(BrownianBridge::standard(&[0.0])),
        "BrownianBridge: the last time is 0, but must be positive and finite"
    );
}
