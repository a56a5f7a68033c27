//! Powers, as exp(y·ln x) with the logarithm carried to 64 bits.

use super::exp::sharp_exp_of_sum;
use super::log::{or_limit, split_any};
use super::{LN_2_HIGH, LN_2_LOW, TWO_52, flip, leading, ordered_sum};
use crate::coefficients::ATANH_FIFTH;
use crate::polynomial::polynomial_with_exact_start;

/// ln x for a positive, finite `x`, as a rounded value and what that lacks. It serves the far tails
/// of Ulam's laws, and is no part of the stable interface.
#[doc(hidden)]
#[inline(always)]
pub fn long_ln(x: f64) -> (f64, f64) {
    let (k, m) = split_any(x);
    // ln m = 2s + ⅔s³ + s⁵·P(s²) for s = f/(2 + f). The head of s is short enough to cube exactly.
    let f = m - 1.0;
    let reciprocal = 1.0 / (m + 1.0);
    let head = leading(f * reciprocal, 17);
    let f_head = leading(f, 26);
    let rest = (((f - 2.0 * head) - head * f_head) - head * (f - f_head)) * reciprocal;
    let s = head + rest;
    let z = s * s;

    let cube = head * head * head;
    let cubic = cube * (2.0 / 3.0);
    let cubic_rest = ((cube - cubic) - 0.5 * cubic + rest * (head * (head + s) + z)) * (2.0 / 3.0);
    let higher = s * z * z * polynomial_with_exact_start(z, &ATANH_FIFTH);

    let (sum, first_error) = ordered_sum(k * LN_2_HIGH, 2.0 * head);
    let (sum, second_error) = ordered_sum(sum, cubic);
    let small = (first_error + second_error + k * LN_2_LOW + cubic_rest) + 2.0 * rest;
    ordered_sum(sum, small + higher)
}

/// Whether a non-negative `x` is an integer, or infinite.
#[inline(always)]
fn is_whole(x: f64) -> bool {
    (x >= TWO_52) | ((x + TWO_52) - TWO_52 == x)
}

/// xʸ, within 2 ulp. Zeros, infinities, NaN and negative `x` are treated as by `f64::powf`.
#[inline(always)]
pub fn pow(x: f64, y: f64) -> f64 {
    let (ln, ln_rest) = long_ln(x.abs());
    let (ln_head, y_head) = (leading(ln, 26), leading(y, 26));
    let small = (y - y_head) * ln_head + y * ((ln - ln_head) + ln_rest);
    // Far out of range the rough product decides, and its parts may be infinite or NaN.
    let rough = y * or_limit(ln, x.abs());
    let (large, small) = if rough.abs() < 750.0 { (y_head * ln_head, small) } else { (rough, 0.0) };
    let size = sharp_exp_of_sum(large, small);
    let size = if (y == 0.0) | (x == 1.0) | ((x == -1.0) & !y.is_nan()) { 1.0 } else { size };

    let whole = is_whole(y.abs());
    let value = if whole & !is_whole(0.5 * y.abs()) { flip(size, x.to_bits()) } else { size };
    if (x < 0.0) & (x > f64::NEG_INFINITY) & !whole { f64::NAN } else { value }
}
