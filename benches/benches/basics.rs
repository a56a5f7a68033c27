//! The uniform, normal and exponential laws at every vector level and buffer length.

use benches::{BULK, Board};
use dist_inverse::{Exponential, Uniform};
use gauss::Normal;
use prng::simd::Level;
use std::hint::black_box;

fn main() {
    let board = Board::from_args();
    let mut out = vec![0.0; BULK];
    board.row("store a constant", BULK, || black_box(&mut out).fill(black_box(1.5))).run();

    let uniform = (Uniform::new(0.0, 1.0).unwrap(), rand_distr::Uniform::new(0.0, 1.0).unwrap());
    let normal = (Normal::standard(), rand_distr::Normal::new(0.0, 1.0).unwrap());
    let exponential = (Exponential::new(1.0).unwrap(), rand_distr::Exp::new(1.0).unwrap());
    for level in Level::available() {
        for len in [BULK, 16] {
            board
                .fill(&format!("uniform, {len}, {level}"), len, uniform.0)
                .level(level)
                .rand_fill("rand_distr", len, uniform.1)
                .mkl(len, "vdRngUniform", 0, "0.0, 1.0")
                .run();
            board
                .fill(&format!("normal, {len}, {level}"), len, normal.0)
                .level(level)
                .rand_fill("rand_distr", len, normal.1)
                .mkl(len, "vdRngGaussian", 2, "0.0, 1.0")
                .run();
            board
                .fill(&format!("exponential, {len}, {level}"), len, exponential.0)
                .level(level)
                .rand_fill("rand_distr", len, exponential.1)
                .numpy(len, "standard_exponential(n)")
                .run();
        }
    }
    board.single("uniform, single", uniform.0).rand_single("rand_distr", uniform.1).run();
    board.single("normal, single", normal.0).rand_single("rand_distr", normal.1).run();
    board
        .single("exponential, single", exponential.0)
        .rand_single("rand_distr", exponential.1)
        .run();
}
