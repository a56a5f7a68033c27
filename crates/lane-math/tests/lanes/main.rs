//! Lanes against the scalar functions, and those against std, NumPy and closed forms.

mod duals;
mod functions;
mod generic;
mod masks;
mod tables;

use lane_math::{LANES, Lanes};
use prng::simd::{Level, with_level};
use prng::{DefaultRng, Rng, SeedableRng};

/// Edge cases of both signs.
fn edges() -> Vec<f64> {
    let halves = [0.5f64.next_down(), 0.5, 1.5, 2.5, 4503599627370495.5, 4503599627370497.0];
    let limits = [708.0, 708.0f64.next_up(), 709.9, 745.1, 1e6, 1e6f64.next_up()];
    let edges = conformance::EXTREME_FLOATS.into_iter().chain(halves).chain(limits);
    edges.flat_map(|x| [x, -x]).collect()
}

/// Groups of one kind of float, which take the short formulas, and each edge case in each lane of
/// an ordinary group.
fn groups(seed: u64) -> Vec<Lanes> {
    let mut rng = DefaultRng::seed_from_u64(seed);
    let mut groups: Vec<_> = (0..200)
        .map(|index| {
            Lanes::from_fn(|_| match (index % 4, prng::uniform(&mut rng)) {
                (0, _) => f64::from_bits(rng.next_u64()),
                (1, u) => 1400.0 * (u - 0.5),
                (2, u) => 16.0 * (u - 0.5),
                (_, u) => u,
            })
        })
        .collect();
    for edge in edges() {
        for place in 0..LANES {
            let value = |lane| if lane == place { edge } else { prng::uniform(&mut rng) };
            groups.push(Lanes::from_fn(value));
        }
    }
    groups
}

/// Pairs of random groups, and every pair of edge cases.
fn pairs() -> Vec<[Lanes; 2]> {
    let edges = edges();
    let mut pairs: Vec<_> = groups(1).into_iter().zip(groups(2)).map(Into::into).collect();
    for &x in &edges {
        for piece in edges.chunks(LANES) {
            pairs.push([Lanes::splat(x), Lanes::from_fn(|lane| piece[lane % piece.len()])]);
        }
    }
    pairs
}

/// The bits of a float, with every NaN alike.
fn bits(x: f64) -> u64 {
    if x.is_nan() { u64::MAX } else { x.to_bits() }
}

/// Asserts that each lane of `lanes` has the bits of `scalar`, at every vector level.
#[track_caller]
fn assert_lanes_equal<const N: usize>(
    name: &str,
    inputs: &[[Lanes; N]],
    lanes: impl Fn([Lanes; N]) -> Lanes,
    scalar: impl Fn([f64; N]) -> f64,
) {
    for level in Level::available() {
        let outputs: Vec<_> = with_level(level, || {
            prng::simd::vectorize(
                #[inline(always)]
                || {
                    let mut outputs = Vec::new();
                    for &input in inputs {
                        outputs.push(lanes(input));
                    }
                    outputs
                },
            )
        });
        for (input, output) in inputs.iter().zip(outputs) {
            for (lane, &found) in output.as_array().iter().enumerate() {
                let arguments = input.map(|x| x.as_array()[lane]);
                let expected = scalar(arguments);
                assert!(
                    bits(found) == bits(expected),
                    "{name}{arguments:?} is {found:e}, not {expected:e}, in lane {lane} at {level}"
                );
            }
        }
    }
}

/// Holds an expression on `Lanes` against one on `f64`. The first is inlined into each level's loop.
macro_rules! check {
    ($inputs:expr, |$($x:ident),*| $lanes:expr, $scalar:expr) => {
        crate::assert_lanes_equal(
            stringify!($lanes),
            $inputs,
            #[inline(always)]
            |[$($x),*]| $lanes,
            |[$($x),*]| $scalar,
        )
    };
}
use check;
