//! Each generator against another implementation, over several refills of its state.

use crate::{BIG, rows, words};
use prng::compat::{Julia16, NumPy, NumPyLegacy, R, SeedSequence};
use prng::simd::{Level, with_level};
use prng::textbook::Lcg;
use prng::*;

/// Compares the outputs of `next` with a row of the table, at every vector level.
#[track_caller]
pub(crate) fn check<G: Clone>(name: &str, rng: G, next: impl Fn(&mut G) -> u64) {
    let mut table = rows(include_str!("../reference/sequences.txt"));
    let row = table.find(|row| row[0] == name).expect("the table has the row");
    for level in Level::available() {
        let mut rng = rng.clone();
        let count = row[1].parse().unwrap();
        let values: Vec<_> = with_level(level, || (0..count).map(|_| next(&mut rng)).collect());
        let digest = (values.iter())
            .fold(0xcbf2_9ce4_8422_2325, |hash: u64, x| (hash ^ x).wrapping_mul(0x100_0000_01b3));
        let found = [values[0], values[count - 1], digest].map(|x| format!("{x:x}"));
        assert_eq!(found, row[2..], "{name} on {level}");
    }
}

fn half(rng: &mut impl Rng) -> u64 {
    rng.next_u32().into()
}

#[test]
fn default_generator_is_chacha8_into_xoshiro_lanes() {
    check("default_0", DefaultRng::seed_from_u64(0), Rng::next_u64);
    let mut rng = DefaultRng::seed_from_u64(42);
    check("default_42", rng.clone(), Rng::next_u64);
    rng.jump();
    check("default_42_jumped", rng, Rng::next_u64);
    let child: DefaultRng = Seed::new(42).child(7).child(1 << 40).rng();
    check("default_42_7_big", child, Rng::next_u64);
}

#[test]
fn a_seed_fills_a_long_state_from_chacha8() {
    #[derive(Clone)]
    struct Bytes(Vec<u8>);
    impl Default for Bytes {
        fn default() -> Self {
            Self(vec![0; 150])
        }
    }
    impl AsRef<[u8]> for Bytes {
        fn as_ref(&self) -> &[u8] {
            &self.0
        }
    }
    impl AsMut<[u8]> for Bytes {
        fn as_mut(&mut self) -> &mut [u8] {
            &mut self.0
        }
    }
    impl SeedableRng for Bytes {
        type Seed = Self;
        fn from_seed(seed: Self) -> Self {
            seed
        }
    }
    check("seed_42_bytes", Seed::new(42).rng::<Bytes>(), |bytes| bytes.0.remove(0).into());
}

#[test]
fn xoshiro_and_splitmix_match_rand_xoshiro() {
    for seed in [0, 42, u64::MAX] {
        let mut theirs = rand_xoshiro::SplitMix64::seed_from_u64(seed);
        assert_eq!(words(&mut SplitMix64::new(seed), 1000), words(&mut theirs, 1000));

        let mut ours = Xoshiro256PlusPlus::new(seed);
        let mut theirs = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
        assert_eq!(words(&mut ours, 1000), words(&mut theirs, 1000));
        ours.jump();
        theirs.jump();
        assert_eq!(words(&mut ours, 8), words(&mut theirs, 8));
        ours.long_jump();
        theirs.long_jump();
        assert_eq!(words(&mut ours, 8), words(&mut theirs, 8));
        assert_eq!(ours.next_u32(), theirs.next_u32());
    }
}

#[test]
fn pcg_matches_numpy() {
    let mut rng = Pcg64::from_state(BIG, (1 << 127) + 99).unwrap();
    check("pcg64", rng.clone(), Rng::next_u64);
    rng.advance(BIG);
    check("pcg64_advanced", rng, Rng::next_u64);

    let mut rng = Pcg64Dxsm::from_state(BIG, (1 << 127) + 99).unwrap();
    check("pcg64_dxsm", rng.clone(), Rng::next_u64);
    rng.advance(BIG);
    check("pcg64_dxsm_advanced", rng, Rng::next_u64);
}

#[test]
fn pcg_seeding_matches_rand_pcg() {
    assert_eq!(words(&mut Pcg64::new(BIG, 54), 9), words(&mut rand_pcg::Pcg64::new(BIG, 54), 9));
    let mut theirs = rand_pcg::Pcg64Dxsm::new(BIG, 54);
    assert_eq!(words(&mut Pcg64Dxsm::new(BIG, 54), 9), words(&mut theirs, 9));
}

#[test]
fn philox_matches_randomgen_across_every_carry() {
    check("philox_0", Philox4x32::new(BIG as u64, 0), half);
    for power in [32, 64, 128] {
        let counter = 1u128.unbounded_shl(power).wrapping_sub(301);
        check(&format!("philox_{power}"), Philox4x32::new(BIG as u64, counter), half);
        check(&format!("philox_{power}"), 0, |n| {
            *n += 1;
            let block = Philox4x32::block(BIG as u64, counter.wrapping_add((*n - 1) / 4));
            block[(*n - 1) as usize % 4].into()
        });
    }
}

#[test]
fn mersenne_twisters_match_cpp_and_numpy() {
    check("mt19937", Mt19937::new(5489), half);
    check("mt19937_64", Mt19937_64::new(5489), Rng::next_u64);
    check("mt19937_short_key", Mt19937::from_array(&[0x123, 0x234, 0x345, 0x456]).unwrap(), half);
    check("mt19937_long_key", Mt19937::from_array(&Vec::from_iter(0..1000)).unwrap(), half);
    // Unlike the authors' code, rand_mt reads no more of a key than the state is long.
    for key in [vec![0x12345, 0x23456, 0x34567, 0x45678], Vec::from_iter(0..312)] {
        let mut ours = Mt19937_64::from_array(&key).unwrap();
        assert_eq!(words(&mut ours, 1000), words(&mut rand_mt::Mt64::new_with_key(key), 1000));
    }
}

#[test]
fn mersenne_twister_word_10000() {
    let mut rng = Mt19937::new(5489);
    assert_eq!((0..10_000).map(|_| rng.next_u32()).last(), Some(4_123_659_995));
}

#[test]
fn mrg32k3a_and_its_streams_match_r() {
    let rng = Mrg32k3a::from_state([1, 2, 3, 4, 5, 6]).unwrap();
    let next = |rng: &mut Mrg32k3a| rng.next_f64().to_bits();
    check("mrg_stream_3", rng.stream(3), next);
    check("mrg_stream_3_5", rng.stream(3).substream(5), next);
    check("mrg", rng, next);
}

#[test]
fn dsfmt_matches_its_library() {
    let next = |rng: &mut Dsfmt19937| rng.next_f64().to_bits();
    for seed in 0..4 {
        check(&format!("dsfmt_{seed}"), Dsfmt19937::new(seed), next);
    }
    check("dsfmt_low_halves", Dsfmt19937::new(0), half);
    check("dsfmt_key_long", Dsfmt19937::from_array(&Vec::from_iter(0..1000)).unwrap(), next);
}

#[test]
fn congruential_generators_match_cpp_and_glibc() {
    let knuth = Lcg::new(6_364_136_223_846_793_005, 1_442_695_040_888_963_407, 1 << 64, 1);
    for (name, lcg) in [
        ("minimal_standard", Lcg::minimal_standard(1)),
        ("revised_minimal_standard", Lcg::revised_minimal_standard(1)),
        ("randu", Lcg::randu(1)),
        ("borland", Ok(Lcg::borland(1))),
        ("glibc", Ok(Lcg::glibc(1))),
        ("mixed", Lcg::new(16_807, 1023, (1 << 31) - 1, 7)),
        ("lcg_2_64", knuth),
        ("lcg_prime_64", Lcg::new(u64::MAX - 99, u64::MAX - 100, (1 << 64) - 59, 1 << 63)),
    ] {
        check(name, lcg.unwrap(), Lcg::next_state);
    }
}

#[test]
fn r_matches_runif() {
    let mut rng = R::new(1);
    let first = [0.26550866314209998, 0.37212389963679016, 0.57285336335189641];
    assert_eq!(first.map(|_| rng.next_f64()), first);
    for seed in [1, 0, -5, i32::MAX] {
        check(&format!("r_{seed}"), R::new(seed), |rng| rng.next_f64().to_bits());
    }
}

#[test]
fn numpy_matches_default_rng_and_its_spawning() {
    let mut rng = NumPy::new(42);
    let first = [0.7739560485559633, 0.4388784397520523, 0.8585979199113825];
    assert_eq!(first.map(|_| rng.next_f64()), first);

    let next = |rng: &mut NumPy| rng.next_f64().to_bits();
    for seed in [0, 42, 1 << 32, BIG] {
        check(&format!("numpy_{seed}"), NumPy::new(seed), next);
    }
    check("numpy_42", NumPy::new(42), |rng| uniform(rng).to_bits());
    let list = SeedSequence::from_array(&Vec::from_iter(0..9));
    check("numpy_list", NumPy::from_seed_sequence(list), next);
    let [_, _, mut third] = [(); 3].map(|()| rng.spawn());
    let [_, grandchild] = [(); 2].map(|()| third.spawn());
    check("numpy_spawned", grandchild, next);

    let mut state = vec![0; 5000];
    let root = SeedSequence::from_array(&[0, 1, 2, 3, 4, 5]);
    root.child(0).child(1 << 40).child(3).generate_state(&mut state);
    check("seed_sequence", state.into_iter(), |state| state.next().unwrap().into());
}

#[test]
fn numpy_legacy_matches_random_state() {
    let mut rng = NumPyLegacy::new(42);
    assert_eq!([rng.next_f64(), rng.next_f64()], [0.3745401188473625, 0.9507143064099162]);
    let next = |rng: &mut NumPyLegacy| rng.next_f64().to_bits();
    for seed in [0, 42, u32::MAX] {
        check(&format!("numpy_legacy_{seed}"), NumPyLegacy::new(seed), next);
    }
    check("python_42", NumPyLegacy::from_array(&[42]).unwrap(), next);
}

#[test]
fn julia_matches_published_values_and_the_dsfmt_library() {
    let mut rng = Julia16::new(42);
    assert_eq!([rng.next_f64(), rng.next_f64()], [0.5331830160438613, 0.4540291355871424]);
    assert_eq!(Julia16::new(43).next_f64(), 0.18097523182192754);
    check("dsfmt_key_42", Julia16::new(42), |rng| rng.next_f64().to_bits());
    check("dsfmt_key_two", Julia16::new((1 << 32) + 5), |rng| rng.next_f64().to_bits());
}

/// From glibc's `initstate(seed, state, 8)` and `random`.
#[test]
fn glibc_takes_the_seed_0_for_1() {
    for (seed, first) in [(0, 1_103_527_590), (1 << 32, 1_103_527_590), (1 << 31, 12_345)] {
        assert_eq!(Lcg::glibc(seed).next_state(), first, "seed {seed}");
    }
}
