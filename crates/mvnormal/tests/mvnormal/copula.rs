//! The Gaussian copula.

use crate::support::*;
use dist_rejection::{Cdf, Gamma, Poisson, StudentT};
use gof_tests::{CdfFn, chi_square_draws};
use mvnormal::{GaussianCopula, Margin};
use std::f64::consts::PI;

#[test]
fn margins_fit_and_quadrants_follow_sheppard() {
    let (gamma, poisson) = (Gamma::new(2.5, 2.0).unwrap(), Poisson::new(4.0).unwrap());
    let correlation = [[1.0, -0.6, 0.2], [-0.6, 1.0, 0.3], [0.2, 0.3, 1.0]];
    let margins = [Margin::uniform(), Margin::new(gamma), Margin::new(poisson)];
    let count = 10_000;
    let rows = GaussianCopula::new(&correlation, margins).unwrap().sample_n(&mut rng(1), count);
    assert!(p_value(rows.column(0).to_vec(), &CdfFn::new(|u: f64| u)) > FALSE_ALARM);
    assert!(p_value(rows.column(1).to_vec(), &gamma) > FALSE_ALARM);
    let counts = Vec::from_iter(rows.column(2).iter().map(|&k| k as u64));
    assert!(chi_square_draws(&counts, &poisson).unwrap().p_value() > FALSE_ALARM);

    // Both lie above their medians with probability 1/4 + asin(ρ)/2π.
    let both = rows.outer_iter().filter(|x| x[0] > 0.5 && gamma.cdf(x[1]) > 0.5).count() as f64;
    let (p, count) = (0.25 + (-0.6f64).asin() / (2.0 * PI), count as f64);
    assert!((both - count * p).abs() < CRITICAL * (count * p * (1.0 - p)).sqrt());
}

#[test]
fn both_tails_are_accurate_and_never_reach_an_end() {
    let margins = [Margin::new(StudentT::new(1.0).unwrap()), Margin::uniform()];
    let copula = GaussianCopula::new(&[[1.0; 2]; 2], margins).unwrap();
    let mut out = [0.0; 8];
    copula.transform(&[10.0, 0.0, -10.0, 0.0, 1e9, 0.0, -1e9, 0.0], &mut out).unwrap();
    // The normal's tail at 10, and the Cauchy's 1/(πx).
    let tail = 7.619853024160526e-24;
    assert!((out[0] * PI * tail - 1.0).abs() < 1e-12 && out[2] == -out[0]);
    assert!((out[3] / tail - 1.0).abs() < 1e-14);
    assert!(out.iter().all(|x| x.is_finite()) && out[1] < 1.0 && out[5] < 1.0 && out[7] > 0.0);
}

#[test]
fn errors_name_this_law() {
    assert_eq!(
        message(GaussianCopula::new(&[[1.0; 2]; 2], [Margin::uniform()])),
        "GaussianCopula: the shape of correlation is [2, 2], but must be [1, 1]"
    );
    assert_eq!(
        message(GaussianCopula::new(&[[2.0]], [Margin::uniform()])),
        "GaussianCopula: correlation[0, 0] is 2, but must be 1"
    );
}
