//! Marginals, conditional laws and affine images.

use crate::support::*;
use mvnormal::{Factorization, MultivariateNormal};
use ndarray::{Array1, Array2, Axis, array};
use proptest::prelude::*;

#[test]
fn conditional_laws_match_the_schur_complement() {
    for case in cases("conditional") {
        let (mean, covariance) = (case.vector("mean"), case.matrix("covariance"));
        let given: Vec<usize> = case.vector("given").iter().map(|&i| i as usize).collect();
        for method in all_methods() {
            let law = MultivariateNormal::with_factorization(&mean, &covariance, method).unwrap();
            let rest = law.conditional(&given, &case.vector("values")).unwrap();
            assert_close(&rest.mean(), &case.vector("new_mean"), 1e-11);
            assert_close(&rest.covariance(), &case.matrix("new_covariance"), 1e-11);
            assert_eq!(rest.rank(), law.rank().saturating_sub(given.len()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn an_affine_image_has_covariance_a_sigma_a_transposed(
        seed: u64, dimension in 1..20usize, columns in 1..24usize, height in 1..24usize,
    ) {
        let (mean, covariance) = (normals(seed, 1, dimension).remove_axis(Axis(0)), gram(&normals(!seed, dimension, columns)));
        let (matrix, shift) = (normals(seed ^ 1, height, dimension), Array1::from_elem(height, 0.5));
        let image = MultivariateNormal::new(&mean, &covariance).unwrap().affine(&matrix, &shift).unwrap();
        assert_close(&image.mean(), &(matrix.dot(&mean) + shift), 1e-13);
        assert_close(&image.covariance(), &matrix.dot(&covariance).dot(&matrix.t()), 1e-10);
        assert_eq!((image.rank(), image.normals_per_draw()), (dimension.min(columns).min(height), height));
        assert!(image.ln_pdf(&image.sample(&mut rng(seed))).unwrap().is_finite());
    }

    #[test]
    fn the_joint_density_is_the_marginal_times_the_conditional(seed: u64, dimension in 3..20usize) {
        let covariance = gram(&normals(seed, dimension, dimension + 2));
        let law = centred(&covariance, Factorization::Cholesky);
        let x = law.sample(&mut rng(seed));
        let (given, rest) = ([dimension - 1, 0], Vec::from_iter(1..dimension - 1));
        let (first, second) = (x.select(Axis(0), &given), x.select(Axis(0), &rest));
        let marginal = law.marginal(&given).unwrap();
        assert_covariance(&marginal.covariance(), &covariance.select(Axis(0), &given).select(Axis(1), &given), 1e-14);
        let parts = marginal.ln_pdf(&first).unwrap() + law.conditional(&given, &first).unwrap().ln_pdf(&second).unwrap();
        assert!((law.ln_pdf(&x).unwrap() - parts).abs() < 1e-11);
    }
}

#[test]
fn a_sharp_observation_of_a_diffuse_prior_keeps_its_digits() {
    // X has sd 1e9, and Y = X + noise of sd 1. Subtracting covariances would give 0.
    let law = MultivariateNormal::from_factor(&[0.0; 2], &[[1e9, 0.0], [1e9, 1.0]]).unwrap();
    let posterior = law.conditional(&[1], &[5.0]).unwrap();
    assert!((posterior.mean()[0] - 5.0).abs() < 1e-12 && (posterior.sd()[0] - 1.0).abs() < 1e-12);
}

#[test]
fn a_determined_coordinate_becomes_a_constant() {
    let law =
        centred(&gram(&array![[0.3, 0.1], [-0.7, 0.2], [-0.4, 0.3]]), Factorization::Cholesky);
    let sum = law.conditional(&[0, 1], &[1.0, 2.0]).unwrap();
    assert!(sum.rank() == 0 && sum.sd()[0] == 0.0 && (sum.mean()[0] - 3.0).abs() < 1e-13);
    assert_eq!(sum.pdf(&[3.0]), Ok(1.0));
    assert_eq!(law.affine(&[[1.0, 1.0, -1.0]], &[0.0]).unwrap().rank(), 0);
}

#[test]
fn values_that_the_law_rules_out_are_refused() {
    let twins = array![[1.0, 1.0, 0.5], [1.0, 1.0, 0.5], [0.5, 0.5, 1.0]];
    let law = centred(&twins, Factorization::Cholesky);
    assert_eq!(law.conditional(&[0, 1], &[2.0, 2.0]).unwrap().mean()[0], 1.0);
    assert_eq!(
        message(law.conditional(&[0, 1], &[2.0, 2.5])),
        "MultivariateNormal: values[1] is 2.5, but must be what the covariance and the other values imply (2)"
    );
}

#[test]
fn a_diagonal_law_gives_the_same_as_its_matrix() {
    let (mean, variances) = (array![1.0, 2.0, 3.0], array![4.0, 0.0, 9.0]);
    let matrix = [[1.0, 5.0, 1.0], [2.0, 0.0, -1.0]];
    let diagonal = MultivariateNormal::from_diagonal(&mean, &variances).unwrap();
    assert_eq!(diagonal.factor(), Array2::from_diag(&array![2.0, 0.0, 3.0]));
    for law in [diagonal, MultivariateNormal::new(&mean, &Array2::from_diag(&variances)).unwrap()] {
        for (derived, mean, covariance) in [
            (law.marginal(&[2, 0]), [3.0, 1.0], [[9.0, 0.0], [0.0, 4.0]]),
            (law.conditional(&[1], &[2.0]), [1.0, 3.0], [[4.0, 0.0], [0.0, 9.0]]),
            (law.conditional(&[0], &[-8.0]), [2.0, 3.0], [[0.0, 0.0], [0.0, 9.0]]),
            (law.affine(&matrix, &[0.0, 1.0]), [14.0, 0.0], [[13.0, -1.0], [-1.0, 25.0]]),
        ] {
            let derived = derived.unwrap();
            assert_eq!(derived.mean(), ndarray::arr1(&mean));
            assert_close(&derived.covariance(), &ndarray::arr2(&covariance), 1e-14);
        }
        assert!(message(law.conditional(&[1], &[2.5])).ends_with("imply (2)"));
        assert_close(&law.conditional(&[], &[]).unwrap().covariance(), &law.covariance(), 0.0);
    }
}
