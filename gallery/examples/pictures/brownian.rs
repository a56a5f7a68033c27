//! Brownian paths, free and pinned.

use crate::Result;
use crate::canvas::{Area, Axis, CONTRAST, INK, MAIN, Marks, chart, graph, plain};
use mvnormal::ndarray::{Array1, Array2};
use mvnormal::{BrownianBridge, BrownianMotion};
use plotters::prelude::{RGBColor, SeriesLabelPosition};
use prng::{DefaultRng, SeedableRng};

const COLOURS: [RGBColor; 5] =
    [MAIN, CONTRAST, RGBColor(0, 158, 115), RGBColor(204, 121, 167), INK];

pub(crate) fn draw(area: &Area<'_>) -> Result {
    let (times, panels) = (Array1::linspace(0.0, 1.0, 301), area.split_evenly((1, 2)));
    let mut rng = DefaultRng::seed_from_u64(1);
    let free = BrownianMotion::standard(&times)?.sample_n(&mut rng, COLOURS.len());
    let pinned = BrownianBridge::standard(&times)?.sample_n(&mut rng, COLOURS.len());
    panel(&panels[0], "Brownian motion", &times, &free, |t| t)?;
    panel(&panels[1], "Brownian bridge", &times, &pinned, |t| t * (1.0 - t))
}

fn panel(
    area: &Area<'_>,
    title: &str,
    times: &Array1<f64>,
    paths: &Array2<f64>,
    variance: fn(f64) -> f64,
) -> Result {
    let mut chart =
        chart(area, title, Axis("time", 0.0..1.0, plain), Axis("value", -2.6..2.6, plain))?;
    let edge: Vec<_> = graph(0.0, 1.0, |t| 2.0 * variance(t).sqrt()).collect();
    let strips = edge.windows(2).map(|ends| [(ends[0].0, -ends[0].1), (ends[1].0, ends[0].1)]);
    chart.boxes("± 2 standard deviations", strips)?;
    for (path, colour) in paths.outer_iter().zip(COLOURS) {
        chart.line("", colour, 1.0, times.iter().copied().zip(path.iter().copied()))?;
    }
    chart.legend(SeriesLabelPosition::UpperLeft)
}
