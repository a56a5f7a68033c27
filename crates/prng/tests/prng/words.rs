//! One sequence, however it is read.

use crate::{for_each_seedable, is_flat, words};
use prng::simd::{Level, with_level};
use prng::textbook::{Lcg, MiddleSquare, Recurrence};
use prng::{Dsfmt19937, Mrg32k3a, Rng, SeedableRng, compat};
use rand::RngExt;
use std::fmt::Debug;

const PIECES: [usize; 19] =
    [0, 1, 3, 4, 8, 12, 16, 24, 32, 33, 40, 511, 512, 513, 8, 2496, 3056, 7, 20_001];

/// Whether an output is four or eight bytes.
fn output_len<R: Rng + Clone + PartialEq>(rng: &R) -> usize {
    let (mut half, mut whole) = (rng.clone(), rng.clone());
    half.next_u32();
    whole.next_u64();
    if half == whole { 8 } else { 4 }
}

fn assert_one_sequence<R: Rng + Clone + PartialEq + Debug + Send + Sync>(start: R) {
    let len = output_len(&start);
    let output = |rng: &mut R| match len {
        4 => rng.next_u32().to_le_bytes().to_vec(),
        _ => rng.next_u64().to_le_bytes().to_vec(),
    };
    for level in Level::available() {
        let (mut bulk, mut single) = (start.clone(), start.clone());
        for piece in PIECES {
            let mut bytes = vec![0; piece];
            with_level(level, || bulk.fill_bytes(&mut bytes));
            let outputs: Vec<_> =
                (0..piece.div_ceil(len)).flat_map(|_| output(&mut single)).collect();
            assert!(bytes == outputs[..piece], "{piece} bytes on {level}");
            assert!(bulk == single, "the position after {piece} bytes on {level}");
        }
    }
    // An odd number of outputs first, so that words straddle the end of every buffer.
    let (mut whole, mut halves) = (start.clone(), start.clone());
    assert_eq!(whole.next_u32(), halves.next_u32());
    assert!(whole != start);
    for word in words(&mut whole, 1000) {
        if len == 4 {
            assert_eq!(halves.next_u32(), word as u32);
        }
        assert_eq!(halves.next_u32(), (word >> 32) as u32);
    }
}

#[test]
fn bytes_words_and_halves_read_one_sequence() {
    fn check<R: Rng + SeedableRng + Clone + PartialEq + Debug + Send + Sync>() {
        assert_one_sequence(R::seed_from_u64(1));
    }
    for_each_seedable!(check);
    assert_one_sequence(prng::Philox4x32::new(1, u128::MAX - 1000));
    assert_one_sequence(Lcg::randu(1).unwrap());
    assert_one_sequence(Recurrence::new([3, 5], 1, 1_000_003, [1, 2]).unwrap());
    assert_one_sequence(MiddleSquare::new(18, 123_456_789_987_654_321).unwrap());
    assert_one_sequence(compat::R::new(1));
    assert_one_sequence(compat::NumPy::new(1));
    assert_one_sequence(compat::NumPyLegacy::new(1));
    assert_one_sequence(compat::Julia16::new(1));
}

fn assert_every_byte_is_uniform(mut rng: impl Rng) {
    let words = words(&mut rng, 50_000);
    for byte in 0..8 {
        let mut counts = [0; 256];
        words.iter().for_each(|word| counts[usize::from(word.to_le_bytes()[byte])] += 1);
        assert!(is_flat(&counts), "byte {byte} of {}", std::any::type_name_of_val(&rng));
    }
}

#[test]
fn every_bit_of_a_word_is_filled_whatever_the_modulus() {
    fn check<R: Rng + SeedableRng>() {
        assert_every_byte_is_uniform(R::seed_from_u64(2));
    }
    for_each_seedable!(check);
    assert_every_byte_is_uniform(Lcg::minimal_standard(1).unwrap());
    assert_every_byte_is_uniform(Lcg::glibc(1));
    assert_every_byte_is_uniform(Lcg::new(85_621, 7, 1_000_000, 0).unwrap());
    assert_every_byte_is_uniform(Lcg::new(6_364_136_223_846_793_005, 1, 1 << 64, 0).unwrap());
}

#[test]
fn the_words_of_randu_keep_its_two_stuck_bits() {
    // From an odd seed below 4, every state leaves 1 or 3 when divided by 8.
    let words = words(&mut Lcg::randu(1).unwrap(), 1000);
    let changing = words.iter().fold(0, |changing, word| changing | word ^ words[0]);
    assert_eq!(changing, !(0b101 << 33));
}

#[test]
fn an_mrg_word_leads_with_the_first_of_its_two_steps() {
    let mut rng = Mrg32k3a::seed_from_u64(3);
    let mut steps = rng.clone();
    for _ in 0..1000 {
        assert!((prng::uniform(&mut rng) - steps.next_f64()).abs() < 2.4e-10);
        steps.next_f64();
    }
    // Equal terms in both recurrences give the largest output.
    let mut largest = Mrg32k3a::from_state([0, 0, 1, 0, 1, 0]).unwrap();
    assert_eq!(largest.clone().next_f64(), 4_294_967_087.0 * 2.328306549295727688e-10);
    assert_eq!(largest.next_u32(), u32::MAX);
}

#[test]
fn dsfmt_floats_in_bulk_equal_single_ones() {
    for level in Level::available() {
        let (mut bulk, mut single) = (Dsfmt19937::new(1), Dsfmt19937::new(1));
        for piece in [0, 382, 1, 381, 383, 5000] {
            let mut out = vec![0.0; piece];
            with_level(level, || bulk.fill_f64(&mut out));
            assert!(out.iter().all(|&x| x == single.next_f64()) && bulk == single);
        }
    }
}

#[test]
fn generators_work_with_rand() {
    fn check<R: Rng + SeedableRng>() {
        let rng: &mut dyn Rng = &mut R::from_rng(&mut prng::SplitMix64::new(1));
        let mut counts = [0; 6];
        (0..6000).for_each(|_| counts[rng.random_range(0..6)] += 1);
        assert!(is_flat(&counts));
    }
    for_each_seedable!(check);
}

#[cfg(feature = "os")]
#[test]
fn the_operating_system_is_a_generator() {
    // No seed can be fixed here, so every assertion fails with a probability below 2⁻⁶⁰.
    let mut rng = prng::OsRng::new().unwrap();
    let words = words(&mut rng, 200);
    assert_eq!(words.iter().fold((0, !0), |(any, all), w| (any | w, all & w)), (!0, 0));
    assert_eq!((0..200).fold(0, |any, _| any | rng.next_u32()), !0);
}
