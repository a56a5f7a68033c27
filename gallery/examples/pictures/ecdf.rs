//! An empirical distribution function in its confidence band.

use crate::Result;
use crate::canvas::{Area, Axis, CONTRAST, MAIN, Marks, chart, graph, plain};
use gauss::{Cdf, Normal};
use gof_tests::Ecdf;
use plotters::prelude::SeriesLabelPosition;
use prng::{DefaultRng, SeedableRng};

const REACH: f64 = 3.5;

pub(crate) fn draw(area: &Area<'_>) -> Result {
    let (law, mut data) = (Normal::standard(), [0.0; 500]);
    law.fill(&mut DefaultRng::seed_from_u64(1), &mut data);
    for (panel, count) in area.split_evenly((1, 2)).iter().zip([50, 500]) {
        let ecdf = Ecdf::new(&data[..count])?;
        let jumps = ecdf.sorted().iter().copied().filter(|x| x.abs() < REACH);
        let edges: Vec<f64> = [-REACH].into_iter().chain(jumps).chain([REACH]).collect();
        let (mut band, mut staircase) = (Vec::new(), Vec::new());
        for ends in edges.windows(2) {
            let (low, high) = ecdf.dkw_band(ends[0], 0.95)?;
            band.push([(ends[0], low), (ends[1], high)]);
            staircase.extend(ends.iter().map(|&x| (x, ecdf.cdf(ends[0]))));
        }

        let (x, y) = (Axis("x", -REACH..REACH, plain), Axis("P(X ≤ x)", -0.01..1.01, plain));
        let mut chart = chart(panel, &format!("{count} normal draws"), x, y)?;
        chart.boxes("95% band", band)?;
        chart.line("true", CONTRAST, 1.5, graph(-REACH, REACH, |x| law.cdf(x)))?;
        chart.line("empirical", MAIN, 1.5, staircase)?;
        chart.legend(SeriesLabelPosition::UpperLeft)?;
    }
    Ok(())
}
