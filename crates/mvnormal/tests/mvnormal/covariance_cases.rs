//! Covariances that have broken other libraries.

use crate::support::*;
use mvnormal::{Error, MultivariateNormal};
use ndarray::{Array2, array};

#[test]
fn a_covariance_of_zeros_gives_the_mean() {
    for method in all_methods() {
        let law =
            MultivariateNormal::with_factorization(&[1.5, -2.0], &[[0.0; 2]; 2], method).unwrap();
        assert_eq!(law.sample(&mut rng(1)), array![1.5, -2.0]);
        assert_eq!(
            (law.rank(), law.pdf(&[1.5, -2.0]), law.pdf(&[1.5, -2.1])),
            (0, Ok(1.0), Ok(0.0))
        );
    }
}

#[test]
fn a_zero_variance_leaves_noise_on_the_other_coordinate_only() {
    let (mean, covariance) = ([3.0, 0.0], [[0.0, 0.0], [0.0, 1.0]]);
    let laws = (all_methods().into_iter())
        .map(|method| MultivariateNormal::with_factorization(&mean, &covariance, method))
        .chain([
            MultivariateNormal::from_diagonal(&mean, &[0.0, 1.0]),
            MultivariateNormal::from_correlation(&mean, &[0.0, 1.0], &[[1.0, 0.5], [0.5, 1.0]]),
        ]);
    for law in laws.map(Result::unwrap) {
        let rows = law.sample_n(&mut rng(2), 2000);
        assert!(rows.column(0).iter().all(|&x| x == 3.0));
        assert!(
            p_value(rows.column(1).to_vec(), &dist_rejection::StudentT::new(1e15).unwrap())
                > FALSE_ALARM
        );
        assert_eq!((law.rank(), law.ln_pdf(&[3.001, 0.0])), (1, Ok(f64::NEG_INFINITY)));
        assert!((law.ln_pdf(&[3.0, 2.0]).unwrap() + 2.918938533204673).abs() < 1e-14);
    }
}

#[test]
fn a_squared_exponential_kernel_on_100_points_is_accepted() {
    let time = |i: usize| i as f64 * 10.0 / 99.0;
    for length in [0.2, 0.3, 1.0, 3.0, 100.0] {
        let kernel = |(i, j)| (-0.5 * ((time(i) - time(j)) / length).powi(2)).exp();
        let covariance = Array2::from_shape_fn((100, 100), kernel);
        for method in all_methods() {
            let law = centred(&covariance, method);
            assert_covariance(&gram(&law.factor()), &covariance, 1e-12);
            assert!(length < 1.0 || law.rank() < 40);
            for x in law.sample_n(&mut rng(3), 3).rows() {
                assert!(law.ln_pdf(x).unwrap().is_finite(), "{method:?} at length {length}");
            }
        }
    }
}

#[test]
fn equal_rows_give_equal_coordinates_by_every_method() {
    let equal = array![[1.0, 1.0, 0.8], [1.0, 1.0, 0.8], [0.8, 0.8, 1.0]];
    let opposite = array![[1.0, -1.0, 0.8], [-1.0, 1.0, -0.8], [0.8, -0.8, 1.0]];
    for (matrix, sign) in [(equal, 1.0), (opposite, -1.0)] {
        for scale in [1.0, 0.3, 2.0, 7e-200] {
            for method in all_methods() {
                let law = centred(&(&matrix * scale), method);
                let rows = law.sample_n(&mut rng(4), 100);
                assert_eq!(rows.column(0), &rows.column(1) * sign, "{method:?}");
                assert_covariance(&law.covariance(), &(&matrix * scale), 1e-14);
            }
        }
    }
}

#[test]
fn an_asymmetric_matrix_is_refused_showing_both_entries() {
    assert_eq!(
        message(MultivariateNormal::new(&[0.0; 2], &[[0.8, 0.2], [0.1, 1.4]])),
        "MultivariateNormal: covariance[0, 1] is 0.2, but must be equal to covariance[1, 0] (0.1)"
    );
    // The same defect among tiny variances, beside a huge one.
    let graded = [[1e20, 0.0, 0.0], [0.0, 0.8e-20, 0.2e-20], [0.0, 0.1e-20, 1.4e-20]];
    let error = MultivariateNormal::new(&[0.0; 3], &graded).unwrap_err();
    assert!(matches!(error, Error::Asymmetric { index: (1, 2), .. }));
}

#[test]
fn a_product_that_is_asymmetric_by_rounding_is_accepted() {
    let (jacobian, weights) = (normals(5, 12, 7) * 1e9, gram(&normals(6, 12, 12)));
    let covariance = jacobian.t().dot(&weights).dot(&jacobian);
    assert_ne!(covariance, covariance.t());
    for method in all_methods() {
        assert_covariance(&centred(&covariance, method).covariance(), &covariance, 1e-13);
    }
}
