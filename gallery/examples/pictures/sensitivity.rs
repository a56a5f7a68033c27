//! Sobol's indices of Ishigami's function.

use crate::Result;
use crate::canvas::{Area, Axis, CONTRAST, INK, MAIN, Marks, chart, plain};
use estimators::MonteCarlo;
use plotters::prelude::SeriesLabelPosition;
use std::f64::consts::PI;

const CALLS: u64 = 16_384;

pub(crate) fn draw(area: &Area<'_>) -> Result {
    let run = MonteCarlo::new(42).samples(CALLS);
    let indices = sensitivity_indices::sobol_indices_lanes(&run, [(-PI, PI); 3], |x| {
        x[0].sin() * (1.0 + 0.1 * x[2].powi(4)) + 7.0 * x[1].sin().powi(2)
    })?;
    let name = |x: &f64| if x.fract() == 0.0 { format!("x[{}]", plain(x)) } else { String::new() };
    let (x, y) =
        (Axis("input", -0.5..2.5, name), Axis("share of the variance", -0.04..0.64, plain));
    let mut chart = chart(area, &format!("Ishigami's function, from {CALLS} calls"), x, y)?;
    let sets = [
        ("first order", MAIN, -0.17, indices.first_order()),
        ("total", CONTRAST, 0.17, indices.total()),
    ];
    for (label, colour, shift, estimates) in sets {
        let placed = || (0..).map(|input| f64::from(input) + shift).zip(estimates);
        let bars = placed().map(|(x, index)| [(x - 0.15, 0.0), (x + 0.15, index.mean())]);
        chart.bars(label, colour, bars)?;
        for (x, index) in placed() {
            let (low, high) = index.confidence_interval(0.95)?;
            let label = if x > 2.0 { "95% interval" } else { "" };
            chart.line(label, INK, 2.0, [(x, low), (x, high)])?;
        }
    }
    chart.legend(SeriesLabelPosition::UpperRight)
}
