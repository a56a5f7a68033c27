//! Logarithms, from ln(1 + f) = 2 atanh s with s = f/(2 + f).

use super::{high_word, horner, split};
use crate::elementary::{LN_2_HIGH, LN_2_LOW};

/// The high word of √½.
const SQRT_HALF: u32 = 0x3fe6_a09e;

/// The coefficients of s², s⁶, … and of s⁴, s⁸, … in (2 atanh s − 2s)/s.
const ODD: [f64; 4] =
    [0.6666666666666735, 0.2857142874366239, 0.1818357216161805, 0.14798198605116586];
const EVEN: [f64; 3] = [0.3999999999940942, 0.22222198432149784, 0.15313837699209373];

/// k·ln 2 + ln(1 + f) + `correction`, for 1 + f between √½ and √2.
#[inline(always)]
fn assemble(k: i32, f: f64, correction: Option<f64>) -> f64 {
    let (k, half_square, s) = (f64::from(k), 0.5 * f * f, f / (2.0 + f));
    let square = s * s;
    let fourth = square * square;
    let series = square * horner(fourth, &ODD) + fourth * horner(fourth, &EVEN);
    let low = correction.map_or(k * LN_2_LOW, |correction| k * LN_2_LOW + correction);
    s * (half_square + series) + low - half_square + f + k * LN_2_HIGH
}

/// ln x.
pub fn log(x: f64) -> f64 {
    if x > 0.0 && x < f64::INFINITY {
        let (k, m) = split(x, SQRT_HALF);
        assemble(k, m - 1.0, None)
    } else if x == 0.0 {
        f64::NEG_INFINITY
    } else if x < 0.0 {
        f64::NAN
    } else {
        x
    }
}

/// ln(1 + x).
pub fn log1p(x: f64) -> f64 {
    let sum = 1.0 + x;
    if !(sum > 0.0 && sum < f64::INFINITY) {
        return log(sum);
    }
    // Up to 2⁻⁵³, and then up to 1 − √½ or √2 − 1.
    if high_word(x) < 0x3ca0_0000 {
        return x;
    }
    if high_word(x) < if x < 0.0 { 0x3fd2_bec5 } else { 0x3fda_827a } {
        return assemble(0, x, None);
    }
    let (k, m) = split(sum, SQRT_HALF);
    let lost = match k {
        ..2 => x - (sum - 1.0),
        2..54 => 1.0 - (sum - x),
        _ => 0.0,
    };
    assemble(k, m - 1.0, Some(lost / sum))
}
