//! Sines, cosines and tangents, from an angle cut into quarter turns and a remainder.

use super::{ROUNDER, TWO_52, flip, ordered_sum};
use crate::coefficients::{COS, COS_PI, COT_PI, SIN, SIN_PI};
use crate::polynomial::{polynomial, polynomial_with_exact_start};
use core::f64::consts::{FRAC_1_PI, FRAC_2_PI};

/// What `FRAC_1_PI` lacks.
const FRAC_1_PI_LOW: f64 = -1.9678676675182486e-17;

/// π/2 in three parts of 33 bits, whose products with a count of quarter turns are exact, and the
/// rest (Cody and Waite's reduction).
const QUARTER_TURN: [f64; 4] =
    [1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21, 8.4784276603689e-32];

/// Whether [`sin_cos_near`] serves: up to this angle there are fewer than 2²⁰ quarter turns.
#[doc(hidden)]
#[inline(always)]
pub fn is_near_angle(x: f64) -> bool {
    x.abs() <= 1e6
}

/// The sine and cosine of an angle `quarters` quarter turns further on.
#[inline(always)]
fn turn(sin: f64, cos: f64, quarters: u64) -> (f64, f64) {
    let (sin, cos) = if quarters & 1 == 0 { (sin, cos) } else { (cos, sin) };
    (flip(sin, quarters << 62), flip(cos, quarters.wrapping_add(1) << 62))
}

/// n, in the low bits of an integer, and r, where |x| = n/2 + r exactly (modulo 4) and |r| ≤ ¼.
#[inline(always)]
fn reduce_half_turns(x: f64) -> (u64, f64) {
    // Floats from here on are multiples of 4. The product with 0 makes NaN of ∞.
    const COARSE: f64 = 4.0 * TWO_52;
    let x = if x.abs() < COARSE { x.abs() } else { x * 0.0 };
    let x = x - ((x + COARSE) - COARSE);
    let rounded = x + ROUNDER / 2.0;
    (rounded.to_bits(), x - (rounded - ROUNDER / 2.0))
}

/// (sin πx, cos πx), each within 2 ulp for every finite `x`, and exact at multiples of ½.
#[inline(always)]
pub fn sin_cos_pi(x: f64) -> (f64, f64) {
    let (quarters, r) = reduce_half_turns(x);
    let z = r * r;
    // 4r is exact, so the rounding errors fall on the smaller term.
    let sin = 4.0 * r + r * polynomial_with_exact_start(z, &SIN_PI);
    let cos = 1.0 + z * polynomial_with_exact_start(z, &COS_PI);
    let (sin, cos) = turn(sin, cos, quarters);
    // Adding 0 gives zeros the signs that IEEE 754 asks for.
    (flip(sin + 0.0, x.to_bits()), cos + 0.0)
}

/// tan πx, within 2 ulp for every finite `x`. It is ∞ at ½ and −∞ at −½.
#[inline(always)]
pub fn tan_pi(x: f64) -> f64 {
    let (quarters, r) = reduce_half_turns(x);
    let z = r * r;
    let r_cot = FRAC_1_PI + ((FRAC_1_PI_LOW + z * polynomial(z, &COT_PI)) - z);
    let (top, bottom) = if quarters & 1 == 0 { (r, r_cot) } else { (r_cot, 0.0 - r) };
    // Zeros and poles alternate in sign from one half turn to the next.
    let alternation = if r == 0.0 { quarters << 62 } else { 0 };
    flip(top / bottom, x.to_bits() ^ alternation)
}

/// [`sin_cos`] without its branch, where [`is_near_angle`]. The two serve Ulam's vector loops, and
/// are no part of the stable interface.
#[doc(hidden)]
#[inline(always)]
pub fn sin_cos_near(x: f64) -> (f64, f64) {
    let rounded = x.abs() * FRAC_2_PI + ROUNDER;
    let n = rounded - ROUNDER;
    let (r, first_error) = ordered_sum(x.abs() - n * QUARTER_TURN[0], -n * QUARTER_TURN[1]);
    let (r, second_error) = ordered_sum(r, -n * QUARTER_TURN[2]);
    let rest = (first_error + second_error) - n * QUARTER_TURN[3];

    let z = r * r;
    let sin = r + (rest + r * z * polynomial_with_exact_start(z, &SIN));
    let cos = 1.0 - (0.5 * z - (z * z * polynomial(z, &COS) - r * rest));
    let (sin, cos) = turn(sin, cos, rounded.to_bits());
    (flip(sin, x.to_bits()), cos)
}

/// (sin x, cos x), each within 2 ulp for every finite `x`.
///
/// Angles beyond 10⁶ take a branch, which keeps a loop over this function scalar. For speed use
/// [`sin_cos_pi`] or the forms in [`slice`](mod@crate::slice).
#[inline]
pub fn sin_cos(x: f64) -> (f64, f64) {
    if is_near_angle(x) { sin_cos_near(x) } else { crate::scalar::sincos(x) }
}

/// The sine of [`sin_cos`].
#[inline]
pub fn sin(x: f64) -> f64 {
    sin_cos(x).0
}

/// The cosine of [`sin_cos`].
#[inline]
pub fn cos(x: f64) -> f64 {
    sin_cos(x).1
}
