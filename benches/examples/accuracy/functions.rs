//! The tables of `special-fns`.

use crate::peak::{self, Answers, Build};
use crate::table;
use conformance::{Case, Function};
use statrs::function::{beta, erf, gamma};
use std::f64::consts::SQRT_2;

fn statrs_function(name: &str) -> Option<fn(&[f64]) -> f64> {
    Some(match name {
        "normal_cdf" => |x| 0.5 * erf::erfc(-x[0] / SQRT_2),
        "normal_quantile" => |x| -SQRT_2 * erf::erfc_inv(2.0 * x[0]),
        "ln_gamma" => |x| gamma::ln_gamma(x[0]),
        "ln_beta" => |x| beta::ln_beta(x[0], x[1]),
        _ => return None,
    })
}

/// Prints the table of the plain functions, and returns the largest share of a budget used.
pub(crate) fn plain() -> f64 {
    println!("### Functions, in ulp\n");
    println!("| function | range | points | Ulam | statrs | budget |");
    println!("| --- | --- | ---: | ---: | ---: | ---: |");
    let show = |ulp: f64| match ulp {
        ..100.0 => format!("{ulp:.1}"),
        f64::INFINITY => "fails".to_owned(),
        _ => format!("{ulp:.0e}"),
    };
    let mut worst = 0.0f64;
    for group in table::groups() {
        let (function, budget) = group.function();
        let ours = group.peak_ulp(function);
        let theirs = statrs_function(group.name).map(|function| show(group.peak_ulp(function)));
        let (name, range, points) = (group.name, group.range, group.rows.len());
        let name = match name {
            "sin_pi" => "`sin_cos_pi`, sine".to_owned(),
            "cos_pi" => "`sin_cos_pi`, cosine".to_owned(),
            _ => format!("`{name}`"),
        };
        let theirs = theirs.unwrap_or_default();
        println!("| {name} | {range} | {points} | {} | {theirs} | {budget} |", show(ours));
        worst = worst.max(ours / budget);
    }
    worst
}

fn statrs_incomplete(case: &Case) -> Option<Answers> {
    let (a, b) = (case.parameter(0), (case.law == "beta").then(|| case.parameter(1)));
    Some(Box::new(move |entry| {
        let found = match (entry.function, b) {
            (Function::Cdf, None) => gamma::gamma_lr(a, entry.x()),
            (Function::Sf, None) => gamma::gamma_ur(a, entry.x()),
            (Function::Cdf, Some(b)) => beta::beta_reg(a, b, entry.x()),
            (Function::Quantile, Some(b)) => beta::inv_beta_reg(a, b, entry.x()),
            _ => return None,
        };
        Some(found.into())
    }))
}

/// The same for the incomplete gamma and beta functions.
pub(crate) fn incomplete() -> f64 {
    println!("\n### Incomplete gamma and beta functions, relative error\n");
    println!("| function | shapes | tails | logarithms | inverses | budget |");
    println!("| --- | --- | --- | --- | --- | --- |");
    let ours: Build = |case| {
        let case = case.clone();
        Some(Box::new(move |entry| table::incomplete(&case, entry).map(Into::into)))
    };
    let range = |case: &Case| {
        let largest = (0..case.parameters.len()).map(|i| case.parameter(i)).fold(0.0, f64::max);
        match (peak::is_ordinary(case), largest <= 100.0) {
            (true, true) => 0,
            (true, false) => 1,
            (false, _) => 2,
        }
    };
    let labels = ["1e-3 to 100", "up to 1e6", "beyond: 1e-30 to 1e25"];
    let budget = table::INCOMPLETE_TOLERANCE;
    for name in ["gamma", "beta"] {
        for (index, label) in labels.into_iter().enumerate() {
            let mut cases = conformance::cases(table::INCOMPLETE, name);
            cases.retain(|case| range(case) == index);
            // As for the laws, statrs is compared at ordinary parameters only.
            let statrs: Build = if index < 2 { statrs_incomplete } else { |_| None };
            let cells = peak::cells(ours, statrs, &cases, 1);
            println!("| {name} | {label} | {cells} | {budget:e} |");
        }
    }
    peak::budget_used(ours, &conformance::all_cases(table::INCOMPLETE), |_| budget)
}
