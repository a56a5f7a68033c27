//! xʸ as 2^(y·log₂ x), with the logarithm and the product each carried in two parts.

use super::exp::{remainder, scale};
use super::{head, high_word, horner, split};
use crate::sqrt;
use core::f64::consts::{LN_2, LOG2_E};

/// Constants as a short head and the rest.
const LN_2_PARTS: [f64; 2] = [0.6931471824645996, -1.904654299957768e-9];
const LOG2_E_PARTS: [f64; 2] = [1.4426950216293335, 1.9259629911266175e-8];
const LOG2_THREE_HALVES_PARTS: [f64; 2] = [0.5849624872207642, 1.350039202129749e-8];
const FACTOR_PARTS: [f64; 2] = [0.9617967009544373, -7.028461650952758e-9];

/// 2/(3·ln 2).
const FACTOR: f64 = 0.9617966939259756;

/// (3·atanh s − 3s − s³)/s⁵, in powers of s².
const ATANH: [f64; 6] = [
    0.5999999999999946,
    0.4285714285785502,
    0.33333332981837743,
    0.272728123808534,
    0.23066074577556175,
    0.20697501780033842,
];

/// 1024 − log₂ of the least number that rounds to ∞.
const OVERFLOW_MARGIN: f64 = 8.008566259537294e-17;

/// xʸ, with the special cases of IEEE 754.
pub fn pow(x: f64, y: f64) -> f64 {
    if y == 0.0 || x == 1.0 {
        return 1.0;
    }
    if x.is_nan() || y.is_nan() {
        return x + y;
    }
    let size = pow_of_positive(x.abs(), y);
    if x.is_sign_positive() {
        return size;
    }
    let is_whole = |y: f64| libm::trunc(y) == y;
    if is_whole(y) {
        if is_whole(0.5 * y) { size } else { -size }
    } else if x == 0.0 || x.is_infinite() {
        size
    } else {
        f64::NAN
    }
}

fn pow_of_positive(x: f64, y: f64) -> f64 {
    let out_of_range = if (x > 1.0) == (y > 0.0) { f64::INFINITY } else { 0.0 };
    let (log_head, log_rest) = match y {
        1.0 => return x,
        -1.0 => return 1.0 / x,
        2.0 => return x * x,
        0.5 => return sqrt(x),
        _ if x == 1.0 => return 1.0,
        _ if x == 0.0 || x == f64::INFINITY => return out_of_range,
        _ => match (high_word(y), high_word(x)) {
            (..=0x41e0_0000, _) => log2(x),
            // Beyond 2³¹ only a base within 2⁻²⁰ of 1 can stay in range, and beyond 2⁶⁴ none.
            (..=0x43f0_0000, 0x3fef_ffff..=0x3ff0_0000) => log2_near_one(x - 1.0),
            _ => return out_of_range,
        },
    };
    exp2(head(y) * log_head, (y - head(y)) * log_head + y * log_rest)
}

/// A sum as a short head and the rest.
#[inline(always)]
fn regroup(large: f64, small: f64) -> (f64, f64) {
    let sum = head(large + small);
    (sum, small - (sum - large))
}

/// log₂(1 + t) by four terms of its series.
fn log2_near_one(t: f64) -> (f64, f64) {
    let higher = t * t * (0.5 - t * (1.0 / 3.0 - t * 0.25));
    regroup(LOG2_E_PARTS[0] * t, t * LOG2_E_PARTS[1] - higher * LOG2_E)
}

/// log₂ x = k + log₂ c + `FACTOR`·3·atanh s, where x = 2ᵏ·m, c is 1 or 1½, and s = (m − c)/(m + c).
#[inline(always)]
fn log2(x: f64) -> (f64, f64) {
    // m is between √¾ and √3, and the centres change at √1½.
    let (k, m) = split(x, 0x3feb_b67a);
    let (centre, [centre_head, centre_rest], offset) = match high_word(m) {
        ..=0x3ff3_988e => (1.0, [0.0; 2], 0x2008_0000),
        _ => (1.5, LOG2_THREE_HALVES_PARTS, 0x200c_0000),
    };
    let (difference, reciprocal) = (m - centre, 1.0 / (m + centre));
    let s = difference * reciprocal;
    let s_head = head(s);
    // A short number near m + c, made by halving the bits of m.
    let sum_head = f64::from_bits(u64::from(high_word(m) / 2 + offset) << 32);
    let sum_rest = m - (sum_head - centre);
    let s_rest = reciprocal * ((difference - s_head * sum_head) - s_head * sum_rest);

    // 3·atanh s = s·(3 + s² + higher).
    let (square, head_square) = (s * s, s_head * s_head);
    let higher = square * square * horner(square, &ATANH) + s_rest * (s_head + s);
    let series_head = head(3.0 + head_square + higher);
    let series_rest = higher - ((series_head - 3.0) - head_square);
    let (atanh_head, atanh_rest) =
        regroup(s_head * series_head, s_rest * series_head + series_rest * s);

    let large = FACTOR_PARTS[0] * atanh_head;
    let small = FACTOR_PARTS[1] * atanh_head + atanh_rest * FACTOR + centre_rest;
    let total = head(large + small + centre_head + f64::from(k));
    (total, small - (total - f64::from(k) - centre_head - large))
}

/// 2^(`large` + `small`).
#[inline(always)]
fn exp2(large: f64, small: f64) -> f64 {
    let sum = large + small;
    if sum > 1024.0 || (sum == 1024.0 && small + OVERFLOW_MARGIN > sum - large) {
        return f64::INFINITY;
    }
    if sum < -1075.0 || (sum == -1075.0 && small <= sum - large) {
        return 0.0;
    }
    // The nearest integer, if the sum is clearly beyond ½.
    let k =
        if high_word(sum) > 0x3fe0_0000 { (head(sum) + 0.5f64.copysign(sum)) as i32 } else { 0 };
    let (fraction_head, fraction_rest) = regroup(large - f64::from(k), small);
    let high = fraction_head * LN_2_PARTS[0];
    let low = fraction_rest * LN_2 + fraction_head * LN_2_PARTS[1];
    let r = high + low;
    let lost = low - (r - high);
    let c = remainder(r);
    scale(1.0 - (r * c / (c - 2.0) - (lost + r * lost) - r), k)
}
