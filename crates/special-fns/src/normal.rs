//! The functions of the standard normal law.

use crate::coefficients::{QUANTILE_CENTRE, QUANTILE_TAIL, SCALED_TAIL};
use crate::elementary::exp::exp_of_sum;
use crate::elementary::{clamp, leading};
use crate::polynomial::{polynomial, rational};
use crate::{ln, ln_1p, sqrt};

pub(crate) const SQRT_2_PI: f64 = 2.5066282746310007;
pub(crate) const FRAC_1_SQRT_2_PI: f64 = 0.3989422804014327;
pub(crate) const LN_SQRT_2_PI: f64 = 0.9189385332046728;

/// The density and the tail are 0 as floats from here on, and the fit of the tail ends here.
const FAR: f64 = 40.0;

/// exp(−x²/2). Rounding the square would cost up to 700 ulp, so its head is formed exactly.
#[inline(always)]
fn bell(x: f64) -> f64 {
    let x = clamp(x.abs(), 0.0, FAR);
    let head = leading(x, 26);
    exp_of_sum(-0.5 * head * head, -0.5 * (x - head) * (x + head))
}

/// The standard normal density. Branch-free.
#[inline(always)]
pub fn normal_pdf(x: f64) -> f64 {
    FRAC_1_SQRT_2_PI * bell(x)
}

/// The logarithm of the standard normal density. Branch-free.
#[inline(always)]
pub fn normal_ln_pdf(x: f64) -> f64 {
    -0.5 * x * x - LN_SQRT_2_PI
}

/// P(Z > x) for a standard normal Z, to full relative accuracy until it underflows near 38.
/// Branch-free.
#[inline(always)]
pub fn normal_sf(x: f64) -> f64 {
    let tail = bell(x) * rational(clamp(x.abs(), 0.0, FAR), &SCALED_TAIL);
    if x < 0.0 { 1.0 - tail } else { tail }
}

/// P(Z ≤ x) for a standard normal Z, to full relative accuracy in the lower tail. Branch-free.
#[inline(always)]
pub fn normal_cdf(x: f64) -> f64 {
    normal_sf(-x)
}

/// ln P(Z > x) for a standard normal Z, finite until x² overflows.
pub fn normal_ln_sf(x: f64) -> f64 {
    if x < 0.0 { ln_1p(-normal_sf(-x)) } else { -0.5 * x * x + ln(scaled_tail(x)) }
}

/// ln P(Z ≤ x) for a standard normal Z, finite until x² overflows.
pub fn normal_ln_cdf(x: f64) -> f64 {
    normal_ln_sf(-x)
}

/// exp(x²/2)·P(Z > x) for x ≥ 0.
pub(crate) fn scaled_tail(x: f64) -> f64 {
    // The asymptotic series. Its next term is below 1e-17.
    const SERIES: [f64; 7] = [1.0, -1.0, 3.0, -15.0, 105.0, -945.0, 10395.0];
    if x <= FAR {
        rational(x, &SCALED_TAIL)
    } else {
        FRAC_1_SQRT_2_PI * polynomial(1.0 / (x * x), &SERIES) / x
    }
}

/// Mills' ratio: the standard normal upper tail over the density. It nears 1/x for large `x`, where
/// both underflow.
pub fn mills_ratio(x: f64) -> f64 {
    if x < 0.0 { normal_sf(x) / normal_pdf(x) } else { SQRT_2_PI * scaled_tail(x) }
}

/// The variable of [`central_quantile`]. The root draws the logarithmic ends out nearly as well as a
/// logarithm would, and is one instruction.
#[inline(always)]
pub(crate) fn quantile_root(p: f64) -> f64 {
    sqrt(p * (1.0 - p))
}

/// Whether [`central_quantile`] serves, as it does for all but one uniform `p` in 800.
#[inline(always)]
pub(crate) fn is_central(root: f64) -> bool {
    root >= 0.025
}

#[inline(always)]
pub(crate) fn central_quantile(p: f64, root: f64) -> f64 {
    (p - 0.5) * rational(root, &QUANTILE_CENTRE)
}

/// The quantile of every other `p`.
#[inline(always)]
pub(crate) fn tail_quantile(p: f64) -> f64 {
    let w = -ln(if p < 0.5 { p } else { 1.0 - p });
    let size = if w == f64::INFINITY { w } else { rational(sqrt(w) - 2.5, &QUANTILE_TAIL) };
    if p < 0.5 { -size } else { size }
}

/// The x with P(Z ≤ x) = `p` for a standard normal Z: −∞ at 0, ∞ at 1, and NaN outside [0, 1].
///
/// The x with P(Z > x) = q is `-normal_quantile(q)`.
#[inline]
pub fn normal_quantile(p: f64) -> f64 {
    #[cold]
    fn rare(p: f64) -> f64 {
        tail_quantile(p)
    }
    let root = quantile_root(p);
    if is_central(root) { central_quantile(p, root) } else { rare(p) }
}
