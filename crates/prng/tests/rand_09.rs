//! Generators cross to rand 0.9 and back with their values, in a file that imports both versions.

use prng::{DefaultRng, Rand09, Rng, Seed, SeedableRng};
use rand_09::rngs::SmallRng;
use rand_09::{Rng as _, RngCore, SeedableRng as _};

/// One call of each kind. These would be ambiguous on a type with the traits of both versions.
macro_rules! outputs {
    ($rng:expr) => {{
        let (mut rng, mut bytes) = ($rng, [0; 77]);
        let words = (rng.next_u32(), rng.next_u64());
        rng.fill_bytes(&mut bytes);
        (words, bytes, rng.next_u64())
    }};
}

#[test]
fn our_generator_drives_rand() {
    let expected = outputs!(DefaultRng::seed_from_u64(1));
    assert_eq!(outputs!(Rand09::new(DefaultRng::seed_from_u64(1))), expected);
    assert_eq!(outputs!(Rand09::<DefaultRng>::seed_from_u64(1)), expected);
    assert_eq!(
        outputs!(Rand09::<DefaultRng>::from_seed([7; 32])),
        outputs!(DefaultRng::from_seed([7; 32]))
    );

    let (mut lent, mut own) = (DefaultRng::seed_from_u64(2), DefaultRng::seed_from_u64(2));
    assert_eq!(Rand09::new(&mut lent).random::<u64>(), own.next_u64());
    assert_eq!(lent, own);
}

#[test]
fn a_generator_of_rand_drives_ours() {
    let expected = outputs!(SmallRng::seed_from_u64(1));
    assert_eq!(outputs!(Rand09::new(SmallRng::seed_from_u64(1))), expected);
    assert_eq!(outputs!(Rand09::<SmallRng>::seed_from_u64(1)), expected);

    let mut wrapped: Rand09<SmallRng> = Seed::new(3).rng();
    let (mut bare, mut values) = (wrapped.get_mut().clone(), [0.0; 1000]);
    prng::fill_uniform(&mut wrapped, &mut values);
    assert_eq!(values, [(); 1000].map(|()| prng::to_uniform(bare.next_u64())));
    assert_eq!(wrapped.into_inner(), bare);
}
