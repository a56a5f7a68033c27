//! The normal law by rejection from a Cauchy envelope.

use crate::Result;
use crate::canvas::{Area, Axis, CONTRAST, GREY, INK, MAIN, Marks, chart, graph, plain};
use dist_rejection::StudentT;
use gauss::{CauchyRejection, Density, Normal};
use plotters::prelude::SeriesLabelPosition;
use prng::{DefaultRng, SeedableRng};

const TRIES: usize = 2000;
const REACH: f64 = 5.0;

pub(crate) fn draw(area: &Area<'_>) -> Result {
    let (normal, cauchy) = (Normal::standard(), StudentT::new(1.0)?);
    let envelope = |x| CauchyRejection::BOUND * cauchy.pdf(x);
    let mut rng = DefaultRng::seed_from_u64(1);
    let tries = (0..TRIES).map(|_| {
        let x = cauchy.sample(&mut rng);
        (x, prng::uniform(&mut rng) * envelope(x))
    });
    let (accepted, rejected): (Vec<_>, Vec<_>) = tries.partition(|&(x, y)| y <= normal.pdf(x));

    let (x, y) = (Axis("x", -REACH..REACH, plain), Axis("density", 0.0..0.5, plain));
    let mut chart = chart(area, "Rejection: the normal law under a Cauchy envelope", x, y)?;
    for (name, colour, points) in [("accepted", MAIN, accepted), ("rejected", CONTRAST, rejected)] {
        let label = format!("{name}: {} of {TRIES}", points.len());
        chart.dots(&label, colour, 1.5, points.into_iter().filter(|(x, _)| x.abs() < REACH))?;
    }
    chart.line("envelope M·g(x)", GREY, 2.0, graph(-REACH, REACH, envelope))?;
    chart.line("normal density f(x)", INK, 2.0, graph(-REACH, REACH, |x| normal.pdf(x)))?;
    chart.legend(SeriesLabelPosition::UpperRight)
}
