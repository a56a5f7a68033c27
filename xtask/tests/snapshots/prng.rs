use prng::{DefaultRng, Rng, Seed, SeedableRng};

fn words(name: &str, rng: &(impl Rng + Clone)) {
    crate::values(name, || {
        let mut rng = rng.clone();
        (0..10_000).map(|_| rng.next_u64()).collect()
    });
}

#[test]
fn default_generator() {
    words("prng_default", &DefaultRng::seed_from_u64(42));
    words("prng_default_child", &Seed::new(42).child(7).child(0).rng::<DefaultRng>());
}

#[test]
fn uniform_floats() {
    let fills: [(_, fn(&mut DefaultRng, &mut [f64])); 2] =
        [("prng_uniform", prng::fill_uniform), ("prng_uniform_open", prng::fill_uniform_open)];
    for (name, fill) in fills {
        crate::values(name, || {
            let mut out = vec![0.0; 10_000];
            fill(&mut DefaultRng::seed_from_u64(42), &mut out);
            out
        });
    }
}
