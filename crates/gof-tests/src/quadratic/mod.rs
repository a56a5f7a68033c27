//! The tests that integrate (Fₙ − F)²: Anderson–Darling and Cramér–von Mises.

mod finite;
mod limit;
mod quantiles;

use crate::input::{CHUNK, Checked, Split};
use crate::{Method, Outcome, sum};
use dist_core::{Cdf, ParameterError};
use special_fns::ln_unchecked;

pub(crate) const ANDERSON_DARLING: &str = "Anderson–Darling";
pub(crate) const CRAMER_VON_MISES: &str = "Cramér–von Mises";

/// The Anderson–Darling test of `data` against a fully specified continuous `law`.
///
/// The data are not standardised. For a law fitted to them, take [`Bootstrap`](crate::Bootstrap).
/// A point outside the support, or on its very end, gives an infinite statistic and p = 0.
///
/// # Accuracy
/// The p-value is exact for one point. It is within 3e-3 for 2 or 3 points, 5e-4 for up to 9, and
/// 1e-4 from 10 on. However small it is, down to 1e-280, its relative error is below 2%.
///
/// # Errors
/// If `data` is empty or has a NaN, or the CDF leaves [0, 1] or falls across the data.
pub fn anderson_darling<L: Cdf + ?Sized>(data: &[f64], law: &L) -> Result<Outcome, ParameterError> {
    let law = Checked { object: "anderson_darling", data, law };
    let statistic = a_squared(&law)?;
    let p_value = match data {
        [_] => single_point(&law)?,
        _ => finite::anderson_darling(data.len() as f64, statistic),
    };
    Ok(Outcome::new(ANDERSON_DARLING, statistic, p_value, data.len() as u64))
}

/// The Cramér–von Mises test of `data` against a fully specified continuous `law`.
///
/// # Accuracy
/// The absolute error of the p-value is as for [`anderson_darling`]. Down to 1e-6, its relative
/// error is below 10%, and below 2% from 10 points on. A smaller p-value is an upper bound, and its
/// method is [`Conservative`](Method::Conservative).
///
/// # Errors
/// If `data` is empty or has a NaN, or the CDF leaves [0, 1] or falls across the data.
pub fn cramer_von_mises<L: Cdf + ?Sized>(data: &[f64], law: &L) -> Result<Outcome, ParameterError> {
    let law = Checked { object: "cramer_von_mises", data, law };
    let statistic = w_squared(&law)?;
    let p_value = match data {
        [_] => single_point(&law)?,
        _ => finite::cramer_von_mises(data.len() as f64, statistic),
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

/// A² = −Σ (1 + 2tᵢ ln F(xᵢ) + 2(1 − tᵢ) ln(1 − F(xᵢ))), with tᵢ = (i − ½)/n.
pub(crate) fn a_squared<L: Cdf + ?Sized>(law: &Checked<'_, f64, L>) -> Result<f64, ParameterError> {
    sum_over_sorted(law, |x, u, before, after| {
        // Between the tails, F alone gives both logarithms to 2e-14.
        let is_central = (0.01..0.99).contains(&u);
        let (ln_below, ln_above) =
            if is_central { (ln_unchecked(u), ln_unchecked(1.0 - u)) } else { law.logs(x)? };
        Ok(-1.0 - 2.0 * (before * ln_below + after * ln_above))
    })
}

/// W² = 1/(12n) + Σ (F(xᵢ) − tᵢ)².
pub(crate) fn w_squared<L: Cdf + ?Sized>(law: &Checked<'_, f64, L>) -> Result<f64, ParameterError> {
    let squares = sum_over_sorted(law, |_, u, before, _| Ok((u - before) * (u - before)))?;
    Ok(squares + 1.0 / (12.0 * law.data.len() as f64))
}

/// Σ term(xᵢ, F(xᵢ), tᵢ, 1 − tᵢ) over the data in order.
fn sum_over_sorted<L: Cdf + ?Sized>(
    law: &Checked<'_, f64, L>,
    term: impl Fn(f64, f64, f64, f64) -> Result<f64, ParameterError>,
) -> Result<f64, ParameterError> {
    let mut values = law.sorted()?;
    let (n, mut middle, mut buffer) = (values.len() as f64, 0.5, [0.0; CHUNK]);
    for part in values.chunks_mut(CHUNK) {
        let cdfs = law.cdfs(part, &mut buffer)?;
        for (value, &u) in part.iter_mut().zip(cdfs) {
            *value = term(*value, u, middle / n, (n - middle) / n)?;
            middle += 1.0;
        }
    }
    Ok(sum::compensated(values))
}
