//! Saved states. The files were written from the format's description, not by this crate.

use crate::{BIG, message, words};
use prng::compat::{Julia16, NumPy, NumPyLegacy, R, SeedSequence};
use prng::textbook::{Lcg, MiddleSquare, Recurrence};
use prng::*;
use std::fmt::Debug;

macro_rules! saved {
    ($name:literal) => {
        include_bytes!(concat!("../reference/states/", $name, ".bin"))
    };
}

/// The bytes before the fields.
const HEADER: usize = 10;

#[cfg(not(feature = "serde"))]
trait Saved: SaveState + PartialEq + Debug {}
#[cfg(not(feature = "serde"))]
impl<G: SaveState + PartialEq + Debug> Saved for G {}

#[cfg(feature = "serde")]
trait Saved: SaveState + PartialEq + Debug + serde::Serialize + serde::de::DeserializeOwned {}
#[cfg(feature = "serde")]
impl<G: SaveState + PartialEq + Debug + serde::Serialize + serde::de::DeserializeOwned> Saved
    for G
{
}

#[track_caller]
fn assert_saved_as<G: Saved>(file: &[u8], rng: &G) {
    assert!(rng.save::<Vec<u8>>() == file && G::SAVED_LEN == file.len());
    assert_eq!(rng.save_into(&mut [0; 4000]), Ok(file));
    assert_eq!(G::restore(file).as_ref(), Ok(rng));

    for len in (0..file.len()).filter(|len| *len < 300 || file.len() - len < 10) {
        assert!(matches!(G::restore(&file[..len]), Err(Error::StateLength { .. })), "{len} bytes");
        let mut flipped = file.to_vec();
        flipped[len] ^= 1 << (len % 8);
        let error = G::restore(&flipped).unwrap_err();
        assert!(len < HEADER || matches!(error, Error::DamagedState { .. }), "byte {len}");
    }
    assert!(matches!(G::restore(&[file, &[0]].concat()), Err(Error::StateLength { .. })));

    #[cfg(feature = "serde")]
    {
        let json = serde_json::to_string(rng).unwrap();
        assert_eq!(json, serde_json::to_string(file).unwrap());
        assert_eq!(&serde_json::from_str::<G>(&json).unwrap(), rng);
    }
}

/// The file must hold `rng` after 1,003 outputs, which is mid-buffer for every generator.
#[track_caller]
fn check<G: Saved + Rng>(file: &[u8], mut rng: G) {
    (0..1003).for_each(|_| _ = rng.next_u32());
    assert_saved_as(file, &rng);
    assert_eq!(words(&mut G::restore(file).unwrap(), 1000), words(&mut rng, 1000));
}

#[test]
fn committed_states_are_written_and_read() {
    check(saved!("default"), DefaultRng::seed_from_u64(42));
    check(saved!("xoshiro"), Xoshiro256PlusPlus::from_state([1, 2, 3, 4]).unwrap());
    check(saved!("splitmix"), SplitMix64::new(42));
    check(saved!("pcg64"), Pcg64::from_state(BIG, (1 << 127) + 99).unwrap());
    check(saved!("pcg64_dxsm"), Pcg64Dxsm::from_state(BIG, (1 << 127) + 99).unwrap());
    check(saved!("philox"), Philox4x32::new(7, BIG));
    check(saved!("mrg"), Mrg32k3a::from_state([1, 2, 3, 4, 5, 6]).unwrap());
    check(saved!("mt19937"), Mt19937::new(42));
    check(saved!("mt19937_64"), Mt19937_64::new(5489));
    check(saved!("dsfmt"), Dsfmt19937::new(1));
    check(saved!("recurrence"), Recurrence::new([4, 5, 6], 7, (1 << 64) - 59, [1, 2, 3]).unwrap());
    check(saved!("lcg"), Lcg::minimal_standard(1).unwrap());
    check(saved!("middle_square"), MiddleSquare::new(18, 123_456_789_987_654_321).unwrap());
    check(saved!("numpy_legacy"), NumPyLegacy::new(42));
    check(saved!("r"), R::new(1));
    check(saved!("julia"), Julia16::new(42));

    let mut sequence = SeedSequence::new(42);
    let _ = sequence.spawn();
    assert_saved_as(saved!("seed_sequence"), &sequence);
    check(saved!("numpy"), NumPy::from_seed_sequence(sequence));
}

#[test]
fn every_position_in_a_buffer_is_restored() {
    fn check<G: Saved + Rng + Clone>(mut rng: G, positions: usize) {
        for _ in 0..positions {
            let mut restored = G::restore(&rng.save::<Vec<u8>>()).unwrap();
            assert_eq!(words(&mut restored, 70), words(&mut rng.clone(), 70));
            rng.next_u32();
        }
    }
    check(DefaultRng::seed_from_u64(1), 300);
    check(Philox4x32::seed_from_u64(1), 300);
    check(Mt19937::new(1), 630);
    check(Mt19937_64::new(1), 320);
    check(Dsfmt19937::new(1), 390);
    // This one falls to 0, which is refused as a seed.
    check(Lcg::multiplicative(2, 16, 1).unwrap(), 8);
}

#[test]
fn the_default_generator_saves_the_same_bytes_however_it_was_read() {
    let mut rng = DefaultRng::seed_from_u64(42);
    rng.next_u64();
    fill_uniform(&mut rng, &mut [0.0; 1002]);
    assert_eq!(rng.save::<Vec<u8>>(), saved!("default"));
}

/// `file` with `bytes` at `offset` of its fields, and its checksum made right again.
fn edited(file: &[u8], offset: usize, bytes: &[u8]) -> Vec<u8> {
    let mut body = file[..file.len() - 4].to_vec();
    body[HEADER + offset..][..bytes.len()].copy_from_slice(bytes);
    let bits = body.iter().flat_map(|byte| (0..8).map(move |i| u32::from(byte >> i & 1)));
    let crc = bits.fold(!0, |crc, bit| crc >> 1 ^ if crc & 1 == bit { 0 } else { 0xedb8_8320 });
    [body, (!crc).to_le_bytes().to_vec()].concat()
}

#[test]
fn forbidden_states_are_errors() {
    #[track_caller]
    fn refused<G: Saved>(file: &[u8], offset: usize, bytes: &[u8], why: &str) {
        match G::restore(&edited(file, offset, bytes)) {
            Err(Error::ForbiddenState { reason, .. }) => assert!(reason.contains(why), "{reason}"),
            other => panic!("{other:?}"),
        }
    }
    refused::<DefaultRng>(saved!("default"), 15 * 32, &[0; 32], "zeros");
    refused::<Xoshiro256PlusPlus>(saved!("xoshiro"), 0, &[0; 32], "zeros");
    refused::<Pcg64>(saved!("pcg64"), 16, &[2], "even");
    refused::<Philox4x32>(saved!("philox"), 24, &[4], "position");
    refused::<Mrg32k3a>(saved!("mrg"), 12, &[0; 12], "zeros");
    refused::<Mrg32k3a>(saved!("mrg"), 0, &[0xff; 4], "range");
    let low_bits_only = [&[0xff, 0xff, 0xff, 0x7f][..], &[0; 2492]].concat();
    refused::<Mt19937>(saved!("mt19937"), 0, &low_bits_only, "zeros");
    refused::<Mt19937_64>(saved!("mt19937_64"), 0, &low_bits_only, "zeros");
    refused::<Mt19937>(saved!("mt19937"), 2496, &625u32.to_le_bytes(), "position");
    refused::<R>(saved!("r"), 2496, &[0; 4], "position");
    refused::<Dsfmt19937>(saved!("dsfmt"), 15, &[0x7f], "float");
    refused::<Dsfmt19937>(saved!("dsfmt_short_period"), 0, &[], "period");
    refused::<Lcg>(saved!("lcg"), 0, &[0; 8], "modulus");
    refused::<Lcg>(saved!("lcg"), 16, &[0; 8], "multiplier");
    refused::<Lcg>(saved!("lcg"), 24, &[0; 8], "zeros");
    refused::<Recurrence<3>>(saved!("recurrence"), 56, &[0xff; 8], "modulus");
    refused::<MiddleSquare>(saved!("middle_square"), 0, &[17], "digits");
    refused::<NumPy>(saved!("numpy"), 48, &[0], "even");
}

#[test]
fn errors_say_what_is_wrong() {
    let mut later = *saved!("pcg64");
    later[4] = 2;
    let restore = |bytes: &[u8]| message(Pcg64::restore(bytes));
    let foreign =
        |found| format!("Pcg64: the bytes hold {found}, but must hold a state of this type");
    assert_eq!(restore(&later), "Pcg64: the saved state has version 2, but must have 1");
    assert_eq!(restore(b""), "Pcg64: the saved state has 0 bytes, but must have 46");
    assert_eq!(restore(b"%PDF-1.7"), foreign("no saved state"));
    assert_eq!(restore(saved!("pcg64_dxsm")), foreign("Pcg64Dxsm"));
    assert_eq!(restore(b"ULAM\x01\0\0\0\0\0"), foreign("an unknown generator"));
    assert!(matches!(
        Recurrence::<2>::restore(saved!("recurrence")),
        Err(Error::ForeignState { .. })
    ));
    assert_eq!(
        message(SplitMix64::new(1).save_into(&mut [0; 21])),
        "save_into: out.len() is 21, but must be at least the length of the saved state (22)"
    );
}

#[test]
fn r_replaces_a_word_of_0_as_runif_does() {
    let state = edited(&R::new(1).save::<Vec<u8>>(), 4, &[0; 4]);
    let rng = R::restore(&edited(&state, 2496, &1u32.to_le_bytes())).unwrap();
    assert!(rng.clone().next_f64() < 2e-10);
    crate::known_answers::check("r_zero_word", rng, |rng| rng.next_f64().to_bits());
}

#[cfg(feature = "serde")]
#[test]
fn serde_passes_errors_on_and_writes_seeds_as_text() {
    let error = |json| serde_json::from_str::<Pcg64>(json).unwrap_err().to_string();
    assert!(error("[85, 76]").starts_with("Pcg64: the saved state has 2 bytes"));
    assert!(error("[85, 760]").contains("expected u8"));

    let seed = Seed::new(42);
    let json = serde_json::to_string(&seed).unwrap();
    assert_eq!(json, format!("\"{seed}\""));
    assert_eq!(serde_json::from_str::<Seed>(&json).unwrap(), seed);
    assert!(serde_json::from_str::<Seed>("\"42\"").is_err());
}
