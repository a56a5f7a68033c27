//! The Galton board: a sum of coin flips nears the normal law.

use crate::Result;
use crate::canvas::{Area, Axis, CONTRAST, GREY, MAIN, Marks, chart, graph, plain, px, titled};
use gauss::{Density, Normal};
use plotters::prelude::SeriesLabelPosition;
use prng::{DefaultRng, Rng, SeedableRng};

const ROWS: u32 = 16;
const BALLS: usize = 100_000;

/// A ball is a word: bit k says whether it goes right at row k. This is where it is after `rows`.
fn position(ball: u64, rows: u32) -> f64 {
    f64::from((ball & ((1 << rows) - 1)).count_ones()) + f64::from(ROWS - rows) / 2.0
}

pub(crate) fn draw(area: &Area<'_>) -> Result {
    let mut rng = DefaultRng::seed_from_u64(1);
    let balls: Vec<u64> = (0..BALLS).map(|_| rng.next_u64()).collect();
    let (size, (top, bottom)) = (f64::from(ROWS), area.split_vertically(px(290.0)));
    let bins = -0.5..size + 0.5;

    let mut board = titled(&top, &format!("Galton board: {ROWS} rows of pegs, {BALLS} balls"))
        .y_label_area_size(px(52.0))
        .build_cartesian_2d(bins.clone(), -size..0.5)?;
    let peg = |row: u32, rights: u32| (position((1 << rights) - 1, row), -f64::from(row));
    board.dots("", GREY, 2.5, (0..ROWS).flat_map(|row| (0..=row).map(move |k| peg(row, k))))?;
    for (&ball, label) in balls.iter().zip(["the first three balls", "", ""]) {
        board.line(
            label,
            MAIN,
            1.5,
            (0..=ROWS).map(|row| (position(ball, row), -f64::from(row))),
        )?;
    }
    board.legend(SeriesLabelPosition::UpperRight)?;

    let (x, y) = (
        Axis("bin: the bounces to the right", bins, plain),
        Axis("share of the balls", 0.0..0.21, plain),
    );
    let mut heap = chart(&bottom, "", x, y)?;
    let bar = |bin: f64| {
        let count = balls.iter().filter(|&&ball| position(ball, ROWS) == bin).count();
        [(bin - 0.45, 0.0), (bin + 0.45, count as f64 / BALLS as f64)]
    };
    heap.boxes("balls", (0..=ROWS).map(f64::from).map(bar))?;
    let limit = Normal::new(size / 2.0, size.sqrt() / 2.0)?;
    heap.line("normal density", CONTRAST, 2.0, graph(-0.5, size + 0.5, |x| limit.pdf(x)))?;
    heap.legend(SeriesLabelPosition::UpperRight)
}
