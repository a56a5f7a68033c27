//! The textbook values of the named laws, and the inputs that have broken other libraries.

use crate::{assert_close, assert_frequencies, draws, refusal, rng};
use conformance::{Stuck, assert_fill_equals_sample};
use dist_inverse::*;

#[test]
fn inversion_in_closed_form() {
    let uniforms: Vec<_> = (1..100).map(|i| f64::from(i) / 100.0).collect();
    let check = |law: &dyn Quantile, formula: fn(f64) -> f64| {
        let mut values = vec![0.0; uniforms.len()];
        law.fill_quantiles(&uniforms, &mut values).unwrap();
        for (&u, x) in uniforms.iter().zip(values) {
            assert_close(x, formula(u), 1e-14);
        }
    };
    check(&Uniform::new(2.0, 7.0).unwrap(), |u| 2.0 + 5.0 * u);
    check(&Exponential::new(3.0).unwrap(), |u| -special_fns::scalar::log1p(-u) / 3.0);
    check(&Pareto::new(1.0, 2.5).unwrap(), |u| special_fns::scalar::pow(1.0 - u, -1.0 / 2.5));
    check(&Power::new(1.0, 2.0).unwrap(), f64::sqrt);
}

#[test]
fn a_draw_by_inversion_is_the_quantile_of_its_word() {
    fn check(law: impl Sampler<Value = f64> + Quantile) {
        let body = (0..5000).map(|i| i * (u64::MAX / 5000));
        for word in body.chain((0..64).flat_map(|k| [1 << k, !(1 << k)])) {
            let expected = law.quantile(prng::to_uniform_open(word));
            assert_close(law.sample(&mut Stuck(word)), expected, 2e-15);
        }
    }
    check(Cauchy::new(0.0, 1.0).unwrap());
    check(Triangular::new(1.0, 3.0, 1.5).unwrap());
    check(FromDensity::new(|x| x, 0.0, 1.0).unwrap());
}

#[test]
fn a_narrow_uniform_stays_in_range() {
    let ranges = [
        (0.99999999997819644, 1.0),
        (1.0, 1f64.next_up()),
        (0.0, 5e-324),
        (85189995.0, 85190021.0),
    ];
    for (low, high) in ranges {
        let law = Uniform::new(low, high).unwrap();
        let stuck = [0, u64::MAX].map(|word| law.sample(&mut Stuck(word)));
        assert!(draws(&law, 10_000).iter().chain(&stuck).all(|x| (low..high).contains(x)));
    }
}

#[test]
fn a_geometric_with_a_tiny_p_is_refused() {
    for p in [5e-17, 1e-20] {
        let expected =
            format!("Geometric: p is {p:e}, but must be at least the lower limit (1e-13)");
        assert_eq!(refusal(Geometric::new(p)), expected);
    }
}

#[test]
fn integer_ranges_of_every_width_are_uniform() {
    for count in [3, 3 << 18, 3 << 20, (1 << 32) - 1, 1 << 32, (1 << 32) + 1, 3 << 62, 1 << 64] {
        let high = (i128::from(i64::MIN) + count - 1) as i64;
        let values = draws(&DiscreteUniform::new(i64::MIN, high).unwrap(), 30_000);
        let offsets = || values.iter().map(|k| i128::from(k.abs_diff(i64::MIN)));
        // A remainder would favour the lowest third, and a bare product the multiples of 3.
        assert_frequencies(offsets().map(|k| (3 * k / count) as usize), &[1.0 / 3.0; 3]);
        assert_frequencies(offsets().map(|k| (k % 3) as usize), &[1.0 / 3.0; 3]);
    }
}

#[test]
fn integer_ranges_of_every_width_fill_as_they_sample() {
    for high in [0, 999, (1 << 20) - 1, 1 << 20, (1 << 32) - 2, (1 << 32) - 1, 3 << 61] {
        assert_fill_equals_sample(&DiscreteUniform::new(0, high).unwrap());
    }
}

#[test]
fn the_surplus_words_of_a_small_range_are_drawn_again() {
    // 2⁶⁴ = 1000·q + 616, so 616 values have one word too many: their least.
    let law = DiscreteUniform::new(0, 999).unwrap();
    let mut moved = 0;
    for k in 0..1000 {
        let word = ((k as u128) << 64).div_ceil(1000) as u64;
        let mut values = [0; 40];
        law.fill(&mut Stuck(word), &mut values);
        assert_eq!(values, [law.sample(&mut Stuck(word)); 40]);
        assert_eq!(law.sample(&mut Stuck(word + 1)), k);
        moved += usize::from(values[0] != k);
    }
    // One new draw in 1000 gives the same value.
    assert!((610..=616).contains(&moved), "{moved} words are drawn again");
}

#[test]
fn a_refusal_names_the_law_the_argument_the_value_and_the_rule() {
    let messages = [
        (
            refusal(Exponential::new(-1.0)),
            "Exponential: rate is -1, but must be positive and finite",
        ),
        (refusal(Uniform::new(2.0, 1.0)), "Uniform: high is 1, but must be greater than low (2)"),
        (refusal(Bernoulli::new(f64::NAN)), "Bernoulli: p is NaN, but must be between 0 and 1"),
        (
            refusal(Triangular::new(0.0, 1.0, 2.0)),
            "Triangular: mode is 2, but must be at most the upper limit (1)",
        ),
    ];
    for (found, expected) in messages {
        assert_eq!(found, expected);
    }
    assert!(refusal(Pareto::new(1.0, 0.01)).contains("large enough that no draw overflows"));
}

#[test]
fn laws_with_different_parameters_stay_in_step() {
    let [slow, fast] = [1.0, 4.0].map(|rate| draws(&Exponential::new(rate).unwrap(), 5000));
    assert!(slow.iter().zip(fast).all(|(&slow, fast)| slow == 4.0 * fast));
}

#[test]
fn a_named_law_allocates_nothing() {
    let mut values = [0.0; 1000];
    let counts = allocation_counter::measure(|| {
        let law = Truncated::new(Weibull::new(1.0, 2.0).unwrap(), 0.5, 2.0).unwrap();
        law.fill(&mut rng(), &mut values);
        Geometric::new(values[0] / 2.0).unwrap().fill(&mut rng(), &mut [0; 1000]);
    });
    assert_eq!(counts.count_total, 0);
}

#[cfg(feature = "rand")]
#[test]
fn both_sampling_traits_can_be_in_scope() {
    use rand::distr::Distribution;
    let law = Mixture::new([Map::new(Rayleigh::new(1.0).unwrap(), |x| -x)], &[1.0]).unwrap();
    assert_eq!(law.sample(&mut rng()), Distribution::sample(&law, &mut rng()));
}

#[test]
fn laws_can_be_shared_between_threads() {
    fn sample_elsewhere(law: impl Sampler<Value = f64> + Clone + Send + Sync) {
        let there = std::thread::scope(|s| s.spawn(|| law.clone().sample(&mut rng())).join());
        assert_eq!(there.unwrap(), law.sample(&mut rng()));
    }
    sample_elsewhere(FromDensity::new(|x| x, 0.0, 1.0).unwrap());
    sample_elsewhere(Mixture::new([AnyLaw::new(Rayleigh::new(1.0).unwrap())], &[1.0]).unwrap());
}
