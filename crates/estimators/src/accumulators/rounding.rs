//! Tells the rounding errors of a difference from the values of a discrete law.
//!
//! Both lie on a lattice. But the step of a law is nearly always a plain number, such as 1, 0.05 or ⅓,
//! and that of rounding is a power of two times whatever the difference was multiplied by.

use super::extremes::Extremes;
use special_fns::scalar::{log, pow};

/// Whether these could be the least and the greatest of some rounding errors.
pub(super) fn could_bound_noise(least: f64, greatest: f64) -> bool {
    let digits = || greatest / pow(10.0, (log(greatest) / std::f64::consts::LN_10).floor());
    let ratio = greatest / -least;
    (0.1..10.0).contains(&ratio) && greatest > 0.0 && is_fraction(ratio) && !is_fraction(digits())
}

/// Whether the values other than zero repeat, four times each on average.
pub(super) fn are_on_few_levels(Extremes { upper, lower }: &Extremes) -> bool {
    [upper, lower].into_iter().all(|tail| {
        let positive = &tail[..tail.partition_point(|&x| x > 0.0)];
        4 * positive.chunk_by(|a, b| a - b <= 1e-12 * a).count() <= positive.len()
    })
}

/// Whether a positive number is a fraction with a denominator up to 10⁴, by its continued fraction.
/// Of all the numbers from 1 to 10, about one in 10⁴ passes by chance.
fn is_fraction(x: f64) -> bool {
    let (mut rest, mut denominators) = (x, (0.0, 1.0_f64));
    while denominators.1 <= 1e4 {
        let numerator = x * denominators.1;
        if (numerator - numerator.round()).abs() <= 1e-13 * numerator {
            return true;
        }
        rest = 1.0 / (rest - rest.floor());
        denominators = (denominators.1, rest.floor() * denominators.1 + denominators.0);
    }
    false
}
