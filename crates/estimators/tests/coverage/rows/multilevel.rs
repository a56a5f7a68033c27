//! Multilevel with rare corrections, or a bias that falls slowly. The answers come from
//! `reference/barriers.py`.

use crate::problems::EUROPEAN_CALL;
use crate::row::{Row, Trial, healthy, hostile, student};
use estimators::lanes::Lanes;
use estimators::model::{self, Model};
use estimators::prng::{DefaultRng, uniform};
use estimators::special_fns::{exp, ln};
use estimators::{Cancellation, MonteCarlo};

const METHOD: &str = "multilevel";
const DISCOUNT: f64 = 0.951229424500714;

/// The end of a path, its least value and its greatest.
type Path = [Lanes; 3];

/// The correction of a payoff on 2^`level` steps, each made by `step(value, dt, increment)`.
fn on_paths(
    level: u32,
    start: f64,
    step: impl Fn(Lanes, f64, Lanes) -> Lanes + Send + Sync,
    payoff: impl Fn(Path) -> Lanes + Send + Sync,
) -> impl Model + Send {
    let dt = 1.0 / f64::from(1 << level);
    let model = model::lanes(
        #[inline(always)]
        move |draw| {
            let [mut fine, mut coarse] = [[Lanes::splat(start); 3]; 2];
            if level == 0 {
                return payoff(extend(fine, step(fine[0], dt, draw.normal())));
            }
            for _ in 0..1 << (level - 1) {
                let (first, second) = (dt.sqrt() * draw.normal(), dt.sqrt() * draw.normal());
                fine = extend(fine, step(fine[0], dt, first));
                fine = extend(fine, step(fine[0], dt, second));
                coarse = extend(coarse, step(coarse[0], 2.0 * dt, first + second));
            }
            payoff(fine) - payoff(coarse)
        },
    );
    model.dimension(1 << level)
}

#[inline(always)]
fn extend([_, least, greatest]: Path, next: Lanes) -> Path {
    [next, least.min(next), greatest.max(next)]
}

/// Exact steps of the logarithm of the price.
#[inline(always)]
fn exact(x: Lanes, dt: f64, increment: Lanes) -> Lanes {
    x + 0.03 * dt + 0.2 * increment
}

#[inline(always)]
fn euler(price: Lanes, dt: f64, increment: Lanes) -> Lanes {
    price * (1.0 + 0.05 * dt + 0.2 * increment)
}

#[inline(always)]
fn brownian(x: Lanes, _: f64, increment: Lanes) -> Lanes {
    x + increment
}

fn call(growth: Lanes) -> Lanes {
    DISCOUNT * 100.0 * (growth - 1.0).max(0.0)
}

fn down_and_out(run: MonteCarlo, barrier: f64) -> Trial {
    let low = ln(barrier / 100.0);
    let payoff = move |[end, least, _]: Path| least.gt(low).select(call(end.exp()), 0.0);
    student(run.multilevel().estimate(|level| on_paths(level, 0.0, exact, payoff)))
}

fn digital(strike: f64) -> impl Fn(Path) -> Lanes + Copy {
    move |[end, ..]| end.gt(strike).select(1.0, 0.0)
}

fn digital_by_euler(run: MonteCarlo, strike: f64) -> Trial {
    student(run.multilevel().estimate(|level| on_paths(level, 1.0, euler, digital(strike))))
}

/// Corrections that cost nothing to draw at any level.
fn series(run: MonteCarlo, correction: fn(&mut DefaultRng, f64) -> f64) -> Trial {
    student(run.multilevel().max_level(63).simulate(|rng, level| correction(rng, level.into())))
}

fn power(base: f64, level: f64) -> f64 {
    exp(level * ln(base))
}

pub(super) fn rows() -> Vec<Row> {
    let rows = [
        hostile(METHOD, ("down-and-out call, barrier 90", 8.665471658245668), |run, _| {
            down_and_out(run.abs_tolerance(0.8), 90.0)
        }),
        hostile(METHOD, ("down-and-out call, barrier 80", 10.351345201184555), |run, _| {
            down_and_out(run.abs_tolerance(0.2), 80.0)
        }),
        hostile(
            METHOD,
            ("up-and-out call by Euler's scheme, barrier 130", 3.3328575677087255),
            |run, _| {
                let payoff = |[end, _, greatest]: Path| greatest.lt(1.3).select(call(end), 0.0);
                let multilevel = run.abs_tolerance(0.6).multilevel();
                student(multilevel.estimate(|level| on_paths(level, 1.0, euler, payoff)))
            },
        ),
        hostile(METHOD, ("Brownian motion touches 2", 0.04550026389635842), |run, _| {
            let touches = |[_, _, greatest]: Path| greatest.gt(2.0).select(1.0, 0.0);
            let multilevel = run.abs_tolerance(0.02).multilevel();
            student(multilevel.estimate(|level| on_paths(level, 0.0, brownian, touches)))
        }),
        hostile(METHOD, ("digital at 1.5, Euler's scheme", 0.030236744884907983), |run, _| {
            digital_by_euler(run.abs_tolerance(0.005), 1.5)
        }),
        hostile(METHOD, ("digital at 1, Euler's scheme", 0.5596176923702425), |run, _| {
            digital_by_euler(run.abs_tolerance(0.01), 1.0)
        }),
        hostile(METHOD, ("digital at 1.8, Euler's scheme", 0.002644097543812539), |run, _| {
            digital_by_euler(run.abs_tolerance(0.002), 1.8)
        }),
        hostile(
            "multilevel, Sobol",
            ("digital at 1.5, Euler's scheme", 0.030236744884907983),
            |run, _| {
                let multilevel = run.abs_tolerance(0.005).multilevel().sobol().max_level(12);
                student(multilevel.estimate(|level| on_paths(level, 1.0, euler, digital(1.5))))
            },
        ),
        hostile(METHOD, ("corrections that shrink by 0.85", 1.0 / 0.15), |run, _| {
            series(run.abs_tolerance(0.05), |rng, level| {
                power(0.85, level) + (uniform(rng) - 0.5) * power(0.6, level)
            })
        }),
        hostile(METHOD, ("noisy corrections that shrink by 0.8", 0.5), |run, _| {
            series(run.abs_tolerance(0.05), |rng, level| {
                0.1 * power(0.8, level) + 3.0 * (uniform(rng) - 0.5) * power(0.7, level)
            })
        })
        .seeds(1500),
        hostile(METHOD, ("a fast decay that hides a slow one", 4.0 / 3.0 + 0.1), |run, _| {
            series(run.abs_tolerance(0.02), |rng, level| {
                2.0 * uniform(rng) * (power(0.25, level) + 0.02 * power(0.8, level))
            })
        })
        .seeds(1500),
        hostile(METHOD, ("rare corrections that get rarer by 0.8", 0.58), |run, _| {
            series(run.abs_tolerance(0.02), |rng, level| match uniform(rng) {
                u if level == 0.0 => u,
                u => f64::from(u < 0.02 * power(0.8, level)),
            })
        }),
        hostile(METHOD, ("no corrections before level 4", 0.625), |run, _| {
            series(run.abs_tolerance(0.01), |rng, level| match uniform(rng) {
                u if level == 0.0 => u,
                u => f64::from(level >= 4.0) * 2.0 * u * power(0.5, level),
            })
        }),
        hostile("multilevel, cancelled in a new level", ("halving corrections", 2.0), |run, _| {
            let switch = Cancellation::new();
            let multilevel = run.abs_tolerance(0.02).cancellation(&switch).multilevel();
            student(multilevel.simulate(|rng, level| {
                if level == 6 {
                    switch.cancel();
                }
                1.0 / f64::from(1 << level) + 0.2 * (uniform(rng) - 0.5)
            }))
        }),
    ];
    let healthy = [
        healthy(METHOD, ("an exact scheme", 0.5), |run, _| {
            series(run.abs_tolerance(0.01), |rng, level| f64::from(level == 0.0) * uniform(rng))
        }),
        healthy(METHOD, ("greatest value of Brownian motion", 0.7978845608028654), |run, _| {
            let multilevel = run.abs_tolerance(0.08).multilevel();
            student(multilevel.estimate(|level| on_paths(level, 0.0, brownian, |path| path[2])))
        }),
        healthy("multilevel, Sobol", ("European call, Euler's scheme", EUROPEAN_CALL), |run, _| {
            let multilevel = run.abs_tolerance(0.1).multilevel().sobol().max_level(12);
            student(multilevel.estimate(|level| on_paths(level, 1.0, euler, |path| call(path[0]))))
        }),
        healthy("multilevel, two outputs", ("halving corrections", 2.0), |run, _| {
            let corrections = |level: u32| {
                let size = 1.0 / f64::from(1 << level);
                model::lanes(move |draw| [0.1, 1.0].map(|own| own * size * (1.0 + draw.normal())))
            };
            let both = run.abs_tolerance(0.05).multilevel().estimate_vector(corrections);
            student(both.map(|mut both| both.remove(1)))
        }),
    ];
    // These are dear. Those near the limit have asked for more seeds, to tell 6% from 8%.
    let hostile = rows.into_iter().map(|row| if row.seeds > 1000 { row } else { row.seeds(300) });
    hostile.chain(healthy.into_iter().map(|row| row.seeds(1500))).collect()
}
