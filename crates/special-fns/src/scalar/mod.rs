//! The functions of C's `math.h` that Ulam's own crates call, one value at a time. Not for users.
//!
//! A maths library may change its last bits in any release, and a seeded result would change with
//! them. So these are frozen. They follow the formulas, break points and coefficients of Sun's
//! fdlibm (1993), in the order of operations of FreeBSD and musl, and give the bits of the crate
//! `libm` 0.2.16, to which a test holds them. No sum or product here may be rearranged.
//!
//! The functions at the root of this crate are other approximations, made for vectors.

mod arctangent;
mod erf;
mod exp;
mod gamma;
mod log;
mod pow;
mod reduction;
mod roots;
mod trig;

pub use arctangent::atan2;
pub use erf::{erf, erfc};
pub use exp::{exp, expm1, tanh};
pub use gamma::{lgamma, tgamma};
pub use log::{log, log1p};
pub use pow::pow;
pub use roots::{cbrt, hypot};
pub use trig::{cos, sin, sincos};

/// The upper 32 bits of |x|. The break points between formulas are published in this form.
#[inline(always)]
fn high_word(x: f64) -> u32 {
    (x.abs().to_bits() >> 32) as u32
}

/// `x` without its lower 32 bits. The product of two such numbers is exact.
#[inline(always)]
fn head(x: f64) -> f64 {
    crate::elementary::leading(x, 21)
}

/// 2ᵏ, for k from −1022 to 1023.
#[inline(always)]
const fn two_to(k: i32) -> f64 {
    f64::from_bits(((k + 1023) as u64) << 52)
}

/// A polynomial with coefficients in ascending powers, by Horner's rule.
#[inline(always)]
fn horner<const N: usize>(x: f64, coefficients: &[f64; N]) -> f64 {
    let mut index = N - 1;
    let mut sum = coefficients[index];
    while index > 0 {
        index -= 1;
        sum = sum * x + coefficients[index];
    }
    sum
}

/// (k, m) with x = 2ᵏ·m, for a positive finite `x`. The high word of m is at least `start`, and m is
/// less than twice the least such number.
#[inline(always)]
fn split(x: f64, start: u32) -> (i32, f64) {
    let (x, scaled_by) = if x < f64::MIN_POSITIVE { (x * two_to(54), 54) } else { (x, 0) };
    let bits = x.to_bits() as i64;
    let k = (bits - (i64::from(start) << 32)) >> 52;
    (k as i32 - scaled_by, f64::from_bits((bits - (k << 52)) as u64))
}
