//! The values that textbooks print.

use crate::{is_flat, message};
use prng::analysis::{find_cycle, period};
use prng::textbook::{Lcg, MiddleSquare, Recurrence};
use prng::{Mrg32k3a, Rng, SplitMix64};

#[test]
fn multiplicative_generator_with_period_4() {
    let lcg = Lcg::multiplicative(123, 10, 7).unwrap();
    let (mut states, mut fractions) = (lcg.clone(), lcg.clone());
    assert_eq!([(); 5].map(|()| states.next_state()), [1, 3, 9, 7, 1]);
    assert_eq!([(); 5].map(|()| fractions.next_f64()), [0.1, 0.3, 0.9, 0.7, 0.1]);
    assert_eq!(period(&lcg).period(), 4);
}

#[test]
fn minimal_standard_state_10000_and_period() {
    let mut lcg = Lcg::minimal_standard(1).unwrap();
    assert_eq!(period(&lcg).period(), (1 << 31) - 2);
    assert_eq!((0..10_000).map(|_| lcg.next_state()).last(), Some(1_043_618_065));
}

#[test]
fn a_counter_is_uniform_but_not_random() {
    let mut counter = Lcg::new(1, 1, 1000, 0).unwrap();
    let cells: Vec<_> =
        (0..20_000).map(|_| (10.0 * prng::uniform(&mut counter)) as usize).collect();
    let (mut singles, mut pairs) = ([0; 10], [0; 100]);
    cells.iter().for_each(|&cell| singles[cell] += 1);
    cells.chunks(2).for_each(|pair| pairs[10 * pair[0] + pair[1]] += 1);
    assert_eq!(singles, [2000; 10]);
    assert!(!is_flat(&pairs));
}

#[test]
fn mrg32k3a_is_two_recurrences_of_order_3() {
    let (m1, m2) = (4_294_967_087, 4_294_944_443);
    let mut first = Recurrence::new([0, 1_403_580, m1 - 810_728], 0, m1.into(), [1, 2, 3]).unwrap();
    let mut second =
        Recurrence::new([527_612, 0, m2 - 1_370_589], 0, m2.into(), [4, 5, 6]).unwrap();
    let mut combined = Mrg32k3a::from_state([1, 2, 3, 4, 5, 6]).unwrap();
    for _ in 0..1000 {
        combined.next_f64();
        first.next_state();
        second.next_state();
        assert_eq!(combined.state().map(u64::from), [first.state(), second.state()].as_flattened());
    }
}

#[test]
fn fibonacci_digits_have_pisanos_period() {
    let fibonacci = Recurrence::new([1, 1], 0, 10, [0, 1]).unwrap();
    assert_eq!(find_cycle(&fibonacci, Recurrence::next_state, 100).unwrap().period(), 60);
}

#[test]
fn middle_square_collapses_into_a_short_cycle() {
    let mut rng = MiddleSquare::new(4, 2100).unwrap();
    assert_eq!([(); 4].map(|()| rng.next_state()), [4100, 8100, 6100, 2100]);
    assert_eq!(rng.next_f64(), 0.41);
    for seed in 0..10_000 {
        let rng = MiddleSquare::new(4, seed).unwrap();
        let cycle = find_cycle(&rng, MiddleSquare::next_state, 111).unwrap();
        assert!(matches!(cycle.period(), 1 | 4), "seed {seed}");
    }
    // (10¹⁸ − 1)² is 17 nines, an 8, 17 zeros and a 1.
    let mut largest = MiddleSquare::new(18, 999_999_999_999_999_999).unwrap();
    assert_eq!(largest.next_state(), 999_999_998_000_000_000);
}

#[test]
fn a_word_is_the_state_and_its_hash_over_the_modulus() {
    for modulus in [2, 10, 1 << 31, (1 << 64) - 59, 1 << 64] {
        let mut lcg = Lcg::new(6_364_136_223_846_793_005, 1, modulus, 1).unwrap();
        for _ in 0..100 {
            let word = u128::from(lcg.next_u64());
            let hash = SplitMix64::new(lcg.state()).next_u64();
            let numerator = (u128::from(lcg.state()) << 64) + u128::from(hash);
            assert!(numerator - word * modulus < modulus);
        }
    }
}

#[test]
fn the_fraction_stays_below_1() {
    let mut lcg = Lcg::new(1, u64::MAX, 1 << 64, 0).unwrap();
    assert_eq!(lcg.next_f64(), 1.0 - f64::EPSILON / 2.0);
}

#[test]
fn invalid_parameters_are_errors() {
    for modulus in [0, 1, (1 << 64) + 1, u128::MAX] {
        let expected = format!("Lcg: modulus is {modulus}, but must be between 2 and 2^64");
        assert_eq!(message(Lcg::new(5, 1, modulus, 1)), expected);
    }
    assert_eq!(
        message(Lcg::minimal_standard(0)),
        "Lcg: seed is 0, but must be nonzero modulo the modulus, as the increment is 0"
    );
    assert!(Lcg::randu(1 << 31).is_err() && Lcg::new(3, 10, 10, 20).is_err());
    assert_eq!(
        message(Lcg::new(20, 1, 10, 1)),
        "Lcg: multiplier is 20, but must be nonzero modulo the modulus"
    );
    assert_eq!(
        message(Recurrence::new([], 1, 10, [])),
        "Recurrence: the order is 0, but must be at least 1"
    );
    assert!(Recurrence::new([1, 1], 0, 10, [0, 10]).is_err());
    assert!(Recurrence::new([0, 10], 1, 10, [1, 1]).is_err());
    assert!([0, 3, 20, u32::MAX].iter().all(|&digits| MiddleSquare::new(digits, 0).is_err()));
    assert_eq!(
        message(MiddleSquare::new(2, 100)),
        "MiddleSquare: seed is 100, but must be below 10^digits (100)"
    );
}
