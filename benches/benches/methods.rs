//! Sobol points, VEGAS, and what each way to reduce the variance costs for one sample.

#[path = "../../crates/estimators/tests/coverage/problems.rs"]
mod problems;

use benches::Board;
use estimators::prng::{simd::Level, uniform};
use estimators::{Domain, MonteCarlo, Sobol};
use gauss::Normal;
use mvnormal::Construction;
use std::f64::consts::PI;
use std::hint::black_box;

const QMC: &str = "from scipy.stats import qmc\nfrom scipy.special import ndtri";

fn main() {
    let board = Board::from_args();
    sobol_points(&board);
    vegas(&board);
    designs(&board);
}

fn sobol_points(board: &Board) {
    let avx2 = Level::available().find(|&level| level == Level::Avx2);
    let rows = [2, 10, 64, 1000].map(|dimension| (dimension, None));
    for (dimension, level) in rows.into_iter().chain(avx2.map(|_| (10, avx2))) {
        let count = (65_536usize / dimension).next_power_of_two();
        let (mut sobol, mut out) =
            (Sobol::new(dimension, 1).unwrap(), vec![0.0; count * dimension]);
        let suffix = level.map_or(String::new(), |level| format!(" on {level}"));
        let name = format!("scrambled Sobol coordinate, d = {dimension}{suffix}");
        // Both draw 53 bits, into a buffer that stays in the cache. SciPy's scramble is linear.
        let setup = format!("{QMC}\nsobol = qmc.Sobol({dimension}, bits=53, seed=1)");
        let row = board.row(&name, out.len(), move || sobol.fill(black_box(&mut out)));
        let row = row.python("SciPy", &setup, &format!("sobol.random({count})"));
        match level {
            Some(level) => row.level(level).run(),
            None => row.target(4.0).run(),
        }
    }
}

fn vegas(board: &Board) {
    const PYTHON: &str = "import vegas
peak = vegas.lbatchintegrand(
    lambda x: 1e4 / np.pi**2 * np.exp(-100 * np.einsum('ij,ij->i', x - 0.5, x - 0.5)))";
    let gsl = concat!(include_str!("../gsl_vegas.py"), "integrate = gsl_vegas()");
    let vegas = MonteCarlo::new(1).threads(1).vegas();
    let with_peers = |row: benches::Row<'_>| {
        (row.python("GSL", gsl, "integrate()").target(3.0))
            .python("vegas", PYTHON, "vegas.Integrator(4 * [[0, 1]])(peak, nitn=10, neval=1e5)")
            .target(3.0)
            .run();
    };
    // The exponential of the C library, which GSL's integrand calls too.
    let peak = |x: [f64; 4]| {
        1e4 / (PI * PI) * (-100.0 * x.iter().map(|x| (x - 0.5) * (x - 0.5)).sum::<f64>()).exp()
    };
    let cube = [(0.0, 1.0); 4];
    with_peers(
        board.row("VEGAS evaluation, peak in d = 4", 1_000_000, || vegas.integrate(cube, peak)),
    );
    with_peers(board.row("VEGAS evaluation, peak in d = 4, Ulam's exp", 1_000_000, || {
        vegas.integrate(cube, problems::peak)
    }));
}

fn designs(board: &Board) {
    const N: usize = 1 << 18;
    let run = MonteCarlo::new(1).samples(N as u64).threads(1);
    let (cube, product) = ([(0.0, 1.0); 4], |[a, b, c, d]: [f64; 4]| a * b + c * d);
    let numpy = |points: &str| {
        format!(
            "for _ in range({}): x = {points}; (x[:, 0] * x[:, 1] + x[:, 2] * x[:, 3]).mean()",
            N >> 13
        )
    };
    let setup = format!("{QMC}\nrng = np.random.default_rng(1)");
    let rows = [
        ("antithetic", run.antithetic(), "np.concatenate([(u := rng.random((4096, 4))), 1 - u])"),
        (
            "stratified",
            run.stratified(&[8192]),
            "rng.random((8192, 4)); x[:, 0] += np.arange(8192); x[:, 0] /= 8192",
        ),
        (
            "Latin hypercube",
            run.latin_hypercube(8192),
            "qmc.LatinHypercube(4, seed=rng).random(8192)",
        ),
        ("Sobol", run.sobol_with_replicates(32), "qmc.Sobol(4, seed=rng).random(8192)"),
    ];
    for (name, design, points) in rows {
        (board.row(&format!("{name} sample, d = 4"), N, || design.integrate(cube, product)))
            .python("NumPy", &setup, &numpy(points))
            .run();
    }

    let (asian, short) =
        (problems::asian_call(64, Construction::Bridge), run.clone().samples(1 << 14).sobol());
    // A matrix product is NumPy's fastest way to any construction of the path.
    let paths = format!("{setup}\nfactor = np.tril(np.ones((64, 64))).T * 0.025");
    let price = "for _ in range(16): x = ndtri(qmc.Sobol(64, seed=rng).random(1024)) @ factor; \
                 np.maximum(np.exp(x.mean(axis=1) + 0.015) - 1, 0).mean()";
    (board.row("Sobol path of an Asian call, 64 dates", 1 << 14, || {
        short.integrate_dyn(Domain::normal(64), &asian)
    }))
    .python("NumPy", &paths, price)
    .run();

    let controlled = || {
        run.control_variates(&[0.5], |rng, controls| {
            controls[0] = uniform(rng);
            1.0 / (1.0 + controls[0])
        })
    };
    let regression = format!("u = rng.random({N}); np.cov(u, 1 / (1 + u))");
    board.row("control-variate sample", N, controlled).python("NumPy", &setup, &regression).run();

    let proposal = Normal::new(6.0, 1.0).unwrap();
    let tail = || run.importance_sampling(&proposal, |x| -0.5 * x * x, |x| f64::from(x > 6.0));
    let weights =
        format!("x = rng.normal(6, 1, {N}); t = (x > 6) * np.exp(18 - 6 * x); t.mean(), t.std()");
    board.row("importance sample", N, tail).python("NumPy", &setup, &weights).run();

    let selection = format!("np.quantile(rng.random({N}), 0.99, method='inverted_cdf')");
    board
        .row("quantile sample", N, || run.quantile(0.99, uniform))
        .python("NumPy", &setup, &selection)
        .run();
}
