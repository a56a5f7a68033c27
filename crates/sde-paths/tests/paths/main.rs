//! Processes, schemes, observers and stopping, against closed forms and `reference/values.py`.
//!
//! Seeds are fixed. An estimate must lie within the interval that misses once in 10⁵ runs.

mod equations;
mod named;
mod observers;
mod stopping;

use sde_paths::estimators::{Estimate, MonteCarlo, statistic::Mean};
use sde_paths::{GeometricBrownianProcess, Grid, PathModel};
use std::fmt::{Debug, Display};

const STOCK: GeometricBrownianProcess =
    GeometricBrownianProcess { spot: 100.0, drift: 0.05, volatility: 0.2 };
/// exp(−0.05).
const DISCOUNT: f64 = 0.951229424500714;

fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(42).samples(samples).threads(1)
}

fn year(dates: usize) -> Grid {
    Grid::even(1.0, dates).unwrap()
}

fn mean(payoff: &impl PathModel, samples: u64) -> Estimate {
    run(samples).estimate(payoff.model(), Mean).unwrap()
}

#[track_caller]
fn assert_agrees(estimate: &Estimate, truth: f64) {
    let (low, high) = estimate.confidence_interval(1.0 - 1e-5).unwrap();
    assert!(low <= truth && truth <= high, "{estimate} against {truth}");
}

#[track_caller]
fn assert_says<T: Debug>(result: Result<T, impl Display + Debug>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}
