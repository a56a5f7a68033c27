//! Seeds, streams and forbidden states.

use crate::{for_each_seedable, is_flat, message, words};
use prng::*;
use std::collections::HashSet;

#[test]
fn no_two_paths_give_the_same_stream() {
    fn check<R: Rng + SeedableRng>() {
        let paths: [&[u64]; 8] =
            [&[], &[0], &[0, 0], &[1], &[1 << 32], &[0, 1], &[1, 0], &[u64::MAX]];
        let mut seen = HashSet::new();
        for (root, path) in [0, 1].into_iter().flat_map(|root| paths.map(|path| (root, path))) {
            let seed = path.iter().fold(Seed::new(root), |seed, &index| seed.child(index));
            assert!(words(&mut seed.rng::<R>(), 100).into_iter().all(|word| seen.insert(word)));
        }
    }
    for_each_seedable!(check);
}

#[test]
fn seed_0_and_seeds_of_all_zeros_or_ones_are_ordinary() {
    fn check<R: Rng + SeedableRng>() {
        let filled = |byte| {
            let mut seed = R::Seed::default();
            seed.as_mut().fill(byte);
            R::from_seed(seed)
        };
        for mut rng in [R::seed_from_u64(0), filled(0), filled(0xff)] {
            let mut counts = [0; 16];
            words(&mut rng, 4000).iter().for_each(|word| counts[(word >> 60) as usize] += 1);
            assert!(is_flat(&counts), "{}", std::any::type_name::<R>());
        }
        assert_eq!(words(&mut R::seed_from_u64(9), 4), words(&mut Seed::new(9).rng::<R>(), 4));
    }
    for_each_seedable!(check);
    assert_eq!(Xoshiro256PlusPlus::from_seed([0; 32]), Xoshiro256PlusPlus::new(0));
}

#[test]
fn forbidden_states_are_refused() {
    assert_eq!(
        message(Xoshiro256PlusPlus::from_state([0; 4])),
        "Xoshiro256PlusPlus: state is 0, but must be nonzero"
    );
    assert_eq!(message(Pcg64::from_state(1, 2)), "Pcg64: increment is 2, but must be odd");
    assert_eq!(message(Pcg64Dxsm::from_state(0, 0)), "Pcg64Dxsm: increment is 0, but must be odd");
    assert_eq!(
        message(Mrg32k3a::from_state([1, 1, 1, 0, 0, 0])),
        "Mrg32k3a: state[3..6] is 0, but must be nonzero"
    );
    assert_eq!(
        message(Mrg32k3a::from_state([4_294_967_086, 1, 1, 1, 4_294_944_443, 1])),
        "Mrg32k3a: state[4] is 4294944443, but must be below its modulus (4294944443)"
    );
    assert!(Mrg32k3a::from_state([0, 0, 0, 1, 1, 1]).is_err());
    assert_eq!(
        message(Mt19937::from_array(&[])),
        "Mt19937: key.len() is 0, but must be at least 1"
    );
    assert!(Mt19937_64::from_array(&[]).is_err() && Dsfmt19937::from_array(&[]).is_err());
}

#[test]
fn a_seed_prints_and_parses() {
    let seed = Seed::from_bytes(std::array::from_fn(|i| 8 * i as u8));
    let text = "0008101820283038404850586068707880889098a0a8b0b8c0c8d0d8e0e8f0f8";
    assert_eq!(seed.to_string(), text);
    assert_eq!([text.parse(), text.to_uppercase().parse()], [Ok(seed), Ok(seed)]);

    assert_eq!(message("42".parse::<Seed>()), "Seed: text has 2 digits, but must have 64");
    assert_eq!(
        message("4é".parse::<Seed>()),
        "Seed: text[1] is 'é', but must be a hexadecimal digit"
    );
    for bad in ["", &text[1..], &format!("{text}0"), &format!("+{}", &text[1..])] {
        assert!(bad.parse::<Seed>().is_err(), "{bad}");
    }
}

#[cfg(feature = "os")]
#[test]
fn a_seed_from_the_operating_system_repeats_a_run() {
    let seed = Seed::from_os().unwrap();
    assert_ne!(seed, Seed::from_os().unwrap());
    let again: Seed = seed.to_string().parse().unwrap();
    assert_eq!(seed.rng::<DefaultRng>(), again.rng());
}
