//! Whole analyses on one thread, beside SciPy.

use benches::Board;
use std::f64::consts::PI;
use ulam::prelude::*;
use ulam::resampling::{bootstrap, permutation_test};
use ulam::sensitivity::{sobol_indices, sobol_indices_lanes};

/// The root mean square error of the six indices is then 3.2e-4. SciPy's is 3.6e-4 with 2¹⁴ points.
const CALLS: u64 = 1 << 19;

const ISHIGAMI: &str = "
from scipy import stats
box = [stats.uniform(-np.pi, 2 * np.pi)] * 3
def ishigami(x): return np.sin(x[0]) * (1 + 0.1 * x[2] ** 4) + 7 * np.sin(x[1]) ** 2";

const DATA: &str = "
from scipy import stats
data = np.random.default_rng(1).gamma(4, 2, 1000)
def difference(a, b, axis): return a.mean(axis) - b.mean(axis)";

fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(1).samples(samples).threads(1)
}

#[inline(always)]
fn ishigami<T: Real>(x: &[T]) -> T {
    x[0].sin() * (x[2].powi(4) * 0.1 + 1.0) + x[1].sin().powi(2) * 7.0
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn main() {
    let (board, cube) = (Board::from_args(), [(-PI, PI); 3]);
    let scipy = "stats.sobol_indices(func=ishigami, n=1 << 14, dists=box, rng=1)";
    let on_lanes = || sobol_indices_lanes(&run(CALLS), cube, ishigami).unwrap();
    let row = board.row("Ishigami's indices at the same error, on lanes", 1, on_lanes);
    row.python("SciPy", ISHIGAMI, scipy).target(5.0).run();
    let scalar = || sobol_indices(&run(CALLS), cube, ishigami).unwrap();
    let row = board.row("Ishigami's indices at the same error, scalar", 1, scalar);
    row.python("SciPy", ISHIGAMI, scipy).run();

    let mut data = [0.0; 1000];
    Gamma::new(4.0, 2.0).unwrap().fill(&mut DefaultRng::seed_from_u64(1), &mut data);
    // The data, the jackknife and the resamples.
    let bca = || bootstrap(&run(1 + 1000 + 9999), &data, mean).unwrap().bca_interval(0.95);
    let row = board.row("BCa interval of a mean, 1,000 values, 9,999 resamples", 1, bca);
    row.python("SciPy", DATA, "stats.bootstrap((data,), np.mean, rng=1)").target(5.0).run();

    let (a, b) = data.split_at(500);
    let test = || permutation_test(&run(10_000), a, b, |a, b| mean(a) - mean(b)).unwrap();
    let row = board.row("permutation test of two means, 500 values each, 9,999 splits", 1, test);
    let scipy = "stats.permutation_test((data[:500], data[500:]), difference, rng=1)";
    row.python("SciPy", DATA, scipy).run();
}
