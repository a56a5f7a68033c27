//! Whole estimates, from a seed to a mean with its error bar. Times are for one sample.

use benches::{Board, Row};
use estimators::special_fns::exp;
use estimators::{Estimate, MonteCarlo, Scratch};
use gauss::Normal;
use prng::simd::Level;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use std::hint::black_box;

const DATES: usize = 64;
const SPOT: f64 = 100.0;
const STRIKE: f64 = 100.0;
/// Of the log-price from one date to the next, over a year at a rate of 5% and a volatility of 20%.
const DRIFT: f64 = 0.03 / DATES as f64;
const SHOCK: f64 = 0.025;

/// What one writes without a library: a loop that sums the values and their squares.
#[inline(always)]
fn by_hand(samples: usize, mut value: impl FnMut(&mut SmallRng) -> f64) -> (f64, f64) {
    let (mut rng, mut sum, mut squares) = (SmallRng::seed_from_u64(black_box(1)), 0.0, 0.0);
    for _ in 0..samples {
        let x = value(&mut rng);
        sum += x;
        squares += x * x;
    }
    let (count, mean) = (samples as f64, sum / samples as f64);
    (mean, ((squares / count - mean * mean) / (count - 1.0)).sqrt())
}

/// The same in NumPy, in pieces that fit the cache. `values` is an expression in `rng` and `n`.
fn numpy(samples: usize, piece: usize, values: &str) -> String {
    format!(
        "rng, n, total, squares = np.random.default_rng(1), {piece}, 0.0, 0.0\n\
         for _ in range({samples} // n):\n    \
             v = {values}\n    \
             total, squares = total + v.sum(), squares + v @ v"
    )
}

fn run(samples: usize) -> MonteCarlo {
    MonteCarlo::new(black_box(1)).samples(samples as u64).threads(1)
}

fn pi(run: &MonteCarlo) -> Estimate {
    run.integrate([(0.0, 1.0); 2], |[x, y]| 4.0 * f64::from(x * x + y * y <= 1.0)).unwrap()
}

fn pi_by_hand(samples: usize) -> (f64, f64) {
    by_hand(samples, |rng| {
        let (x, y): (f64, f64) = (rng.random(), rng.random());
        4.0 * f64::from(x * x + y * y <= 1.0)
    })
}

/// Genz's product peak, with its denominators multiplied first.
#[inline(always)]
fn peak(point: &[f64]) -> f64 {
    1.0 / point.iter().map(|x| 1.0 + (x - 0.5) * (x - 0.5)).product::<f64>()
}

fn asian_call(run: &MonteCarlo) -> Estimate {
    let step = Normal::new(DRIFT, SHOCK).unwrap();
    let scratch = Scratch::new(|| vec![0.0; DATES]);
    run.simulate(
        #[inline(always)]
        |rng| {
            let path = &mut scratch.get()[..DATES];
            step.fill(rng, path);
            let mut log_price = 0.0;
            for x in path.iter_mut() {
                log_price += *x;
                *x = log_price;
            }
            for x in path.iter_mut() {
                *x = exp(*x);
            }
            (SPOT * path.iter().sum::<f64>() / DATES as f64 - STRIKE).max(0.0)
        },
    )
    .unwrap()
}

fn asian_call_by_hand(samples: usize) -> (f64, f64) {
    by_hand(samples, |rng| {
        let (mut log_price, mut sum) = (0.0, 0.0);
        for _ in 0..DATES {
            log_price += DRIFT + SHOCK * rng.sample::<f64, _>(StandardNormal);
            sum += f64::exp(log_price);
        }
        (SPOT * sum / DATES as f64 - STRIKE).max(0.0)
    })
}

fn peak_by_hand(samples: usize) -> (f64, f64) {
    by_hand(samples, |rng| peak(&std::array::from_fn::<_, 10, _>(|_| rng.random())))
}

/// Holds Ulam to `level`, with a target against the peer added last on AVX-512 and on AVX2.
fn at(row: Row<'_>, level: Level, [avx512, avx2]: [f64; 2]) -> Row<'_> {
    match level {
        Level::Avx512 => row.target(avx512),
        Level::Avx2 => row.target(avx2),
        _ => row,
    }
    .level(level)
}

fn main() {
    let board = Board::from_args();
    Level::available().for_each(|level| end_to_end(&board, level));
    other_calls(&board);
    threads_and_files(&board);
}

fn end_to_end(board: &Board, level: Level) {
    let n = 1 << 22;
    let row = board.row(&format!("π, 2²² points, {level}"), n, || pi(&run(n)));
    at(row.peer("rand", || pi_by_hand(n)), level, [3.5, 2.1])
        .python(
            "NumPy",
            "",
            &numpy(n, 8192, "4.0 * (rng.random(n) ** 2 + rng.random(n) ** 2 <= 1)"),
        )
        .run();

    let n = 1 << 18;
    let row = board.row(&format!("10-dimensional integral, {level}"), n, || {
        run(n).integrate([(0.0, 1.0); 10], |x| peak(&x))
    });
    at(row.peer("rand", || peak_by_hand(n)), level, [2.0, 1.0])
        .python("NumPy", "", &numpy(n, 4096, "1 / (1 + (rng.random((10, n)) - 0.5) ** 2).prod(0)"))
        .run();

    let n = 1 << 14;
    let prices = format!("np.exp(rng.normal({DRIFT}, {SHOCK}, (n, {DATES})).cumsum(1))");
    let row = board.row(&format!("Asian call, 64 dates, {level}"), n, || asian_call(&run(n)));
    at(row.peer("rand_distr", || asian_call_by_hand(n)), level, [2.0, 1.0])
        .python(
            "NumPy",
            "",
            &numpy(n, 512, &format!("({SPOT} * {prices}.mean(1) - {STRIKE}).clip(0)")),
        )
        .run();
}

fn other_calls(board: &Board) {
    board
        .row("π, 1,000 points, default threads", 1000, || pi(&MonteCarlo::new(1).samples(1000)))
        .peer("rand", || pi_by_hand(1000))
        .run();

    let n = 1 << 18;
    board
        .row("10-dimensional integral, dimension at run time", n, || {
            run(n).integrate_dyn(black_box(&[(0.0, 1.0); 10]), peak)
        })
        .peer("rand", || peak_by_hand(n))
        .run();

    let (n, normal) = (1 << 20, Normal::standard());
    board
        .row("second moment of a normal", n, || run(n).expectation(&normal, |x| x * x))
        .peer("rand_distr", || by_hand(n, |rng| rng.sample::<f64, _>(StandardNormal).powi(2)))
        .target(2.0)
        .python("NumPy", "", &numpy(n, 8192, "rng.standard_normal(n) ** 2"))
        .run();
}

fn threads_and_files(board: &Board) {
    let n = 1 << 25;
    board
        .row("π, 2²⁵ points, two threads", n, || pi(&run(n).threads(2)))
        .peer("one thread", || pi(&run(n)))
        .target(1.8)
        .run();

    // At the default interval, a run pays the difference between these two once a minute.
    let file = std::env::temp_dir().join(format!("ulam-bench-{}.run", std::process::id()));
    board
        .row("a whole run of 2²² points that saves one checkpoint", 1, || {
            (pi(&run(1 << 22).checkpoint(&file)), std::fs::remove_file(&file))
        })
        .peer("no checkpoint", || pi(&run(1 << 22)))
        .run();
}
