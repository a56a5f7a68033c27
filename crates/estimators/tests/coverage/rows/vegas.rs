//! VEGAS on several peaks, and on one peak in a wide box.

use crate::row::{Row, Trial, healthy, hostile, student};
use estimators::MonteCarlo;
use estimators::lanes::Lanes;
use estimators::model::{self, Model};
use estimators::statistic::{Histogram, Mean, Means, Weighted};
use std::f64::consts::PI;

const METHOD: &str = "VEGAS";
const ROOT_PI: f64 = 1.772453850905516;

#[inline(always)]
fn squared_distance(x: &[Lanes], centre: f64) -> Lanes {
    x.iter().fold(Lanes::splat(0.0), |sum, &x| sum + (x - centre) * (x - centre))
}

/// A sum of height × exp(−rate·r²) about points of the unit cube's diagonal.
fn peaks<const N: usize>(dimension: usize, rate: f64, all: [(f64, f64); N]) -> impl Model {
    model::point_lanes(vec![(0.0, 1.0); dimension], move |x| {
        let each = all.map(|(centre, height)| height * (-rate * squared_distance(x, centre)).exp());
        each.into_iter().fold(Lanes::splat(0.0), |sum, peak| sum + peak)
    })
}

/// exp(−r²) in a box that reaches this far.
fn wide(dimension: usize, reach: f64) -> impl Model {
    model::point_lanes(vec![(-reach, reach); dimension], |x| (-squared_distance(x, 0.0)).exp())
}

/// The normal density on [−8, 8]ᵈ, where |Σx|/√d > 5.3.
fn two_tails(dimension: usize) -> impl Model {
    let bar = 5.3 * (dimension as f64).sqrt();
    let constant = -0.9189385332046728 * dimension as f64;
    model::point_lanes(vec![(-8.0, 8.0); dimension], move |x| {
        let sum = x.iter().fold(Lanes::splat(0.0), |sum, &x| sum + x);
        sum.abs().gt(bar).select((constant - 0.5 * squared_distance(x, 0.0)).exp(), 0.0)
    })
}

fn integrate(run: MonteCarlo, samples: u64, model: impl Model) -> Trial {
    student(run.samples(samples).vegas().integrate_model(model))
}

pub(super) fn rows() -> Vec<Row> {
    const THIRDS: [(f64, f64); 2] = [(1.0 / 3.0, 1.0), (2.0 / 3.0, 1.0)];
    const TWO_TAILS: f64 = 1.1580268079929177e-07;
    let mass = |rate: f64| (PI / rate) * (PI / rate);
    let rows = [
        hostile(METHOD, ("exp(−x²) on ±300", ROOT_PI), |run, _| {
            integrate(run, 100_000, wide(1, 300.0))
        }),
        hostile(METHOD, ("exp(−x²) on ±20", ROOT_PI), |run, _| {
            integrate(run, 50_000, wide(1, 20.0))
        }),
        hostile(METHOD, ("exp(−x²) on ±8", ROOT_PI), |run, _| {
            integrate(run, 50_000, wide(1, 8.0))
        }),
        hostile(METHOD, ("exp(−x²) on ±1000, few samples", ROOT_PI), |run, _| {
            integrate(run, 10_000, wide(1, 1000.0))
        }),
        hostile(METHOD, ("exp(−r²) on ±100 in 2 dimensions", PI), |run, _| {
            integrate(run, 50_000, wide(2, 100.0))
        }),
        hostile(METHOD, ("exp(−x) on (0, 2000)", 1.0), |run, _| {
            integrate(run, 50_000, model::point_lanes([(0.0, 2000.0)], |x| (-x[0]).exp()))
        }),
        hostile("VEGAS, to a tolerance", ("exp(−x²) on ±300", ROOT_PI), |run, _| {
            student(
                run.abs_tolerance(1e-4).samples(400_000).vegas().integrate_model(wide(1, 300.0)),
            )
        }),
        hostile(METHOD, ("two peaks in 4 dimensions", 2.0 * mass(400.0)), |run, _| {
            integrate(run, 20_000, peaks(4, 400.0, THIRDS))
        }),
        hostile(METHOD, ("two broad peaks", 2.0 * mass(150.0)), |run, _| {
            integrate(run, 20_000, peaks(4, 150.0, THIRDS))
        }),
        hostile(METHOD, ("two very narrow peaks", 2.0 * mass(1600.0)), |run, _| {
            integrate(run, 50_000, peaks(4, 1600.0, THIRDS))
        })
        .seeds(1500),
        hostile(METHOD, ("a peak and one a tenth as high", 1.1 * mass(400.0)), |run, _| {
            integrate(run, 50_000, peaks(4, 400.0, [(0.3, 1.0), (0.7, 0.1)]))
        }),
        hostile(METHOD, ("three peaks", 3.0 * mass(400.0)), |run, _| {
            integrate(run, 50_000, peaks(4, 400.0, [(0.25, 1.0), (0.5, 1.0), (0.75, 1.0)]))
        }),
        hostile(
            METHOD,
            ("two peaks in 8 dimensions", 2.0 * mass(150.0) * mass(150.0)),
            |run, _| integrate(run, 100_000, peaks(8, 150.0, THIRDS)),
        ),
        hostile(METHOD, ("a peak on a plateau", 2.0 * mass(400.0)), move |run, _| {
            let model = model::point_lanes([(0.0, 1.0); 4], |x| {
                (-400.0 * squared_distance(x, 0.4)).exp() + mass(400.0)
            });
            integrate(run, 50_000, model)
        }),
        hostile(METHOD, ("two normal tails in 10 dimensions", TWO_TAILS), |run, _| {
            integrate(run, 150_000, two_tails(10))
        }),
        hostile(METHOD, ("two normal tails in 6 dimensions", TWO_TAILS), |run, _| {
            integrate(run, 50_000, two_tails(6))
        }),
        hostile(
            "a trained map",
            ("a second peak that it does not know", PI / 200.0),
            |run, seed| {
                let training =
                    MonteCarlo::new(seed.child(u64::MAX)).threads(1).samples(10_000).vegas();
                let trained = training.integrate_model(peaks(2, 400.0, [(0.3, 1.0)]))?;
                let both = trained.map().apply(peaks(2, 400.0, [(0.3, 1.0), (0.7, 1.0)]));
                student(run.samples(20_000).estimate(both, Mean))
            },
        ),
        hostile("VEGAS, then Mean", ("two peaks in 4 dimensions", 2.0 * mass(400.0)), |run, _| {
            student(run.samples(30_000).vegas().estimate(peaks(4, 400.0, THIRDS), Mean))
        }),
    ];
    let healthy = [
        healthy(METHOD, ("one narrow peak", mass(400.0)), |run, _| {
            integrate(run, 20_000, peaks(4, 400.0, [(0.4, 1.0)]))
        }),
        healthy("VEGAS, then Means", ("x²·exp(−r²)", PI / 2.0), |run, _| {
            let moments = model::point_lanes([(-5.0, 5.0); 2], |x| {
                let peak = (-squared_distance(x, 0.0)).exp();
                [peak, x[0] * x[0] * peak]
            });
            let means = run.samples(10_000).vegas().estimate(moments, Means);
            student(means.map(|means| means.components()[1].clone()))
        }),
        healthy(
            "VEGAS, then Histogram",
            ("exp(−r²) where r < 1", 1.9858653037988714),
            |run, _| {
                let rings = model::point_lanes([(-5.0, 5.0); 2], |x| {
                    Weighted::new(squared_distance(x, 0.0), -squared_distance(x, 0.0))
                });
                let bins =
                    run.samples(10_000).vegas().estimate(rings, Histogram::uniform(0.0, 4.0, 4));
                student(bins.map(|bins| bins.components()[0].clone()))
            },
        ),
    ];
    // These are dear. Those near the limit have asked for more seeds, to tell 6% from 8%.
    let hostile = rows.into_iter().map(|row| if row.seeds > 1000 { row } else { row.seeds(300) });
    hostile.chain(healthy.into_iter().map(|row| row.seeds(1500))).collect()
}
