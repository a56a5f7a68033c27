//! The crate `rare-events`. The probabilities are normal tails, or from its `references.py`.

use crate::row::{Row, exempt, healthy, hostile, student};
use estimators::special_fns::exp;
use estimators::{Domain, MonteCarlo};
use mvnormal::{MultivariateNormal, MultivariateT};
use rare_events::*;

const BEYOND_3: f64 = 1.3498980316300933e-3;
const BEYOND_4: f64 = 3.167124183311986e-5;

const TWO_SIDED: (&str, f64) = ("two opposite regions in 10 dimensions", 1.1580268079929156e-7);
const STEEP: (&str, f64) =
    ("two regions, one with a steep margin", 2.0 * BEYOND_4 - BEYOND_4 * BEYOND_4);
const PEAKS: (&str, f64) = ("two peaks in the 4-cube", 1.2337005501361697e-4);

fn two_sided(x: &[f64]) -> f64 {
    5.3 - x.iter().sum::<f64>().abs() / 10_f64.sqrt()
}

/// The first thresholds see little of the second region.
fn steep(x: &[f64]) -> f64 {
    (4.0 - x[0]).min(1.5 * (4.0 - x[1]))
}

fn peaks(x: &[f64]) -> f64 {
    let peak = |at: f64| exp(-400.0 * x.iter().map(|x| (x - at) * (x - at)).sum::<f64>());
    peak(1.0 / 3.0) + peak(2.0 / 3.0)
}

/// Every correlation is ½.
fn equal<const D: usize>() -> MultivariateNormal {
    let row = |i| std::array::from_fn::<_, D, _>(|j| if i == j { 1.0 } else { 0.5 });
    let covariance: Vec<_> = (0..D).map(row).collect();
    MultivariateNormal::new(&[0.0; D], mvnormal::ndarray::aview2(&covariance)).unwrap()
}

pub(super) fn rows() -> Vec<Row> {
    const INF: f64 = f64::INFINITY;
    let plane = ("a plane at 3", BEYOND_3);
    let subsets = |run: MonteCarlo, dimension, margin: fn(&[f64]) -> f64| {
        student(subset_simulation(&run, Domain::normal(dimension), margin))
    };
    let mixture = |run: MonteCarlo, dimension, margin: fn(&[f64]) -> f64| {
        student(cross_entropy_probability(&run, Domain::normal(dimension), margin))
    };
    let (five, ten) = (equal::<5>(), equal::<10>());
    let (far, heavy) = (ten.clone(), MultivariateT::from_normal(five, 4.0).unwrap());
    vec![
        healthy("subsets", plane, move |run, _| subsets(run.samples(30_000), 2, |x| 3.0 - x[0]))
            .seeds(1000),
        healthy("subsets, to a tolerance", plane, move |run, _| {
            subsets(run.rel_tolerance(0.1), 2, |x| 3.0 - x[0])
        })
        .seeds(1000),
        hostile("subsets", TWO_SIDED, move |run, _| subsets(run.samples(50_000), 10, two_sided))
            .seeds(400),
        hostile("subsets", STEEP, move |run, _| subsets(run.samples(50_000), 2, steep)),
        exempt(
            "subsets",
            ("two regions, one hidden by a much steeper margin", STEEP.1),
            move |run, _| subsets(run.samples(50_000), 2, |x| (4.0 - x[0]).min(3.0 * (4.0 - x[1]))),
        )
        .seeds(300),
        healthy("cross-entropy", ("four regions", 1.1466059588402745e-6), move |run, _| {
            mixture(run.samples(30_000), 2, |x| 5.0 - x[0].abs().max(x[1].abs()))
        })
        .seeds(1000),
        hostile("cross-entropy", TWO_SIDED, move |run, _| {
            mixture(run.samples(20_000), 10, two_sided)
        })
        .seeds(300),
        hostile("cross-entropy", STEEP, move |run, _| mixture(run.samples(10_000), 2, steep)),
        hostile("cross-entropy", PEAKS, |run, _| {
            student(cross_entropy_integral(&run.samples(20_000), Domain::unit_cube(4), peaks))
        })
        .seeds(300),
        healthy("Genz", ("an orthant in 10 dimensions", 1.0 / 11.0), move |run, _| {
            student(normal_box(&run.samples(2048), &ten, &[0.0; 10], &[INF; 10]))
        }),
        hostile("Genz", ("10 coordinates beyond 8", 1.1340548758468646e-31), move |run, _| {
            student(normal_box(&run.samples(2048), &far, &[8.0; 10], &[INF; 10]))
        }),
        hostile(
            "Genz",
            ("5 Student coordinates beyond 1,000", 1.3839273699200492e-13),
            move |run, _| student(student_box(&run.samples(2048), &heavy, &[1000.0; 5], &[INF; 5])),
        ),
    ]
}
