//! Sines and cosines, by polynomials on an eighth of a turn to either side of 0.

use super::reduction::reduce;
use super::{high_word, horner};
use core::f64::consts::{FRAC_PI_4, PI};

/// The coefficient of x³ in sin x, those of x⁵ to x⁹, and those of x¹¹ and x¹³.
const SIN: (f64, [f64; 3], [f64; 2]) = (
    -0.16666666666666632,
    [0.00833333333332249, -0.0001984126982985795, 2.7557313707070068e-6],
    [-2.5050760253406863e-8, 1.58969099521155e-10],
);

/// The coefficients of x⁴ to x⁸ in cos x, and those of x¹⁰ to x¹⁴.
const COS: [[f64; 3]; 2] = [
    [0.0416666666666666, -0.001388888888887411, 2.480158728947673e-5],
    [-2.7557314351390663e-7, 2.087572321298175e-9, -1.1359647557788195e-11],
];

/// sin(x + `low`), for |x| ≤ π/4.
fn small_sin(x: f64, low: Option<f64>) -> f64 {
    let square = x * x;
    let cube = square * x;
    let series = horner(square, &SIN.1) + square * (square * square) * horner(square, &SIN.2);
    match low {
        None => x + cube * (SIN.0 + square * series),
        Some(low) => x - ((square * (0.5 * low - cube * series) - low) - cube * SIN.0),
    }
}

/// cos(x + `low`), for |x| ≤ π/4.
fn small_cos(x: f64, low: f64) -> f64 {
    let square = x * x;
    let fourth = square * square;
    let series = square * horner(square, &COS[0]) + fourth * fourth * horner(square, &COS[1]);
    let start = 1.0 - 0.5 * square;
    start + (((1.0 - start) - 0.5 * square) + (square * series - x * low))
}

/// The sine and cosine of an angle `quarters` quarter turns further on.
fn turn(sin: f64, cos: f64, quarters: u32) -> (f64, f64) {
    [(sin, cos), (cos, -sin), (-sin, -cos), (-cos, sin)][quarters as usize % 4]
}

/// (sin x, cos x).
pub fn sincos(x: f64) -> (f64, f64) {
    if !x.is_finite() {
        return (f64::NAN, f64::NAN);
    }
    let (sin, cos) = if high_word(x) <= high_word(FRAC_PI_4) {
        (small_sin(x.abs(), None), small_cos(x, 0.0))
    } else {
        let (quarters, high, low) = reduce(x.abs());
        turn(small_sin(high, Some(low)), small_cos(high, low), quarters)
    };
    (if x.is_sign_negative() { -sin } else { sin }, cos)
}

/// sin x.
pub fn sin(x: f64) -> f64 {
    sincos(x).0
}

/// cos x.
pub fn cos(x: f64) -> f64 {
    sincos(x).1
}

/// sin πx, for a finite x ≥ 0.
pub(super) fn sin_pi(x: f64) -> f64 {
    let x = 2.0 * (0.5 * x - libm::floor(0.5 * x));
    let quarters = ((4.0 * x) as u32).div_ceil(2);
    let angle = (x - 0.5 * f64::from(quarters)) * PI;
    turn(small_sin(angle, None), small_cos(angle, 0.0), quarters).0
}
