//! Mapping and composition.

use crate::{assert_follows, assert_frequencies, draws, refusal, rng};
use conformance::assert_fill_equals_sample;
use dist_inverse::*;

#[test]
fn a_map_draws_the_function_of_each_value() {
    let unit = Uniform::new(0.0, 1.0).unwrap();
    let law = Map::new(unit, |u| u * u);
    assert_fill_equals_sample(&law);
    let squares: Vec<_> = draws(&unit, 3000).iter().map(|u| u * u).collect();
    assert_eq!(draws(&law, 3000), squares);
}

#[test]
fn a_map_takes_and_gives_values_that_own_memory() {
    let words = Finite::new(["a".to_owned(), "bc".to_owned()], &[1.0, 3.0]).unwrap();
    let doubled = draws(&Map::new(&words, |word: String| word.repeat(2)), 2000);
    assert!(doubled.iter().zip(draws(&words, 2000)).all(|(a, b)| *a == b.repeat(2)));
}

#[test]
fn a_product_of_uniforms_by_composition() {
    // X is uniform on [0, Y), so it is a product of two uniforms.
    let given = |y| Uniform::new(0.0, y).unwrap();
    let law = Compose::new(Power::new(1.0, 1.0).unwrap(), given);
    assert_fill_equals_sample(&law);
    assert_follows(&draws(&law, 20_000), |x| x - x * special_fns::scalar::log(x));
}

#[test]
fn an_exponential_with_an_exponential_rate_is_lomax() {
    let law = TryCompose::new(Exponential::new(1.0).unwrap(), Exponential::new);
    let mut rng = rng();
    let sample: Result<Vec<_>, _> = (0..20_000).map(|_| law.sample(&mut rng)).collect();
    assert_follows(&sample.unwrap(), |x| x / (1.0 + x));
}

#[test]
fn a_composition_hands_on_the_refusal_of_its_second_law() {
    let law = TryCompose::new(Empirical::new(&[-2.0]).unwrap(), Exponential::new);
    let expected = "Exponential: rate is -2, but must be positive and finite";
    assert_eq!(refusal(law.sample(&mut rng())), expected);
}

#[test]
fn a_finite_mixture_is_the_discrete_case_of_composition() {
    let (coins, weights) = ([0.1, 0.9].map(|p| Bernoulli::new(p).unwrap()), [3.0, 1.0]);
    let composed = Compose::new(Categorical::new(&weights).unwrap(), |k| coins[k]);
    let sample = draws(&composed, 20_000);
    assert_eq!(sample, draws(&Mixture::new(coins, &weights).unwrap(), 20_000));
    assert_frequencies(sample.into_iter().map(usize::from), &[0.7, 0.3]);
}

#[test]
fn ordinals_number_the_points_in_order() {
    fn check<X: Point + std::fmt::Debug>(least: X, inner: &[X], greatest: X) {
        assert_eq!([X::from_ordinal(i128::MIN), X::from_ordinal(i128::MAX)], [least, greatest]);
        assert_eq!([least.previous(), greatest.next()], [None, None]);
        for &x in inner.iter().chain([&least]) {
            let next = X::from_ordinal(x.ordinal() + 1);
            assert!(next > x && X::from_ordinal(x.ordinal()) == x);
            assert_eq!([x.next(), next.previous()], [Some(next), Some(x)]);
        }
    }
    check(f64::NEG_INFINITY, &[f64::MIN, -1.0, -5e-324, -0.0, 0.0, 1.0, f64::MAX], f64::INFINITY);
    check(i64::MIN, &[-1, 0], i64::MAX);
    check(0, &[1 << 63], u64::MAX);
    check(i32::MIN, &[0], i32::MAX);
    check(0, &[7], u32::MAX);
    check(0, &[7], usize::MAX);
    check(false, &[], true);
}
