//! Exponentials, from x = k·ln 2 + r and a rational function of r.

use super::{high_word, horner, two_to};
use crate::elementary::{LN_2_HIGH, LN_2_LOW};
use core::f64::consts::LOG2_E;

/// eˣ is ∞ above the first, and 0 below the second.
const OVERFLOW: f64 = 709.782712893384;
const UNDERFLOW: f64 = -745.1332191019411;

/// (r·coth(r/2) − 2)/r², in powers of r².
const COTH: [f64; 5] = [
    0.16666666666666602,
    -0.0027777777777015593,
    6.613756321437934e-5,
    -1.6533902205465252e-6,
    4.1381367970572385e-8,
];

/// (6/r)·(coth(r/2) − 2/r), in powers of r²/2.
const LANGEVIN: [f64; 6] = [
    1.0,
    -0.03333333333333313,
    0.0015873015872548146,
    -7.93650757867488e-5,
    4.008217827329362e-6,
    -2.0109921818362437e-7,
];

/// (k, high, low) with x = k·ln 2 + high − low.
#[inline(always)]
fn reduce(x: f64) -> (i32, f64, f64) {
    // The break points are ½·ln 2 and 1½·ln 2.
    let k = match high_word(x) {
        ..=0x3fd6_2e42 => return (0, x, 0.0),
        0x3fd6_2e43..0x3ff0_a2b2 => 1f64.copysign(x) as i32,
        _ => (LOG2_E * x + 0.5f64.copysign(x)) as i32,
    };
    (k, x - f64::from(k) * LN_2_HIGH, f64::from(k) * LN_2_LOW)
}

/// The c for which eʳ = 1 + r + rc/(2 − c), where |r| ≤ ½·ln 2.
#[inline(always)]
pub(super) fn remainder(r: f64) -> f64 {
    r - r * r * horner(r * r, &COTH)
}

/// x·2ᵏ, rounded once.
#[inline(always)]
pub(super) fn scale(x: f64, k: i32) -> f64 {
    if k.abs() <= 1022 { x * two_to(k) } else { libm::scalbn(x, k) }
}

/// eˣ.
pub fn exp(x: f64) -> f64 {
    if !(x <= OVERFLOW) {
        return x + f64::INFINITY;
    }
    if x < UNDERFLOW {
        return 0.0;
    }
    // 2⁻²⁸.
    if high_word(x) <= 0x3e30_0000 {
        return 1.0 + x;
    }
    let (k, high, low) = reduce(x);
    let r = high - low;
    let c = remainder(r);
    scale(1.0 + (r * c / (2.0 - c) - low + high), k)
}

/// eˣ − 1.
pub fn expm1(x: f64) -> f64 {
    if !(x <= OVERFLOW) {
        return x + f64::INFINITY;
    }
    // Below 2⁻⁵⁴, and beyond 56·ln 2.
    match high_word(x) {
        ..0x3c90_0000 => return x,
        0x4043_687a.. if x < 0.0 => return -1.0,
        _ => {}
    }
    let (k, high, low) = reduce(x);
    let r = high - low;
    let half_square = r * (0.5 * r);
    let series = horner(half_square, &LANGEVIN);
    let t = 3.0 - series * (0.5 * r);
    let cubic = half_square * ((series - t) / (6.0 - r * t));
    if k == 0 {
        return r - (r * cubic - half_square);
    }
    // eʳ − 1 is r − excess. Each range of k takes away the 1 where that loses least.
    let lost = (high - r) - low;
    let excess = r * (cubic - lost) - lost - half_square;
    match k {
        -1 => 0.5 * (r - excess) - 0.5,
        1 if r < -0.25 => -2.0 * (excess - (r + 0.5)),
        1 => 1.0 + 2.0 * (r - excess),
        2..20 => (r - excess + (1.0 - two_to(-k))) * two_to(k),
        20..=56 => (r - (excess + two_to(-k)) + 1.0) * two_to(k),
        _ => scale(r - excess + 1.0, k) - 1.0,
    }
}

/// tanh x.
pub fn tanh(x: f64) -> f64 {
    let ratio = |t: f64| t / (t + 2.0);
    let twice = 2.0 * x.abs();
    // The break points are the least normal number, ½·ln(5/3), ½·ln 3 and 20.
    let size = match high_word(x) {
        ..0x0010_0000 => x,
        0x0010_0000..=0x3fd0_58ae => ratio(expm1(-twice)),
        0x3fd0_58af..=0x3fe1_93ea => ratio(expm1(twice)),
        0x3fe1_93eb..=0x4034_0000 => 1.0 - 2.0 / (expm1(twice) + 2.0),
        _ if x.is_nan() => x,
        _ => 1.0,
    };
    size.copysign(x)
}
