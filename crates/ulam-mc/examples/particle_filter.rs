//! A particle filter follows a hidden state through noisy readings. This model is linear and normal,
//! so Kalman's filter gives the exact answer. A whole filter is one sample of a run, which puts error
//! bars on the comparison.

use ulam::math::{exp, ln, normal_ln_pdf};
use ulam::prelude::*;
use ulam::resampling::Weights;

/// The state starts at 0. Each step multiplies it by this, and adds a standard normal value.
const MEMORY: f64 = 0.9;
const READING_SD: f64 = 1.5;
const PARTICLES: usize = 1000;

type Scheme = fn(&Weights, &mut DefaultRng, &mut [usize]);

/// The mean of the last state, given the readings, and their log-likelihood.
fn particle_filter(
    readings: &[f64],
    resample: Scheme,
    rng: &mut DefaultRng,
) -> Result<(f64, f64), Error> {
    let (shock, mut ancestors) = (Normal::new(0.0, 1.0)?, [0; PARTICLES]);
    let (mut particles, mut shocks) = ([0.0; PARTICLES], [0.0; PARTICLES]);
    let (mut mean, mut ln_likelihood) = (0.0, 0.0);
    for reading in readings {
        shock.fill(rng, &mut shocks);
        particles = std::array::from_fn(|i| MEMORY * particles[ancestors[i]] + shocks[i]);
        let ln_weights = particles.map(|state| normal_ln_pdf((reading - state) / READING_SD));
        let weights = Weights::from_ln(&ln_weights)?;
        mean = weights.shares().zip(particles).map(|(share, state)| share * state).sum();
        ln_likelihood += weights.ln_mean() - ln(READING_SD);
        resample(&weights, rng, &mut ancestors);
    }
    Ok((mean, ln_likelihood))
}

/// The same, exactly.
fn kalman_filter(readings: &[f64]) -> (f64, f64) {
    let (mut mean, mut variance, mut ln_likelihood) = (0.0, 0.0, 0.0);
    for reading in readings {
        (mean, variance) = (MEMORY * mean, MEMORY * MEMORY * variance + 1.0);
        let sd = f64::sqrt(variance + READING_SD * READING_SD);
        ln_likelihood += normal_ln_pdf((reading - mean) / sd) - ln(sd);
        let gain = variance / (sd * sd);
        (mean, variance) = (mean + gain * (reading - mean), (1.0 - gain) * variance);
    }
    (mean, ln_likelihood)
}

fn main() -> Result<(), Error> {
    let (normal, mut rng, mut state) = (Normal::new(0.0, 1.0)?, DefaultRng::seed_from_u64(1), 0.0);
    let readings: [f64; 50] = std::array::from_fn(|_| {
        state = MEMORY * state + normal.sample(&mut rng);
        state + READING_SD * normal.sample(&mut rng)
    });
    let (exact_mean, exact_ln) = kalman_filter(&readings);
    println!("Kalman's filter: last state {exact_mean:.4}, log-likelihood {exact_ln:.3}");

    let schemes: [(&str, Scheme); 3] = [
        ("systematic", Weights::systematic),
        ("stratified", Weights::stratified),
        ("residual", Weights::residual),
    ];
    for (name, scheme) in schemes {
        // The likelihood is unbiased, and so is its product with the mean. Its logarithm is not.
        let filter = model::stream(|rng| {
            particle_filter(&readings, scheme, rng).map(|(mean, ln_likelihood)| {
                let likelihood = exp(ln_likelihood - exact_ln);
                [likelihood * mean, likelihood]
            })
        });
        let means = MonteCarlo::new(42).samples(200).estimate(filter, Covariance)?;
        let (state, likelihood) = (means.ratio(0, 1)?, &means.components()[1]);
        println!("{name:>15}: last state {state}, likelihood over Kalman's {likelihood}");
        assert!((state.mean() - exact_mean).abs() <= 4.0 * state.std_error());
        assert!((likelihood.mean() - 1.0).abs() <= 4.0 * likelihood.std_error());
    }
    Ok(())
}
