//! Arithmetic that keeps its relative accuracy where the plain formula cancels or leaves the range.

use core::f64::consts::LN_2;
use special_fns::scalar;

pub(crate) const NEVER: f64 = f64::NEG_INFINITY;

/// Below this, a probability is handled through its logarithm.
pub(crate) const TINY: f64 = 1e-290;

#[inline(always)]
pub(crate) fn is_probability(p: f64) -> bool {
    (0.0..=1.0).contains(&p)
}

/// `x` held to an interval. NaN stays NaN.
#[inline(always)]
pub(crate) fn hold<T: PartialOrd>(x: T, low: T, high: T) -> T {
    let x = if x < low { low } else { x };
    if x > high { high } else { x }
}

/// `x`, or 0 if it is negative. NaN stays NaN.
pub(crate) fn positive_part(x: f64) -> f64 {
    if x <= 0.0 { 0.0 } else { x }
}

/// A moment, unless it has overflowed.
pub(crate) fn moment(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// ln(x/`scale`), for x ≥ 0.
pub(crate) fn ln_ratio(x: f64, scale: f64) -> f64 {
    match x / scale {
        0.5..2.0 => scalar::log1p((x - scale) / scale),
        ratio if ratio.is_normal() => scalar::log(ratio),
        _ => scalar::log(x) - scalar::log(scale),
    }
}

/// (x/`scale`)^`exponent`, for x ≥ 0.
pub(crate) fn pow_ratio(x: f64, scale: f64, exponent: f64) -> f64 {
    let ratio = x / scale;
    // A large exponent would magnify the rounding of a ratio near 1.
    if ratio.is_normal() && (exponent.abs() <= 64.0 || !(0.5..2.0).contains(&ratio)) {
        scalar::pow(ratio, exponent)
    } else {
        scalar::exp(times(exponent, ln_ratio(x, scale)))
    }
}

/// A product in which 0·∞ is 0.
pub(crate) fn times(factor: f64, x: f64) -> f64 {
    if factor == 0.0 && !x.is_nan() { 0.0 } else { factor * x }
}

/// The product of `factors` or, if a step of it leaves the normal floats, exp(`ln`).
pub(crate) fn product<const N: usize>(factors: [f64; N], ln: impl FnOnce() -> f64) -> f64 {
    let step = |total: f64, x: f64| (x.is_normal() && (total * x).is_normal()).then_some(total * x);
    factors.into_iter().try_fold(1.0, step).unwrap_or_else(|| scalar::exp(ln()))
}

/// `scale`·`root`², which stays in range where `root`² alone would not.
#[inline(always)]
pub(crate) fn scaled_square(scale: f64, root: f64) -> f64 {
    scale * root * root
}

/// `scale`·exp(2·`half`), for `half` up to 708.
#[inline(always)]
pub(crate) fn scaled_exp(scale: f64, half: f64) -> f64 {
    scaled_square(scale, special_fns::exp_unchecked(if half > -708.0 { half } else { -708.0 }))
}

/// −ln(1 − p), which is +0 at 0.
#[inline(always)]
pub(crate) fn minus_ln_complement(p: f64) -> f64 {
    0.0 - special_fns::ln_1p(-p)
}

/// −ln p, which is +0 at 1.
#[inline(always)]
pub(crate) fn minus_ln(p: f64) -> f64 {
    0.0 - special_fns::ln(p)
}

/// The logarithm of a `tail`, given the `other` one, and `small` for a tail that may underflow.
pub(crate) fn ln_tail(tail: f64, other: impl FnOnce() -> f64, small: impl FnOnce() -> f64) -> f64 {
    match tail {
        0.5.. => scalar::log1p(0.0 - other()),
        TINY.. => scalar::log(tail),
        _ if tail.is_nan() => tail,
        _ => small(),
    }
}

/// ln(eᵃ + eᵇ).
pub(crate) fn ln_sum(a: f64, b: f64) -> f64 {
    let (large, small) = if a > b { (a, b) } else { (b, a) };
    if small == NEVER || large == f64::INFINITY {
        large
    } else {
        large + scalar::log1p(scalar::exp(small - large))
    }
}

/// ln(eᵃ − eᵇ), or −∞ if b is not below a.
pub(crate) fn ln_difference(a: f64, b: f64) -> f64 {
    if b >= a {
        NEVER
    } else if a - b > LN_2 {
        a + scalar::log1p(-scalar::exp(b - a))
    } else {
        a + scalar::log(-scalar::expm1(b - a))
    }
}

/// A sum that carries its rounding errors along (Neumaier).
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sum {
    sum: f64,
    lost: f64,
}

impl Sum {
    pub(crate) fn of(terms: impl IntoIterator<Item = f64>) -> f64 {
        let mut sum = Self::default();
        terms.into_iter().fold(0.0, |_, term| sum.add(term))
    }

    /// Adds a term, and returns the sum so far.
    #[inline]
    pub(crate) fn add(&mut self, term: f64) -> f64 {
        let sum = self.sum + term;
        let part = sum - self.sum;
        self.lost += (self.sum - (sum - part)) + (term - part);
        self.sum = sum;
        sum + self.lost
    }
}
