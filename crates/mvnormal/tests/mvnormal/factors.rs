//! Every constructor and method gives a factor of the matrix that it was given.

use crate::support::*;
use conformance::on_every_level;
use mvnormal::{Factorization, MultivariateNormal};
use ndarray::{Array1, Array2, Axis, ShapeBuilder, s};
use proptest::prelude::*;

/// Standard deviations spread over `orders` decimal orders of magnitude.
fn scales(seed: u64, dimension: usize, orders: f64) -> Array1<f64> {
    let mut rng = rng(!seed);
    Array1::from_shape_fn(dimension, |_| 10f64.powf(orders * (prng::uniform(&mut rng) - 0.5)))
}

/// A dimension, a rank (often full or zero) and a spread of scales.
fn shapes() -> impl Strategy<Value = (usize, usize, f64)> {
    let orders = prop::sample::select(vec![0.0, 8.0, 40.0, 280.0]);
    (1..36usize).prop_flat_map(move |d| {
        (Just(d), prop_oneof![1 => Just(0), 3 => Just(d), 5 => 0..d], orders.clone())
    })
}

fn random_factor(seed: u64, (dimension, rank, orders): (usize, usize, f64)) -> Array2<f64> {
    // Spare columns keep a matrix of full rank well away from the singular ones.
    let columns = if rank == dimension { rank + 3 } else { rank };
    normals(seed, dimension, columns) * scales(seed, dimension, orders).insert_axis(Axis(1))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn factor_times_transpose_is_the_input(seed: u64, shape in shapes()) {
        let covariance = gram(&random_factor(seed, shape));
        for method in all_methods() {
            let law = centred(&covariance, method);
            let tolerance = if METHODS.contains(&method) { 2e-13 } else { 2e-10 };
            assert_covariance(&gram(&law.factor()), &covariance, tolerance);
            assert_covariance(&law.covariance(), &covariance, tolerance);
            assert_eq!((law.rank(), law.normals_per_draw()), (shape.1, shape.0), "{method:?}");
        }
    }

    #[test]
    fn the_other_constructors_give_the_same_covariance(seed: u64, shape in shapes()) {
        let (dimension, rank, _) = shape;
        prop_assume!(rank > 0);
        let (factor, mean) = (random_factor(seed, shape), Array1::zeros(dimension));
        let covariance = gram(&factor);
        let sd = covariance.diag().mapv(f64::sqrt);
        let correlation = &covariance / &sd / sd.view().insert_axis(Axis(1));

        let given = MultivariateNormal::from_factor(&mean, &factor).unwrap();
        assert_eq!(given.factor(), factor);
        for law in [given, MultivariateNormal::from_correlation(&mean, &sd, &correlation).unwrap()] {
            assert_covariance(&law.covariance(), &covariance, 2e-13);
            assert_close(&(&law.sd() / &sd), &Array1::ones(dimension), 1e-15);
            assert_eq!(law.rank(), rank);
        }
        // The same matrix read as a precision: Cᵀ·P·C = I.
        match MultivariateNormal::from_precision(&mean, &covariance) {
            Ok(law) => {
                let inverse = law.factor();
                assert_eq!(rank, dimension);
                assert_close(&inverse.t().dot(&covariance).dot(&inverse), &Array2::eye(rank), 1e-11);
            }
            Err(error) => assert_eq!(
                error.to_string(),
                format!("MultivariateNormal: the rank of precision is {rank}, but must be the dimension ({dimension})")
            ),
        }
    }

    #[test]
    fn the_root_is_symmetric_and_the_components_are_orthogonal(seed: u64, shape in shapes()) {
        let covariance = gram(&random_factor(seed, (shape.0, shape.1, shape.2.min(40.0))));
        let root = centred(&covariance, Factorization::SymmetricRoot).factor();
        let sd = covariance.diag().mapv(f64::sqrt);
        for ((i, j), entry) in root.indexed_iter() {
            assert!((entry - root[(j, i)]).abs() <= 1e-14 * sd[i].min(sd[j]));
        }
        let eigenvalues = gram(&centred(&covariance, Factorization::PrincipalComponents).factor().t());
        assert_covariance(&eigenvalues, &Array2::from_diag(&eigenvalues.diag()), 1e-14);
        assert!(eigenvalues.diag().iter().is_sorted_by(|a, b| a >= b));
    }
}

#[test]
fn factors_match_numpy() {
    for case in cases("factors") {
        let covariance = case.matrix("covariance");
        for (method, key) in [
            (Factorization::Cholesky, "cholesky"),
            (Factorization::SymmetricRoot, "symmetric_root"),
            (Factorization::PrincipalComponents, "principal_components"),
        ] {
            assert_close(&centred(&covariance, method).factor(), &case.matrix(key), 1e-12);
        }
        let mean = Array1::zeros(covariance.nrows());
        let law = MultivariateNormal::from_precision(&mean, &case.matrix("inverse")).unwrap();
        assert_close(&law.factor(), &case.matrix("cholesky"), 1e-12);
    }
}

#[test]
fn small_components_beside_large_ones_match_mpmath() {
    for case in cases("graded") {
        let law = centred(&gram(&case.matrix("factor")), Factorization::PrincipalComponents);
        for (column, length) in law.factor().columns().into_iter().zip(case.vector("lengths")) {
            assert!((column.dot(&column).sqrt() / length - 1.0).abs() < 1e-11);
        }
    }
}

#[test]
fn blocked_cholesky_has_the_bits_of_three_loops() {
    for dimension in [1, 2, 7, 8, 9, 16, 23, 24, 31, 32, 33, 41, 64, 77, 130] {
        let covariance = gram(&normals(1, dimension, dimension + 3));
        let mut expected = Array2::<f64>::zeros((dimension, dimension));
        for i in 0..dimension {
            for j in 0..=i {
                let sum = (0..j).fold(0.0, |sum, k| sum + expected[(i, k)] * expected[(j, k)]);
                let rest = covariance[(i, j)] - sum;
                expected[(i, j)] = if i == j { rest.sqrt() } else { rest / expected[(j, j)] };
            }
        }
        let factor = || Vec::from_iter(centred(&covariance, Factorization::Cholesky).factor());
        assert_eq!(on_every_level(factor), Vec::from_iter(expected), "dimension {dimension}");
    }
}

#[test]
fn no_factor_depends_on_the_vector_level_or_the_memory_order() {
    for rank in [20, 45] {
        let covariance = gram(&normals(2, 43, rank));
        let mut column_major = Array2::zeros((43, 43).f());
        column_major.assign(&covariance);
        let mut spread = Array2::from_elem((86, 129), f64::NAN);
        spread.slice_mut(s![..;-2, ..;3]).assign(&covariance);
        for method in METHODS {
            let factor = on_every_level(|| Vec::from_iter(centred(&covariance, method).factor()));
            for view in [column_major.view(), spread.slice(s![..;-2, ..;3])] {
                let law = MultivariateNormal::with_factorization(&[0.0; 43], view, method).unwrap();
                assert_eq!(Vec::from_iter(law.factor()), factor);
            }
        }
    }
}

#[test]
fn a_regular_matrix_near_the_singular_ones_keeps_its_lower_triangle() {
    let near = 1.0 - 1e-12;
    let covariance = ndarray::array![[1.0, near, 0.0], [near, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let plain = centred(&covariance, Factorization::Cholesky);
    let pivoted = centred(&covariance, Factorization::PivotedCholesky);
    assert_eq!((plain.rank(), pivoted.rank()), (3, 3));
    assert_eq!((plain.factor()[(2, 2)], pivoted.factor()[(2, 1)]), (1.0, 1.0));
}

/// Without pivoting, rounding gives many of these a last pivot that looks sound.
#[test]
fn a_chain_of_near_twins_does_not_hide_a_singular_matrix() {
    for step in 0..40 {
        let gap = 1.1e-3 + 2e-5 * f64::from(step);
        let chain = [[1.0, 0.0, 0.0], [1.0, gap, 0.0], [0.0, 1.0, gap], [0.0, 0.0, 1.0]];
        let matrix = gram(&ndarray::arr2(&chain));
        for method in all_methods() {
            assert_eq!(centred(&matrix, method).rank(), 3, "{method:?} with gap {gap}");
        }
        let precision =
            MultivariateNormal::from_precision(&[0.0; 4], matrix.slice(s![..;-1, ..;-1]));
        assert!(message(precision).contains("the rank of precision is 3"));
    }
}

#[test]
fn noise_in_a_singular_matrix_is_not_magnified() {
    for (seed, size) in [1e-15, 1e-13, 1e-12, 1e-11, 1e-10].into_iter().enumerate() {
        let noise = normals(seed as u64, 30, 30);
        let covariance = gram(&normals(9, 30, 6)) + (&noise + &noise.t()) * size;
        for method in all_methods() {
            assert_covariance(&centred(&covariance, method).covariance(), &covariance, 1e-8);
        }
    }
}
