//! Against the definitions, by brute force.

use crate::{ALTERNATIVES, is_close, uniform};
use gof_tests::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The statistic from pairs (Fₙ, F).
fn largest(alternative: Alternative, pairs: impl Iterator<Item = (f64, f64)>) -> f64 {
    let deviation = |(empirical, true_value): (f64, f64)| match alternative {
        Alternative::Greater => empirical - true_value,
        Alternative::Less => true_value - empirical,
        _ => (empirical - true_value).abs(),
    };
    pairs.map(deviation).fold(0.0, f64::max)
}

fn share<T: PartialOrd>(data: &[T], x: T) -> f64 {
    data.iter().filter(|&value| *value <= x).count() as f64 / data.len() as f64
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Values on a grid make ties, and land on the edges of the bins.
    #[test]
    fn binned_statistic_is_the_sorted_one(
        steps in prop::collection::vec(-2..1030, 1..600),
        grid in prop::sample::select(vec![1, 3, 64]),
    ) {
        let data: Vec<f64> = steps.iter().map(|step| f64::from(step / grid * grid) / 1024.0).collect();
        let mut sorted: Vec<f64> = data.iter().map(|x| x.clamp(0.0, 1.0)).collect();
        sorted.sort_by(f64::total_cmp);
        let n = data.len() as f64;
        for alternative in ALTERNATIVES {
            let corners = (0..).zip(&sorted).flat_map(|(i, &u)| [i, i + 1].map(|i| (f64::from(i) / n, u)));
            let outcome = Ks::new(alternative).test(&data, &uniform()).unwrap();
            prop_assert_eq!(outcome.statistic(), largest(alternative, corners));
        }
    }

    #[test]
    fn two_sample_p_value_is_the_share_of_relabellings(
        pooled in prop::collection::vec(0_i64..7, 2..11),
        cut in any::<prop::sample::Index>(),
    ) {
        let m = 1 + cut.index(pooled.len() - 1);
        for alternative in ALTERNATIVES {
            let statistic = |mask: u32| {
                let side = |bit| -> Vec<i64> {
                    (0..).zip(&pooled).filter(|(i, _)| mask >> i & 1 == bit).map(|(_, &x)| x).collect()
                };
                let (first, second) = (side(1), side(0));
                largest(alternative, (0..7).map(|x| (share(&first, x), share(&second, x))))
            };
            let observed = statistic((1 << m) - 1);
            let masks = (0..1_u32 << pooled.len()).filter(|mask| mask.count_ones() as usize == m);
            let below: Vec<bool> = masks.map(|mask| statistic(mask) < observed - 1e-9).collect();
            let outcome = Ks::new(alternative).test_two_sample(&pooled[..m], &pooled[m..]).unwrap();
            prop_assert!((outcome.statistic() - observed).abs() < 1e-15);
            prop_assert!(is_close(outcome.p_value(), share(&below, false), 1e-13));
        }
    }

    /// The same law serves on negative integers and on floats.
    #[test]
    fn discrete_p_value_is_the_sum_over_all_samples(
        weights in prop::array::uniform4(1_u32..20),
        data in prop::collection::vec(0_i64..4, 1..6),
    ) {
        let total = f64::from(weights.iter().sum::<u32>());
        let cdf = |k: i64| (0..).zip(weights).filter(|w| w.0 <= k).map(|w| f64::from(w.1)).sum::<f64>() / total;
        for alternative in ALTERNATIVES {
            let statistic = |data: &[i64]| largest(alternative, (0..4).map(|k| (share(data, k), cdf(k))));
            let (observed, mut expected) = (statistic(&data), 0.0);
            for code in 0..1_i64 << (2 * data.len()) {
                let other: Vec<i64> = (0..data.len()).map(|i| code >> (2 * i) & 3).collect();
                if statistic(&other) > observed - 1e-9 {
                    expected += other.iter().map(|&k| cdf(k) - cdf(k - 1)).product::<f64>();
                }
            }
            let ks = Ks::new(alternative);
            let shifted: Vec<i64> = data.iter().map(|k| k - 2).collect();
            let floats: Vec<f64> = shifted.iter().map(|&k| k as f64).collect();
            for outcome in [
                ks.test_discrete(&shifted, &CdfFn::new(|k: i64| cdf(k.saturating_add(2)))).unwrap(),
                ks.test_discrete(&floats, &CdfFn::new(|x: f64| cdf((x.floor() + 2.0) as i64))).unwrap(),
            ] {
                prop_assert!((outcome.statistic() - observed).abs() < 1e-15);
                prop_assert!(is_close(outcome.p_value(), expected, 1e-12), "{outcome} {expected}");
            }
        }
    }

    #[test]
    fn p_values_fall_as_the_statistic_grows(n in 1_u64..300, d in 0.0..1.0_f64, scale in 0..12) {
        let (n, d) = (n << (2 * scale), d / f64::from(1 << scale));
        for alternative in ALTERNATIVES {
            let p = |d: f64| Ks::new(alternative).test_statistic(d, n).unwrap().p_value();
            prop_assert!(p(d * 0.99) >= p(d) * (1.0 - 1e-12));
        }
    }
}

#[test]
fn the_discrete_test_on_a_continuous_law_is_the_continuous_test() {
    let data: Vec<f64> = (1..=40).map(|i| f64::from(i * i) / 1700.0).collect();
    for ks in ALTERNATIVES.map(Ks::new) {
        let (plain, general) = (ks.test(&data, &uniform()), ks.test_discrete(&data, &uniform()));
        assert!(is_close(general.unwrap().p_value(), plain.unwrap().p_value(), 1e-9));
    }
}
