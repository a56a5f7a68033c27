//! Number theory against search, and against fplll and SymPy where search is too slow.

use crate::{message, rows};
use prng::analysis::{HullDobellFailure, find_cycle, hull_dobell, period, spectral_test};
use prng::textbook::Lcg;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The tail and the period, by listing the states.
fn walk(a: u64, c: u64, m: u64, mut x: u64) -> (u64, u128) {
    let mut seen = Vec::new();
    while !seen.contains(&x) {
        seen.push(x);
        x = (a * x + c) % m;
    }
    let tail = seen.iter().position(|&state| state == x).unwrap();
    (tail as u64, (seen.len() - tail) as u128)
}

#[test]
fn periods_and_hull_dobell_agree_with_search_for_every_small_generator() {
    for m in 2..=36 {
        for (a, c) in (1..m).flat_map(|a| (0..m).map(move |c| (a, c))) {
            for seed in [0, 1, m / 2, m - 1] {
                let Ok(lcg) = Lcg::new(a, c, m.into(), seed) else { continue };
                let (cycle, (tail, length)) = (period(&lcg), walk(a, c, m, seed));
                assert_eq!((cycle.tail(), cycle.period()), (tail, length), "{lcg:?}");
                assert_eq!(find_cycle(&lcg, Lcg::next_state, tail + length as u64), Ok(cycle));
                assert_eq!(hull_dobell(&lcg).is_ok(), length == m.into(), "{lcg:?}");
            }
        }
    }
}

#[test]
fn periods_of_64_bit_generators_match_sympy() {
    for row in rows(include_str!("../reference/periods.txt")) {
        let [a, c, m, seed, expected] = [0, 1, 2, 3, 4].map(|i| row[i].parse::<u128>().unwrap());
        let cycle = period(&Lcg::new(a as u64, c as u64, m, seed as u64).unwrap());
        assert_eq!((cycle.tail(), cycle.period()), (0, expected), "{row:?}");
    }
    let dying = period(&Lcg::multiplicative(2, 1 << 64, 1).unwrap());
    assert_eq!((dying.tail(), dying.period()), (64, 1));
}

#[test]
fn hull_dobell_holds_for_borland_and_glibc_and_names_what_fails() {
    let constants = |lcg: &Lcg| (lcg.multiplier(), lcg.increment(), lcg.modulus());
    assert_eq!(constants(&Lcg::borland(0)), (22_695_477, 1, 1 << 32));
    assert_eq!(constants(&Lcg::glibc(0)), (1_103_515_245, 12_345, 1 << 31));
    assert_eq!([hull_dobell(&Lcg::borland(0)), hull_dobell(&Lcg::glibc(0))], [Ok(()); 2]);

    use HullDobellFailure::*;
    let failure = |a, c, m| hull_dobell(&Lcg::new(a, c, m, 1).unwrap()).unwrap_err();
    assert_eq!(failure(31, 15, 30), IncrementSharesFactor { prime: 3 });
    assert_eq!(
        failure(16_807, 1023, (1 << 31) - 1),
        MultiplierMissesPrime { prime: (1 << 31) - 1 }
    );
    assert_eq!(failure(3, 1, 1 << 64), MultiplierMissesFour);
    assert_eq!(failure(5, 0, 8).to_string(), "2 divides both the increment and the modulus");
    assert_eq!(
        failure(3, 1, 8).to_string(),
        "4 divides the modulus, but not the multiplier less 1"
    );
}

#[test]
fn the_cycle_finder_stops_at_its_limit() {
    for limit in [0, 1, 2, 1000, 1025] {
        let steps = std::cell::Cell::new(0);
        let result = find_cycle(&0u64, |x| *x = steps.replace(*x + 1) + 1, limit);
        let expected = format!("find_cycle: no state comes back within the limit of {limit} steps");
        assert_eq!(message(result), expected);
        assert!(steps.get() <= 3 * limit);
    }
}

#[test]
fn spectral_test_of_the_minimal_standard_and_randu() {
    let lcg = Lcg::minimal_standard(1).unwrap();
    let squares = [2, 3, 4, 5, 6].map(|t| spectral_test(&lcg, t).unwrap().nu_squared());
    assert_eq!(squares, [282_475_250, 408_197, 21_682, 4439, 895]);

    let planes = spectral_test(&Lcg::randu(1).unwrap(), 3).unwrap();
    assert_eq!((planes.nu_squared(), planes.normal()), (118, &[9, -6, 1][..]));
    assert!((planes.spacing() * 118f64.sqrt() - 1.0).abs() < 1e-15);

    for t in [0, 1, 9] {
        let expected = format!("spectral_test: dimension is {t}, but must be between 2 and 8");
        assert_eq!(message(spectral_test(&lcg, t)), expected);
    }
}

#[test]
fn spectral_test_of_64_bit_generators_matches_fplll() {
    for row in rows(include_str!("../reference/spectral.txt")) {
        let lcg = Lcg::multiplicative(row[0].parse().unwrap(), row[1].parse().unwrap(), 1).unwrap();
        let found = (2..=8).map(|t| spectral_test(&lcg, t).unwrap().nu_squared().to_string());
        assert_eq!(found.collect::<Vec<_>>(), row[2..], "{lcg:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(300)
    })]

    #[test]
    fn any_generator_has_its_planes_and_its_period(
        max in 1..=u64::MAX, a: u64, c: u64, shifts in (0..64u32, 0..64u32)
    ) {
        let m = u128::from(max >> shifts.0) + 1;
        let Ok(lcg) = Lcg::new(a >> shifts.1, c, m, 1) else { return Ok(()) };
        let mut above = u128::MAX;
        for t in 2..=8 {
            let planes = spectral_test(&lcg, t).unwrap();
            let residue = planes.normal().iter().rev().fold(0, |sum, &s| {
                (sum * u128::from(lcg.multiplier()) + i128::from(s).rem_euclid(m as i128) as u128) % m
            });
            prop_assert!(residue == 0 && (1..=above).contains(&planes.nu_squared()));
            above = planes.nu_squared();
        }
        let (cycle, mut settled) = (period(&lcg), lcg.clone());
        settled.advance(cycle.tail().into());
        let mut round = settled.clone();
        round.advance(cycle.period());
        prop_assert!(round == settled && cycle.period() <= m);
    }
}
