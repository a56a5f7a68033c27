//! The reference tables, and the function that each name in them stands for. The accuracy report
//! reads them through this file too.
//!
//! In `values.txt`, a line `function NAME RANGE…` starts a group. Each line of a group holds the
//! arguments, the true value rounded, and what the rounding left out, in units of the last place.
//! `incomplete.txt` is a table of laws, as the crate `conformance` defines it.

use conformance::{Case, Entry, Function};
use special_fns::*;

pub(crate) const INCOMPLETE: &str = include_str!("../reference/incomplete.txt");

/// The relative error allowed there. No allowance is made for conditioning.
pub(crate) const INCOMPLETE_TOLERANCE: f64 = 1e-12;

/// The reference values of one function on one range.
pub(crate) struct Group {
    pub(crate) name: &'static str,
    pub(crate) range: &'static str,
    pub(crate) rows: Vec<Vec<f64>>,
}

pub(crate) fn groups() -> Vec<Group> {
    let read = |text: &'static str| {
        let mut lines = text.lines();
        let (name, range) = lines.next().unwrap().split_once(' ').unwrap();
        let row = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
        Group { name, range, rows: lines.map(row).collect() }
    };
    include_str!("../reference/values.txt").split("\nfunction ").skip(1).map(read).collect()
}

impl Group {
    /// The peak error of `function` in units of the last place; infinite if it gives NaN.
    pub(crate) fn peak_ulp(&self, function: impl Fn(&[f64]) -> f64) -> f64 {
        let error = |row: &Vec<f64>| {
            let (arguments, &[value, rest]) = row.split_last_chunk().unwrap();
            let ulp = value.abs().next_up() - value.abs();
            let error = ((function(arguments) - value) / ulp - rest).abs();
            if error.is_nan() { f64::INFINITY } else { error }
        };
        self.rows.iter().map(error).fold(0.0, f64::max)
    }

    /// The function, and the ulp that it is allowed.
    pub(crate) fn function(&self) -> (fn(&[f64]) -> f64, f64) {
        match self.name {
            "ln" => (|x| ln(x[0]), 2.0),
            "ln_1p" => (|x| ln_1p(x[0]), 2.0),
            "exp" => (|x| exp(x[0]), 2.0),
            "exp_m1" => (|x| exp_m1(x[0]), 2.0),
            "sin" => (|x| sin(x[0]), 2.0),
            "cos" => (|x| cos(x[0]), 2.0),
            "sin_pi" => (|x| sin_cos_pi(x[0]).0, 2.0),
            "cos_pi" => (|x| sin_cos_pi(x[0]).1, 2.0),
            "tan_pi" => (|x| tan_pi(x[0]), 2.0),
            "tanh" => (|x| tanh(x[0]), 3.0),
            "pow" => (|x| pow(x[0], x[1]), 2.0),
            "normal_pdf" => (|x| normal_pdf(x[0]), 10.0),
            "normal_cdf" => (|x| normal_cdf(x[0]), 10.0),
            "normal_ln_cdf" => (|x| normal_ln_cdf(x[0]), 10.0),
            "normal_quantile" => (|x| normal_quantile(x[0]), 10.0),
            "mills_ratio" => (|x| mills_ratio(x[0]), 10.0),
            "ln_gamma" => (|x| ln_gamma(x[0]), 10.0),
            "ln_beta" => (|x| ln_beta(x[0], x[1]), 50.0),
            "stirling_error" => (|x| stirling_error(x[0]), 50.0),
            "deviance" => (|x| deviance(x[0], x[1]), 10.0),
            name => panic!("there is no function {name}"),
        }
    }
}

/// What the incomplete functions give for an entry of [`INCOMPLETE`], unless it is a density.
pub(crate) fn incomplete(case: &Case, entry: &Entry) -> Option<f64> {
    type Pair = (fn(f64, f64) -> f64, fn(f64, f64, f64) -> f64);
    let (gamma, beta): Pair = match entry.function {
        Function::Pdf | Function::LnPdf => return None,
        Function::Cdf => (gamma_p, beta_p),
        Function::Sf => (gamma_q, beta_q),
        Function::LnCdf => (ln_gamma_p, ln_beta_p),
        Function::LnSf => (ln_gamma_q, ln_beta_q),
        Function::Quantile => (gamma_p_inverse, beta_p_inverse),
        Function::InverseSf => (gamma_q_inverse, beta_q_inverse),
    };
    let (a, x) = (case.parameter(0), entry.x());
    Some(if case.law == "gamma" { gamma(a, x) } else { beta(a, case.parameter(1), x) })
}
