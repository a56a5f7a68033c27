//! Many draws at once, one in each column, have the bits of single draws.

use crate::support::*;
use allocation_counter::measure;
use conformance::on_every_level;
use dist_rejection::{Gamma, Poisson};
use mvnormal::from_normals::FromNormals;
use mvnormal::*;
use ndarray::Array1;

type Transform<'a> = &'a dyn Fn(&[f64], &mut [f64]) -> Result<(), Error>;

/// Compares each of `N` columns with `transform`, while one more column holds rubbish.
fn assert_columns<const N: usize>(law: impl FromNormals, transform: Transform<'_>) {
    let (width, len) = (law.normal_count(), law.value_count());
    let draws = normals(1, N, width);
    let mut expected = vec![0.0; N * len];
    transform(draws.as_slice().unwrap(), &mut expected).unwrap();

    for rubbish in [None, Some(f64::NAN), Some(f64::INFINITY), Some(f64::MIN)] {
        let mut rows: Vec<[f64; N]> =
            (0..width).map(|k| std::array::from_fn(|n| draws[(n, k)])).collect();
        if let Some(rubbish) = rubbish {
            rows.iter_mut().for_each(|row| row[0] = rubbish);
        }
        let first = usize::from(rubbish.is_some());
        let found = on_every_level(|| {
            let mut values = vec![[f64::NAN; N]; len];
            let allocations = measure(|| law.transform_rows(&rows, &mut values).unwrap());
            assert_eq!(allocations.count_total, 0);
            (first..N).flat_map(|n| values.iter().map(move |row| row[n].to_bits())).collect()
        });
        assert_eq!(found, Vec::from_iter(expected[first * len..].iter().map(|x| x.to_bits())));
    }
}

fn assert_rows(law: &impl FromNormals, transform: Transform<'_>) {
    assert_columns::<1>(law, transform);
    assert_columns::<5>(law, transform);
    assert_columns::<32>(law, transform);

    let (width, len) = (law.normal_count(), law.value_count());
    law.transform_rows::<0>(&vec![[]; width], &mut vec![[]; len]).unwrap();
    for (width, len) in [(width + 1, len), (width - 1, len), (width, len + 1), (width, len - 1)] {
        let mut values = vec![[7.0; 2]; len];
        assert!(law.transform_rows(&vec![[0.0; 2]; width], &mut values).is_err());
        assert_eq!(values, vec![[7.0; 2]; len]);
    }
}

macro_rules! check {
    ($law:expr) => {{
        let law = $law;
        assert_rows(&law, &|normals, out| law.transform(normals, out));
    }};
}

fn mean(dimension: usize) -> Array1<f64> {
    Array1::linspace(-1.0, 2.0, dimension)
}

/// Laws with a diagonal factor, and with fewer, as many and more normals than coordinates.
fn factored(dimension: usize) -> Vec<MultivariateNormal> {
    let mean = mean(dimension);
    let dense = |width| MultivariateNormal::from_factor(&mean, &normals(2, dimension, width));
    let diagonal = MultivariateNormal::from_diagonal(&mean, &mean.mapv(f64::abs));
    [diagonal, dense(1), dense(dimension), dense(dimension + 3)].map(Result::unwrap).into()
}

#[test]
fn vectors_by_every_factor() {
    for dimension in [1usize, 2, 3, 4, 5, 8, 9, 37] {
        for rank in [dimension, dimension.div_ceil(2)] {
            let (mean, covariance) = (mean(dimension), gram(&normals(3, dimension, rank)));
            for method in all_methods() {
                check!(MultivariateNormal::with_factorization(&mean, &covariance, method).unwrap());
            }
        }
        factored(dimension).into_iter().for_each(|law| check!(law));
    }
}

#[test]
fn paths_by_every_construction() {
    let long: Vec<f64> = (0..21).map(|i| 0.01 * f64::from(i * i)).collect();
    for times in [&[0.7][..], &[0.0, 1.0], &long, &long[1..]] {
        for order in [Construction::Increments, Construction::Bridge] {
            check!(BrownianMotion::new(times, 1.0, 0.3, 0.5).unwrap().with_construction(order));
            check!(BrownianBridge::new(times, 1.0, -2.0, 0.5).unwrap().with_construction(order));
            let price = GeometricBrownianMotion::new(times, 100.0, 0.05, 0.2).unwrap();
            check!(price.with_construction(order));
            for increment in [factored(1), factored(3), factored(9)].concat() {
                let start = mean(increment.dimension()) + 4.0;
                let motion = CorrelatedBrownianMotion::new(times, &start, increment).unwrap();
                check!(motion.with_construction(order));
            }
        }
        check!(OrnsteinUhlenbeck::new(times, 3.0, 1.0, 0.7, 0.4).unwrap());
        check!(OrnsteinUhlenbeck::stationary(times, 1.0, 0.7, 0.4).unwrap());
    }
}

#[test]
fn a_process_and_a_copula() {
    let prior = GaussianProcess::new(|s: f64, t: f64| (-0.5 * (s - t) * (s - t)).exp());
    let posterior = prior.with_observations(&[1.0, 3.0], &[0.5, -1.0], 0.0).unwrap();
    check!(posterior.at(&Array1::linspace(0.0, 4.0, 17)).unwrap());

    let margins = [
        Margin::new(Gamma::new(2.0, 1.5).unwrap()),
        Margin::new(Poisson::new(4.0).unwrap()),
        Margin::uniform(),
    ];
    let correlation = [[1.0, 0.8, 0.1], [0.8, 1.0, 0.3], [0.1, 0.3, 1.0]];
    check!(GaussianCopula::new(&correlation, margins).unwrap());
}

/// A program with glob imports, whose own trait has the same names, still compiles.
mod with_glob_imports {
    #[allow(unused_imports)]
    use dist_core::*;
    use mvnormal::*;

    trait Own {
        fn normal_count(&self) -> u8 {
            7
        }
        fn value_count(&self) -> u8 {
            8
        }
        fn transform_rows(&self) -> u8 {
            9
        }
    }
    impl Own for BrownianMotion {}

    #[test]
    fn a_programs_own_methods_are_still_found() {
        let law = BrownianMotion::standard(&[1.0]).unwrap();
        assert_eq!([law.normal_count(), law.value_count(), law.transform_rows()], [7, 8, 9]);
    }
}
