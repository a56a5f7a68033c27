//! The expansions that the incomplete gamma and beta functions share.
//!
//! They are written for the lower beta tail at x, with y = 1 − x and the gap λ = a − (a + b)·x. The
//! lower gamma tail at X is the limit x = 0, y = 1, b·x = X.

use super::{Side, Tail};
use crate::normal::{FRAC_1_SQRT_2_PI, scaled_tail};
use crate::{exp, ln_1p, sqrt};

/// A term below this share of its sum ends a series.
const NEGLIGIBLE: f64 = f64::EPSILON / 8.0;

/// No series or fraction here needs a third as many steps. This bounds the time come what may.
const MAX_STEPS: u32 = 500;

/// The power series, for a ≤ 1, x ≤ ⅔ and b·x ≤ 2 (DLMF 8.17.7).
///
/// `ln_leading` is ln(xᵃ/(a·B(a, b))), and `ln_weight` is ln(yᵇ).
pub(super) fn power_series(a: f64, x: f64, bx: f64, ln_leading: f64, ln_weight: f64) -> Tail {
    let (mut sum, mut term) = (0.0, 1.0);
    for n in (1..MAX_STEPS).map(f64::from) {
        term *= x - bx / n;
        sum += term / (a + n);
        if term.abs() <= NEGLIGIBLE * n * sum.abs() {
            break;
        }
    }
    Tail::from_lower(ln_leading + ln_1p(a * sum), a * exp(ln_weight) / (1.0 + a * sum))
}

/// `first` + α₁/(β₁ + α₂/(β₂ + …)) for (αₘ, βₘ) = `terms(m)`, summed by Steed's method.
#[inline]
pub(super) fn continued_fraction(first: f64, terms: impl Fn(f64) -> (f64, f64)) -> f64 {
    let (alpha, beta) = terms(1.0);
    let mut ratio = 1.0 / beta;
    let mut step = alpha * ratio;
    let mut rest = step;
    for m in (2..MAX_STEPS).map(f64::from) {
        if step.abs() <= NEGLIGIBLE * (first + rest).abs() {
            break;
        }
        let (alpha, beta) = terms(m);
        let carried = alpha * ratio;
        ratio = 1.0 / (beta + carried);
        step *= -carried * ratio;
        rest += step;
    }
    first + rest
}

/// The hazard of the lower tail, for λ > x − y.
///
/// This is the fraction of DiDonato and Morris (1992, equation 40), in which nothing cancels once
/// λ is known. Its terms are scaled by 1/(λ + 1) and grouped so that none overflows.
pub(super) fn lower_hazard(a: f64, x: f64, y: f64, bx: f64, gap: f64) -> f64 {
    let scale = 1.0 / (gap + 1.0);
    let fraction = continued_fraction(a / (a + 1.0), |m| {
        let (below, above) = (a + (2.0 * m - 1.0), a + (2.0 * m + 1.0));
        let shared = m * ((bx - m * x) / below) * scale;
        let previous = a + (m - 1.0);
        let alpha = (previous / below) * ((bx + previous * x) * scale) * shared;
        (alpha, m * scale + shared + (a + m) / above * (1.0 + m * (1.0 + y) * scale))
    });
    fraction * (gap + 1.0)
}

/// Whether [`near_normal`] serves. Beyond these limits a continued fraction ends soon.
pub(super) fn is_near_normal(least_shape: f64, deviance: f64) -> bool {
    least_shape >= 50.0 && deviance <= 4.5
}

/// Temme's uniform expansion, with its coefficients found on the way.
///
/// Let w be the variable in standard units and ζ²/2 the deviance. Then the law has the density
/// exp(`ln_norm` − ζ²/2)·g(ζ)/√(2π) with g = ζ/w, and w·w′ = ζ·(1 + `skew`·w − `curve`·w²) fixes the
/// power series of w. Integrating g term by term gives incomplete moments of the normal law.
/// `spread` is the density of [`Tail::hazard`] over that of ζ at the centre.
pub(super) fn near_normal(
    side: Side,
    deviance: f64,
    ln_norm: f64,
    skew: f64,
    curve: f64,
    spread: f64,
) -> Tail {
    /// The terms fall like (ζ²/(4π·shape))^(n/2), so 20 are enough.
    const TERMS: usize = 26;
    let skew = if side == Side::Upper { skew } else { -skew };
    let z = sqrt(2.0 * deviance);
    // Coefficients of v = w/ζ, of v², and of g = 1/v.
    let (mut v, mut square, mut g) = ([1.0; TERMS], [1.0; TERMS], [1.0; TERMS]);
    // The moments ∫ ζⁿ·exp((z² − ζ²)/2) dζ/√(2π) from z on, and zⁿ/√(2π).
    let (mut previous, mut moment, mut power) = (0.0, scaled_tail(z), FRAC_1_SQRT_2_PI);
    let (mut sum, mut last) = (moment, moment);
    for n in 1..TERMS {
        let order = n as f64;
        let bend = if n >= 2 { curve * square[n - 2] } else { 0.0 };
        square[n] = (skew * v[n - 1] - bend) * (2.0 / (order + 2.0));
        v[n] = 0.5 * (square[n] - (1..n).map(|k| v[k] * v[n - k]).sum::<f64>());
        g[n] = -(0..n).map(|k| g[k] * v[n - k]).sum::<f64>();
        (previous, moment, power) = (moment, power + (order - 1.0) * previous, power * z);
        let term = g[n] * moment;
        sum += term;
        // Without skew every other term is 0, so two in a row must be small.
        if term.abs() + last.abs() <= NEGLIGIBLE * sum {
            break;
        }
        last = term;
    }
    let hazard = spread * FRAC_1_SQRT_2_PI / sum;
    Tail { side, exponent: ln_norm - deviance, factor: sum, hazard }
}
