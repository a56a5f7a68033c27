//! Bounded integers, shuffles and choices.

use crate::{Scripted, is_flat, message};
use prng::*;
use std::collections::BTreeMap;

/// Whether `draw` gives `outcomes` different results, all equally often.
fn is_uniform_on<T: Ord>(outcomes: usize, mut draw: impl FnMut(&mut DefaultRng) -> T) -> bool {
    let mut rng = DefaultRng::seed_from_u64(1);
    let mut counts = BTreeMap::new();
    (0..1000 * outcomes).for_each(|_| *counts.entry(draw(&mut rng)).or_insert(0) += 1);
    counts.len() == outcomes && is_flat(&Vec::from_iter(counts.into_values()))
}

/// The quarter of the range that `x` is in, and its remainder by 3.
fn cell(x: u64, max: u64) -> (u128, u64) {
    assert!(x <= max);
    (4 * u128::from(x) / (u128::from(max) + 1), x % 3)
}

#[test]
fn integers_are_unbiased_around_2_to_the_32_and_on_the_full_range() {
    for max in [(1 << 32) - 2, (1 << 32) - 1, 1 << 32, 1 << 63, (3 << 62) - 1, !1, !0] {
        assert!(is_uniform_on(12, |rng| cell(integer_up_to(rng, max), max)), "up to {max}");
    }
    for bound in 1..8 {
        assert!(is_uniform_on(bound, |rng| integer_below(rng, bound as u64).unwrap()));
    }
}

#[test]
fn the_test_catches_a_remainder_and_a_bare_product() {
    let bound = 3 << 62;
    assert!(!is_uniform_on(12, |rng| cell(rng.next_u64() % bound, bound - 1)));
    let product = |word| ((u128::from(word) * u128::from(bound)) >> 64) as u64;
    assert!(!is_uniform_on(12, |rng| cell(product(rng.next_u64()), bound - 1)));
}

#[test]
fn exactly_the_surplus_words_are_rejected() {
    let draw = |first, max| {
        let mut words = [first, u64::MAX].into_iter();
        integer_up_to(&mut Scripted(|| words.next().unwrap()), max)
    };
    // 2⁶⁴ leaves 1 when divided by 2³² − 1 or 2³² + 1, and nothing when divided by 2³².
    assert_eq!([draw(0, (1 << 32) - 2), draw(1, (1 << 32) - 2)], [(1 << 32) - 2, 0]);
    assert_eq!([draw(0, 1 << 32), draw(1, 1 << 32)], [1 << 32, 0]);
    assert_eq!([draw(0, (1 << 32) - 1), draw(12_345, u64::MAX)], [0, 12_345]);
}

#[test]
fn every_order_and_every_choice_is_equally_likely() {
    for (len, orders) in [(0, 1), (1, 1), (2, 2), (3, 6), (4, 24), (5, 120)] {
        assert!(is_uniform_on(orders, |rng| {
            let mut items = Vec::from_iter(0..len);
            shuffle(rng, &mut items);
            items
        }));
    }
    for (count, choices) in [(0, 1), (1, 5), (2, 20), (3, 60), (5, 120)] {
        assert!(is_uniform_on(choices, |rng| {
            choose(rng, &mut [0, 1, 2, 3, 4], count).unwrap().to_vec()
        }));
    }
    for (count, sets) in [(0, 1), (1, 7), (2, 21), (4, 35), (6, 7), (7, 1)] {
        assert!(is_uniform_on(sets, |rng| {
            let mut out = vec![0; count];
            choose_indices(rng, 7, &mut out).unwrap();
            assert!(out.is_sorted_by(|a, b| a < b) && out.iter().all(|&index| index < 7));
            out
        }));
    }
}

#[test]
fn choices_reach_huge_populations() {
    assert!(is_uniform_on(12, |rng| {
        let mut out = [0; 3];
        choose_indices(rng, u64::MAX, &mut out).unwrap();
        shuffle(rng, &mut out);
        cell(out[0], u64::MAX - 1)
    }));
    // Past 2³⁰ items an index takes a word of its own.
    for (len, expected) in [(1 << 30, 2), ((1 << 30) + 1, 3), ((1 << 30) + 9, 4)] {
        let mut drawn = 0;
        let mut rng = Scripted(|| {
            drawn += 1;
            u64::MAX
        });
        choose(&mut rng, &mut vec![(); len], 4).unwrap();
        assert_eq!(drawn, expected);
    }
}

#[test]
fn stuck_generators_cause_no_hang() {
    for word in [0, u64::MAX] {
        let rng = &mut Scripted(|| word);
        assert!([0, 2, 1 << 63, u64::MAX].iter().all(|&max| integer_up_to(rng, max) <= max));
        let mut items = Vec::from_iter(0..100);
        shuffle(rng, &mut items);
        items.sort_unstable();
        assert_eq!(items, Vec::from_iter(0..100));
        choose_indices(rng, 1000, &mut items).unwrap();
        assert!(items.is_sorted_by(|a, b| a < b) && items[99] < 1000);
    }
}

#[test]
fn impossible_requests_are_errors() {
    let rng = &mut DefaultRng::seed_from_u64(1);
    assert_eq!(message(integer_below(rng, 0)), "integer_below: bound is 0, but must be at least 1");
    assert_eq!(
        message(choose(rng, &mut [1, 2], 3)),
        "choose: count is 3, but must be at most the number of items (2)"
    );
    assert_eq!(
        message(choose_indices(rng, 1, &mut [0; 2])),
        "choose_indices: out.len() is 2, but must be at most n (1)"
    );
    assert_eq!(choose_indices(rng, 0, &mut []), Ok(()));
}
