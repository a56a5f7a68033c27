//! The uniform, normal and exponential laws, and the limit that the memory sets.

use benches::{BULK, Board};
use dist_inverse::{Exponential, Uniform};
use gauss::Normal;
use prng::simd::{Level, vectorize};
use std::hint::black_box;

fn main() {
    let board = Board::from_args();
    let uniform = Uniform::new(0.0, 1.0).unwrap();
    let rand_uniform = rand_distr::Uniform::new(0.0, 1.0).unwrap();
    let (normal, rand_normal) = (Normal::standard(), rand_distr::StandardNormal);
    let (exponential, rand_exponential) = (Exponential::new(1.0).unwrap(), rand_distr::Exp1);

    let line = (board.law("uniform", uniform).lead(1.8).rand(rand_uniform, 4.0))
        .stochastic("uniform 0 1")
        .numpy("random(n)")
        .mkl("vdRngUniform", 0, "0.0, 1.0");
    #[cfg(feature = "statrs")]
    let line = line.statrs(statrs::distribution::Uniform::standard());
    line.run();

    let line = (board.law("normal", normal).lead(3.0).rand::<f64>(rand_normal, 5.0))
        .stochastic("normal 0 1")
        .numpy("standard_normal(n)")
        .mkl("vdRngGaussian", 2, "0.0, 1.0");
    #[cfg(feature = "statrs")]
    let line = line.statrs(statrs::distribution::Normal::standard());
    line.run();

    let line = (board.law("exponential", exponential).lead(4.0).rand::<f64>(rand_exponential, 4.0))
        .stochastic("exponential 1")
        .numpy("standard_exponential(n)")
        .mkl("vdRngExponential", 0, "0.0, 1.0");
    #[cfg(feature = "statrs")]
    let line = line.statrs(statrs::distribution::Exp::new(1.0).unwrap());
    line.run();

    if Level::available().any(|level| level == Level::Avx2) {
        let row = board.fill("uniform on AVX2", BULK, uniform).level(Level::Avx2);
        row.rand_fill("rand_distr", BULK, rand_uniform).target(2.4).run();
        let row = board.fill("normal on AVX2", BULK, normal).level(Level::Avx2);
        row.rand_fill::<f64>("rand_distr", BULK, rand_normal).target(3.0).run();
        let row = board.fill("exponential on AVX2", BULK, exponential).level(Level::Avx2);
        row.rand_fill::<f64>("rand_distr", BULK, rand_exponential).target(2.4).run();
    }

    let mut out = vec![0.0; BULK];
    let store = move || {
        let (out, constant) = black_box((&mut out, 1.5));
        vectorize(
            #[inline(always)]
            || out.fill(constant),
        );
    };
    let row = board.fill("uniform against the store limit", BULK, uniform);
    row.peer("storing a constant", store).target(0.455).run();
}
