//! Every way to draw gives the same bits.

use crate::support::*;
use allocation_counter::measure;
use conformance::{Counting, Stuck, on_every_level};
use dist_rejection::{Gamma, Ziggurat};
use mvnormal::*;
use ndarray::{Array, Array1, Array2, ShapeBuilder};
use prng::Rng;

/// Checks a law that takes `$words` for each draw.
macro_rules! assert_all_ways_agree {
    ($law:expr, $words:expr) => {{
        const PIECES: [usize; 9] = [0, 1, 2, 3, 7, 8, 9, 33, 70];
        let (law, count) = (&$law, PIECES.iter().sum::<usize>());
        let mut single = Counting::new(rng(1));
        let draws: Vec<_> = (0..count).map(|_| law.sample(&mut single)).collect();
        assert_eq!(single.words, count * $words);
        let (expected, next_word) =
            (Vec::from_iter(draws.iter().flatten().copied()), single.next_u64());

        let split = on_every_level(|| {
            let (mut rng, mut out) = (rng(1), vec![f64::NAN; expected.len()]);
            let mut rest = &mut out[..];
            for piece in PIECES {
                let part = rest.split_off_mut(..piece * law.dimension()).unwrap();
                let allocations = measure(|| law.sample_into(&mut rng, part).unwrap()).count_total;
                assert!(allocations == 0 || law.dimension() > 32_768);
            }
            assert_eq!(rng.next_u64(), next_word);
            out
        });
        assert!(split == expected);

        let batch = law.sample_n(&mut rng(1), count);
        assert!(batch.iter().eq(&expected));
        for column_major in [false, true] {
            let mut out = Array::zeros(batch.raw_dim().set_f(column_major));
            law.fill_array(&mut rng(1), &mut out).unwrap();
            assert!(out == batch);
        }
        let mut arrays = vec![Default::default(); count];
        arrays[0] = draws[1].clone();
        law.fill(&mut rng(1), &mut arrays);
        assert!(arrays == draws);
        for word in [0, u64::MAX] {
            assert!(law.sample_n(&mut Stuck(word), 9).iter().all(|x| x.is_finite()));
        }
        expected
    }};
}

/// Also checks the transform, on the normals that the generator gives.
macro_rules! assert_transform_agrees {
    ($law:expr) => {{
        let law = $law;
        let expected = assert_all_ways_agree!(law, law.normals_per_draw());
        let normals = normals(1, expected.len() / law.dimension(), law.normals_per_draw());
        let mut out = vec![f64::NAN; expected.len()];
        law.transform(normals.as_slice().unwrap(), &mut out).unwrap();
        assert!(out == expected);
        (normals, expected)
    }};
}

#[test]
fn vectors_are_the_mean_plus_the_factor_times_normals_in_order() {
    for dimension in (1..=18).chain([23, 24, 31, 32, 33, 41, 64, 70, 150]) {
        let mean = Array1::from_shape_fn(dimension, |i| i as f64 - 2.5);
        for law in [
            MultivariateNormal::new(&mean, &gram(&normals(2, dimension, dimension + 2))),
            MultivariateNormal::new(&mean, &gram(&normals(3, dimension, dimension / 2))),
            MultivariateNormal::from_factor(&mean, &normals(4, dimension, 1 + 7 * dimension % 19)),
            MultivariateNormal::from_diagonal(&mean, &mean.abs()),
        ] {
            let law = law.unwrap();
            let (factor, (normals, found)) = (law.factor(), assert_transform_agrees!(&law));
            for (z, x) in normals.outer_iter().zip(found.chunks(dimension)).step_by(7) {
                for (i, row) in factor.outer_iter().enumerate() {
                    assert_eq!(
                        x[i],
                        row.iter().zip(z).fold(0.0, |sum, (c, z)| sum + c * z) + mean[i]
                    );
                }
            }
        }
    }
}

#[test]
fn wide_factors_agree_at_every_buffer_size() {
    for width in [1025, 4097, 20_000] {
        assert_transform_agrees!(
            MultivariateNormal::from_factor(&[0.0; 2], &normals(5, 2, width)).unwrap()
        );
    }
}

#[test]
fn paths_agree() {
    let increment = MultivariateNormal::from_factor(&[0.1, 0.2, 0.3], &normals(6, 3, 2)).unwrap();
    for len in [1, 2, 3, 8, 17, 300] {
        let times = Vec::from_iter((1..=len).map(|i| f64::from(i).sqrt() / 20.0));
        for how in [Construction::Increments, Construction::Bridge] {
            assert_transform_agrees!(
                BrownianMotion::new(&times, 1.0, 0.5, 2.0).unwrap().with_construction(how)
            );
            assert_transform_agrees!(
                BrownianBridge::new(&times, 1.0, 0.5, 2.0).unwrap().with_construction(how)
            );
            assert_transform_agrees!(
                GeometricBrownianMotion::new(&times, 1.0, 0.5, 0.2).unwrap().with_construction(how)
            );
            assert_transform_agrees!(
                CorrelatedBrownianMotion::new(&times, &[1.0; 3], increment.clone())
                    .unwrap()
                    .with_construction(how)
            );
        }
        assert_transform_agrees!(OrnsteinUhlenbeck::new(&times, 1.0, 0.5, 2.0, 0.3).unwrap());
    }
}

#[test]
fn a_path_too_long_for_the_stack_is_the_transform_of_its_normals() {
    let motion = BrownianMotion::standard(&Array1::range(1.0, 40_001.0, 1.0)).unwrap();
    let (mut normals, mut paths) = (vec![0.0; 80_000], vec![0.0; 80_000]);
    Ziggurat::new().fill(&mut rng(1), &mut normals);
    motion.transform(&normals, &mut paths).unwrap();
    assert!(motion.sample_n(&mut rng(1), 2).iter().eq(&paths));
}

#[test]
fn t_vectors_and_copulas_agree() {
    for (dimension, freedom) in [(1, 0.2), (3, 5.0), (40, 1.5), (300, 1e15)] {
        let law = MultivariateNormal::from_factor(&[0.0; 3], &normals(7, 3, dimension)).unwrap();
        assert_all_ways_agree!(
            MultivariateT::from_normal(law.clone(), freedom).unwrap(),
            dimension + 2
        );
    }
    let margins = [Margin::uniform(), Margin::new(Gamma::new(2.0, 1.0).unwrap())];
    assert_transform_agrees!(GaussianCopula::new(&[[1.0, 0.3], [0.3, 1.0]], margins).unwrap());
}

#[test]
fn antithetic_normals_mirror_a_centred_draw() {
    let law = centred(&gram(&normals(8, 11, 11)), Factorization::Cholesky);
    let (z, mut plus, mut minus) = (normals(9, 1, 11), [0.0; 11], [0.0; 11]);
    law.transform(z.as_slice().unwrap(), &mut plus).unwrap();
    law.transform((-z).as_slice().unwrap(), &mut minus).unwrap();
    assert_eq!(plus, minus.map(|x| -x));
}

#[test]
fn memory_is_half_a_matrix_beyond_the_output() {
    let (dimension, count) = (200, 2000);
    let covariance = Array2::eye(dimension) + 0.5;
    let peak = measure(|| {
        drop(centred(&covariance, Factorization::Cholesky).sample_n(&mut rng(1), count))
    });
    assert!(peak.bytes_max as usize <= 8 * count * dimension + 5 * dimension * dimension);
}

#[test]
fn laws_can_be_shared_between_threads() {
    fn shareable<T: Clone + Send + Sync + std::fmt::Debug>() {}
    shareable::<(MultivariateNormal, MultivariateT, GaussianCopula, Error)>();
    shareable::<(BrownianMotion, BrownianBridge, GeometricBrownianMotion)>();
    shareable::<(CorrelatedBrownianMotion, OrnsteinUhlenbeck)>();
    shareable::<GaussianProcess<f64, fn(f64, f64) -> f64>>();
}
