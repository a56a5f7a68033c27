//! The law of the one-sample statistic at a finite size, under a continuous law.

use super::crossing::{self, Gate};
use super::{Alternative, Kolmogorov, one_sided};
use crate::Method;
use crate::input::{Checked, Split};
use dist_core::{Cdf, ParameterError};
use std::f64::consts::{PI, TAU};

/// From this nd² on, the two-sided tail is twice the one-sided. Crossing both bounds has a relative
/// probability below exp(−6nd²), which is 4e-11 here.
const ONE_CROSSING: f64 = 4.0;

/// The most n·nd, which measures the work, for the exact law. It covers every d up to n = 2,800.
const EXACT_WORK: f64 = 3e5;

/// P(D ≥ `d`) for `size` points.
pub(super) fn p_value(size: u64, d: f64, alternative: Alternative) -> (f64, Method) {
    let n = size as f64;
    if d <= 0.0 || d >= 1.0 {
        (if d <= 0.0 { 1.0 } else { 0.0 }, Method::Exact)
    } else if alternative != Alternative::TwoSided {
        one_sided::sf(n, d)
    } else if d >= 0.5 || n * d * d >= ONE_CROSSING {
        let (p_value, method) = one_sided::sf(n, d);
        (2.0 * p_value, method)
    } else if n * d <= 0.5 || (n * d + 1.0) * (n * d + 1.0) < n / 40.0 {
        // No smaller statistic is possible, or one has a probability below 1e-19.
        (1.0, Method::Exact)
    } else if n * n * d <= EXACT_WORK {
        // The p-value is above 1e-4 here, so the floor costs it no digit that matters.
        (crossing::probability(size, &gates(size, n * d), 1e-19), Method::Exact)
    } else {
        (pelz_good(n, d), Method::Asymptotic)
    }
}

/// The p-value of a statistic `d` above 1 − 1/n and ½, which puts all the data in one tail. It is a
/// power of that tail's probability, whose digits the statistic has lost.
pub(super) fn beyond_all<L: Cdf + ?Sized>(
    law: &Checked<'_, f64, L>,
    d: f64,
    alternative: Alternative,
) -> Result<Option<f64>, ParameterError> {
    let n = law.data.len() as f64;
    if d <= (1.0 - 1.0 / n).max(0.5) {
        return Ok(None);
    }
    let (least, greatest) = law.range()?;
    let tail = -alternative.pick(-law.cdf(greatest)?, -law.sf(least)?);
    let sides = if alternative == Alternative::TwoSided { 2.0 } else { 1.0 };
    Ok(Some(sides * special_fns::scalar::pow(tail, n)))
}

/// The corners of the band |N(t) − nt| < `reach`, in order.
fn gates(size: u64, reach: f64) -> Vec<Gate> {
    let n = size as f64;
    let at = |time: f64| Split { below: time / n, above: (n - time) / n };
    let mut gates = Vec::with_capacity(2 * size as usize);
    // Point `most + 1` must come after most + 1 − reach, and point `least + 1` before least + reach.
    let (mut least, mut most) = (0, reach as u64);
    loop {
        let (opens, closes) = ((most + 1) as f64 - reach, least as f64 + reach);
        if most < size && opens <= closes {
            gates.push(Gate { at: at(opens), least, most });
            most += 1;
        } else if closes < n {
            least += 1;
            gates.push(Gate { at: at(closes), least, most });
        } else {
            return gates;
        }
    }
}

/// Pelz and Good's expansion (1976) up to n^(−3/2), as stated by Simard and L'Ecuyer (2011).
fn pelz_good(n: f64, d: f64) -> f64 {
    let z = n.sqrt() * d;
    let (z2, z4) = (z * z, z * z * z * z);
    let z6 = z2 * z4;
    // Sums over (kπ/2)²: odd k give the main terms of the three orders, and even k two more.
    let (mut first, mut second, mut third) = (0.0, 0.0, 0.0);
    for k in 1..=16 {
        let s = f64::from(k * k) * (PI * PI / 4.0);
        let weight = special_fns::scalar::exp(-s / (2.0 * z2));
        if k % 2 == 1 {
            first += weight * (s - z2) / (6.0 * z4);
            let quadratic = 6.0 * z6 + 2.0 * z4 + s * (2.0 * z4 - 5.0 * z2 + s * (1.0 - 2.0 * z2));
            second += weight * quadratic / (72.0 * z6 * z);
            let linear =
                135.0 * z4 - 96.0 * z6 + s * (212.0 * z4 - 60.0 * z2 + s * (5.0 - 30.0 * z2));
            third += weight * (s * linear - 30.0 * z6 - 90.0 * z4 * z4) / (6480.0 * z6 * z4);
        } else {
            second -= weight * s / (36.0 * z2 * z);
            third += weight * s * (3.0 * z2 - s) / (216.0 * z6);
        }
    }
    let root = n.sqrt();
    Kolmogorov.sf(z) - TAU.sqrt() * (first + (second + third / root) / root) / root
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expansion is at its worst at the least size that uses it.
    #[test]
    fn the_expansion_meets_the_exact_law() {
        for z in [0.3, 0.6, 1.0, 1.5, 1.999] {
            let d = z / 2800_f64.sqrt();
            let (exact, method) = p_value(2800, d, Alternative::TwoSided);
            assert_eq!(method, Method::Exact);
            assert!((pelz_good(2800.0, d) / exact - 1.0).abs() < 1e-6, "{z}");
        }
    }
}
