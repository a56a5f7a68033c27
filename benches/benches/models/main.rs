//! A user's own simulation, from a seed to a mean with its error bar. Times are for one step of a
//! path, or for one photon.
//!
//! The models and the loops on rand are those of the example `tour`, where no model has an attribute.

#[path = "../../../crates/ulam-mc/examples/tour/inputs.rs"]
mod inputs;
#[path = "../../../crates/ulam-mc/examples/tour/loops.rs"]
#[expect(dead_code, reason = "π is in the suite `estimates`")]
mod loops;
#[path = "../../../crates/ulam-mc/examples/tour/models.rs"]
#[expect(dead_code, reason = "π is in the suite `estimates`")]
mod models;

use benches::{Board, Row};
use inputs::*;
use prng::simd::Level;
use std::hint::black_box;
use ulam::prelude::*;

const PATHS: u64 = 8192;
const PHOTONS: u64 = 1 << 19;
const PEERS: &str = include_str!("peers.py");

fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(black_box(1)).samples(samples).threads(1)
}

/// The worst case: the compiler does not inline the model, so its arithmetic stays at SSE2.
#[inline(never)]
fn asian_apart(draw: &mut Draw) -> Lanes {
    let (drift, shock) = ((RATE - 0.5 * VOLATILITY * VOLATILITY) * DT, VOLATILITY * DT.sqrt());
    let (mut x, mut sum) = (Lanes::splat(0.0), Lanes::splat(0.0));
    for _ in 0..STEPS {
        x += drift + shock * draw.normal();
        sum += x.exp();
    }
    (SPOT * DT * sum - STRIKE).max(0.0)
}

/// Adds the peers in Python that have this job.
fn with_peers<'a>(row: Row<'a>, job: &str, samples: u64, names: &[&'static str]) -> Row<'a> {
    names.iter().fold(row, |row, &name| {
        let setup = format!("{PEERS}\njob = {}({job:?}, {samples})\njob()", name.to_lowercase());
        row.python(name, &setup, "job()")
    })
}

fn main() {
    let (board, steps) = (Board::from_args(), PATHS as usize * STEPS);
    let levels = [(Level::Avx512, [6.0, 11.0, 3.5]), (Level::Avx2, [3.3, 7.0, 2.0])];
    for (level, targets) in levels.into_iter().filter(|row| Level::available().any(|l| l == row.0))
    {
        let name = |job: &str| format!("{job}, {level}");
        let row = board.row(&name("Asian call"), steps, || models::asian(&run(PATHS)).unwrap());
        let row = row.level(level).peer("rand_distr", || loops::asian(PATHS)).target(targets[0]);
        with_peers(row, "asian", PATHS, &["Numba", "JAX"]).run();

        let row = board.row(&name("Heston call"), steps, || models::heston(&run(PATHS)).unwrap());
        let row = row.level(level).peer("rand_distr", || loops::heston(PATHS)).target(targets[1]);
        with_peers(row, "heston", PATHS, &["Numba", "JAX", "QuantLib"]).run();

        let row =
            board.row(&name("slab"), PHOTONS as usize, || models::slab(&run(PHOTONS)).unwrap());
        let row = row.level(level).peer("rand_distr", || loops::slab(PHOTONS)).target(targets[2]);
        with_peers(row, "slab", PHOTONS, &["Numba"]).run();

        let apart = || run(PATHS).estimate(model::lanes(asian_apart), Mean).unwrap();
        let row = board.row(&name("Asian call, never inlined"), steps, apart).level(level);
        row.peer("rand_distr", || loops::asian(PATHS)).run();
    }
    let long = run(8 * PATHS);
    board
        .row("Asian call, two threads", 8 * steps, || {
            models::asian(&long.clone().threads(2)).unwrap()
        })
        .peer("one thread", || models::asian(&long).unwrap())
        .target(1.85)
        .run();
}
