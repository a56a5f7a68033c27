//! A file is refused by a model whose values differ, at under 1% of the run's samples.

use crate::{is_refused, saving, stopped_at};
use estimators::prng::uniform;
use estimators::special_fns::exp;
use estimators::statistic::custom::{Batch, Schema, Settings, Statistic};
use estimators::statistic::{Mean, Means};
use estimators::{DefaultRng, Domain, Error, Estimate, MonteCarlo, model};
use gauss::Normal;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// What a model makes of a standard normal value.
type Payoff<'a> = &'a (dyn Fn(f64) -> f64 + Sync);
type Method = fn(&MonteCarlo, Payoff<'_>) -> Result<u64, Error>;

fn normal(rng: &mut DefaultRng) -> f64 {
    Normal::standard().sample(rng)
}

/// A year's call on a spot of 100, at a rate of 5% and a volatility of 20%.
fn call(strike: f64) -> impl Fn(f64) -> f64 {
    move |z| (100.0 * exp(0.03 + 0.2 * z) - strike).max(0.0)
}

fn above(level: f64) -> impl Fn(f64) -> f64 {
    move |z| f64::from(z > level)
}

const SIMULATE: Method = |run, f| Ok(run.simulate(|rng| f(normal(rng)))?.samples());

const VEGAS: Method =
    |run, f| Ok(run.vegas().integrate([(-6.0, 6.0)], |[z]| f(z) * exp(-0.5 * z * z))?.samples());

const MULTILEVEL: Method = |run, f| {
    let multilevel = run.clone().samples(1 << 30).rel_tolerance(0.05).multilevel();
    Ok(multilevel.simulate(|rng, level| f(normal(rng)) / f64::from(1 << (3 * level)))?.samples())
};

/// Every other way to place samples, and outputs that are not the first.
const OTHERS: [Method; 8] = [
    |run, f| Ok(run.sobol().expectation(&Normal::standard(), f)?.samples()),
    |run, f| Ok(run.antithetic().expectation(&Normal::standard(), f)?.samples()),
    |run, f| Ok(run.latin_hypercube(8).integrate_dyn(Domain::normal(2), |z| f(z[1]))?.samples()),
    |run, f| Ok(run.integrate([(-4.0, 2.5)], |[z]| f(z))?.samples()),
    |run, f| Ok(run.quantile(0.5, |rng| f(normal(rng)))?.samples()),
    |run, f| Ok(run.simulate_weighted(|rng| (1.0, f(normal(rng)) - 700.0))?.samples()),
    |run, f| run.estimate(model::stream(|rng| f(normal(rng))), Count),
    |run, f| {
        let outputs = |rng: &mut _, out: &mut [f64]| {
            out.copy_from_slice(&[1e15 * normal(rng), normal(rng), 1e-15 * f(normal(rng))]);
        };
        Ok(run.simulate_vector(3, outputs)?.components()[0].samples())
    },
];

const TALLIES: Method = |run, f| {
    let scores = model::tallies(1000, |rng, bins| {
        bins.add((500.0 * uniform(rng)) as usize, 1e15);
        bins.add(999, f(normal(rng)));
    });
    Ok(run.estimate(scores, Means)?.components()[0].samples())
};

/// A statistic that has no estimate, and ignores the values.
struct Count;

impl Statistic for Count {
    type Output = u64;
    type Summary = u64;
    type Accumulator = u64;

    fn describe(&self, _: &Schema, _: &mut Settings) {}

    fn accumulator(&self, _: &Schema) -> u64 {
        0
    }

    fn add(&self, count: &mut u64, batch: &Batch<'_>) -> Result<(), Error> {
        *count += batch.len() as u64;
        Ok(())
    }

    fn take_summary(&self, count: &mut u64) -> u64 {
        std::mem::take(count)
    }

    fn output(&self, _: &Schema, count: &u64) -> Result<u64, Error> {
        Ok(*count)
    }

    fn estimates<'a>(&self, _: &'a mut u64) -> Vec<&'a mut Estimate> {
        Vec::new()
    }
}

/// The samples of the result, and the calls of the closure.
fn counted(method: Method, run: &MonteCarlo, payoff: Payoff<'_>) -> (u64, u64) {
    let calls = AtomicU64::new(0);
    let samples = method(run, &|z| {
        calls.fetch_add(1, Relaxed);
        payoff(z)
    });
    (samples.unwrap(), calls.into_inner())
}

/// In how many of these seeds the checkpoint of `old` is opened by `new`.
fn missed(method: Method, (seeds, samples): (u64, u64), old: Payoff<'_>, new: Payoff<'_>) -> usize {
    let is_missed = |&seed: &u64| {
        let (run, _folder) = saving(MonteCarlo::new(seed).samples(samples).threads(1));
        method(&run, old).unwrap();
        !is_refused(method(&run, new))
    };
    (0..seeds).filter(is_missed).count()
}

#[test]
fn another_strike_or_threshold_is_refused_for_99_seeds_in_100() {
    let sizes = [(SIMULATE, 1000), (SIMULATE, 20_000), (VEGAS, 20_000), (MULTILEVEL, 2)];
    for (index, (method, samples)) in sizes.into_iter().enumerate() {
        let strikes = missed(method, (100, samples), &call(120.0), &call(130.0));
        let thresholds = missed(method, (100, samples), &above(1.5), &above(3.0));
        assert!(strikes <= 1 && thresholds <= 1, "{index}: {strikes} and {thresholds}");
    }
}

#[test]
fn every_design_statistic_and_output_is_compared() {
    for (index, method) in OTHERS.into_iter().chain([TALLIES]).enumerate() {
        assert_eq!(missed(method, (5, 20_000), &call(120.0), &call(130.0)), 0, "{index}");
        assert_eq!(missed(method, (5, 20_000), &above(1.5), &above(3.0)), 0, "{index}");
    }
}

#[test]
fn a_rare_event_a_far_tail_and_a_new_event_are_compared() {
    let size = (10, 200_000);
    assert_eq!(missed(SIMULATE, size, &above(3.3), &|_| 0.0), 0);
    assert_eq!(missed(SIMULATE, size, &|z| z, &|z| z.max(-3.3)), 0);
    assert_eq!(missed(SIMULATE, size, &above(3.0), &above(1.5)), 0);
}

#[test]
fn a_second_output_or_a_weight_is_compared_in_a_stopped_run_and_in_shards() {
    type Scaled = fn(&MonteCarlo, f64) -> Result<(), Error>;
    let vector: Scaled = |run, scale| {
        let outputs = |rng: &mut _, out: &mut [f64]| {
            out[0] = uniform(rng);
            out[1] = scale * out[0];
        };
        run.simulate_vector(2, outputs).map(drop)
    };
    // Self-normalised weights that change by a factor leave the estimate of every block as it was.
    let weighted: Scaled =
        |run, shift| run.simulate_self_normalized(|rng| (uniform(rng), shift)).map(drop);
    for method in [vector, weighted] {
        let plain = MonteCarlo::new(1).samples(10_000);
        let (run, folder) = saving(plain.clone());
        method(&stopped_at(&run, 10), 1.0).unwrap();
        assert!(is_refused(method(&run, 100.0)) && !is_refused(method(&run, 1.0)));

        let paths = ["a", "b"].map(|name| folder.path().join(name));
        method(&plain.clone().shard(0, 2, &paths[0]), 1.0).unwrap();
        method(&plain.clone().shard(1, 2, &paths[1]), 100.0).unwrap();
        assert!(is_refused(method(&plain.clone().shard(1, 2, &paths[1]), 1.0)));
        let merging = plain.merge_shards(paths);
        assert!(is_refused(method(&merging, 1.0)) && is_refused(method(&merging, 100.0)));
    }
}

#[test]
fn a_score_in_another_bin_is_refused() {
    let (run, _folder) = saving(MonteCarlo::new(1).samples(1000));
    let in_bin = |bin| run.estimate(model::tallies(1000, |_, bins| bins.add(bin, 1.0)), Means);
    assert!(!is_refused(in_bin(4)) && is_refused(in_bin(5)));
}

#[test]
fn saving_and_opening_take_under_1_percent_and_a_plain_run_nothing() {
    for (index, method) in [SIMULATE, VEGAS, MULTILEVEL, TALLIES].iter().chain(&OTHERS).enumerate()
    {
        let (plain, payoff) = (MonteCarlo::new(3).samples(1 << 16).threads(1), &above(2.0));
        let (samples, calls) = counted(*method, &plain, payoff);
        assert_eq!(calls, samples, "{index}");
        let (run, _folder) = saving(plain);
        let extra = counted(*method, &run, payoff).1 - samples + counted(*method, &run, payoff).1;
        assert!(100 * extra < samples, "{index}: {extra} calls for {samples} samples");
    }
}

#[test]
fn frequent_saves_cost_no_more_and_still_find_a_rare_event() {
    let (run, _folder) = saving(MonteCarlo::new(3).samples(200_000).threads(1));
    let (run, payoff) = (run.checkpoint_interval(Duration::ZERO), &call(200.0));
    assert!(counted(SIMULATE, &run, payoff).1 < 201_000);
    assert!(is_refused(SIMULATE(&run, &call(201.0))));
}

#[test]
fn last_bits_that_differ_pass_and_a_trusted_label_calls_nothing() {
    for (index, method) in [SIMULATE, VEGAS, MULTILEVEL, TALLIES].iter().chain(&OTHERS).enumerate()
    {
        let (run, _folder) = saving(MonteCarlo::new(4).samples(20_000).label("call"));
        let samples = method(&run, &call(120.0)).unwrap();
        // The error is in the price, so a payoff near 0 has a far greater relative one.
        let elsewhere = |z: f64| (100.0 * exp(0.03 + 0.2 * z) * (1.0 + 4e-16) - 120.0).max(0.0);
        assert_eq!(method(&run, &elsewhere).unwrap(), samples, "{index}");
        assert_eq!(counted(*method, &run.trusted_label("call"), &|_| 1.0), (samples, 0));
    }
}

/// A probe cuts a block short, which must not depend on the threads or on the way that lanes fill.
#[test]
fn a_model_on_lanes_passes_itself_and_refuses_another() {
    let (run, _folder) = saving(MonteCarlo::new(5).samples(100_000));
    let excess = |level: f64| model::lanes(move |draw| (draw.normal() - level).max(0.0));
    let whole = run.clone().threads(3).estimate(excess(2.5), Mean).unwrap();
    assert_eq!(run.clone().threads(1).estimate(excess(2.5), Mean).unwrap(), whole);
    assert!(is_refused(run.estimate(excess(2.6), Mean)));
}
