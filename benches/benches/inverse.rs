//! The laws of `dist-inverse`. The uniform and the exponential are in the suite `basics`.

use benches::{BULK, Board};
use dist_inverse::{Alias, Categorical, Empirical, Tabulated, sample_without_replacement};
use dist_inverse::{Bernoulli, DiscreteUniform, Exponential, Geometric};
use dist_inverse::{Cauchy, Frechet, Gumbel, Laplace, Logistic, Pareto, Power, Rayleigh};
use dist_inverse::{FromDensity, Mixture, Quantile, Triangular, Truncated, Uniform, Weibull};
use prng::{DefaultRng, SeedableRng};
use rand::distr::Distribution;
use rand::rngs::SmallRng;
use rand_distr::weighted::{WeightedAliasIndex, WeightedIndex};
use std::hint::black_box;

/// Runs the line of a law, with statrs's law beside it if that is built.
macro_rules! run {
    ($line:expr, $law:ident $parameters:tt) => {{
        let line = $line;
        #[cfg(feature = "statrs")]
        let line = line.statrs::<f64>(statrs::distribution::$law::new $parameters.unwrap());
        line.run();
    }};
}

fn main() {
    let board = Board::from_args();
    continuous(&board);
    discrete(&board);
    finite(&board);
    tables(&board);
    own_density(&board);
    wrapped(&board);
    built_for_each_draw(&board);
}

fn continuous(board: &Board) {
    let line = (board.law("Pareto", Pareto::new(1.0, 2.5).unwrap()))
        .rand(rand_distr::Pareto::new(1.0, 2.5).unwrap(), 4.0)
        .stochastic("pareto 1 2.5")
        .numpy("pareto(2.5, n)");
    run!(line, Pareto(1.0, 2.5));

    board.law("power", Power::new(1.0, 2.5).unwrap()).numpy("power(2.5, n)").run();

    let line = (board.law("Cauchy", Cauchy::new(0.0, 1.0).unwrap()))
        .rand(rand_distr::Cauchy::new(0.0, 1.0).unwrap(), 4.0)
        .stochastic("cauchy 0 1")
        .numpy("standard_cauchy(n)")
        .mkl("vdRngCauchy", 0, "0.0, 1.0");
    run!(line, Cauchy(0.0, 1.0));

    let line = (board.law("Laplace", Laplace::new(0.0, 1.0).unwrap()))
        .numpy("laplace(size=n)")
        .mkl("vdRngLaplace", 0, "0.0, 1.0");
    run!(line, Laplace(0.0, 1.0));

    board.law("logistic", Logistic::new(0.0, 1.0).unwrap()).numpy("logistic(size=n)").run();

    let line = (board.law("Weibull", Weibull::new(1.0, 1.7).unwrap()))
        .rand(rand_distr::Weibull::new(1.0, 1.7).unwrap(), 4.0)
        .stochastic("weibull 1 1.7")
        .numpy("weibull(1.7, n)")
        .mkl("vdRngWeibull", 0, "1.7, 0.0, 1.0");
    run!(line, Weibull(1.7, 1.0));

    (board.law("Rayleigh", Rayleigh::new(1.0).unwrap()))
        .numpy("rayleigh(size=n)")
        .mkl("vdRngRayleigh", 0, "0.0, 1.0")
        .run();

    let line = (board.law("Gumbel", Gumbel::new(0.0, 1.0).unwrap()))
        .rand(rand_distr::Gumbel::new(0.0, 1.0).unwrap(), 4.0)
        .numpy("gumbel(size=n)")
        .mkl("vdRngGumbel", 0, "0.0, 1.0");
    run!(line, Gumbel(0.0, 1.0));

    (board.law("Frechet", Frechet::new(0.0, 1.0, 2.5).unwrap()))
        .rand(rand_distr::Frechet::new(0.0, 1.0, 2.5).unwrap(), 4.0)
        .run();

    let line = (board.law("triangular", Triangular::new(0.0, 1.0, 0.3).unwrap()))
        .rand(rand_distr::Triangular::new(0.0, 1.0, 0.3).unwrap(), 2.0)
        .numpy("triangular(0, 0.3, 1, n)");
    run!(line, Triangular(0.0, 1.0, 0.3));
}

fn discrete(board: &Board) {
    let line = (board.law("Bernoulli", Bernoulli::new(0.3).unwrap()))
        .rand(rand_distr::Bernoulli::new(0.3).unwrap(), 2.0)
        .numpy("random(n) < 0.3")
        .mkl("viRngBernoulli", 0, "0.3");
    run!(line, Bernoulli(0.3));

    let line = (board.law("discrete uniform", DiscreteUniform::new(1, 1000).unwrap()))
        .rand(rand_distr::Uniform::new_inclusive(1i64, 1000).unwrap(), 2.0)
        .numpy("integers(1, 1001, n)")
        .mkl("viRngUniform", 0, "1, 1001");
    run!(line, DiscreteUniform(1, 1000));

    let line = (board.law("geometric", Geometric::new(0.3).unwrap()))
        .rand(rand_distr::Geometric::new(0.3).unwrap(), 2.0)
        .stochastic("geometric 0.3")
        .numpy("geometric(0.3, n)")
        .mkl("viRngGeometric", 0, "0.3");
    run!(line, Geometric(0.3));
}

fn uniforms(len: usize) -> Vec<f64> {
    let mut values = vec![0.0; len];
    prng::fill_uniform_open(&mut DefaultRng::seed_from_u64(2), &mut values);
    values
}

/// The set-up of `law`, one of SciPy's samplers, in which `w` is a list of 1,000 weights.
fn scipy(sampler: &str) -> String {
    format!(
        "import math, types; from scipy.stats import sampling; rng = np.random.default_rng(1); \
         w = rng.random(1000); bell = types.SimpleNamespace(pdf=lambda x: math.exp(-0.5 * x * x)); \
         make = lambda: sampling.{sampler}; law = make()"
    )
}

fn finite(board: &Board) {
    let weights = uniforms(1000);
    let alias = WeightedAliasIndex::new(weights.clone()).unwrap();
    let rvs = |sampler: &str| {
        let setup = scipy(&format!("{sampler}(w, random_state=rng)"));
        move |row, len| benches::Row::python(row, "SciPy", &setup, &format!("law.rvs({len})"))
    };
    let search = WeightedIndex::new(&weights).unwrap();
    let line = (board.law("1,000 weights, guide table", Categorical::new(&weights).unwrap()))
        .rand(alias.clone(), 5.0)
        .with(move |row, len| row.rand_fill("rand's search", len, search.clone()))
        .with(rvs("DiscreteGuideTable"));
    run!(line, Categorical(&weights));
    (board.law("1,000 weights, alias", Alias::new(&weights).unwrap()))
        .rand(alias, 5.0)
        .with(rvs("DiscreteAliasUrn"))
        .run();

    let choose = rand::distr::slice::Choose::new(&weights).unwrap().map(|x| *x);
    let row = board.fill("empirical law of 1,000 points", BULK, Empirical::new(&weights).unwrap());
    row.rand_fill("rand", BULK, choose).run();

    let row =
        board.fill("tabulated law", BULK, Tabulated::new(Geometric::new(0.3).unwrap()).unwrap());
    row.rand_fill("rand_distr", BULK, rand_distr::Geometric::new(0.3).unwrap()).target(2.0).run();

    let (mut rng, mut small) = (DefaultRng::seed_from_u64(1), SmallRng::seed_from_u64(1));
    let ours = || sample_without_replacement(&mut rng, &weights, 100);
    let theirs = || rand::seq::index::sample_weighted(&mut small, 1000, |k| weights[k], 100);
    let setup = "rng = np.random.default_rng(1); w = rng.random(1000); w /= w.sum()";
    (board.row("100 of 1,000 weights without replacement", 1, ours))
        .peer("rand", theirs)
        .python("NumPy", setup, "rng.choice(1000, 100, replace=False, p=w)")
        .run();
}

/// The time for each weight shows whether building is linear.
fn tables(board: &Board) {
    let all = uniforms(10_000_000);
    for (size, len) in [("1e3", 1000), ("1e5", 100_000), ("1e7", 10_000_000)] {
        let weights = &all[..len];
        let guide = || Categorical::new(weights);
        board.row(&format!("building a guide table, {size} weights"), len, guide).run();
        let alias = || Alias::new(weights);
        let row = board.row(&format!("building an alias table, {size} weights"), len, alias);
        row.peer("rand_distr", || WeightedAliasIndex::new(weights.to_vec())).run();
    }
}

fn own_density(board: &Board) {
    let bell = |x: f64| special_fns::exp(-0.5 * x * x);
    let make = || FromDensity::new(bell, f64::NEG_INFINITY, black_box(f64::INFINITY)).unwrap();
    let setup = scipy("NumericalInversePolynomial(bell, random_state=rng)");
    let row = board.fill("polynomial inversion", BULK, make());
    row.python("SciPy", &setup, &format!("law.rvs({BULK})")).target(5.0).run();
    let row = board.row("polynomial inversion, set-up", 1, make);
    row.python("SciPy", &setup, "make()").target(1.0).run();

    let (law, uniforms, mut out) = (make(), uniforms(BULK), vec![0.0; BULK]);
    let fill = || law.fill_quantiles(&uniforms, black_box(&mut out));
    let row = board.row("polynomial inversion of given uniforms", BULK, fill);
    row.python("SciPy", &format!("{setup}; u = rng.random({BULK})"), "law.ppf(u)")
        .target(5.0)
        .run();
}

fn wrapped(board: &Board) {
    let setup = format!("from scipy import stats; u = np.random.default_rng(1).random({BULK})");
    let (law, uniforms, mut out) =
        (Weibull::new(1.0, 1.7).unwrap(), uniforms(BULK), vec![0.0; BULK]);
    let fill = || law.fill_quantiles(&uniforms, black_box(&mut out));
    let row = board.row("Weibull from given uniforms", BULK, fill);
    row.python("SciPy", &setup, "stats.weibull_min.ppf(u, 1.7)").target(2.0).run();

    let row = board.fill("Weibull cut to [0.5, 2]", BULK, Truncated::new(law, 0.5, 2.0).unwrap());
    let call = format!("stats.truncweibull_min.rvs(1.7, 0.5, 2, size={BULK})");
    row.python("SciPy", &setup, &call).target(2.0).run();

    let parts = [1.0, 5.0].map(|rate| Exponential::new(rate).unwrap());
    let theirs = [1.0, 5.0].map(|rate| rand_distr::Exp::new(rate).unwrap());
    let (choice, mut rng) = (WeightedIndex::new([0.3, 0.7]).unwrap(), SmallRng::seed_from_u64(1));
    let mixed = || out.fill_with(|| theirs[choice.sample(&mut rng)].sample(&mut rng));
    let row =
        board.fill("mixture of exponentials", BULK, Mixture::new(parts, &[0.3, 0.7]).unwrap());
    row.peer("rand_distr", mixed).run();
}

fn built_for_each_draw(board: &Board) {
    let parameters = uniforms(BULK);
    let (mut rng, mut small) = (DefaultRng::seed_from_u64(1), SmallRng::seed_from_u64(1));
    macro_rules! row {
        ($name:literal, |$p:ident| $ours:expr, $theirs:expr) => {
            let ours = || {
                for &$p in &parameters {
                    black_box($ours.unwrap().sample(&mut rng));
                }
            };
            let theirs = || {
                for &$p in &parameters {
                    black_box($theirs.unwrap().sample(&mut small));
                }
            };
            let row = board.row(concat!($name, ", built for each draw"), BULK, ours);
            row.peer("rand_distr", theirs).run();
        };
    }
    row!("uniform", |p| Uniform::new(0.0, p), rand_distr::Uniform::new(0.0, p));
    row!("exponential", |p| Exponential::new(p), rand_distr::Exp::new(p));
    row!("Weibull", |p| Weibull::new(p, 1.0 + p), rand_distr::Weibull::new(p, 1.0 + p));
    row!("Bernoulli", |p| Bernoulli::new(p), rand_distr::Bernoulli::new(p));
    row!("geometric", |p| Geometric::new(p), rand_distr::Geometric::new(p));
}
