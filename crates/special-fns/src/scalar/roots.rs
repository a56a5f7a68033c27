//! The cube root and the hypotenuse.

use super::pow::pow;
use super::{split, two_to};
use crate::sqrt;

/// ∛x, correctly rounded.
pub fn cbrt(x: f64) -> f64 {
    if x == 0.0 || !x.is_finite() {
        return x;
    }
    let (exponent, m) = split(x.abs(), 0x3ff0_0000);
    let (k, extra) = (exponent.div_euclid(3), exponent.rem_euclid(3));
    // In units of 2⁻⁵², from a few below the root of m·2^extra.
    let mut root = (pow(m * two_to(extra), 1.0 / 3.0) * two_to(52)) as i128 - 3;
    // The cube of a midpoint between floats has 162 bits, but is within 2¹²⁷ of the target, so
    // arithmetic that wraps gives their exact difference.
    let target = ((m * two_to(52)) as i128) << (107 + extra);
    while (2 * root + 1).wrapping_pow(3).wrapping_sub(target) < 0 {
        root += 1;
    }
    (root as f64 * two_to(k - 52)).copysign(x)
}

/// x² and its rounding error (Dekker, "A floating-point technique for extending the available
/// precision", 1971).
#[inline(always)]
fn exact_square(x: f64) -> (f64, f64) {
    let spread = x * (two_to(27) + 1.0);
    let high = x - spread + spread;
    let low = x - high;
    (x * x, high * high - x * x + 2.0 * high * low + low * low)
}

/// √(x² + y²), without overflow or underflow on the way.
pub fn hypot(x: f64, y: f64) -> f64 {
    if x.is_infinite() || y.is_infinite() {
        return f64::INFINITY;
    }
    let (x, y) = (x.abs(), y.abs());
    let (large, small) = if x < y { (y, x) } else { (x, y) };
    let exponent = |x: f64| (x.to_bits() >> 52) as i32 - 1023;
    if small == 0.0 || exponent(large) - exponent(small) > 64 {
        return large + small;
    }
    let shift = match (exponent(large), exponent(small)) {
        (511.., _) => -700,
        (_, ..-450) => 700,
        _ => 0,
    };
    let (large, large_error) = exact_square(large * two_to(shift));
    let (small, small_error) = exact_square(small * two_to(shift));
    two_to(-shift) * sqrt(small_error + large_error + small + large)
}
