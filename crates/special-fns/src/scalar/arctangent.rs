//! Arctangents, from atan x = atan c + atan((x − c)/(1 + cx)) with c one of 0, ½, 1, 1½ and ∞.

use super::{high_word, horner};
use core::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

/// What `PI` lacks.
const PI_LOW: f64 = 1.2246467991473532e-16;

/// The coefficients of t², t⁶, … and of t⁴, t⁸, … in 1 − (atan t)/t.
const ODD: [f64; 6] = [
    0.3333333333333293,
    0.14285714272503466,
    0.09090887133436507,
    0.06661073137387531,
    0.049768779946159324,
    0.016285820115365782,
];
const EVEN: [f64; 5] = [
    -0.19999999999876483,
    -0.11111110405462356,
    -0.0769187620504483,
    -0.058335701337905735,
    -0.036531572744216916,
];

/// t − atan t, for |t| ≤ 7/16.
fn shortfall(t: f64) -> f64 {
    let square = t * t;
    let fourth = square * square;
    t * (square * horner(fourth, &ODD) + fourth * horner(fourth, &EVEN))
}

/// atan x, for x ≥ 0.
fn atan(x: f64) -> f64 {
    let (t, [high, low]) = match x {
        ..0.4375 => return x - shortfall(x),
        0.4375..0.6875 => {
            ((2.0 * x - 1.0) / (2.0 + x), [0.4636476090008061, 2.2698777452961687e-17])
        }
        0.6875..1.1875 => ((x - 1.0) / (x + 1.0), [FRAC_PI_4, PI_LOW / 4.0]),
        1.1875..2.4375 => {
            ((x - 1.5) / (1.0 + 1.5 * x), [0.982793723247329, 1.3903311031230998e-17])
        }
        _ => (-1.0 / x, [FRAC_PI_2, PI_LOW / 2.0]),
    };
    high - (shortfall(t) - low - t)
}

/// The angle of the point (x, y), from −π to π.
pub fn atan2(y: f64, x: f64) -> f64 {
    if x.is_nan() || y.is_nan() {
        return x + y;
    }
    let angle = if y == 0.0 {
        0.0
    } else if x.is_infinite() && y.is_infinite() {
        FRAC_PI_4
    } else if x == 0.0 || y.is_infinite() || high_word(x) + (64 << 20) < high_word(y) {
        return FRAC_PI_2.copysign(y);
    } else {
        atan((y / x).abs())
    };
    if x.is_sign_positive() { angle } else { PI - (angle - PI_LOW) }.copysign(y)
}
