//! Kolmogorov's law.

use crate::rank::first_where;
use dist_core::{Cdf, Moments, Quantile, Support};
use special_fns::scalar::{exp, log, log1p};
use std::f64::consts::{LN_2, PI, TAU};

/// Near the median. Each of the two series serves its own side, and there needs at most 6 terms.
const MIDDLE: f64 = 0.83;

/// Kolmogorov's law: the limit of √n·Dₙ, with P(K ≤ x) = 1 − 2 Σ (−1)^(k−1) exp(−2k²x²).
///
/// ```
/// use gof_tests::{Kolmogorov, Quantile};
///
/// assert!((Kolmogorov.inverse_sf(0.05) - 1.3580986393225505).abs() < 1e-14);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kolmogorov;

/// The smaller tail at `x`, as a factor and an exponent: the lower one if `x` < [`MIDDLE`].
fn tail(x: f64) -> (f64, f64) {
    if x <= 1e-160 {
        (1.0, f64::NEG_INFINITY)
    } else if x < MIDDLE {
        // Jacobi's transformation: √(2π)/x · Σ exp(−(2k − 1)²π² / (8x²)).
        let exponent = -(PI * PI / 8.0) / x / x;
        (TAU.sqrt() / x * (1.0 + exp(8.0 * exponent) + exp(24.0 * exponent)), exponent)
    } else {
        let exponent = -2.0 * x * x;
        let rest = (2..=6).rev().fold(0.0, |rest, k| exp(f64::from(k * k - 1) * exponent) - rest);
        (2.0 * (1.0 - rest), exponent)
    }
}

fn probability(x: f64, is_smaller_tail: bool) -> f64 {
    let (factor, exponent) = tail(x);
    if is_smaller_tail { factor * exp(exponent) } else { 1.0 - factor * exp(exponent) }
}

fn ln_probability(x: f64, is_smaller_tail: bool) -> f64 {
    let (factor, exponent) = tail(x);
    if is_smaller_tail { log(factor) + exponent } else { log1p(-factor * exp(exponent)) }
}

/// The least point with `below` of the probability under it and `above` over it.
fn invert(below: f64, above: f64) -> f64 {
    if !(below >= 0.0 && above >= 0.0) {
        return f64::NAN;
    }
    let reached = |x| match below <= 0.5 {
        true => Ok(Kolmogorov.cdf(x) >= below),
        false => Ok(above > 0.0 && Kolmogorov.sf(x) <= above),
    };
    first_where(0.0, f64::INFINITY, reached).unwrap_or(f64::NAN)
}

impl Cdf for Kolmogorov {
    fn cdf(&self, x: f64) -> f64 {
        probability(x, x < MIDDLE)
    }

    fn sf(&self, x: f64) -> f64 {
        probability(x, x >= MIDDLE)
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        ln_probability(x, x < MIDDLE)
    }

    fn ln_sf(&self, x: f64) -> f64 {
        ln_probability(x, x >= MIDDLE)
    }
}

impl Quantile for Kolmogorov {
    fn quantile(&self, p: f64) -> f64 {
        invert(p, 1.0 - p)
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        invert(1.0 - q, q)
    }
}

impl Moments for Kolmogorov {
    fn mean(&self) -> Option<f64> {
        Some((PI / 2.0).sqrt() * LN_2)
    }

    fn variance(&self) -> Option<f64> {
        Some(PI * PI / 12.0 - PI / 2.0 * LN_2 * LN_2)
    }
}

impl Support for Kolmogorov {
    fn support(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }
}
