//! Goodness-of-fit tests, for each data point, and the battery.

use benches::Board;
use gauss::Normal;
use gof_tests::{
    Battery, anderson_darling, chi_square_draws, cramer_von_mises, ks_test, ks_two_sample,
};
use prng::{DefaultRng, SeedableRng};
use std::cell::LazyCell;

const MILLION: usize = 1_000_000;

fn setup(n: usize) -> String {
    format!("from scipy import stats; x, y = np.random.default_rng(1).standard_normal((2, {n}))")
}

fn main() {
    let board = Board::from_args();
    let law = Normal::new(0.0, 1.0).unwrap();
    let mut rng = DefaultRng::seed_from_u64(1);
    let data = LazyCell::new(|| {
        let mut data = vec![0.0; 10 * MILLION];
        law.fill(&mut DefaultRng::seed_from_u64(1), &mut data);
        data
    });

    for (name, n) in
        [("KS, 100 points", 100), ("KS, 1,000 points", 1000), ("KS, 10^6 points", MILLION)]
    {
        let row = board.row(name, n, || ks_test(&data[..n], &law));
        let row = row.python("SciPy", &setup(n), "stats.kstest(x, 'norm')");
        if n == MILLION { row.target(4.0) } else { row }.run();
    }
    board
        .row("KS, 10^7 points", 10 * MILLION, || ks_test(&data, &law))
        .peer("Ulam, ten times 10^6", || {
            (0..10).map(|_| ks_test(&data[..MILLION], &law)).collect::<Vec<_>>()
        })
        .target(10.0 / 13.0)
        .run();

    let n = MILLION / 10;
    board
        .row("two-sample KS, 10^5 points each", 2 * n, || {
            ks_two_sample(&data[..n], &data[n..2 * n])
        })
        .python("SciPy", &setup(n), "stats.ks_2samp(x, y)")
        .run();
    board
        .row("Anderson-Darling, 10^5 points", n, || anderson_darling(&data[..n], &law))
        .python("SciPy", &setup(n), "stats.anderson(x, method='interpolate')")
        .run();
    board
        .row("Cramer-von Mises, 10^5 points", n, || cramer_von_mises(&data[..n], &law))
        .python("SciPy", &setup(n), "stats.cramervonmises(x, 'norm')")
        .run();
    let binned = "stats.chisquare(np.histogram(x, stats.norm.ppf(np.linspace(0, 1, 201)))[0])";
    board
        .row("chi-square of 10^5 draws", n, || chi_square_draws(&data[..n], &law))
        .python("SciPy", &setup(n), binned)
        .run();
    board.row("quick battery, one run", 1, || Battery::quick().run(&mut rng)).run();
}
