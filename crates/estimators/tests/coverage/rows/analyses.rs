//! Sensitivity indices, the bootstrap and permutation tests.

use crate::row::{LEVEL, Row, Trial, against, conservative, healthy, hostile, student, with};
use estimators::prng::uniform_open;
use estimators::special_fns::{exp, exp_m1, ln, normal_quantile, pow};
use estimators::{DefaultRng, Domain, Error, MonteCarlo, Seed};
use resampling::{BootstrapEstimate, block_bootstrap, bootstrap, bootstrap_two_sample};
use sensitivity_indices::{Sensitivity, SobolIndices, sobol_indices};
use std::f64::consts::PI;

fn ishigami(run: MonteCarlo) -> Result<SobolIndices, Error> {
    Sensitivity::new([(-PI, PI); 3]).second_order().estimate_lanes(&run, |x| {
        x[0].sin() * (1.0 + 0.1 * x[2].powi(4)) + 7.0 * x[1].sin().powi(2)
    })
}

fn first(indices: Result<SobolIndices, Error>) -> Trial {
    student(indices.map(|indices| indices.first_order()[0].clone()))
}

fn total(indices: Result<SobolIndices, Error>) -> Trial {
    student(indices.map(|indices| indices.total()[0].clone()))
}

fn indices() -> Vec<Row> {
    const METHOD: &str = "Sobol's indices";
    const FIRST: (&str, f64) = ("Ishigami, first order", 0.3139051911478115);
    let mut rows = vec![
        healthy(METHOD, FIRST, |run, _| first(ishigami(run.samples(16_384)))),
        healthy(METHOD, ("Ishigami, total", 0.5575888552099592), |run, _| {
            total(ishigami(run.samples(16_384)))
        }),
        healthy(METHOD, ("Ishigami, second order", 0.2436836640621477), |run, _| {
            student(
                ishigami(run.samples(16_384)).map(|own| own.second_order(0, 2).unwrap().clone()),
            )
        }),
        healthy("Sobol's indices, to a tolerance", FIRST, |run, _| {
            first(ishigami(run.abs_tolerance(0.03)))
        }),
        hostile(METHOD, ("Ishigami, 512 calls", FIRST.1), |run, _| {
            first(ishigami(run.samples(512)))
        }),
        hostile(METHOD, ("both of two inputs below 0.05", 1.0 / 1.05), |run, _| {
            let both = |x: &[f64]| x[0] < 0.05 && x[1] < 0.05;
            total(sobol_indices(&run.samples(49_152), Domain::unit_cube(2), both))
        }),
        hostile(METHOD, ("[x < t] + y, many t", f64::NAN), |run, seed| {
            let t = uniform_open(&mut data_rng(seed));
            let step = |x: &[f64]| f64::from(x[0] < t) + x[1];
            let truth = t * (1.0 - t) / (t * (1.0 - t) + 1.0 / 12.0);
            against(truth, total(sobol_indices(&run.samples(6144), Domain::unit_cube(2), step)))
        }),
    ];
    for sd in [0.3, 0.5, 1.0] {
        let truth = exp_m1(sd * sd) / exp_m1(2.0 * sd * sd);
        rows.push(hostile(METHOD, (&format!("exp({sd} (Z₁ + Z₂))"), truth), move |run, _| {
            let product = |x: &[f64]| exp(sd * (x[0] + x[1]));
            first(sobol_indices(&run.samples(24_576), Domain::normal(2), product))
        }));
    }
    rows
}

/// Apart from all that the run draws on.
fn data_rng(seed: Seed) -> DefaultRng {
    seed.child(u64::MAX - 1).rng()
}

fn data(seed: Seed, len: usize, mut quantile: impl FnMut(f64) -> f64) -> Vec<f64> {
    let mut rng = data_rng(seed);
    (0..len).map(|_| quantile(uniform_open(&mut rng))).collect()
}

fn autoregression(seed: Seed, len: usize, correlation: f64) -> Vec<f64> {
    let mut state = 0.0;
    let step = |u| {
        state = correlation * state + normal_quantile(u);
        state
    };
    data(seed, len + 200, step).split_off(200)
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn bca(result: Result<BootstrapEstimate, Error>) -> Trial {
    let interval = result.as_ref().map_err(Error::clone)?.bca_interval(LEVEL);
    with(result, |_| interval)
}

fn bootstraps() -> Vec<Row> {
    const BCA: &str = "bootstrap, BCa";
    let of_mean = |len, quantile: fn(f64) -> f64| {
        move |run: MonteCarlo, seed| {
            bca(bootstrap(&run.samples(1000), &data(seed, len, quantile), mean))
        }
    };
    let of_series = |len, correlation, block_len| {
        move |run: MonteCarlo, seed| {
            let series = autoregression(seed, len, correlation);
            bca(block_bootstrap(&run.samples(800), &series, block_len, mean))
        }
    };
    let normal = |run: MonteCarlo, seed| {
        bootstrap(&run.samples(1000), &data(seed, 100, normal_quantile), mean)
    };
    vec![
        healthy(
            BCA,
            ("mean of 100 Rayleigh values", PI.sqrt() / 2.0),
            of_mean(100, |u| (-ln(u)).sqrt()),
        ),
        healthy("bootstrap, percentile", ("mean of 100 normal values", 0.0), move |run, seed| {
            let result = normal(run, seed)?;
            with(Ok(result.clone()), |_| result.percentile_interval(LEVEL))
        }),
        healthy("bootstrap, basic", ("mean of 100 normal values", 0.0), move |run, seed| {
            let result = normal(run, seed)?;
            with(Ok(result.clone()), |_| result.basic_interval(LEVEL))
        }),
        healthy("bootstrap of two samples, BCa", ("ratio of uniform means", 1.0), |run, seed| {
            let both = data(seed, 120, |u| u);
            let (a, b) = both.split_at(50);
            bca(bootstrap_two_sample(&run.samples(1000), a, b, |a, b| mean(a) / mean(b)))
        }),
        healthy(
            "block bootstrap, BCa",
            ("AR(1), ρ = 0.3, 2,000 steps", 0.0),
            of_series(2000, 0.3, 20),
        ),
        hostile(
            "block bootstrap, BCa",
            ("AR(1), ρ = 0.9, blocks of 10", 0.0),
            of_series(1000, 0.9, 10),
        ),
        hostile(BCA, ("mean of 10 exponential values", 1.0), of_mean(10, |u| -ln(u))),
        hostile(
            BCA,
            ("mean of 50 log-normal values", exp(0.5)),
            of_mean(50, |u| exp(normal_quantile(u))),
        ),
        hostile(BCA, ("mean of 100 Pareto(1.5) values", 3.0), of_mean(100, |u| pow(u, -1.0 / 1.5))),
        hostile(BCA, ("share of 100 events of 2%", 0.02), of_mean(100, |u| f64::from(u < 0.02))),
        hostile(BCA, ("greatest of 100 uniform values", 1.0), |run, seed| {
            let greatest = |x: &[f64]| x.iter().copied().fold(0.0, f64::max);
            bca(bootstrap(&run.samples(1000), &data(seed, 100, |u| u), greatest))
        }),
    ]
}

/// The first `hits` of 30 pairs differ by 1, and the next `misses` by −1: a sign test.
fn sign_test(run: MonteCarlo, hits: usize, misses: usize) -> Trial {
    let signs: Vec<_> =
        (0..30).map(|i| 2 * i32::from(i < hits) - i32::from(i < hits + misses)).collect();
    let sum = |a: &[i32], _: &[i32]| f64::from(a.iter().sum::<i32>());
    let test = resampling::paired_permutation_test(&run, &signs, &[0; 30], sum);
    student(test.map(|test| test.estimate().clone()))
}

pub(super) fn rows() -> Vec<Row> {
    const TEST: &str = "permutation test";
    let tests = vec![
        healthy(TEST, ("8 signs of 10", 112.0 / 1024.0), |run, _| {
            sign_test(run.samples(2000), 8, 2)
        }),
        conservative(TEST, ("30 signs of 30", 2.0 / (1 << 30) as f64), |run, _| {
            sign_test(run.samples(200), 30, 0)
        }),
        hostile(TEST, ("8 signs of 8", 2.0 / 256.0), |run, _| sign_test(run.samples(1000), 8, 0)),
    ];
    [indices(), bootstraps(), tests].into_iter().flatten().collect()
}
