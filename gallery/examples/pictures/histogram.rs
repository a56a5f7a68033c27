//! A histogram in its error band.

use crate::Result;
use crate::canvas::{Area, Axis, CONTRAST, MAIN, Marks, chart, graph, plain};
use estimators::{MonteCarlo, model, statistic::Histogram};
use plotters::prelude::SeriesLabelPosition;

const REACH: f64 = 10.0;

pub(crate) fn draw(area: &Area<'_>) -> Result {
    let waiting = model::lanes(|draw| draw.exponential() + draw.exponential() + draw.exponential());
    let run = MonteCarlo::new(1).samples(5000);
    let bins = run.estimate(waiting, Histogram::uniform(0.0, REACH, 40))?;
    let (mut band, mut staircase) = (Vec::new(), Vec::new());
    for (density, ends) in bins.densities().iter().zip(bins.edges().windows(2)) {
        let (low, high) = density.exact_interval(0.95)?;
        band.push([(ends[0], low), (ends[1], high)]);
        staircase.extend(ends.iter().map(|&x| (x, density.mean())));
    }

    let (x, y) = (Axis("x", 0.0..REACH, plain), Axis("density", 0.0..0.33, plain));
    let mut chart = chart(area, "5,000 sums of three exponential values", x, y)?;
    chart.boxes("95% band", band)?;
    chart.line("true", CONTRAST, 1.5, graph(0.0, REACH, |x| 0.5 * x * x * (-x).exp()))?;
    chart.line("histogram", MAIN, 1.5, staircase)?;
    chart.legend(SeriesLabelPosition::UpperRight)
}
