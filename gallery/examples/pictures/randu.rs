//! RANDU's triples lie on 15 planes; a good generator's fill the cube.

use crate::Result;
use crate::canvas::{Area, GREY, MAIN, Marks, titled};
use prng::textbook::Lcg;
use prng::{DefaultRng, SeedableRng};

const TRIPLES: usize = 4000;

/// The view from the direction (2, 3.5, 3), with z upwards. That direction lies in the planes
/// 9x − 6y + z = k, so they are seen edge on.
fn project(point: [f64; 3]) -> (f64, f64) {
    let along = |axis: [f64; 3]| {
        let length = axis.iter().map(|a| a * a).sum::<f64>().sqrt();
        axis.iter().zip(point).map(|(a, x)| a * (x - 0.5)).sum::<f64>() / length
    };
    (along([-3.5, 2.0, 0.0]), along([-6.0, -10.5, 16.25]))
}

pub(crate) fn draw(area: &Area<'_>) -> Result {
    let (mut randu, mut good) = (Lcg::randu(1)?, DefaultRng::seed_from_u64(1));
    let panels = area.split_evenly((1, 2));
    cube(&panels[0], "RANDU", || randu.next_f64())?;
    cube(&panels[1], "DefaultRng", || prng::uniform(&mut good))
}

fn cube(area: &Area<'_>, title: &str, mut next: impl FnMut() -> f64) -> Result {
    let mut chart = titled(area, title).build_cartesian_2d(-0.93..0.93, -0.85..0.85)?;
    let corner = |bits: u32| project([0, 1, 2].map(|axis| f64::from(bits >> axis & 1)));
    for bits in 0..8 {
        for axis in [1, 2, 4].into_iter().filter(|axis| bits & axis == 0) {
            chart.line("", GREY, 1.0, [corner(bits), corner(bits | axis)])?;
        }
    }
    chart.dots("", MAIN, 1.0, (0..TRIPLES).map(|_| project([next(), next(), next()])))
}
