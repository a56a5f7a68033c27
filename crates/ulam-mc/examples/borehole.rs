//! The flow of water through a borehole between two aquifers, in m³ a year, from eight uncertain
//! inputs (Harper and Gupta, 1983). One pass over Sobol points gives its mean, quantiles and histogram.

use std::f64::consts::TAU;
use ulam::prelude::*;

fn main() -> Result<(), Error> {
    let inputs = Domain::of(TruncatedNormal::new(0.1, 0.0161812, 0.05, 0.15)?) // the hole's radius
        .and(LogNormal::new(7.71, 1.0056)?) // the radius of its influence
        .and(Uniform::new(63_070.0, 115_600.0)?) // the upper aquifer's transmissivity
        .and(Uniform::new(990.0, 1110.0)?) // and its head
        .and(Uniform::new(63.1, 116.0)?) // the lower aquifer's transmissivity
        .and(Uniform::new(700.0, 820.0)?) // and its head
        .and(Uniform::new(1120.0, 1680.0)?) // the hole's length
        .and(Uniform::new(9855.0, 12_045.0)?); // and its conductivity

    let flow = model::point_lanes(inputs, |x| {
        let [radius, influence, upper, upper_head, lower, lower_head, length, conductivity] =
            std::array::from_fn(|i| x[i]);
        let of_aquifers = (influence / radius).ln() * (1.0 + upper / lower);
        let of_hole = 2.0 * length * upper / (radius * radius * conductivity);
        TAU * upper * (upper_head - lower_head) / (of_aquifers + of_hole)
    });

    let statistics = (Mean, Quantiles::at(&[0.05, 0.5, 0.95]), Histogram::uniform(10.0, 180.0, 17));
    let (mean, quantiles, bins) =
        MonteCarlo::new(42).samples(1 << 16).sobol().estimate(flow, statistics)?;
    println!("{bins}\n\n{quantiles}\n");

    // The references are from 64 times as many of SciPy's points, in `risk_references.py`.
    for (name, estimate, reference) in [
        ("mean", &mean, 73.70054),
        ("5% quantile", &quantiles.components()[0], 34.53),
        ("median", &quantiles.components()[1], 69.82),
        ("95% quantile", &quantiles.components()[2], 126.19),
        ("P(60 ≤ flow < 70)", &bins.components()[5], 0.1507),
    ] {
        println!("{name:<18} {estimate:>20}   SciPy: {reference}");
        assert!((estimate.mean() - reference).abs() <= 4.0 * estimate.std_error());
    }
    Ok(())
}
