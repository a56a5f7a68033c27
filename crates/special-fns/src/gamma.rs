//! The gamma and beta functions, and the pieces that keep them accurate at large arguments.

use crate::coefficients::{ATANH_THIRD, LN_GAMMA_1P, STIRLING};
use crate::normal::LN_SQRT_2_PI;
use crate::polynomial::{polynomial, rational};
use crate::{ln, ln_1p};

/// ln |Γ(x)|. It is ∞ at 0 and at the negative integers.
#[inline]
pub fn ln_gamma(x: f64) -> f64 {
    crate::scalar::lgamma(x)
}

/// ln Γ(1 + a) for 0 ≤ a ≤ 1, without rounding the sum.
pub(crate) fn ln_gamma_1p(a: f64) -> f64 {
    a * (a - 1.0) * rational(a, &LN_GAMMA_1P)
}

/// What Stirling's formula leaves out of ln x!: ln Γ(x + 1) − (x + ½)·ln x + x − ln √(2π).
///
/// It nears 1/(12x) for large `x`, is ∞ at 0, and NaN below. With [`deviance`] it gives Poisson and
/// binomial probabilities without cancellation (Loader, 2000).
#[inline(always)]
pub fn stirling_error(x: f64) -> f64 {
    fn below_one(x: f64) -> f64 {
        ln_gamma_1p(x) - (x + 0.5) * ln(x) + x - LN_SQRT_2_PI
    }
    if x >= 1.0 {
        let t = 1.0 / x;
        t * rational(t, &STIRLING)
    } else {
        below_one(x)
    }
}

/// x·ln(x/mean) + mean − x, to full relative accuracy where `x` is near `mean`.
///
/// It is `mean` at x = 0, ∞ if only `mean` is 0 or only one is infinite, and NaN if either is
/// negative.
#[inline]
pub fn deviance(x: f64, mean: f64) -> f64 {
    if !(x >= 0.0 && mean >= 0.0) {
        f64::NAN
    } else if x == 0.0 || x == f64::INFINITY || mean == f64::INFINITY {
        (mean - x).abs()
    } else {
        deviance_given(x, mean, x - mean)
    }
}

/// [`deviance`] of a positive `x`, where `excess` is x − mean, known better than by subtraction.
#[inline]
pub(crate) fn deviance_given(x: f64, mean: f64, excess: f64) -> f64 {
    // ln(x/mean) = 2·atanh(s). The halves keep the sum finite.
    let s = 0.5 * (excess / (0.5 * x + 0.5 * mean));
    if s.abs() <= 1.0 / 3.0 {
        s * (excess + x * s * s * polynomial(s * s, &ATANH_THIRD))
    } else {
        2.0 * (0.5 * x * ln_ratio(x, mean) - 0.5 * excess)
    }
}

/// ln(x/y), even if the quotient is out of range.
pub(crate) fn ln_ratio(x: f64, y: f64) -> f64 {
    let ratio = x / y;
    if ratio.is_normal() { ln(ratio) } else { ln(x) - ln(y) }
}

/// ln(1 + x/y), even if the quotient overflows.
fn ln_1p_ratio(x: f64, y: f64) -> f64 {
    let ratio = x / y;
    if ratio.is_finite() { ln_1p(ratio) } else { ln(x) - ln(y) }
}

/// ln(x·y), even if the product underflows.
pub(crate) fn ln_product(x: f64, y: f64) -> f64 {
    let product = x * y;
    if product.is_normal() { ln(product) } else { ln(x) + ln(y) }
}

/// For 0 < a ≤ 1, a base c and a rest with ln(Γ(b + a)/Γ(b)) = a·ln c + rest. The error of the rest
/// shrinks with `a`.
pub(crate) fn ln_rising(b: f64, a: f64) -> (f64, f64) {
    /// B₂ₖ/(2k(2k − 1)), the coefficients of Stirling's series. From 10 on, the next adds 3e-18·a.
    const SERIES: [f64; 8] = [
        1.0 / 12.0,
        -1.0 / 360.0,
        1.0 / 1260.0,
        -1.0 / 1680.0,
        1.0 / 1188.0,
        -691.0 / 360360.0,
        1.0 / 156.0,
        -3617.0 / 122400.0,
    ];
    // Γ(z + 1) = z·Γ(z) lifts b to 10. `growth` is the product of the 1 + a/z, less 1.
    let (mut base, mut rest, mut growth) = (b, 0.0, 0.0);
    if base < 1.0 {
        rest = -ln_1p_ratio(a, base);
        base += 1.0;
    }
    while base < 10.0 {
        growth += a / base * (1.0 + growth);
        base += 1.0;
    }

    // The series at base + a less that at base: uⁿ − vⁿ is u − v times the sum `mixed`.
    let (u, v) = (1.0 / base, 1.0 / (base + a));
    let (mut slope, mut mixed, mut power) = (0.0, 1.0, v);
    for coefficient in SERIES {
        slope += coefficient * mixed;
        mixed = u * u * mixed + power * (u + v);
        power *= v * v;
    }
    rest += deviance_given(base + a, base, a) - 0.5 * ln_1p(a * u) - a * u * v * slope;
    (base, rest - ln_1p(growth))
}

/// ln B(a, b) = ln Γ(a) + ln Γ(b) − ln Γ(a + b), without the cancellation of that sum.
///
/// It is NaN unless both are positive and finite. Where B is near 1 the error is absolute.
pub fn ln_beta(a: f64, b: f64) -> f64 {
    let (small, large) = if a < b { (a, b) } else { (b, a) };
    if !(small > 0.0 && large < f64::INFINITY) {
        f64::NAN
    } else if small == 1.0 {
        0.0 - ln(large)
    } else if small < 1.0 {
        let (base, rest) = ln_rising(large, small);
        ln_gamma_1p(small) - ln(small) - (small * ln(base) + rest)
    } else {
        let errors = stirling_error(small) + stirling_error(large) - stirling_error(small + large);
        let powers = small * ln_1p(large / small) + (large - 0.5) * ln_1p(small / large);
        LN_SQRT_2_PI - 0.5 * ln(small) + errors - powers
    }
}
