//! Skipping ahead.

use crate::words;
use prng::textbook::{Lcg, Recurrence};
use prng::*;
use std::fmt::Debug;

/// `advance` against single steps, and against itself across 2⁶⁴.
fn assert_advances<G: Clone + PartialEq + Debug, T>(
    start: G,
    advance: fn(&mut G, u128),
    step: fn(&mut G) -> T,
) {
    let after = |from: &G, steps| {
        let mut moved = from.clone();
        advance(&mut moved, steps);
        moved
    };
    let mut stepped = start.clone();
    for steps in 0..300 {
        assert_eq!(after(&start, steps), stepped, "{steps} steps");
        // Draw then jump, and jump then draw.
        let mut jumped = after(&start, (1 << 64) - 150);
        for _ in 0..steps {
            step(&mut jumped);
        }
        assert_eq!(after(&stepped, (1 << 64) - 150), jumped);
        step(&mut stepped);
    }
    let max = u128::from(u64::MAX);
    for (a, b) in [(max, 1), (max - 2, 7), (max, max), (3, 1 << 100), (1 << 127, (1 << 127) - 1)] {
        assert_eq!(after(&after(&start, a), b), after(&start, a + b), "{a} + {b}");
    }
}

#[test]
fn advancing_by_a_then_b_equals_advancing_by_their_sum() {
    assert_advances(SplitMix64::new(1), SplitMix64::advance, Rng::next_u64);
    assert_advances(Pcg64::seed_from_u64(1), Pcg64::advance, Rng::next_u64);
    assert_advances(Pcg64Dxsm::seed_from_u64(1), Pcg64Dxsm::advance, Rng::next_u64);
    assert_advances(Philox4x32::new(1, 0), Philox4x32::advance, Rng::next_u32);
    assert_advances(Philox4x32::new(1, u128::MAX - 9), Philox4x32::advance, Rng::next_u32);
    assert_advances(Mrg32k3a::seed_from_u64(1), Mrg32k3a::advance, Mrg32k3a::next_f64);
    for modulus in [1000, (1 << 31) - 1, (1 << 64) - 59, 1 << 64] {
        let lcg = Lcg::new(u64::MAX - 98, u64::MAX - 76, modulus, 5).unwrap();
        assert_advances(lcg, Lcg::advance, Rng::next_u64);
        let recurrence = Recurrence::new([u64::MAX - 70, 0, 5, 9], 11, modulus, [1, 2, 3, 4]);
        assert_advances(recurrence.unwrap(), Recurrence::advance, Recurrence::next_state);
    }
}

#[test]
fn philox_gives_the_right_outputs_after_advancing() {
    for (drawn, skipped) in [(0, 0), (1, 2), (3, 3), (127, 1), (128, 5), (2, (1 << 66) + 3)] {
        let mut rng = Philox4x32::new(9, 0);
        (0..drawn).for_each(|_| _ = rng.next_u32());
        rng.advance(skipped);
        for n in (drawn + skipped..).take(300) {
            assert_eq!(rng.next_u32(), Philox4x32::block(9, n / 4)[(n % 4) as usize]);
        }
    }
}

#[test]
fn mrg_streams_and_substreams_are_fixed_numbers_of_steps() {
    let start = Mrg32k3a::seed_from_u64(1);
    let mut moved = start.clone();
    moved.advance((1 << 127) + (5 << 76));
    assert_eq!(start.stream(1).substream(5), moved);
    assert_eq!(start.substream(1 << 51), start.stream(1));
    assert_eq!(start.stream(0).substream(0), start);
}

#[test]
fn default_generator_draw_then_jump_equals_jump_then_draw() {
    for jump in [DefaultRng::jump, DefaultRng::long_jump] {
        let mut first = DefaultRng::seed_from_u64(1);
        jump(&mut first);
        let expected = words(&mut first, 800);
        for drawn in (0..140).chain([255, 256, 257, 700]) {
            let (mut single, mut bulk) =
                (DefaultRng::seed_from_u64(1), DefaultRng::seed_from_u64(1));
            words(&mut single, drawn);
            bulk.fill_bytes(&mut vec![0; 8 * drawn]);
            for mut rng in [single, bulk] {
                jump(&mut rng);
                assert_eq!(words(&mut rng, 100), expected[drawn..][..100], "after {drawn} words");
            }
        }
    }
}

#[test]
fn default_generator_equality_is_by_position() {
    let mut single = DefaultRng::seed_from_u64(1);
    for drawn in 0..300 {
        let (mut bytes, mut floats) = (DefaultRng::seed_from_u64(1), DefaultRng::seed_from_u64(1));
        bytes.fill_bytes(&mut vec![0; 8 * drawn]);
        fill_uniform(&mut floats, &mut vec![0.0; drawn]);
        assert!(bytes == single && floats == single, "after {drawn} words");
        single.next_u64();
        assert_ne!(bytes, single);
    }
}

#[test]
fn xoshiro_draw_then_jump_equals_jump_then_draw() {
    let (mut a, mut b) = (Xoshiro256PlusPlus::new(1), Xoshiro256PlusPlus::new(1));
    words(&mut a, 5);
    a.jump();
    b.jump();
    words(&mut b, 5);
    assert_eq!(a, b);
}
