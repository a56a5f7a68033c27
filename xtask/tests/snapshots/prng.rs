use crate::values;
use prng::compat::{Julia16, NumPy, NumPyLegacy, R};
use prng::textbook::{Lcg, MiddleSquare, Recurrence};
use prng::*;

/// Several refills of the largest state.
const COUNT: usize = 1000;

fn words(name: &str, rng: &(impl Rng + Clone)) {
    values(name, || {
        let mut rng = rng.clone();
        (0..10_000).map(|_| rng.next_u64()).collect()
    });
}

/// Words one at a time and in bulk; then what `more` gives; then the saved state.
fn generator<G: Rng + Clone + SaveState>(name: &str, rng: G, more: impl Fn(&mut G) -> u64) {
    values(name, || {
        let mut rng = rng.clone();
        let mut out: Vec<u64> = (0..100).map(|_| rng.next_u64()).collect();
        out.push(rng.next_u32().into());
        let mut bytes = [0; 8 * COUNT + 3];
        rng.fill_bytes(&mut bytes);
        out.extend(bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)));
        out.extend([more(&mut rng), more(&mut rng), rng.next_u64()]);
        out.extend(rng.save::<Vec<u8>>().into_iter().map(u64::from));
        out
    });
}

/// The same from seed 42, with `skip` between two words.
fn seeded<G: Rng + Clone + SaveState + SeedableRng>(name: &str, skip: impl Fn(&mut G)) {
    generator(name, G::seed_from_u64(42), |rng| {
        skip(rng);
        rng.next_u64()
    });
}

fn draws(name: &str, draw: impl Fn(&mut DefaultRng) -> Vec<u64>) {
    values(name, || draw(&mut DefaultRng::seed_from_u64(42)));
}

#[test]
fn default_generator() {
    words("prng_default", &DefaultRng::seed_from_u64(42));
    words("prng_default_child", &Seed::new(42).child(7).child(0).rng::<DefaultRng>());
    seeded("prng_default_jumps", |rng: &mut DefaultRng| {
        rng.jump();
        rng.long_jump();
    });
}

#[test]
fn production_generators() {
    const FAR: u128 = (1 << 100) + 5;
    seeded("prng_xoshiro", |rng: &mut Xoshiro256PlusPlus| {
        rng.jump();
        rng.long_jump();
    });
    seeded("prng_splitmix", |rng| SplitMix64::advance(rng, FAR));
    seeded("prng_pcg64", |rng| Pcg64::advance(rng, FAR));
    seeded("prng_pcg64_dxsm", |rng| Pcg64Dxsm::advance(rng, FAR));
    seeded("prng_philox", |rng| Philox4x32::advance(rng, FAR));
    seeded::<Mt19937>("prng_mt19937", |_| {});
    seeded::<Mt19937_64>("prng_mt19937_64", |_| {});
    generator("prng_dsfmt", Dsfmt19937::seed_from_u64(42), |rng| rng.next_f64().to_bits());
    generator("prng_mrg32k3a", Mrg32k3a::seed_from_u64(42), |rng| {
        rng.advance(FAR);
        rng.stream(3).substream(5).next_f64().to_bits()
    });
}

#[test]
fn other_systems() {
    generator("prng_r", R::new(42), |rng| rng.next_f64().to_bits());
    generator("prng_numpy", NumPy::new(42), |rng| rng.spawn().next_f64().to_bits());
    generator("prng_numpy_legacy", NumPyLegacy::new(42), |rng| rng.next_f64().to_bits());
    generator("prng_julia16", Julia16::new(42), |rng| rng.next_f64().to_bits());
}

#[test]
fn textbook_generators() {
    const PRIME: u128 = (1 << 64) - 59;
    for (name, lcg) in [
        ("prng_minimal_standard", Lcg::minimal_standard(42)),
        ("prng_revised_minimal_standard", Lcg::revised_minimal_standard(42)),
        ("prng_randu", Lcg::randu(43)),
        ("prng_borland", Ok(Lcg::borland(42))),
        ("prng_glibc", Ok(Lcg::glibc(42))),
        ("prng_lcg_64_bits", Lcg::new(u64::MAX - 99, 1, PRIME, 42)),
    ] {
        generator(name, lcg.unwrap(), |lcg| lcg.next_f64().to_bits());
    }
    let recurrence = Recurrence::new([u64::MAX - 99, 0, 5], 1, PRIME, [4, 2, 0]).unwrap();
    generator("prng_recurrence", recurrence, |rng| rng.next_f64().to_bits());
    let middle_square = MiddleSquare::new(18, 123_456_789_987_654_321).unwrap();
    generator("prng_middle_square", middle_square, |rng| rng.next_f64().to_bits());
}

#[test]
fn integers_and_choices() {
    // The last bound but one rejects nearly half of its words.
    let bounds = [5, (1 << 32) - 2, (1 << 32) - 1, 1 << 32, 1 << 63, u64::MAX];
    draws("prng_integers", |rng| (0..COUNT).map(|i| integer_up_to(rng, bounds[i % 6])).collect());
    draws("prng_shuffle", |rng| {
        let mut items = Vec::from_iter(0..COUNT as u64);
        shuffle(rng, &mut items);
        items
    });
    draws("prng_choose", |rng| choose(rng, &mut Vec::from_iter(0..500), 101).unwrap().to_vec());
    draws("prng_choose_indices", |rng| {
        let mut out = [[0; 100]; 2];
        choose_indices(rng, 10_000_000_000, &mut out[0]).unwrap();
        choose_indices(rng, 150, &mut out[1]).unwrap();
        out.concat()
    });
}

#[test]
fn uniform_floats() {
    type Fill = fn(&mut DefaultRng, &mut [f64]);
    let fills: [(_, Fill); 2] =
        [("prng_uniform", fill_uniform), ("prng_uniform_open", fill_uniform_open)];
    for (name, fill) in fills {
        values(name, || {
            let mut out = vec![0.0; 10_000];
            fill(&mut DefaultRng::seed_from_u64(42), &mut out);
            out
        });
    }
}
