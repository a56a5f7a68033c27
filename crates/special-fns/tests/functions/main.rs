//! The special functions against mpmath, libm and each other.

// libm is the peer here.
#![allow(clippy::disallowed_methods)]

mod elementary;
mod incomplete;
mod normal;
mod table;

use prng::{DefaultRng, Rng, SeedableRng};

#[test]
fn plain_functions_match_mpmath() {
    let groups = table::groups();
    assert!(groups.len() > 20);
    for group in groups {
        let (function, allowed) = group.function();
        let peak = group.peak_ulp(function);
        assert!(peak <= allowed, "{} on {} is off by {peak} ulp", group.name, group.range);
    }
}

/// Edge cases of both signs, and then `count` seeded floats: raw bits, ordinary sizes, and uniforms.
fn floats(count: usize) -> Vec<f64> {
    let edges =
        [2.0, 3.0, 1e-3, 708.0, 709.9, 745.1, 746.0, 4503599627370497.0, 9007199254740994.0];
    let edges = conformance::EXTREME_FLOATS.into_iter().chain(edges).flat_map(|x| [x, -x]);
    let mut rng = DefaultRng::seed_from_u64(1);
    let random = (0..count).map(|index| match (index % 4, prng::uniform(&mut rng)) {
        (0, _) => f64::from_bits(rng.next_u64()),
        (1, u) => 1500.0 * (u - 0.5),
        (2, u) => 16.0 * (u - 0.5),
        (_, u) => u,
    });
    edges.chain(random).collect()
}

/// The bits of a float, with every NaN alike.
fn bits(x: f64) -> u64 {
    if x.is_nan() { u64::MAX } else { x.to_bits() }
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found}, not {expected}");
}
