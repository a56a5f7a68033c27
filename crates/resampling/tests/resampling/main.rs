//! The crate against SciPy (`reference.py`) and closed forms.

mod bootstrap;
mod permutation;
mod weights;

use estimators::MonteCarlo;

const HOURS: [f64; 12] = [3.0, 5.0, 7.0, 18.0, 43.0, 85.0, 91.0, 98.0, 100.0, 130.0, 230.0, 487.0];
const OTHER: [f64; 8] = [12.0, 15.0, 22.0, 31.0, 33.0, 48.0, 74.0, 160.0];

fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(1).samples(samples)
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn difference(a: &[f64], b: &[f64]) -> f64 {
    mean(a) - mean(b)
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, impl ToString>, words: &str) {
    let message = result.map_err(|error| error.to_string()).unwrap_err();
    assert!(message.contains(words), "{message}");
}
