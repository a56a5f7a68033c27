//! Heavy tails, rare values and importance weights.

use crate::problems::{CALL_GAMMA, bumped_calls};
use crate::row::{Row, Trial, exempt, healthy, hostile, student};
use estimators::lanes::Lanes;
use estimators::special_fns::{exp, ln, normal_quantile, pow};
use estimators::statistic::{Importance, Mean, Weighted};
use estimators::{Estimate, MonteCarlo, model};
use gauss::{Density, Normal};
use std::f64::consts::PI;

/// A law's name, its mean, and the function that makes it from a uniform value.
type Law = (&'static str, f64, fn(f64) -> f64);

const NORMAL: Law = ("normal", 0.0, normal_quantile);
const EXPONENTIAL: Law = ("exponential", 1.0, |u| -ln(u));
const PARETO_1_1: Law = ("Pareto(1.1)", 11.0, |u| pow(u, -1.0 / 1.1));
const PARETO_1_5: Law = ("Pareto(1.5)", 3.0, |u| pow(u, -1.0 / 1.5));
const PARETO_1_8: Law = ("Pareto(1.8)", 2.25, |u| pow(u, -1.0 / 1.8));
const LOG_NORMAL_2: Law =
    ("log-normal, σ = 2", 7.38905609893065, |u| exp(2.0 * normal_quantile(u)));
const LOG_NORMAL_3: Law =
    ("log-normal, σ = 3", 90.01713130052181, |u| exp(3.0 * normal_quantile(u)));
const WEIBULL: Law = ("Weibull, shape ⅓", 6.0, |u| -ln(u) * ln(u) * ln(u));
const LOSSES: Law = ("1000 − Pareto(1.2)", 994.0, |u| 1000.0 - pow(u, -1.0 / 1.2));
const RARE_PARETO: Law = ("Pareto(1.3) once in 100, else 0", 0.13 / 3.0, |u| {
    f64::from(u < 0.01) * pow(100.0 * u, -1.0 / 1.3)
});
const RARE_SPIKE: Law = ("x, plus 1000 once in 1000", 1.5, |u| u + 1000.0 * f64::from(u < 1e-3));
const RARE_RAMP: Law = ("x + 10⁶·max(0.002 − x, 0)", 2.5, |u| u + 1e6 * (0.002 - u).max(0.0));
const LAZY_STEP: Law = ("−1, 0, 0 or 1", 0.0, |u| f64::from(u > 0.75) - f64::from(u < 0.25));

/// A row of plain sampling, where `kind` is `healthy` or `hostile`.
macro_rules! plain {
    ($kind:ident, $law:expr, $samples:expr) => {{
        let (name, mean, quantile) = $law;
        $kind(&format!("plain, {} samples", $samples), (name, mean), move |run: MonteCarlo, _| {
            student(run.samples($samples).integrate([(0.0, 1.0)], |[u]| quantile(u)))
        })
    }};
}

fn to_a_tolerance((name, mean, quantile): Law, tolerance: f64) -> Row {
    hostile("plain, to a tolerance", (name, mean), move |run: MonteCarlo, _| {
        let run = run.samples(30_000).rel_tolerance(tolerance);
        student(run.integrate([(0.0, 1.0)], |[u]| quantile(u)))
    })
}

fn gamma(run: MonteCarlo, bump: f64) -> Trial {
    student(run.expectation(&Normal::standard(), |z| {
        let [down, level, up] = bumped_calls(z, bump);
        (up - 2.0 * level + down) / (bump * bump)
    }))
}

/// E\[Z²\] from a normal proposal.
fn second_moment(run: MonteCarlo, sd: f64) -> Trial {
    let proposal = Normal::new(0.0, sd)?;
    student(run.self_normalized_importance_sampling(&proposal, |x| -0.5 * x * x, |x| x * x))
}

/// The mean of the weights of a normal proposal.
fn total_mass(run: MonteCarlo, mean: f64, sd: f64) -> Trial {
    let target = Normal::standard();
    student(run.importance_sampling(&Normal::new(mean, sd)?, |x| target.ln_pdf(x), |_| 1.0))
}

pub(super) fn rows() -> Vec<Row> {
    [plain_values(), rare_values(), weights(), models()].into_iter().flatten().collect()
}

fn plain_values() -> Vec<Row> {
    vec![
        plain!(healthy, NORMAL, 30),
        plain!(healthy, EXPONENTIAL, 100),
        plain!(healthy, EXPONENTIAL, 300),
        plain!(healthy, LAZY_STEP, 1000),
        plain!(hostile, PARETO_1_1, 15),
        plain!(hostile, PARETO_1_1, 30),
        plain!(hostile, PARETO_1_1, 100),
        plain!(hostile, PARETO_1_1, 1000),
        plain!(hostile, PARETO_1_5, 30),
        plain!(hostile, PARETO_1_1, 50),
        plain!(exempt, PARETO_1_5, 50),
        plain!(hostile, PARETO_1_5, 70),
        plain!(hostile, PARETO_1_5, 100),
        plain!(hostile, PARETO_1_5, 300),
        plain!(hostile, PARETO_1_5, 3000),
        plain!(hostile, PARETO_1_8, 3000),
        plain!(hostile, LOG_NORMAL_2, 20),
        plain!(hostile, LOG_NORMAL_2, 200),
        plain!(hostile, LOG_NORMAL_3, 3000),
        plain!(hostile, WEIBULL, 40),
        plain!(hostile, LOSSES, 40),
        plain!(hostile, RARE_PARETO, 5000),
        to_a_tolerance(PARETO_1_5, 0.1),
        to_a_tolerance(PARETO_1_8, 0.1),
        to_a_tolerance(LOG_NORMAL_2, 0.2),
        hostile("from values, 25 of them", (PARETO_1_1.0, PARETO_1_1.1), |_, seed| {
            let mut rng: estimators::DefaultRng = seed.rng();
            let values = [0; 25].map(|_| PARETO_1_1.2(estimators::prng::uniform_open(&mut rng)));
            student(Estimate::from_values(&values))
        }),
    ]
}

fn rare_values() -> Vec<Row> {
    let call = |bump: &str| format!("a call's gamma by a bump of {bump}");
    vec![
        plain!(healthy, RARE_SPIKE, 45_000).seeds(1500),
        plain!(healthy, RARE_RAMP, 30_000).seeds(1500),
        plain!(hostile, RARE_SPIKE, 5000),
        plain!(exempt, RARE_SPIKE, 500),
        healthy("plain", (&call("0.01"), CALL_GAMMA), |run, _| gamma(run.samples(100_000), 0.01))
            .seeds(1000),
        healthy("plain, to a tolerance", (&call("0.1"), CALL_GAMMA), |run, _| {
            gamma(run.rel_tolerance(0.25), 0.1)
        })
        .seeds(1500),
        hostile("plain, 5000 samples", (&call("0.01"), CALL_GAMMA), |run, _| {
            gamma(run.samples(5000), 0.01)
        }),
        hostile("plain", (&call("1e-4"), CALL_GAMMA), |run, _| gamma(run.samples(20_000), 1e-4))
            .seeds(300),
        hostile("plain", (&call("1e-6"), CALL_GAMMA), |run, _| gamma(run.samples(100_000), 1e-6))
            .seeds(300),
        hostile("plain", ("second difference of |x − 0.3|, step 1e-7", 2.0), |run, _| {
            let kink = |x: f64| (x - 0.3).abs() + PI * x;
            let second = |[x]: [f64; 1]| (kink(x + 1e-7) - 2.0 * kink(x) + kink(x - 1e-7)) / 1e-14;
            student(run.samples(5000).integrate([(0.0, 1.0)], second))
        }),
        exempt("plain", ("x + a peak of width 1e-5", 1.5), |run, _| {
            let peak = |x: f64| exp(-1e10 * (x - 0.3) * (x - 0.3)) * 1e5 / PI.sqrt();
            student(run.samples(1000).integrate([(0.0, 1.0)], |[x]| x + peak(x)))
        }),
    ]
}

fn weights() -> Vec<Row> {
    let square = |sd: f64| format!("E\\[Z²\\], proposal with sd {sd}");
    let mut rows = vec![
        healthy("importance", ("log-normal weights, σ = 1", 1.0), |run, _| {
            total_mass(run.samples(2000), 1.0, 1.0)
        }),
        hostile("importance", ("log-normal weights, σ = 2", 1.0), |run, _| {
            total_mass(run.samples(1000), 2.0, 1.0)
        }),
        hostile("importance", ("total mass, proposal with sd 0.4", 1.0), |run, _| {
            total_mass(run.samples(1000), 0.0, 0.4)
        }),
        hostile(
            "importance, to a tolerance",
            ("total mass, proposal with sd 0.5", 1.0),
            |run, _| total_mass(run.samples(20_000).rel_tolerance(0.1), 0.0, 0.5),
        )
        .seeds(300),
        hostile("self-normalised", (&square(0.6), 1.0), |run, _| {
            second_moment(run.samples(300), 0.6)
        }),
        hostile("self-normalised", (&square(0.7), 1.0), |run, _| {
            second_moment(run.samples(2000), 0.7)
        }),
    ];
    rows.extend([(0.6, 0.2), (0.7, 0.1), (0.75, 0.1)].map(|(sd, tolerance)| {
        hostile("self-normalised, to a tolerance", (&square(sd), 1.0), move |run: MonteCarlo, _| {
            second_moment(run.samples(20_000).rel_tolerance(tolerance), sd)
        })
        .seeds(300)
    }));
    rows
}

fn models() -> Vec<Row> {
    vec![
        healthy("lanes", ("the greater of two normal values", 1.0 / PI.sqrt()), |run, _| {
            let greater = model::lanes(|draw| draw.normal().max(draw.normal()));
            student(run.samples(1000).estimate(greater, Mean))
        }),
        healthy(
            "histories",
            ("uniforms until their sum passes 1", std::f64::consts::E),
            |run, _| {
                let draws = model::histories(
                    |_| [Lanes::splat(0.0); 2],
                    |[sum, count], draw| {
                        (*sum, *count) = (*sum + draw.uniform(), *count + 1.0);
                        (sum.gt(1.0), *count)
                    },
                );
                student(run.samples(1000).estimate(draws, Mean))
            },
        ),
        hostile("lanes", ("a product of 20 factors 2U", 1.0), |run, _| {
            let product = model::lanes(|draw| {
                (0..20).fold(Lanes::splat(1.0), |product, _| product * 2.0 * draw.uniform())
            });
            student(run.samples(2000).estimate(product, Mean))
        }),
        hostile("lanes", ("P(Z > 3.5)", 2.3262907903552504e-4), |run, _| {
            student(run.samples(5000).estimate(model::lanes(|draw| draw.normal().gt(3.5)), Mean))
        }),
        hostile("lanes, self-normalised", ("a posterior far from its prior", 3.6), |run, _| {
            let posterior = model::lanes(|draw| {
                let theta = draw.normal();
                Weighted::new(theta, -4.5 * (theta - 4.0) * (theta - 4.0))
            });
            student(run.samples(2000).estimate(posterior, Importance::self_normalized()))
        }),
        // The prize is 1.8ᵏ with probability 2⁻ᵏ.
        hostile("histories", ("St Petersburg game, factor 1.8", 9.0), |run, _| {
            let game = model::histories(
                |_| Lanes::splat(1.0),
                |prize, draw| {
                    *prize *= 1.8;
                    (draw.uniform().lt(0.5), *prize)
                },
            );
            student(run.samples(2000).estimate(game, Mean))
        }),
        // A walk from 1 that rises with probability ⅓ reaches 10 before 0 once in 2¹⁰ − 1.
        hostile("histories", ("a gambler's rare win", 1.0 / 1023.0), |run, _| {
            let walk = model::histories(
                |_| Lanes::splat(1.0),
                |purse, draw| {
                    *purse += 2.0 * draw.uniform().lt(1.0 / 3.0).indicator() - 1.0;
                    (purse.lt(0.5) | purse.gt(9.5), purse.gt(9.5))
                },
            );
            student(run.samples(2000).estimate(walk, Mean))
        }),
    ]
}
