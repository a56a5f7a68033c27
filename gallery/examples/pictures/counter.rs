//! A histogram beside a trace plot, for a good generator and for a counter.

use crate::Result;
use crate::canvas::{Area, Axis, CONTRAST, MAIN, Marks, chart, plain};
use gof_tests::Histogram;
use prng::textbook::Lcg;
use prng::{DefaultRng, SeedableRng};

const COUNT: usize = 3000;

pub(crate) fn draw(area: &Area<'_>) -> Result {
    let mut good = [0.0; COUNT];
    prng::fill_uniform(&mut DefaultRng::seed_from_u64(1), &mut good);
    let mut counter = Lcg::new(1, 1, 1000, 0)?;
    let counted = [(); COUNT].map(|()| counter.next_f64());

    let panels = area.split_evenly((2, 2));
    for (panels, (name, values)) in
        panels.chunks(2).zip([("DefaultRng", good), ("Counter", counted)])
    {
        let mut histogram = Histogram::new(0.0, 1.0, 20)?;
        histogram.add(&values)?;
        let (x, y) = (Axis("value", 0.0..1.0, plain), Axis("density", 0.0..1.5, plain));
        let mut left = chart(&panels[0], &format!("{name}: histogram"), x, y)?;
        let bars = histogram.edges().windows(2).zip(histogram.densities());
        left.boxes(
            "",
            bars.map(|(edges, height)| [(edges[0] + 0.004, 0.01), (edges[1] - 0.004, height)]),
        )?;
        left.line("", CONTRAST, 1.5, [(0.0, 1.0), (1.0, 1.0)])?;

        let (x, y) = (Axis("draw", 0.0..COUNT as f64, plain), Axis("value", 0.0..1.0, plain));
        let mut right = chart(&panels[1], &format!("{name}: trace"), x, y)?;
        right.dots("", MAIN, 1.0, (0..).map(f64::from).zip(values))?;
    }
    Ok(())
}
