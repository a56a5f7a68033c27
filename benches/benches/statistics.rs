//! Many means, tallies and histograms on one thread, beside loops on rand that keep the same sums
//! and squares. Times are for one sample, and include reading every mean and error.

use benches::Board;
use estimators::statistic::{Histogram, Means};
use estimators::{Estimate, MonteCarlo, model};
use prng::uniform;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use std::hint::black_box;

const SCORES: usize = 8;
const STRIKES: usize = 200;

fn run(samples: usize) -> MonteCarlo {
    MonteCarlo::new(1).samples(samples as u64).threads(1)
}

fn read(estimates: impl Iterator<Item = Estimate>) -> f64 {
    estimates.map(|estimate| estimate.mean() + estimate.std_error()).sum()
}

/// The same from sums and squares.
fn read_sums(sums: impl Iterator<Item = (f64, f64)>, samples: usize) -> f64 {
    let n = samples as f64;
    sums.map(|(sum, squares)| sum / n + ((squares - sum * sum / n) / (n - 1.0) / n).sqrt()).sum()
}

fn tallies(board: &Board, bins: usize, samples: usize) {
    let scale = black_box(bins as f64);
    let ours = || {
        let scatter = model::tallies(bins, |rng, bins| {
            for _ in 0..SCORES {
                bins.add((uniform(rng) * scale) as usize, uniform(rng));
            }
        });
        read(run(samples).estimate(scatter, Means).unwrap().iter())
    };
    // As in transport codes, a sample's scores wait in their bins until it ends.
    let plain = || {
        let mut rng = SmallRng::seed_from_u64(1);
        let (mut cells, mut touched) = (vec![[0.0; 3]; bins], Vec::new());
        for _ in 0..samples {
            for _ in 0..SCORES {
                let bin = (rng.random::<f64>() * scale) as usize;
                cells[bin][0] += rng.random::<f64>();
                touched.push(bin);
            }
            for bin in touched.drain(..) {
                let [value, sum, squares] = cells[bin];
                cells[bin] = [0.0, sum + value, squares + value * value];
            }
        }
        read_sums(cells.iter().map(|cell| (cell[1], cell[2])), samples)
    };
    let name = format!("{bins} tallies, {SCORES} scores a sample, {samples} samples");
    board.row(&name, samples, ours).peer("rand", plain).target(1.0).run();
}

fn ladder(board: &Board, steps: usize, samples: usize) {
    let strikes: Vec<_> = (0..STRIKES).map(|i| 50.0 + 0.5 * i as f64).collect();
    let (drift, shock) = (-0.02 / steps as f64, 0.2 / (steps as f64).sqrt());
    let ours = || {
        let calls = model::lanes_vector(STRIKES, |draw, calls| {
            let mut x = drift + shock * draw.normal();
            for _ in 1..steps {
                x += drift + shock * draw.normal();
            }
            let price = 100.0 * x.exp();
            for (call, &strike) in calls.iter_mut().zip(&strikes) {
                *call = (price - strike).max(0.0);
            }
        });
        read(run(samples).estimate(calls, Means).unwrap().iter())
    };
    let plain = || {
        let mut rng = SmallRng::seed_from_u64(1);
        let (mut sums, mut squares) = (vec![0.0; STRIKES], vec![0.0; STRIKES]);
        for _ in 0..samples {
            let steps = (0..steps).map(|_| drift + shock * rng.sample::<f64, _>(StandardNormal));
            let price = 100.0 * steps.sum::<f64>().exp();
            for ((sum, squares), strike) in sums.iter_mut().zip(&mut squares).zip(&strikes) {
                let call = (price - strike).max(0.0);
                *sum += call;
                *squares += call * call;
            }
        }
        read_sums(sums.into_iter().zip(squares), samples)
    };
    let name = format!("{STRIKES} strikes from one path of {steps} steps, on lanes");
    board.row(&name, samples, ours).peer("rand", plain).target(3.0).run();
}

fn histogram(board: &Board, bins: usize, samples: usize) {
    let ours = || {
        let normal = model::lanes(|draw| draw.normal());
        let counts = run(samples).estimate(normal, Histogram::uniform(-4.0, 4.0, bins)).unwrap();
        read(counts.components().iter().cloned())
    };
    let plain = || {
        let (mut rng, mut counts) = (SmallRng::seed_from_u64(1), vec![0_u64; bins + 2]);
        for _ in 0..samples {
            let place = (rng.sample::<f64, _>(StandardNormal) + 4.0) * (bins as f64 / 8.0) + 1.0;
            counts[(place as usize).min(bins + 1)] += 1;
        }
        read_sums(counts.iter().map(|&count| (count as f64, count as f64)), samples)
    };
    let name = format!("histogram of {bins} bins, on lanes");
    board.row(&name, samples, ours).peer("rand", plain).target(2.0).run();
}

fn main() {
    let board = Board::from_args();
    tallies(&board, 1000, 1_000_000);
    tallies(&board, 1_000_000, 4_000_000);
    ladder(&board, 1, 500_000);
    ladder(&board, 252, 30_000);
    histogram(&board, 1000, 4_000_000);
}
