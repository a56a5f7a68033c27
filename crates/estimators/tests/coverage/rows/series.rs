//! Correlated series.

use crate::row::{Row, exempt, healthy, hostile, student};
use estimators::prng::uniform;
use estimators::{DefaultRng, Estimate, Seed};
use gauss::Normal;

/// A name, the mean, and the series for a seed.
type Process = (&'static str, f64, fn(Seed) -> Vec<f64>);

/// A stationary autoregression of variance 1.
fn autoregression(seed: Seed, rho: f64, len: usize) -> Vec<f64> {
    let mut series = vec![0.0; len];
    Normal::standard().fill(&mut seed.rng() as &mut DefaultRng, &mut series);
    for i in 1..len {
        series[i] = rho * series[i - 1] + (1.0 - rho * rho).sqrt() * series[i];
    }
    series
}

/// A stationary chain on 0 and 1, which leaves either with this probability.
fn two_states(seed: Seed, leaving: f64, len: usize) -> Vec<f64> {
    let mut rng: DefaultRng = seed.rng();
    let mut state = uniform(&mut rng) < 0.5;
    let step = || {
        state ^= uniform(&mut rng) < leaving;
        f64::from(state)
    };
    std::iter::repeat_with(step).take(len).collect()
}

/// Independent normal values plus `size` times `slow`.
fn under_noise(seed: Seed, size: f64, slow: Vec<f64>) -> Vec<f64> {
    let noise = autoregression(seed.child(1), 0.0, slow.len());
    slow.iter().zip(noise).map(|(slow, noise)| size * slow + noise).collect()
}

const INDEPENDENT: Process = ("60 independent values", 0.0, |seed| autoregression(seed, 0.0, 60));
const GLIMPSE: Process = ("10 steps with ρ = 0.99", 0.0, |seed| autoregression(seed, 0.99, 10));
const ALTERNATING: Process =
    ("autoregression, ρ = −0.7", 0.0, |seed| autoregression(seed, -0.7, 2000));
const QUICK: Process = ("autoregression, ρ = 0.9", 0.0, |seed| autoregression(seed, 0.9, 5000));
const SLOW: Process = ("autoregression, ρ = 0.99", 0.0, |seed| autoregression(seed, 0.99, 5000));
const SLOWER: Process =
    ("autoregression, ρ = 0.999", 0.0, |seed| autoregression(seed, 0.999, 3000));
const BRIEF: Process =
    ("autoregression, ρ = 0.9, 100 steps", 0.0, |seed| autoregression(seed, 0.9, 100));
const STICKY: Process =
    ("two states, left once in 500 steps", 0.5, |seed| two_states(seed, 0.002, 5000));
const DRIFT: Process = ("a slow, weak drift under noise", 0.0, |seed| {
    under_noise(seed, 0.2, autoregression(seed, 0.998, 10_000))
});
const WAITS: Process = ("waits in a queue at 90% load", 9.0, |seed| {
    // Lindley's recursion for exponential services of mean 1, from an empty queue.
    let (mut rng, mut wait): (DefaultRng, f64) = (seed.rng(), 0.0);
    let mut exponential = || -estimators::special_fns::ln(1.0 - uniform(&mut rng));
    let step = || {
        wait = (wait + exponential() - exponential() / 0.9).max(0.0);
        wait
    };
    std::iter::repeat_with(step).take(5000).collect()
});
const TRAPPED: Process = ("two modes, left once in 10,000 steps", 0.5, |seed| {
    under_noise(seed, 1.0, two_states(seed, 1e-4, 2000))
});

/// A row for so many batches, or for as many as are chosen, where `kind` makes the row.
macro_rules! batched {
    ($kind:ident, $process:expr, $batches:expr) => {{
        let ((name, mean, series), batches): (Process, Option<usize>) = ($process, $batches);
        let method =
            batches.map_or("chosen batches".to_owned(), |count| format!("{count} batches"));
        $kind(&method, (name, mean), move |_, seed| {
            student(match batches {
                Some(batches) => Estimate::from_series(&series(seed), batches),
                None => Estimate::from_correlated(&series(seed)),
            })
        })
    }};
}

pub(super) fn rows() -> Vec<Row> {
    vec![
        batched!(healthy, INDEPENDENT, Some(30)),
        batched!(healthy, INDEPENDENT, None),
        batched!(healthy, ALTERNATING, None),
        batched!(healthy, QUICK, Some(5)),
        batched!(healthy, QUICK, Some(20)),
        batched!(healthy, QUICK, None),
        batched!(hostile, QUICK, Some(200)),
        batched!(hostile, SLOW, Some(30)),
        batched!(hostile, SLOW, Some(12)),
        batched!(hostile, SLOW, None),
        batched!(hostile, SLOWER, Some(3)),
        batched!(hostile, SLOWER, Some(9)),
        batched!(hostile, SLOWER, None),
        batched!(hostile, BRIEF, Some(10)),
        batched!(hostile, GLIMPSE, None),
        batched!(hostile, STICKY, Some(20)),
        batched!(hostile, STICKY, None),
        batched!(hostile, DRIFT, Some(20)),
        batched!(hostile, DRIFT, None),
        batched!(hostile, WAITS, Some(30)),
        batched!(hostile, WAITS, None),
        batched!(exempt, TRAPPED, None),
    ]
}
