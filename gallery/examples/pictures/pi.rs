//! The error of π against the number of points, for random and for Sobol points.

use crate::Result;
use crate::canvas::{Area, Axis, CONTRAST, MAIN, Marks, chart};
use estimators::Sobol;
use plotters::prelude::{IntoLogRange, SeriesLabelPosition};
use prng::{DefaultRng, SeedableRng};
use std::f64::consts::PI;

const RUNS: u64 = 50;

/// The sizes are the powers of 2 with these exponents.
const EXPONENTS: std::ops::RangeInclusive<u32> = 4..=19;

/// For each size, the root mean square of the relative error over the runs. `fill` writes the
/// coordinates of a run's points.
fn errors(fill: impl Fn(u64, &mut [f64]) -> Result) -> Result<Vec<(f64, f64)>> {
    let mut squares: Vec<_> = EXPONENTS.map(|exponent| (1 << exponent, 0.0)).collect();
    let mut coordinates = vec![0.0; 2 << EXPONENTS.end()];
    for seed in 0..RUNS {
        fill(seed, &mut coordinates)?;
        for (size, sum) in &mut squares {
            let points = &coordinates.as_chunks().0[..*size];
            let inside = points.iter().filter(|[x, y]| x * x + y * y <= 1.0).count();
            *sum += (4.0 * inside as f64 / *size as f64 / PI - 1.0).powi(2);
        }
    }
    Ok(squares.into_iter().map(|(size, sum)| (size as f64, (sum / RUNS as f64).sqrt())).collect())
}

fn power_of_ten(x: &f64) -> String {
    let raise = |c: char| c.to_digit(10).and_then(|d| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(d as usize));
    let exponent = (x.log10().round() as i32).to_string();
    "10".chars().chain(exponent.chars().map(|c| raise(c).unwrap_or('⁻'))).collect()
}

pub(crate) fn draw(area: &Area<'_>) -> Result {
    let random = errors(|seed, out| {
        prng::fill_uniform(&mut DefaultRng::seed_from_u64(seed), out);
        Ok(())
    })?;
    let sobol = errors(|seed, out| Ok(Sobol::new(2, seed)?.fill(out)?))?;

    let x = Axis("points n", (10.0..1e6).log_scale(), power_of_ten);
    let y = Axis("relative error, root mean square", (1e-5..0.3).log_scale(), power_of_ten);
    let mut chart = chart(area, "π from the quarter disc in a square", x, y)?;
    for (name, colour, errors, slope, written) in [
        ("random points", CONTRAST, random, -0.5, "slope −1/2"),
        ("scrambled Sobol points", MAIN, sobol, -0.75, "slope −3/4"),
    ] {
        // The slope is theory's; only the height of the line is fitted.
        let logs = errors.iter().map(|(n, error)| (error / n.powf(slope)).ln());
        let height = (logs.sum::<f64>() / errors.len() as f64).exp();
        chart.dots(name, colour, 3.5, errors)?;
        chart.line(written, colour, 1.0, [12.0, 7e5].map(|n: f64| (n, height * n.powf(slope))))?;
    }
    chart.legend(SeriesLabelPosition::UpperRight)
}
