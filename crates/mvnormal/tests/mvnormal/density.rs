//! Densities and distances.

use crate::support::*;
use dist_rejection::ChiSquared;
use mvnormal::{Factorization, MultivariateNormal};
use ndarray::{Array1, Array2, array};

#[test]
fn log_densities_and_distances_match_scipy() {
    for case in cases("density") {
        let (mean, covariance) = (case.vector("mean"), case.matrix("covariance"));
        let laws = (all_methods().into_iter())
            .map(|method| MultivariateNormal::with_factorization(&mean, &covariance, method))
            .chain([MultivariateNormal::from_factor(&mean, &case.matrix("factor"))]);
        for law in laws.map(Result::unwrap) {
            assert_eq!(law.rank() as f64, case.number("rank"));
            let points = case.matrix("points");
            let each = |f: &dyn Fn(Array1<f64>) -> f64| {
                Array1::from_iter(points.outer_iter().map(|x| f(x.to_owned())))
            };
            assert_close(&each(&|x| law.ln_pdf(&x).unwrap()), &case.vector("ln_pdf"), 1e-10);
            assert_close(
                &each(&|x| law.mahalanobis(&x).unwrap()),
                &case.vector("mahalanobis"),
                1e-10,
            );
            assert!((law.pdf(&mean).unwrap() / case.vector("ln_pdf")[0].exp() - 1.0).abs() < 1e-10);
        }
    }
}

#[test]
fn the_density_with_scales_far_apart_matches_mpmath() {
    for case in cases("graded") {
        let factor = case.matrix("factor");
        let mean = Array1::zeros(factor.nrows());
        for law in [
            MultivariateNormal::from_factor(&mean, &factor),
            MultivariateNormal::new(&mean, &gram(&factor)),
        ] {
            assert!(
                (law.unwrap().ln_pdf(&mean).unwrap() - case.number("ln_pdf_at_mean")).abs() < 1e-10
            );
        }
    }
}

#[test]
fn the_diagonal_density_is_a_product() {
    let law = MultivariateNormal::from_diagonal(&[1.0, 2.0], &[4.0, 0.25]).unwrap();
    assert_eq!(law.mahalanobis(&[7.0, 0.0]), Ok(5.0));
    assert!((law.ln_pdf(&[7.0, 0.0]).unwrap() + 12.5 + std::f64::consts::TAU.ln()).abs() < 1e-14);
}

#[test]
fn moments_and_distances_of_draws_fit() {
    for (seed, rank) in [(1, 5), (2, 3)] {
        let factor = normals(seed, 5, rank) * array![[1e-9], [1.0], [3.0], [1e12], [0.1]];
        let (mean, covariance) = (array![1e-8, -2.0, 0.0, 5e12, 7.0], gram(&factor));
        let laws = (all_methods().into_iter())
            .map(|method| MultivariateNormal::with_factorization(&mean, &covariance, method))
            .chain([MultivariateNormal::from_factor(&mean, &factor)]);
        let judge = MultivariateNormal::from_factor(&mean, &factor).unwrap();
        for (index, law) in laws.map(Result::unwrap).enumerate() {
            let rows = law.sample_n(&mut rng(10 * seed + index as u64), 20_000);
            assert!(worst_moment(&rows, &mean, &covariance) < CRITICAL);
            let judge = if rank == 5 { &judge } else { &law };
            let squares = rows.outer_iter().map(|x| judge.mahalanobis(x).unwrap().powi(2));
            assert!(p_value(squares, &ChiSquared::new(rank as f64).unwrap()) > FALSE_ALARM);
        }
    }
}

#[test]
fn the_fit_tests_catch_a_transposed_factor() {
    let (mean, covariance) = (Array1::zeros(2), array![[1.0, 0.4], [0.4, 1.0]]);
    let right = centred(&covariance, Factorization::Cholesky);
    let rows = MultivariateNormal::from_factor(&mean, right.factor().t())
        .unwrap()
        .sample_n(&mut rng(3), 20_000);
    assert!(worst_moment(&rows, &mean, &covariance) > CRITICAL);
    let squares = rows.outer_iter().map(|x| 1.1 * right.mahalanobis(x).unwrap().powi(2));
    assert!(p_value(squares, &ChiSquared::new(2.0).unwrap()) < FALSE_ALARM);
}

#[test]
fn the_support_is_judged_by_each_variable_s_scale() {
    let law = MultivariateNormal::new(&[0.0; 2], &[[1e20, 1.0], [1.0, 1e-20]]).unwrap();
    assert!((law.mahalanobis(&[2e10, 2e-10]).unwrap() - 2.0).abs() < 1e-14);
    assert_eq!(law.mahalanobis(&[2e10, 2.001e-10]), Ok(f64::INFINITY));
    assert_eq!(law.pdf(&[2e10, 2.001e-10]), Ok(0.0));
}

#[test]
fn draws_rounded_by_a_large_mean_stay_on_the_support() {
    let law = MultivariateNormal::from_factor(&[1e12, 0.0], &[[1.0], [1.0]]).unwrap();
    let rows = law.sample_n(&mut rng(4), 100);
    assert!(rows.outer_iter().any(|x| (x[0] - 1e12 - x[1]).abs() > 1e-5));
    assert!(rows.outer_iter().all(|x| law.ln_pdf(x).unwrap().is_finite()));
    assert_eq!(law.pdf(&[1e12, 0.1]), Ok(0.0));
}

#[test]
fn points_that_are_far_or_not_finite() {
    let dense = centred(&(Array2::eye(3) * 1e-200 + 1e-201), Factorization::Cholesky);
    for law in [dense, MultivariateNormal::from_diagonal(&[0.0; 3], &[1e-200; 3]).unwrap()] {
        assert!(law.ln_pdf(&[f64::NAN, f64::INFINITY, 0.0]).unwrap().is_nan());
        assert_eq!(law.ln_pdf(&[0.0, f64::NEG_INFINITY, 0.0]), Ok(f64::NEG_INFINITY));
        assert_eq!(law.ln_pdf(&[f64::MAX, f64::MIN, f64::MAX]), Ok(f64::NEG_INFINITY));
        assert!((0.9e200..1.1e200).contains(&law.mahalanobis(&[1e100, 0.0, 0.0]).unwrap()));
    }
}
