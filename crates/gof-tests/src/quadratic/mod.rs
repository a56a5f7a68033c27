//! The tests that integrate (Fₙ − F)²: Anderson–Darling and Cramér–von Mises.

mod limit;

use crate::input::{self, Checked, DATA};
use crate::{Method, Outcome, sum};
use dist_core::{Cdf, ParameterError};

pub(crate) const ANDERSON_DARLING: &str = "Anderson–Darling";
pub(crate) const CRAMER_VON_MISES: &str = "Cramér–von Mises";

/// The Anderson–Darling test of `data` against a fully specified continuous `law`.
///
/// # Errors
/// If `data` is empty or has a NaN, or the CDF leaves [0, 1].
pub fn anderson_darling<L: Cdf + ?Sized>(data: &[f64], law: &L) -> Result<Outcome, ParameterError> {
    let statistic = a_squared(&Checked { object: "anderson_darling", data, law })?;
    let p_value = (limit::ANDERSON_DARLING.sf(statistic), Method::Asymptotic);
    Ok(Outcome::new(ANDERSON_DARLING, statistic, p_value, data.len() as u64))
}

/// The Cramér–von Mises test of `data` against a fully specified continuous `law`.
///
/// # Errors
/// If `data` is empty or has a NaN, or the CDF leaves [0, 1].
pub fn cramer_von_mises<L: Cdf + ?Sized>(data: &[f64], law: &L) -> Result<Outcome, ParameterError> {
    let statistic = w_squared(&Checked { object: "cramer_von_mises", data, law })?;
    let p_value = (limit::CRAMER_VON_MISES.sf(statistic), Method::Asymptotic);
    Ok(Outcome::new(CRAMER_VON_MISES, statistic, p_value, data.len() as u64))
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
fn sum_over_sorted<L: ?Sized>(
    law: &Checked<'_, f64, L>,
    term: impl Fn(f64, f64, f64) -> Result<f64, ParameterError>,
) -> Result<f64, ParameterError> {
    let mut values = input::sorted(law.object, DATA, law.data)?;
    let n = values.len() as f64;
    for (index, value) in values.iter_mut().enumerate() {
        let middle = index as f64 + 0.5;
        *value = term(*value, middle / n, (n - middle) / n)?;
    }
    Ok(sum::compensated(values))
}
