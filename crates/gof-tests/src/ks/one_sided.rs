//! The law of the one-sided statistic, by Birnbaum and Tingey's sum (1951):
//! P(D⁺ ≥ d) = d Σⱼ C(n, j) (d + j/n)^(j−1) (1 − d − j/n)^(n−j), over 0 ≤ j < n − nd.

use crate::{Method, sum};
use special_fns::scalar::{exp, log1p};
use special_fns::{deviance, stirling_error};
use std::f64::consts::TAU;

/// P(D⁺ ≥ `d`) for `n` points, with 0 < `d` < 1.
pub(super) fn sf(n: f64, d: f64) -> (f64, Method) {
    let reach = n * d;
    let span = n - reach;
    if 2.0 * reach * d > 746.0 {
        // Massart's bound, exp(−2nd²), underflows.
        (0.0, Method::Exact)
    } else if n > 4000.0 && reach > 60.0 {
        (integral(n, reach), Method::Exact)
    } else if n > 5e7 {
        // Smirnov's expansion. With nd ≤ 60 it is within 0.4/n.
        (exp(-2.0 * reach * d - 2.0 * d / 3.0), Method::Asymptotic)
    } else {
        let terms = (1..span.ceil() as u64).map(|j| term(n, reach, j as f64));
        (exp(n * log1p(-d)) + sum::compensated(terms), Method::Exact)
    }
}

/// Term `j` > 0 of the sum, in Loader's saddle-point form of a binomial probability.
fn term(n: f64, reach: f64, j: f64) -> f64 {
    let rest = n - j;
    let stirling = stirling_error(n) - stirling_error(j) - stirling_error(rest);
    let exponent = stirling - deviance(j, j + reach) - deviance(rest, (rest - reach).max(0.0));
    reach / (j + reach) * (n / (TAU * j * rest)).sqrt() * exp(exponent)
}

/// The sum as an integral over j. The terms are smooth, and at both ends below exp(−nd/3) of the
/// sum, so the two agree to rounding. The trapezoidal rule runs on the logit of j / (n − nd), where
/// the peak has a width of about 1/(√n·d).
fn integral(n: f64, reach: f64) -> f64 {
    let span = n - reach;
    let step = 0.25 / (reach / n.sqrt()).max(1.0);
    let steps = (special_fns::scalar::log(span) / step) as i32;
    let ordinate = |index: i32| {
        let odds = exp(f64::from(index) * step);
        let j = span * odds / (1.0 + odds);
        term(n, reach, j) * j / (1.0 + odds)
    };
    step * sum::compensated((-steps..=steps).map(ordinate))
}
