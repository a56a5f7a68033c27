//! Prints an estimate with the digits that mean something.

use super::Estimate;
use crate::StopReason;
use dist_core::Number;
use std::fmt::{self, Alignment};

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = figures(self, f.precision());
        // `Formatter::pad` would cut the text to the precision.
        let width = f.width().unwrap_or(0);
        match f.align() {
            Some(Alignment::Right) => write!(f, "{text:>width$}"),
            Some(Alignment::Center) => write!(f, "{text:^width$}"),
            _ => write!(f, "{text:<width$}"),
        }?;
        if !matches!(self.stop_reason, StopReason::SampleLimit | StopReason::Tolerance) {
            write!(f, " ({} after {} samples)", self.stop_reason, self.samples)?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\nwarning: {warning}"))
    }
}

/// The mean ± its error.
pub(super) fn figures(estimate: &Estimate, decimals: Option<usize>) -> String {
    let (mean, error) = (estimate.mean, estimate.std_error);
    match decimals {
        Some(decimals) => format!("{mean:.decimals$} ± {error:.decimals$}"),
        None => rounded(mean, error),
    }
}

/// Both numbers, down to the second digit of the error.
fn rounded(mean: f64, error: f64) -> String {
    if error == 0.0 || error.is_infinite() {
        return format!("{} ± {error}", Number::Float(mean));
    }
    let error_exponent = split(&format!("{error:.1e}")).1;
    let mean_exponent = if mean == 0.0 { error_exponent } else { split(&format!("{mean:e}")).1 };
    let (first, last) = (mean_exponent.max(error_exponent), error_exponent - 1);
    if first - last > 15 {
        // The mean has no digits that far down.
        format!("{} ± {error:.1e}", Number::Float(mean))
    } else if first >= -4 && last <= 0 {
        let decimals = last.unsigned_abs() as usize;
        format!("{mean:.decimals$} ± {error:.decimals$}")
    } else {
        let decimals = (first - last) as usize;
        let (mean, error) = (in_units(mean, first), in_units(error, first));
        format!("({mean:.decimals$} ± {error:.decimals$})e{first}")
    }
}

/// The digits and the exponent of a finite number in scientific notation.
fn split(text: &str) -> (&str, i32) {
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    (digits, exponent.parse().unwrap_or(0))
}

/// `x / 10^exponent`, through its decimal form, since that power need not be a float.
fn in_units(x: f64, exponent: i32) -> f64 {
    let text = format!("{x:e}");
    let (digits, own) = split(&text);
    format!("{digits}e{}", own - exponent).parse().unwrap_or(f64::NAN)
}
