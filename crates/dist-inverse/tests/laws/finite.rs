//! Laws given by weights or by data.

use crate::{INF, assert_close, assert_frequencies, cases, draws, refusal, rng};
use conformance::{Driver, Stuck, assert_fill_equals_sample, extremes};
use dist_inverse::*;

/// Lists with zeros at the ends, crowded guide cells, and lengths on both sides of a power of two.
fn weight_lists() -> Vec<Vec<f64>> {
    vec![
        vec![2.5],
        vec![0.0, 0.0, 1.0, 0.0, 3.0, 0.0],
        vec![f64::MAX, f64::MAX],
        vec![5e-324, 1.5e-323],
        vec![1.0; 64],
        (0..65).map(|k| libm::scalbn(1.0, -k)).collect(),
        (0..1000).map(|k| if k == 500 { 1e5 } else { f64::from(k % 7) }).collect(),
        (1..=70_000).map(|k| 1.0 / f64::from(k)).collect(),
    ]
}

#[test]
fn both_methods_conform() {
    for weights in weight_lists() {
        Driver::discrete(&Categorical::new(&weights).unwrap()).words(1).run();
        Driver::discrete(&Alias::new(&weights).unwrap()).words(1).run();
    }
}

#[test]
fn weights_are_refused_or_work() {
    extremes(|weights: [f64; 2]| {
        Categorical::new(&weights).map(|law| Driver::discrete(&law).sanity())
    });
    extremes(|weights: [f64; 3]| Alias::new(&weights).map(|law| Driver::discrete(&law).sanity()));
}

#[test]
fn the_functions_are_the_shares_of_the_weights() {
    let law = Categorical::new(&[1.0, 0.0, 4.0, 3.0]).unwrap();
    assert_eq!([0, 1, 2, 3, 4].map(|k| law.pmf(k)), [0.125, 0.0, 0.5, 0.375, 0.0]);
    assert_eq!([0, 1, 2, 3].map(|k| law.sf(k)), [0.875, 0.875, 0.375, 0.0]);
    assert_eq!((law.mean(), law.variance()), (Some(2.125), Some(0.859375)));

    let law = Categorical::new(&[1e300, 1e100, 1e-300]).unwrap();
    assert_close(law.sf(0), 1e-200, 1e-15);
    assert_close(law.ln_sf(1), -600.0 * std::f64::consts::LN_10, 1e-15);
}

#[test]
fn inversion_takes_the_first_index_whose_sum_reaches_u() {
    let law = Categorical::new(&[1.0, 0.0, 4.0, 3.0]).unwrap();
    for (sum, at, after) in [(0.125, 0, 2), (0.625, 2, 3)] {
        assert_eq!([law.quantile(sum), law.quantile(f64::next_up(sum))], [Some(at), Some(after)]);
        let word = (sum * 2f64 * (1u64 << 63) as f64) as u64;
        assert_eq!([word - 1, word].map(|word| law.sample(&mut Stuck(word))), [at, after]);
    }
}

#[test]
fn a_draw_by_inversion_is_the_quantile_of_its_word() {
    for weights in weight_lists() {
        let law = Categorical::new(&weights).unwrap();
        for word in (0..5000).map(|i| i * (u64::MAX / 5000) + (1 << 40)) {
            let u = prng::to_uniform_open(word);
            assert_eq!(Some(law.sample(&mut Stuck(word))), law.quantile(u), "at {u}");
        }
    }
}

#[test]
fn bad_weights_are_refused() {
    let refusals: [(&[f64], _); 5] = [
        (&[INF], "weights[0] is inf, but must be non-negative and finite"),
        (&[f64::NAN, 1.0], "weights[0] is NaN, but must be non-negative and finite"),
        (&[1.0, -1.0], "weights[1] is -1, but must be non-negative and finite"),
        (&[0.0, 0.0], "the largest weight is 0, but must be positive"),
        (&[], "weights.len() is 0, but must be at least the lower limit (1)"),
    ];
    for (weights, message) in refusals {
        let values = vec![1.0; weights.len()];
        assert_eq!(refusal(Categorical::new(weights)), format!("Categorical: {message}"));
        assert_eq!(refusal(Alias::new(weights)), format!("Alias: {message}"));
        assert_eq!(refusal(Finite::new(&values[..], weights)), format!("Finite: {message}"));
        assert_eq!(refusal(Mixture::new(&values[..], weights)), format!("Mixture: {message}"));
        assert!(Empirical::weighted(&values, weights).is_err());
        assert!(sample_without_replacement(&mut rng(), weights, 1).is_err());
    }
    let message = "Finite: weights.len() is 1, but must be the length needed (2)";
    assert_eq!(refusal(Finite::by_alias(['a', 'b'], &[1.0])), message);
}

#[test]
fn a_table_takes_linear_memory() {
    // Just past a power of two, the tables are at their largest.
    for len in [(1 << 16) + 1, (1 << 20) + 1] {
        let weights: Vec<_> = (1..=len).map(f64::from).collect();
        let guide = allocation_counter::measure(|| drop(Categorical::new(&weights).unwrap()));
        let alias = allocation_counter::measure(|| drop(Alias::new(&weights).unwrap()));
        assert!(guide.bytes_max <= 40 * len as u64, "{guide:?}");
        assert!(alias.bytes_max <= 64 * len as u64, "{alias:?}");
    }
}

#[test]
fn the_largest_weights_work() {
    let law = Categorical::new(&[f64::MAX, f64::MAX]).unwrap();
    assert_eq!([law.pmf(0), law.pmf(1)], [0.5, 0.5]);
    let law = Empirical::weighted(&[1.0, 1.0, 2.0, 2.0], &[f64::MAX; 4]).unwrap();
    assert_eq!(law.pmf(2.0), 0.5);
}

#[test]
fn a_zero_weight_is_never_drawn() {
    let weights = [0.0, 1.0, 0.0, 0.0, 1e-30, 0.0, 1.0, 2.0, 0.0];
    let (guide, alias) = (Categorical::new(&weights).unwrap(), Alias::new(&weights).unwrap());
    // The words at both ends of every alias column, and on both sides of every step.
    for word in (0..64).flat_map(|i| (0..64).map(move |j| (i << 58) + j)).flat_map(|w: u64| [w, !w])
    {
        let indices = [guide.sample(&mut Stuck(word)), alias.sample(&mut Stuck(word))];
        assert!(indices.iter().all(|&k| weights[k] > 0.0), "{word:#x} draws {indices:?}");
    }
}

#[test]
fn values_of_any_type_follow_their_indices() {
    let (values, weights) = ([7u8, 3, 9], [0.2, 0.5, 0.3]);
    let laws = [
        (Finite::new(values, &weights), draws(&Categorical::new(&weights).unwrap(), 999)),
        (Finite::by_alias(values, &weights), draws(&Alias::new(&weights).unwrap(), 999)),
    ];
    for (law, indices) in laws {
        let law = law.unwrap();
        assert_fill_equals_sample(&law);
        assert!(draws(&law, 999).into_iter().eq(indices.into_iter().map(|k| values[k])));
        let mut quantiles = [None; 3];
        law.fill_quantiles(&[0.2, 0.21, 1.1], &mut quantiles).unwrap();
        assert_eq!(quantiles, [Some(&7), Some(&3), None]);
    }
}

#[test]
fn the_empirical_law_counts_its_data() {
    let law = Empirical::new(&[2.0, -0.0, 0.0, 6.0]).unwrap();
    assert_eq!([-1.0, 0.0, 1.0, 2.0, 6.0].map(|x| law.cdf(x)), [0.0, 0.5, 0.5, 0.75, 1.0]);
    assert_eq!([0.0, 1.0].map(|x| law.pmf(x)), [0.5, 0.0]);
    assert_eq!((law.mean(), law.variance(), law.support()), (Some(2.0), Some(6.0), (0.0, 6.0)));
    assert!(law.cdf(f64::NAN).is_nan() && law.pmf(f64::NAN).is_nan());
    assert_fill_equals_sample(&law);
    assert_frequencies(
        draws(&law, 9999).iter().map(|&x| x.min(4.0) as usize / 2),
        &[0.5, 0.25, 0.25],
    );

    let message = "Empirical: data[1] is NaN, but must be finite";
    assert_eq!(refusal(Empirical::new(&[1.0, f64::NAN])), message);
    assert!(Empirical::<f64>::new(&[]).is_err());
}

#[test]
fn the_empirical_law_conforms() {
    let data = draws(&Geometric::new(0.2).unwrap(), 500);
    Driver::discrete(&Empirical::new(&data).unwrap()).words(1).run();
    assert_eq!(Empirical::new(&[1, 2, 2, -3]).unwrap().quantile(0.5), Some(1));
    let far = Empirical::weighted(&[i64::MAX - 2, i64::MAX, -5], &[1.0, 1.0, 0.0]).unwrap();
    assert_eq!(far.variance(), Some(1.0));
}

#[test]
fn a_tabulated_law_conforms() {
    // The last cases have most of their weight beyond the table.
    for case in cases("geometric") {
        let law = Tabulated::new(Geometric::new(case.parameter(0)).unwrap()).unwrap();
        Driver::discrete(&law).reference(&case).words(1).draws(50_000).run();
    }
    Driver::discrete(&Tabulated::new(DiscreteUniform::new(-3, 9).unwrap()).unwrap()).words(1).run();
}

#[test]
fn a_tabulated_law_keeps_its_tail() {
    let law = Tabulated::new(Geometric::new(0.5).unwrap()).unwrap();
    assert_eq!(law.sample(&mut Stuck(u64::MAX - (3 << 10))), 52);
}

#[test]
fn choice_without_replacement_has_the_law_of_successive_draws() {
    let (weights, mut rng) = ([1.0, 0.0, 2.0, 5.0], rng());
    let pairs = (0..30_000).map(|_| sample_without_replacement(&mut rng, &weights, 2).unwrap());
    let probability = |pair: usize| match (pair / 4, pair % 4) {
        (i, j) if i == j => 0.0,
        (i, j) => weights[i] / 8.0 * weights[j] / (8.0 - weights[i]),
    };
    let possible: Vec<_> = (0..16).filter(|&pair| probability(pair) > 0.0).collect();
    let probabilities: Vec<_> = possible.iter().map(|&pair| probability(pair)).collect();
    let index = |pair: Vec<usize>| possible.binary_search(&(4 * pair[0] + pair[1])).unwrap();
    assert_frequencies(pairs.map(index), &probabilities);
}

#[test]
fn choice_without_replacement_at_its_limits() {
    let weights = [5e-324, 0.0, f64::MAX, 1.0];
    for word in [0, u64::MAX] {
        assert_eq!(sample_without_replacement(&mut Stuck(word), &weights, 3).unwrap(), [2, 3, 0]);
    }
    assert!(sample_without_replacement(&mut rng(), &[], 0).unwrap().is_empty());
    let message = refusal(sample_without_replacement(&mut rng(), &weights, 4));
    assert!(
        message.ends_with("count is 4, but must be at most the number of positive weights (3)")
    );
}
