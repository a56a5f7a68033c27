//! Ratios, control variates and linear combinations.

use crate::problems::{CALL_GAMMA, bumped_calls};
use crate::row::{Row, Trial, healthy, hostile, student};
use estimators::prng::{uniform, uniform_open};
use estimators::special_fns::{exp, pow};
use estimators::statistic::{Controls, Covariance, Ratio};
use estimators::{MonteCarlo, model};
use gauss::Normal;
use std::f64::consts::E;

const UNIT: [(f64, f64); 1] = [(0.0, 1.0)];

fn gamma(run: MonteCarlo, bump: f64) -> Trial {
    let prices = model::stream(|rng| bumped_calls(Normal::standard().sample(rng), bump));
    let weights = [1.0, -2.0, 1.0].map(|weight| weight / (bump * bump));
    student(run.estimate(prices, Covariance)?.linear_combination(&weights))
}

/// max(Z + `at`, 0), with Z as its control.
fn kink(run: MonteCarlo, at: f64) -> Trial {
    let with_control = model::lanes(|draw| {
        let z = draw.normal();
        [(z + at).max(0.0), z]
    });
    student(run.estimate(with_control, Controls::with_means(&[0.0])))
}

/// P(x < ½ − `gap`), given x < ½.
fn conditional(run: MonteCarlo, gap: f64) -> Trial {
    student(
        run.independent()
            .integrate_ratio(UNIT, |x| (f64::from(x[0] < 0.5 - gap), f64::from(x[0] < 0.5))),
    )
}

fn pareto(rng: &mut estimators::DefaultRng) -> f64 {
    pow(uniform_open(rng), -1.0 / 1.2)
}

pub(super) fn rows() -> Vec<Row> {
    [linear(), ratios(), controls()].into_iter().flatten().collect()
}

fn linear() -> Vec<Row> {
    const METHOD: &str = "linear combination";
    let call = |bump: f64| format!("a call's gamma by a bump of {bump:?}");
    let mut rows = vec![
        healthy(METHOD, (&call(0.1), CALL_GAMMA), |run, _| gamma(run.samples(15_000), 0.1))
            .seeds(1500),
        healthy(METHOD, ("two schemes that differ by a small noise", 0.0), |run, _| {
            let schemes = model::lanes(|draw| {
                let z = draw.normal();
                [z, z + 1e-3 * draw.normal()]
            });
            student(
                run.samples(1000).estimate(schemes, Covariance)?.linear_combination(&[1.0, -1.0]),
            )
        }),
        hostile(METHOD, ("\\[x < 0.501\\] − \\[x < 0.5\\]", 0.001), |run, _| {
            let steps = model::lanes(|draw| {
                let x = draw.uniform();
                [x.lt(0.501).indicator(), x.lt(0.5).indicator()]
            });
            student(run.samples(3000).estimate(steps, Covariance)?.linear_combination(&[1.0, -1.0]))
        }),
        hostile(METHOD, ("Pareto(1.2) − U", 5.5), |run, _| {
            let pair = model::stream(|rng| [pareto(rng), uniform(rng)]);
            student(run.samples(500).estimate(pair, Covariance)?.linear_combination(&[1.0, -1.0]))
        }),
    ];
    rows.extend([(0.1, 1000), (0.01, 8000), (1e-6, 2000)].map(|(bump, samples)| {
        let method = format!("{METHOD}, {samples} samples");
        hostile(&method, (&call(bump), CALL_GAMMA), move |run: MonteCarlo, _| {
            gamma(run.samples(samples), bump)
        })
    }));
    rows
}

fn ratios() -> Vec<Row> {
    vec![
        healthy("ratio", ("a conditional probability of 0.95", 0.95), |run, _| {
            conditional(run.samples(3000), 0.025)
        }),
        healthy("antithetic ratio", ("exp(x) over x", 2.0 * (E - 1.0)), |run, _| {
            student(run.samples(1000).antithetic().integrate_ratio(UNIT, |x| (exp(x[0]), x[0])))
        }),
        hostile("ratio", ("a conditional probability of 0.998", 0.998), |run, _| {
            conditional(run.samples(3000), 0.001)
        }),
        hostile(
            "ratio, to a tolerance",
            ("a conditional probability of 0.998", 0.998),
            |run, _| conditional(run.abs_tolerance(0.005), 0.001),
        )
        .seeds(300),
        hostile("ratio", ("Pareto(1.2) over U", 12.0), |run, _| {
            student(run.samples(40).simulate_ratio(|rng| (pareto(rng), uniform(rng))))
        }),
        hostile("ratio", ("U over Pareto(1.2)", 1.0 / 12.0), |run, _| {
            student(run.samples(1000).simulate_ratio(|rng| (uniform(rng), pareto(rng))))
        }),
        hostile("lanes, ratio", ("the mean of x, given x < 0.004", 0.002), |run, _| {
            let rare = model::lanes(|draw| {
                let x = draw.uniform();
                [x * x.lt(0.004).indicator(), x.lt(0.004).indicator()]
            });
            student(run.samples(4000).estimate(rare, Ratio))
        }),
    ]
}

/// E max(Z + a, 0) = aΦ(a) + φ(a).
fn controls() -> Vec<Row> {
    const METHOD: &str = "control variates";
    vec![
        healthy(METHOD, ("max(Z + 1.5, 0) by Z", 1.5293067937626046), |run, _| {
            kink(run.samples(2000), 1.5)
        }),
        hostile(METHOD, ("max(Z + 3, 0) by Z", 3.000382154317048), |run, _| {
            kink(run.samples(2000), 3.0)
        }),
        hostile(METHOD, ("max(Z + 2.5, 0) by Z", 2.502004137179128), |run, _| {
            kink(run.samples(2000), 2.5)
        }),
        hostile(
            "control variates, to a tolerance",
            ("max(Z + 3, 0) by Z", 3.000382154317048),
            |run, _| kink(run.abs_tolerance(0.002), 3.0),
        )
        .seeds(300),
        hostile(METHOD, ("1 − 1/X by X, of Pareto(1.2)", 1.0 / 2.2), |run, _| {
            student(run.samples(1000).control_variates(&[6.0], |rng, control| {
                control[0] = pareto(rng);
                1.0 - 1.0 / control[0]
            }))
        }),
        hostile(METHOD, ("exp(x) by x, with a wrong mean", E - 1.0), |run, _| {
            student(run.samples(2000).independent().control_variates(UNIT, &[0.4], |x, control| {
                control[0] = x[0];
                exp(x[0])
            }))
        }),
    ]
}
