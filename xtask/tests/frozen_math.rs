//! `special_fns::scalar` gives the bits of libm 0.2.16, with which the snapshots were recorded.

use prng::{Rng, Xoshiro256PlusPlus, uniform};
use special_fns::scalar;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2};

type Generator = Xoshiro256PlusPlus;

/// The high words at which a function changes its formula, but for those with few bits set.
const BREAK_POINTS: [u64; 27] = [
    0x3e46a09e, 0x3fcda661, 0x3fd058ae, 0x3fd2bec4, 0x3fd62e42, 0x3fda827a, 0x3fe193ea, 0x3fe6a09e,
    0x3fe76944, 0x3fe921fb, 0x3febb67a, 0x3feccccc, 0x3ff0a2b2, 0x3ff3988e, 0x3ff3b4c4, 0x3ff6a09e,
    0x3ffbb4c3, 0x3ffbb67a, 0x4002d97c, 0x4006db6d, 0x400f6a7a, 0x4015fdbc, 0x401c463b, 0x4043687a,
    0x40862e42, 0x40874910, 0x413921fb,
];

fn special_values() -> Vec<f64> {
    let mut values = vec![0.0, 5e-324, f64::MIN_POSITIVE, f64::MAX, f64::INFINITY, f64::NAN];
    values
        .extend([0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 23.0, 27.0, 184.0, 1023.0, 1024.0, 1074.0, 1075.0]);
    values.extend([709.782712893384, 745.1332191019411, FRAC_PI_4, FRAC_PI_2]);
    values.extend([-70, -54, -53, -28, 31, 52, 53, 58, 64, 66].map(|k| libm::scalbn(1.0, k)));
    // The float that is nearest to a multiple of π/2.
    values.push(libm::scalbn(6381956970095103.0, 797));
    values.iter().flat_map(|x| [x.next_down(), *x, x.next_up()]).flat_map(|x| [x, -x]).collect()
}

fn below(rng: &mut Generator, end: u64) -> u64 {
    rng.next_u64() % end
}

/// `x`, moved by a number of floats whose size is anything up to 2³⁶.
fn near(rng: &mut Generator, x: f64) -> f64 {
    let step = rng.next_u64() as i64 >> (27 + below(rng, 37));
    f64::from_bits(x.to_bits().wrapping_add_signed(step))
}

fn argument(rng: &mut Generator) -> f64 {
    let octave = |rng: &mut Generator, low: i32, count: u64| {
        libm::scalbn(1.0 + uniform(rng), low + below(rng, count) as i32)
    };
    let centre = match below(rng, 10) {
        0 => f64::from_bits(rng.next_u64()),
        1 => f64::from_bits(rng.next_u64() >> (11 + below(rng, 53))),
        2 => octave(rng, -75, 150),
        3 | 4 => octave(rng, -4, 14),
        5 => f64::from_bits(BREAK_POINTS[below(rng, 27) as usize] << 32),
        6 => f64::from_bits(octave(rng, -75, 150).to_bits() & u64::MAX << (47 + below(rng, 6))),
        7 => libm::floor(octave(rng, 0, 8)) / [1.0, 2.0, 32.0][below(rng, 3) as usize],
        8 => libm::floor(octave(rng, 0, 36)) * FRAC_PI_4,
        _ => libm::floor(octave(rng, 0, 11)) * LN_2 / 2.0,
    };
    let size = if below(rng, 8) == 0 { centre } else { near(rng, centre) };
    if below(rng, 3) == 0 { -size } else { size }
}

fn same(ours: f64, theirs: f64) -> bool {
    ours.to_bits() == theirs.to_bits() || (ours.is_nan() && theirs.is_nan())
}

/// `ULAM_MILLIONS` asks for a longer comparison.
fn count() -> usize {
    1_000_000 * std::env::var("ULAM_MILLIONS").map_or(1, |text| text.parse().unwrap())
}

#[test]
fn functions_of_one_argument_have_the_released_bits() {
    type Function = fn(f64) -> f64;
    let functions: [(&str, Function, Function); 14] = [
        ("log", scalar::log, libm::log),
        ("log1p", scalar::log1p, libm::log1p),
        ("exp", scalar::exp, libm::exp),
        ("expm1", scalar::expm1, libm::expm1),
        ("tanh", scalar::tanh, libm::tanh),
        ("cbrt", scalar::cbrt, libm::cbrt),
        ("sin", scalar::sin, libm::sin),
        ("cos", scalar::cos, libm::cos),
        ("sincos.0", |x| scalar::sincos(x).0, |x| libm::sincos(x).0),
        ("sincos.1", |x| scalar::sincos(x).1, |x| libm::sincos(x).1),
        ("erf", scalar::erf, libm::erf),
        ("erfc", scalar::erfc, libm::erfc),
        ("lgamma", scalar::lgamma, libm::lgamma),
        ("tgamma", scalar::tgamma, |x| if x > 0.0 { libm::tgamma(x) } else { f64::NAN }),
    ];
    let rng = &mut Generator::new(1);
    for x in special_values().into_iter().chain((0..2 * count()).map(|_| argument(rng))) {
        for (name, ours, theirs) in functions {
            assert!(
                same(ours(x), theirs(x)),
                "{name}({x:e}) is {:e}, not {:e}",
                ours(x),
                theirs(x)
            );
        }
    }
}

#[test]
fn functions_of_two_arguments_have_the_released_bits() {
    type Function = fn(f64, f64) -> f64;
    let functions: [(&str, Function, Function); 3] = [
        ("pow", scalar::pow, libm::pow),
        ("hypot", scalar::hypot, libm::hypot),
        ("atan2", scalar::atan2, libm::atan2),
    ];
    let check = |x: f64, y: f64| {
        for (name, ours, theirs) in functions {
            let (ours, theirs) = (ours(x, y), theirs(x, y));
            assert!(same(ours, theirs), "{name}({x:e}, {y:e}) is {ours:e}, not {theirs:e}");
        }
    };
    let special = special_values();
    special.iter().for_each(|&x| special.iter().for_each(|&y| check(x, y)));
    let rng = &mut Generator::new(2);
    for _ in 0..count() {
        let (x, y) = (argument(rng), argument(rng));
        check(x, y);
        check(x * y, y);
        // Powers all over the range of floats, at its ends, and half way between powers of 2.
        let base = if below(rng, 4) == 0 { near(rng, 1.0) } else { x };
        let anywhere = 2200.0 * uniform(rng) - 1100.0;
        let log2 = [anywhere, libm::floor(anywhere) + 0.5, 0.5, 1024.0, -1075.0];
        let exponent = log2[below(rng, 5) as usize] / libm::log2(base.abs());
        check(base, near(rng, exponent));
    }
}

/// `FromDensity` spaces its probes by these.
#[test]
fn roots_of_two_have_the_released_bits() {
    for x in [1.0 / 8.0, 1.0 / 512.0] {
        assert_eq!(scalar::pow(2.0, x), libm::exp2(x));
    }
}
