//! Derivatives, and the models of the crate `sde-paths`.

use crate::row::{Row, Trial, healthy, hostile, student};
use estimators::lanes::{Draw, Dual, Lanes};
use estimators::model::{self, Model};
use estimators::statistic::{Mean, Means};
use estimators::{Error, MonteCarlo};
use sde_paths::{Equation, GeometricBrownianProcess, Grid, Last, PathModel, Paths, Survival};

/// Spot 100, rate 5%, volatility 20% and one year.
fn price(spot: Dual<1>, draw: &mut Draw) -> Dual<1> {
    spot * (0.03 + 0.2 * draw.normal()).exp()
}

const DISCOUNT: f64 = 0.951229424500714;

fn call([spot]: [Dual<1>; 1], draw: &mut Draw) -> Dual<1> {
    DISCOUNT * (price(spot, draw) - 100.0).max(0.0)
}

fn component(run: MonteCarlo, model: impl Model, index: usize) -> Trial {
    student(run.estimate(model, Means).map(|means| means.components()[index].clone()))
}

fn knock_out(barrier: f64) -> Result<impl PathModel<Output = Lanes>, Error> {
    let stock = GeometricBrownianProcess { spot: 100.0, drift: 0.05, volatility: 0.2 };
    let observed =
        Paths::new(stock, Grid::even(1.0, 4)?)?.observe((Last, Survival::above(barrier)));
    Ok(observed.payoff(|(price, alive)| DISCOUNT * alive * (price - 100.0).max(0.0)))
}

/// With one date, the best rule is known, so the lower bound is the value of a European put.
fn european_put(run: MonteCarlo, strike: f64) -> Trial {
    let stock = GeometricBrownianProcess { spot: 100.0, drift: 0.05, volatility: 0.2 };
    let put = Paths::new(stock, Grid::even(1.0, 1)?)?
        .stopping(|_, [x]| DISCOUNT * (strike - x), |_, x| x);
    student(run.clone().samples(2000).estimate(put.fit(&run, 2)?.lower_bound(), Mean))
}

pub(super) fn rows() -> Vec<Row> {
    const DELTA: (&str, f64) = ("a call's delta", 0.6368306511756191);
    const GAMMA: f64 = 0.018762017345846895;
    const KNOCK_OUT: (&str, f64) = ("a continuous down-and-out call", 8.665471658245668);
    vec![
        healthy("derivatives", DELTA, |run, _| {
            component(run.samples(2000), model::derivatives([100.0], call), 1)
        }),
        healthy("second derivatives", ("a call's gamma, bump 1", GAMMA), |run, _| {
            component(run.samples(4000), model::second_derivatives([100.0], [1.0], call), 2)
        }),
        hostile("second derivatives", ("a call's gamma, bump 0.01", GAMMA), |run, _| {
            component(run.samples(4000), model::second_derivatives([100.0], [0.01], call), 2)
        }),
        hostile("derivatives", ("a digital's delta, by a very narrow step", GAMMA), |run, _| {
            let digital = model::derivatives([100.0], |[spot], draw| {
                DISCOUNT * (price(spot, draw) - 100.0).smooth_step(0.005)
            });
            component(run.samples(4000), digital, 1)
        }),
        healthy("paths", KNOCK_OUT, |run, _| {
            student(run.samples(2000).estimate(knock_out(90.0)?.model(), Mean))
        }),
        healthy("paths, bridged", KNOCK_OUT, |run, _| {
            student(run.samples(1024).sobol().estimate(knock_out(90.0)?.bridged(), Mean))
        }),
        hostile("paths, multilevel", ("escape from a double well", 0.39460), |run, _| {
            let particle = Equation::scalar(-1.0, |_, x| x - x * x * x, |_, _| 0.6.into());
            let escaped = Paths::new(particle, Grid::even(5.0, 50)?)?
                .observe(Survival::below(0.0))
                .payoff(|stayed| 1.0 - stayed);
            student(
                run.abs_tolerance(0.02).multilevel().estimate(|level| escaped.correction(level)),
            )
        })
        .seeds(300),
        healthy("optimal stopping", ("a put with one date", 5.573526022256971), |run, _| {
            european_put(run, 100.0)
        }),
        hostile(
            "optimal stopping",
            ("a put that is far out of the money", 0.011292929764331439),
            |run, _| european_put(run, 60.0),
        ),
    ]
}
