//! Means, tallies, histograms and functions of means.

use crate::row::{Row, healthy, hostile, student};
use estimators::prng::{uniform, uniform_open};
use estimators::special_fns::{exp, ln};
use estimators::statistic::*;
use estimators::{DefaultRng, Error, Estimate, MonteCarlo, model};

/// The last of more outputs than get a list of their extremes.
fn among_many(run: MonteCarlo, value: fn(&mut DefaultRng) -> f64) -> Result<Estimate, Error> {
    let outputs = model::stream_vector(17, move |rng, out| out[16] = value(rng));
    Ok(run.estimate(outputs, Means)?.components()[16].clone())
}

/// A bin that a sample scores in twice or not at all.
fn tally(
    run: MonteCarlo,
    chance: f64,
    value: fn(&mut DefaultRng) -> f64,
) -> Result<Estimate, Error> {
    let scores = model::tallies(2, move |rng, bins| {
        let (bin, half) = (usize::from(uniform(rng) < chance), value(rng) / 2.0);
        (0..2).for_each(|_| bins.add(bin, half));
    });
    Ok(run.estimate(scores, Means)?.components()[1].clone())
}

fn exponential(rng: &mut DefaultRng) -> f64 {
    -ln(uniform_open(rng))
}

/// Pareto's law of index 1.5, whose mean is 3.
fn pareto(rng: &mut DefaultRng) -> f64 {
    exp(exponential(rng) / 1.5)
}

fn first(bins: Result<HistogramEstimate, Error>) -> Result<Estimate, Error> {
    Ok(bins?.components()[0].clone())
}

pub(super) fn rows() -> Vec<Row> {
    let plain = model::lanes(|draw| draw.exponential());
    let tilted = model::lanes(|draw| {
        let x = 2.0 * draw.exponential();
        Weighted::new(x, -0.5 * x)
    });
    let sum = model::lanes(|draw| draw.uniform() + draw.uniform()).dimension(2);
    let pair = model::lanes(|draw| {
        let common = draw.uniform();
        (common, common + draw.uniform())
    });
    let bin = |low, high| Histogram::with_edges(&[low, high]);
    let reciprocal = FunctionOfMeans::new(|means: &[f64]| 1.0 / means[0]);
    vec![
        healthy("`Means`, 17 outputs", ("exponential", 1.0), |run, _| {
            student(among_many(run.samples(1000), exponential))
        }),
        hostile("`Means`, 17 outputs", ("Pareto(1.5)", 3.0), |run, _| {
            student(among_many(run.samples(10_000), pareto))
        }),
        healthy("`Means`, self-normalised", ("exponential", 1.0), move |run, _| {
            let means = run.samples(1000).estimate(tilted, Means::self_normalized());
            student(means.map(|means| means.components()[0].clone()))
        }),
        healthy("`tallies`", ("exponential scores, 1 in 4", 0.25), |run, _| {
            student(tally(run.samples(2000), 0.25, exponential))
        }),
        hostile("`tallies`", ("exponential scores, 1 in 200", 0.005), |run, _| {
            student(tally(run.samples(4000), 0.005, exponential))
        }),
        hostile("`tallies`", ("Pareto(1.5) scores", 1.5), |run, _| {
            student(tally(run.samples(20_000), 0.5, pareto))
        }),
        healthy("`Histogram`", ("exponential in [1, 2)", exp(-1.0) - exp(-2.0)), move |run, _| {
            student(first(run.samples(2000).estimate(plain, bin(1.0, 2.0))))
        }),
        healthy(
            "`Histogram`, self-normalised",
            ("in [4, 9)", exp(-4.0) - exp(-9.0)),
            move |run, _| {
                student(first(run.samples(2000).estimate(tilted, bin(4.0, 9.0).self_normalized())))
            },
        ),
        healthy("`Histogram`, Sobol", ("u + v in [0.3, 0.9)", 0.36), move |run, _| {
            student(first(run.samples(4096).sobol().estimate(sum, bin(0.3, 0.9))))
        }),
        hostile("`Histogram`, Sobol", ("u just past ½", 0.5006), move |run, _| {
            let one = model::lanes(|draw| draw.uniform()).dimension(1);
            student(first(run.samples(4096).sobol().estimate(one, bin(0.0, 0.5006))))
        }),
        healthy("`Variance`", ("u + v", 1.0 / 6.0), move |run, _| {
            student(run.samples(1000).estimate(sum, Variance))
        }),
        hostile("`Variance`", ("a fair coin", 0.25), |run, _| {
            student(
                run.samples(1000).estimate(model::lanes(|draw| draw.uniform().lt(0.5)), Variance),
            )
        }),
        hostile("`Variance`", ("Pareto(3)", 0.75), |run, _| {
            let heavy = model::lanes(|draw| (draw.exponential() / 3.0).exp());
            student(run.samples(10_000).estimate(heavy, Variance))
        }),
        healthy("`Correlation`", ("u and u + v", 0.5_f64.sqrt()), move |run, _| {
            student(run.samples(1000).estimate(pair, Correlation))
        }),
        healthy("`SharpeRatio`", ("u + v", 6.0_f64.sqrt()), move |run, _| {
            student(run.samples(1000).estimate(sum, SharpeRatio))
        }),
        healthy("`FunctionOfMeans`", ("1 / E[u + v]", 1.0), move |run, _| {
            student(run.samples(1000).estimate(sum, reciprocal))
        }),
        hostile("`FunctionOfMeans`", ("1 / E[Z + 0.05]", 20.0), move |run, _| {
            let near_zero = model::lanes(|draw| draw.normal() + 0.05);
            student(run.samples(1000).estimate(near_zero, reciprocal))
        }),
    ]
}
