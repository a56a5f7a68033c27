//! Models on lanes, and histories.

use crate::row::{Row, healthy, hostile, student};
use estimators::lanes::{Draw, Lanes};
use estimators::model::{self, Model};
use estimators::statistic::{Mean, Weighted};

/// E[exp(Z/2)] is exp(1/8).
const GROWTH: (&str, f64) = ("a log-normal value in four steps", 1.1331484530668263);

fn growth(draw: &mut Draw) -> Lanes {
    (0..4).map(|_| 0.25 * draw.normal()).sum::<Lanes>().exp()
}

/// The customers that a queue serves in a busy period. Their mean is 1/(1 − load).
fn busy_period(load: f64) -> impl Model {
    model::histories(
        |_| [Lanes::splat(1.0), Lanes::splat(0.0)],
        move |[waiting, served], draw| {
            let departure = draw.uniform().lt(1.0 / (1.0 + load));
            *waiting += departure.select(-1.0, 1.0);
            *served += departure.indicator();
            (waiting.le(0.0), *served)
        },
    )
}

pub(super) fn rows() -> Vec<Row> {
    let lanes = model::lanes(growth);
    vec![
        healthy("lanes", GROWTH, move |run, _| student(run.samples(2001).estimate(lanes, Mean))),
        healthy("lanes, antithetic", GROWTH, move |run, _| {
            student(run.samples(4002).antithetic().estimate(lanes, Mean))
        }),
        healthy("lanes, Sobol", GROWTH, move |run, _| {
            student(run.samples(1024).sobol().estimate(lanes.dimension(4), Mean))
        }),
        healthy("lanes, to a tolerance", GROWTH, move |run, _| {
            student(run.abs_tolerance(0.02).estimate(lanes, Mean))
        }),
        healthy("histories", ("a busy period at the load 0.3", 1.0 / 0.7), |run, _| {
            student(run.samples(4000).estimate(busy_period(0.3), Mean))
        }),
        hostile("histories", ("a busy period at the load 0.95", 20.0), |run, _| {
            student(run.samples(1000).estimate(busy_period(0.95), Mean))
        }),
        hostile("lanes", ("exp(3Z)", 90.01713130052181), |run, _| {
            student(
                run.samples(2000).estimate(model::lanes(|draw| (3.0 * draw.normal()).exp()), Mean),
            )
        }),
        hostile("lanes, weighted", ("E[Z] from a proposal 4 away", 0.0), |run, _| {
            let shifted = model::lanes(|draw| {
                let z = draw.normal() + 4.0;
                Weighted::new(z, 8.0 - 4.0 * z)
            });
            student(run.samples(2000).estimate(shifted, Mean))
        }),
    ]
}
