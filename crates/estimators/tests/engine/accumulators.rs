//! Streaming moments and covariances against exact integer arithmetic.

use crate::{assert_close, assert_says};
use estimators::prng::{SeedableRng, fill_uniform, uniform};
use estimators::{DefaultRng, MonteCarlo, RunningCovariance, RunningMoments};

/// 10¹² + uniform, which is a multiple of 2⁻¹³.
fn far_values(seed: u64, len: usize) -> Vec<f64> {
    let mut values = vec![0.0; len];
    fill_uniform(&mut DefaultRng::seed_from_u64(seed), &mut values);
    values.iter().map(|u| 1e12 + u).collect()
}

fn exact_covariance(a: &[f64], b: &[f64]) -> f64 {
    let whole = |x: &f64| ((x - 1e12) * 8192.0) as i128;
    let sum = |values: &[f64]| values.iter().map(whole).sum::<i128>();
    let products: i128 = a.iter().zip(b).map(|(a, b)| whole(a) * whole(b)).sum();
    let n = a.len() as i128;
    (n * products - sum(a) * sum(b)) as f64 / (n * (n - 1) * 8192 * 8192) as f64
}

#[test]
fn a_million_values_near_1e12_keep_twelve_digits() {
    let values = far_values(1, 1_000_000);
    let (mut bulk, mut merged) = (RunningMoments::new(), RunningMoments::new());
    bulk.push_slice(&values);
    values.chunks(777).for_each(|part| merged.merge(&part.iter().copied().collect()));
    let expected = exact_covariance(&values, &values);
    for moments in [values.iter().copied().collect(), bulk, merged] {
        assert_close(moments.variance().unwrap(), expected, 1e-12);
    }

    let run = MonteCarlo::new(1);
    let far = run.simulate(|rng| 1e12 + uniform(rng)).unwrap();
    let near = run.simulate(|rng| (1e12 + uniform(rng)) - 1e12).unwrap();
    assert_close(far.variance(), near.variance(), 1e-12);
}

#[test]
fn two_empty_accumulators_merge_and_then_take_five() {
    let mut moments = RunningMoments::new();
    moments.merge(&RunningMoments::new());
    moments.push_slice(&[]);
    assert_eq!((moments.count(), moments.mean()), (0, None));
    moments.push(5.0);
    assert_eq!((moments.mean(), moments.variance(), moments.std_error()), (Some(5.0), None, None));

    let mut vectors = RunningCovariance::new(1).unwrap();
    vectors.merge(&vectors.clone()).unwrap();
    vectors.push_rows(&[]).unwrap();
    assert_eq!(vectors.mean(0), None);
    vectors.push(&[5.0]).unwrap();
    assert_eq!((vectors.mean(0), vectors.covariance(0, 0)), (Some(5.0), None));
}

#[test]
fn counts_pass_2_to_the_32() {
    let mut moments: RunningMoments = [1.0, 3.0].into_iter().collect();
    (0..39).for_each(|_| moments.merge(&moments.clone()));
    assert_eq!((moments.count(), moments.mean()), (1 << 40, Some(2.0)));
    assert_close(moments.std_error().unwrap(), 1.0 / 1048576.0, 1e-12);
}

#[test]
fn a_non_finite_value_spoils_every_statistic() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for values in [[bad, 1.0, 2.0], [1.0, 2.0, bad]] {
            let (mut bulk, mut vectors) =
                (RunningMoments::new(), RunningCovariance::new(1).unwrap());
            bulk.push_slice(&values);
            vectors.push_rows(&values).unwrap();
            let single: RunningMoments = values.into_iter().collect();
            let means = [bulk.mean(), single.mean(), vectors.mean(0)];
            let spreads = [bulk.sd(), single.variance(), vectors.covariance(0, 0)];
            assert!(means.iter().chain(&spreads).all(|x| !x.unwrap().is_finite()));
        }
    }
}

#[test]
fn covariances_keep_their_digits_however_they_are_fed() {
    const LEN: usize = 1001;
    for dimension in [1, 3, 17] {
        let rows = far_values(2, LEN * dimension);
        let columns: Vec<Vec<f64>> = (0..dimension)
            .map(|i| rows[i..].iter().step_by(dimension).copied().collect())
            .collect();
        let [mut single, mut by_rows, mut by_columns, mut merged] =
            [(); 4].map(|()| RunningCovariance::new(dimension).unwrap());
        rows.chunks(dimension).for_each(|row| single.push(row).unwrap());
        by_rows.push_rows(&rows).unwrap();
        by_columns.push_columns(&columns.concat()).unwrap();
        assert_eq!(by_rows, by_columns);
        for part in rows.chunks(dimension * 37) {
            let mut own = RunningCovariance::new(dimension).unwrap();
            own.push_rows(part).unwrap();
            merged.merge(&own).unwrap();
        }
        for (i, j) in (0..dimension).flat_map(|i| (0..dimension).map(move |j| (i, j))) {
            let expected = exact_covariance(&columns[i], &columns[j]);
            for vectors in [&single, &by_rows, &merged] {
                assert!((vectors.covariance(i, j).unwrap() - expected).abs() < 1e-13 / 12.0);
            }
        }
    }
}

#[test]
fn accumulators_have_the_same_bits_at_every_level() {
    let values = far_values(3, 3003);
    conformance::on_every_level(|| {
        let (mut moments, mut vectors) =
            (RunningMoments::new(), RunningCovariance::new(3).unwrap());
        moments.push_slice(&values);
        vectors.push_rows(&values).unwrap();
        [moments.variance(), vectors.covariance(0, 2), vectors.mean(1)].map(Option::unwrap).to_vec()
    });
}

#[test]
fn correlations_and_wrong_shapes() {
    let mut vectors = RunningCovariance::new(3).unwrap();
    vectors.push_rows(&[1.0, -2.0, 7.0, 2.0, -4.0, 7.0, 4.0, -8.0, 7.0]).unwrap();
    assert_close(vectors.correlation(0, 1).unwrap(), -1.0, 1e-15);
    assert_eq!([vectors.correlation(0, 2), vectors.covariance(0, 3), vectors.mean(3)], [None; 3]);
    assert_says(vectors.push(&[1.0]), "vector.len() is 1");
    assert_says(vectors.push_columns(&[1.0; 4]), "a multiple of the dimension (3)");
    assert_says(vectors.merge(&RunningCovariance::new(2).unwrap()), "other.dimension() is 2");
    assert_eq!(vectors.count(), 3);
    assert_says(RunningCovariance::new(0), "dimension is 0");
    assert_says(RunningCovariance::new(usize::MAX), "(4096)");
}
