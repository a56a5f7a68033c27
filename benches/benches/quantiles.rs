//! Quantiles and shortfalls at several levels, and domains of laws.

use benches::Board;
use dist_inverse::Weibull;
use estimators::prng::{DefaultRng, SeedableRng, uniform};
use estimators::statistic::{Mean, Quantiles, Shortfalls, Weighted};
use estimators::{Domain, MonteCarlo, Quantile, model};
use gauss::LogNormal;

const N: usize = 400_000;
const LEVELS: [f64; 3] = [0.95, 0.99, 0.999];

fn main() {
    let (board, run) = (Board::from_args(), MonteCarlo::new(1).samples(N as u64).threads(1));
    levels(&board, &run);
    domains(&board, &run);
}

fn levels(board: &Board, run: &MonteCarlo) {
    let cheap = model::stream(uniform);
    for level in [0.5, 0.99] {
        // The peer has the same generator, and keeps its memory from call to call.
        let (mut rng, mut stored) = (DefaultRng::seed_from_u64(1), vec![0.0; N]);
        let select = move || {
            stored.fill_with(|| uniform(&mut rng));
            *stored.select_nth_unstable_by((level * N as f64) as usize, f64::total_cmp).1
        };
        let name = format!("sample of Quantiles at {level}");
        let row = board.row(&name, N, || run.estimate(cheap, Quantiles::at(&[level])));
        row.peer("select_nth_unstable", select).target(1.0).run();
    }

    let six = (Quantiles::at(&LEVELS), Shortfalls::at(&LEVELS));
    (board.row("sample of three quantiles and three shortfalls", N, || run.estimate(cheap, &six)))
        .peer("Ulam's quantile", || run.quantile(0.99, uniform))
        .target(0.6)
        .peer("Ulam's Quantiles at one level", || run.estimate(cheap, Quantiles::at(&[0.99])))
        .run();

    let moved = model::lanes(|draw| {
        let z = draw.normal() + 3.0;
        Weighted::new(z, 4.5 - 3.0 * z)
    });
    let weighted = format!(
        "z = rng.normal(3, 1, {N}); \
         np.quantile(z, 0.999, weights=np.exp(4.5 - 3 * z), method='inverted_cdf')"
    );
    (board
        .row("weighted sample of a quantile", N, || run.estimate(moved, Quantiles::at(&[0.999]))))
    .python("NumPy", "", &weighted)
    .run();

    let (sobol, sum) = (run.clone().samples(1 << 18).sobol(), |u: &[f64]| u[0] + u[1]);
    let points = "np.quantile(qmc.Sobol(2, seed=1).random_base2(18).sum(axis=1), 0.99)";
    let ours = || sobol.estimate(model::point(Domain::unit_cube(2), sum), Quantiles::at(&[0.99]));
    (board.row("Sobol sample of a quantile", 1 << 18, ours))
        .python("SciPy", "from scipy.stats import qmc", points)
        .run();
}

fn domains(board: &Board, run: &MonteCarlo) {
    let (load, strength) = (LogNormal::new(0.0, 0.3).unwrap(), Weibull::new(3.0, 5.0).unwrap());
    let laws = Domain::of(load).and(strength);
    let by_hand =
        model::point(Domain::unit_cube(2), |u| strength.quantile(u[1]) - load.quantile(u[0]));
    let margin = |domain| model::point_lanes(domain, |x| x[1] - x[0]);
    let independent = margin(laws.clone());
    (board.row("point of two laws", N, || run.estimate(&independent, Mean)))
        .peer("quantiles by hand", || run.estimate(&by_hand, Mean))
        .run();

    let (matrix, short) = ([[1.0, 0.5], [0.5, 1.0]], run.clone().samples(20_000));
    let setup = "from scipy import stats\nshape = [[1, 0.5], [0.5, 1]]";
    let margins =
        "(stats.weibull_min.ppf(u[:, 1], 5, scale=3) - stats.lognorm.ppf(u[:, 0], 0.3)).mean()";
    for (name, domain, uniforms) in [
        (
            "Gaussian",
            laws.clone().gaussian_copula(&matrix),
            "stats.norm.cdf(rng.multivariate_normal([0, 0], shape, 20000))",
        ),
        (
            "Student",
            laws.student_copula(&matrix, 4.0),
            "stats.t.cdf(stats.multivariate_t.rvs([0, 0], shape, 4, 20000, rng), 4)",
        ),
    ] {
        let (tied, name) = (margin(domain.unwrap()), format!("point of two laws, {name} copula"));
        (board.row(&name, 20_000, || short.estimate(&tied, Mean)))
            .python("SciPy", setup, &format!("u = {uniforms}; {margins}"))
            .run();
    }
}
