//! Sums of powers over a range of integers, in constant time.

use special_fns::{exp_m1, ln_1p, pow};

/// B₂ⱼ/(2j)!, the coefficients of the Euler–Maclaurin formula.
const CORRECTIONS: [f64; 7] = [
    1.0 / 12.0,
    -1.0 / 720.0,
    1.0 / 30240.0,
    -1.0 / 1209600.0,
    1.0 / 47900160.0,
    -691.0 / 1307674368000.0,
    1.0 / 74724249600.0,
];

/// ∫ x^(power − 1) dx from 1 to exp(`ln_end`).
#[inline]
pub(super) fn integral(power: f64, ln_end: f64) -> f64 {
    if power == 0.0 { ln_end } else { exp_m1(power * ln_end) / power }
}

/// The sum of (k/`first`)^−`s` over k = `first`, …, `last`, for `s` ≥ −2 and `first` ≥ 1. Taking
/// out the first term keeps it from underflowing.
pub(super) fn power_sum(s: f64, first: u64, last: u64) -> f64 {
    let (first, last) = (first as f64, last as f64);
    // Near 1, the rounding of k/first would be magnified by s.
    let term = |k: f64| match k / first {
        ..2.0 => special_fns::exp(-s * ln_1p((k - first) / first)),
        ratio => pow(ratio, -s),
    };
    // From 2s + 20 on, the first correction left out is under 1e-17 of a term.
    let (mut k, mut sum) = (first, 0.0);
    while k < 2.0 * s + 20.0 && k <= last {
        let next = term(k);
        if next < 1e-18 * sum {
            return sum;
        }
        (k, sum) = (k + 1.0, sum + next);
    }
    if k > last {
        return sum;
    }

    // Half of the term at an end, with the odd derivatives there.
    let end = |x: f64, sign: f64| {
        let (mut derivative, mut order, mut total) = (s / x, s, 0.5);
        for coefficient in CORRECTIONS {
            total += sign * coefficient * derivative;
            derivative *= (order + 1.0) * (order + 2.0) / (x * x);
            order += 2.0;
        }
        term(x) * total
    };
    sum + term(k) * k * integral(1.0 - s, ln_1p((last - k) / k)) + (end(k, 1.0) + end(last, -1.0))
}
