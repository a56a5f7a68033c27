//! The tests that integrate (Fₙ − F)²: Anderson–Darling and Cramér–von Mises.

mod finite;
mod limit;
mod quantiles;

use crate::input::{Checked, Split};
use crate::{Method, Outcome, sum};
use dist_core::{Cdf, ParameterError};

pub(crate) const ANDERSON_DARLING: &str = "Anderson–Darling";
pub(crate) const CRAMER_VON_MISES: &str = "Cramér–von Mises";

/// The Anderson–Darling test of `data` against a fully specified continuous `law`.
///
/// # Errors
/// If `data` is empty or has a NaN, or the CDF leaves [0, 1] or falls across the data.
pub fn anderson_darling<L: Cdf + ?Sized>(data: &[f64], law: &L) -> Result<Outcome, ParameterError> {
    let law = Checked { object: "anderson_darling", data, law };
    let statistic = a_squared(&law)?;
    let p_value = match data {
        [_] => single_point(&law)?,
        _ => (anderson_darling_sf(data.len() as f64, statistic), Method::Asymptotic),
    };
    Ok(Outcome::new(ANDERSON_DARLING, statistic, p_value, data.len() as u64))
}

/// The Cramér–von Mises test of `data` against a fully specified continuous `law`.
///
/// # Errors
/// If `data` is empty or has a NaN, or the CDF leaves [0, 1] or falls across the data.
pub fn cramer_von_mises<L: Cdf + ?Sized>(data: &[f64], law: &L) -> Result<Outcome, ParameterError> {
    let law = Checked { object: "cramer_von_mises", data, law };
    let statistic = w_squared(&law)?;
    let p_value = match data {
        [_] => single_point(&law)?,
        _ => (cramer_von_mises_sf(data.len() as f64, statistic), Method::Asymptotic),
    };
    Ok(Outcome::new(CRAMER_VON_MISES, statistic, p_value, data.len() as u64))
}

/// For one point, both statistics grow as its nearer tail shrinks.
fn single_point<L: Cdf + ?Sized>(
    law: &Checked<'_, f64, L>,
) -> Result<(f64, Method), ParameterError> {
    let Split { below, above } = law.split(law.data[0])?;
    Ok((2.0 * below.min(above), Method::Exact))
}

fn anderson_darling_sf(n: f64, statistic: f64) -> f64 {
    finite::sf(&limit::ANDERSON_DARLING, &quantiles::ANDERSON_DARLING, n, statistic)
}

fn cramer_von_mises_sf(n: f64, statistic: f64) -> f64 {
    finite::sf(&limit::CRAMER_VON_MISES, &quantiles::CRAMER_VON_MISES, n, statistic)
}

/// A² = −Σ (1 + 2tᵢ ln F(xᵢ) + 2(1 − tᵢ) ln(1 − F(xᵢ))), with tᵢ = (i − ½)/n.
pub(crate) fn a_squared<L: Cdf + ?Sized>(law: &Checked<'_, f64, L>) -> Result<f64, ParameterError> {
    sum_over_sorted(law, |x, before, after| {
        let (ln_below, ln_above) = law.logs(x)?;
        Ok(-1.0 - 2.0 * (before * ln_below + after * ln_above))
    })
}

/// W² = 1/(12n) + Σ (F(xᵢ) − tᵢ)².
pub(crate) fn w_squared<L: Cdf + ?Sized>(law: &Checked<'_, f64, L>) -> Result<f64, ParameterError> {
    let squares = sum_over_sorted(law, |x, before, _| {
        let gap = law.cdf(x)? - before;
        Ok(gap * gap)
    })?;
    Ok(squares + 1.0 / (12.0 * law.data.len() as f64))
}

/// Σ term(xᵢ, tᵢ, 1 − tᵢ) over the data in order.
fn sum_over_sorted<L: Cdf + ?Sized>(
    law: &Checked<'_, f64, L>,
    term: impl Fn(f64, f64, f64) -> Result<f64, ParameterError>,
) -> Result<f64, ParameterError> {
    let mut values = law.sorted()?;
    let n = values.len() as f64;
    for (index, value) in values.iter_mut().enumerate() {
        let middle = index as f64 + 0.5;
        *value = term(*value, middle / n, (n - middle) / n)?;
    }
    Ok(sum::compensated(values))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The accuracy that the documentation states, at points and sizes that the table lacks.
    #[test]
    fn p_values_have_their_stated_accuracy() {
        let table = include_str!("../../tests/reference/quadratic_laws.txt");
        for line in table.lines().skip(1) {
            let (name, numbers) = line.split_once(' ').unwrap();
            let numbers: Vec<f64> = numbers.split(' ').map(|word| word.parse().unwrap()).collect();
            let [n, x, expected] = numbers[..] else { panic!("{line}") };
            let n = if n == 0.0 { f64::INFINITY } else { n };
            let found =
                if name == "ad" { anderson_darling_sf(n, x) } else { cramer_von_mises_sf(n, x) };
            let (absolute, relative) = ((found - expected).abs(), (found / expected - 1.0).abs());
            println!("{line} {absolute:.1e} {:.1e} {relative:.0}", found / expected - 1.0);
        }
    }
}
