//! The gamma family and the count laws: in bulk, one at a time, and with new parameters for each value.

use benches::{BULK, Board};
use dist_core::{ParameterError, Quantile, Sampler};
use dist_inverse::Tabulated;
use dist_rejection::{
    Beta, Binomial, ChiSquared, Dirichlet, Erlang, FisherF, Gamma, Hypergeometric, InverseGaussian,
    Multinomial, NegativeBinomial, Poisson, StudentT, Zipf, varying,
};
use prng::simd::Level;
use prng::{DefaultRng, SeedableRng};
use rand::distr::Distribution;
use rand::rngs::SmallRng;
use std::hint::black_box;

/// The elements of one call with varying parameters.
const LANES: usize = 32;

/// Runs a law's line, with statrs's law if that peer is built.
macro_rules! run {
    ($line:expr $(, $value:ty, $law:ident($($parameter:expr),*))?) => {{
        let line = $line;
        $(
            #[cfg(feature = "statrs")]
            let line = line.statrs::<$value>(statrs::distribution::$law::new($($parameter),*).unwrap());
        )?
        line.run();
    }};
}

fn main() {
    let board = Board::from_args();
    gamma_family(&board);
    counts(&board);
    built_anew(&board);
    varying_parameters(&board);
    vectors(&board);
}

fn gamma_family(board: &Board) {
    for (shape, target) in [(2.5, 5.0), (0.3, 4.0)] {
        let (native, numpy) = (format!("gamma {shape} 1"), format!("standard_gamma({shape}, n)"));
        let mkl = format!("{shape}, 0.0, 1.0");
        let line =
            (board.law(&format!("gamma({shape})"), Gamma::new(shape, 1.0).unwrap()).lead(4.0))
                .rand(rand_distr::Gamma::new(shape, 1.0).unwrap(), target)
                .stochastic(&native)
                .numpy(&numpy)
                .mkl("vdRngGamma", 0, &mkl);
        run!(line, f64, Gamma(shape, 1.0));
    }
    for (a, b, lead, target) in [(2.0, 5.0, 3.5, 8.0), (0.3, 0.7, 2.0, 2.0)] {
        let (native, numpy) = (format!("beta {a} {b}"), format!("beta({a}, {b}, n)"));
        let mkl = format!("{a:?}, {b:?}, 0.0, 1.0");
        let line = (board.law(&format!("beta({a}, {b})"), Beta::new(a, b).unwrap()).lead(lead))
            .rand(rand_distr::Beta::new(a, b).unwrap(), target)
            .stochastic(&native)
            .numpy(&numpy)
            .mkl("vdRngBeta", 0, &mkl);
        run!(line, f64, Beta(a, b));
    }
    let line = (board.law("Erlang(3)", Erlang::new(3, 1.0).unwrap()))
        .rand(rand_distr::Gamma::new(3.0, 1.0).unwrap(), 2.0)
        .stochastic("gamma 3 1")
        .numpy("standard_gamma(3, n)")
        .mkl("vdRngGamma", 0, "3.0, 0.0, 1.0");
    run!(line, f64, Erlang(3, 1.0));
    let line = (board.law("chi-square(7)", ChiSquared::new(7.0).unwrap()))
        .rand(rand_distr::ChiSquared::new(7.0).unwrap(), 2.0)
        .stochastic("chi-square 7")
        .numpy("chisquare(7, n)")
        .mkl("vdRngChiSquare", 0, "7");
    run!(line, f64, ChiSquared(7.0));
    let line = (board.law("gamma(1)", Gamma::new(1.0, 1.0).unwrap()))
        .rand(rand_distr::Gamma::new(1.0, 1.0).unwrap(), 2.0)
        .stochastic("gamma 1 1")
        .numpy("standard_gamma(1, n)")
        .mkl("vdRngGamma", 0, "1.0, 0.0, 1.0");
    run!(line, f64, Gamma(1.0, 1.0));
    let line = (board.law("t(5)", StudentT::new(5.0).unwrap()))
        .rand(rand_distr::StudentT::new(5.0).unwrap(), 4.0)
        .stochastic("t 5")
        .numpy("standard_t(5, n)");
    run!(line, f64, StudentsT(0.0, 1.0, 5.0));
    let line = (board.law("F(5, 20)", FisherF::new(5.0, 20.0).unwrap()))
        .rand(rand_distr::FisherF::new(5.0, 20.0).unwrap(), 2.0)
        .numpy("f(5, 20, n)");
    run!(line, f64, FisherSnedecor(5.0, 20.0));
    let line = (board.law("inverse Gaussian(1, 3)", InverseGaussian::new(1.0, 3.0).unwrap()))
        .rand(rand_distr::InverseGaussian::new(1.0, 3.0).unwrap(), 2.0)
        .stochastic("inverse-gaussian 1 3")
        .numpy("wald(1, 3, n)");
    run!(line);
}

fn counts(board: &Board) {
    for (mean, target) in [(0.05, 2.0), (0.5, 2.0), (4.0, 2.0), (7.0, 2.0), (30.0, 2.5), (1e6, 2.0)]
    {
        let (native, numpy) = (format!("poisson {mean}"), format!("poisson({mean}, n)"));
        let mkl = format!("{mean:?}");
        let line = (board.law(&format!("Poisson({mean})"), Poisson::new(mean).unwrap()))
            .rand(rand_distr::Poisson::new(mean).unwrap(), target)
            .numpy(&numpy)
            .mkl("viRngPoisson", 0, &mkl);
        // That peer inverts a table that starts at exp(−mean).
        let line = if mean < 700.0 { line.stochastic(&native) } else { line };
        run!(line, u64, Poisson(mean));
    }
    let tabulated = Tabulated::new(Poisson::new(30.0).unwrap()).unwrap();
    let line = (board.law("Poisson(30), tabulated", tabulated))
        .rand(rand_distr::Poisson::new(30.0).unwrap(), 8.0)
        .stochastic("poisson 30");
    run!(line);
    for (n, p, target) in [(10, 0.3, 2.0), (100, 0.3, 6.0)] {
        let (native, numpy) = (format!("binomial {n} {p}"), format!("binomial({n}, {p}, n)"));
        let mkl = format!("{n}, {p}");
        let line = (board.law(&format!("binomial({n}, {p})"), Binomial::new(n, p).unwrap()))
            .rand(rand_distr::Binomial::new(n, p).unwrap(), target)
            .stochastic(&native)
            .numpy(&numpy)
            .mkl("viRngBinomial", 0, &mkl);
        run!(line, u64, Binomial(p, n));
    }
    for (successes, p) in [(5.0, 0.4), (2.0, 0.1)] {
        let name = format!("negative binomial({successes}, {p})");
        let numpy = format!("negative_binomial({successes}, {p}, n)");
        let mkl = format!("{successes:?}, {p}");
        let line = (board.law(&name, NegativeBinomial::new(successes, p).unwrap()))
            .numpy(&numpy)
            .mkl("viRngNegbinomial", 0, &mkl);
        run!(line, u64, NegativeBinomial(successes, p));
    }
    for (total, marked, draws) in [(52, 13, 5), (1000, 300, 100)] {
        let name = format!("hypergeometric({total}, {marked}, {draws})");
        let native = format!("hypergeometric {total} {marked} {draws}");
        let numpy = format!("hypergeometric({marked}, {}, {draws}, n)", total - marked);
        let mkl = format!("{total}, {draws}, {marked}");
        let line = (board.law(&name, Hypergeometric::new(total, marked, draws).unwrap()))
            .rand(rand_distr::Hypergeometric::new(total, marked, draws).unwrap(), 2.0)
            .stochastic(&native)
            .numpy(&numpy)
            .mkl("viRngHypergeometric", 0, &mkl);
        run!(line, u64, Hypergeometric(total, marked, draws));
    }
    let line = (board.law("Zipf(10⁶, 1.2)", Zipf::new(1_000_000, 1.2).unwrap()))
        .rand(rand_distr::Zipf::new(1e6, 1.2).unwrap(), 2.0);
    run!(line);
}

/// A row that builds a law for each value, from a parameter that grows by a quarter over the row.
fn anew<S: Sampler, T, D: Distribution<T>>(
    board: &Board,
    name: &str,
    parameter: f64,
    ours: impl Fn(f64) -> S,
    theirs: impl Fn(f64) -> D,
) {
    let parameters: Vec<_> =
        (0..BULK).map(|i| parameter * (1.0 + 0.25 * i as f64 / BULK as f64)).collect();
    let (mut rng, mut small) = (DefaultRng::seed_from_u64(1), SmallRng::seed_from_u64(1));
    let row = board.row(&format!("{name}: built anew"), BULK, || {
        for &x in &parameters {
            black_box(ours(x).sample(&mut rng));
        }
    });
    let peer = || {
        for &x in &parameters {
            black_box(theirs(x).sample(&mut small));
        }
    };
    row.peer("rand_distr", peer).target(1.0).run();
}

fn built_anew(board: &Board) {
    use rand_distr as peer;
    for shape in [2.5, 0.3] {
        let (ours, theirs) =
            (|a| Gamma::new(a, 2.0).unwrap(), |a| peer::Gamma::new(a, 2.0).unwrap());
        anew(board, &format!("gamma({shape})"), shape, ours, theirs);
    }
    let (ours, theirs) = (|a| Beta::new(a, 5.0).unwrap(), |a| peer::Beta::new(a, 5.0).unwrap());
    anew(board, "beta(2, 5)", 2.0, ours, theirs);
    for mean in [0.05, 0.5, 4.0, 7.0, 30.0] {
        let (ours, theirs) = (|m| Poisson::new(m).unwrap(), |m| peer::Poisson::new(m).unwrap());
        anew(board, &format!("Poisson({mean})"), mean, ours, theirs);
    }
    for (n, p) in [(10, 0.3), (1000, 0.002), (100, 0.3)] {
        let n = black_box(n);
        let (ours, theirs) =
            (|p| Binomial::new(n, p).unwrap(), |p| peer::Binomial::new(n, p).unwrap());
        anew(board, &format!("binomial({n}, {p})"), p, ours, theirs);
    }
    let ours = |marked| Hypergeometric::new(1000, marked as u64, 100).unwrap();
    let theirs = |marked| peer::Hypergeometric::new(1000, marked as u64, 100).unwrap();
    anew(board, "hypergeometric(1000, 300, 100)", 300.0, ours, theirs);
}

/// Rows that take 32 values at a time, each with its own parameter between `low` and `high`: drawn
/// beside rand_distr, and inverted beside the named law.
fn varied<T, D: Distribution<T>, Q>(
    board: &Board,
    (name, low, high): (&str, f64, f64),
    fill: impl Fn(&mut DefaultRng, &[f64], &mut [f64]) -> Result<(), ParameterError>,
    theirs: impl Fn(f64) -> D,
    quantiles: impl Fn(&[f64], &[f64], &mut [f64]) -> Result<(), ParameterError>,
    named: impl Fn(f64, f64) -> Q,
) {
    let (mut rng, mut small) = (DefaultRng::seed_from_u64(1), SmallRng::seed_from_u64(1));
    let mut uniform = || prng::uniform_open(&mut rng);
    let uniforms: Vec<_> = (0..BULK).map(|_| uniform()).collect();
    let parameters: Vec<_> = (0..BULK).map(|_| low + (high - low) * uniform()).collect();
    let mut out = [0.0; LANES];
    for (label, level) in [("draws", Level::current()), ("draws on AVX2", Level::Avx2)] {
        let row = board.row(&format!("{name}, {low} to {high}: varying {label}"), BULK, || {
            for parameters in parameters.chunks(LANES) {
                fill(&mut rng, parameters, black_box(&mut out)).unwrap();
            }
        });
        let peer = || {
            for &x in &parameters {
                black_box(theirs(x).sample(&mut small));
            }
        };
        row.level(level).peer("rand_distr", peer).target(2.0).run();
    }
    let row = board.row(&format!("{name}, {low} to {high}: varying quantiles"), BULK, || {
        for (uniforms, parameters) in uniforms.chunks(LANES).zip(parameters.chunks(LANES)) {
            quantiles(uniforms, parameters, black_box(&mut out)).unwrap();
        }
    });
    let peer = || {
        for (&u, &x) in uniforms.iter().zip(&parameters) {
            black_box(named(u, x));
        }
    };
    row.peer("one at a time", peer).run();
}

fn varying_parameters(board: &Board) {
    for (low, high) in [(0.1, 1.0), (1.0, 10.0), (20.0, 200.0)] {
        varied(
            board,
            ("gamma", low, high),
            varying::fill_gamma,
            |shape| rand_distr::Gamma::new(shape, 1.0).unwrap(),
            varying::gamma_quantiles,
            |u, shape| Gamma::new(shape, 1.0).unwrap().quantile(u),
        );
    }
    for (low, high) in [(0.01, 0.5), (1.0, 12.0), (20.0, 200.0)] {
        varied(
            board,
            ("Poisson", low, high),
            varying::fill_poisson,
            |mean| rand_distr::Poisson::new(mean).unwrap(),
            varying::poisson_quantiles,
            |u, mean| Poisson::new(mean).unwrap().quantile(u),
        );
    }
    for (n, low, high) in [(10, 0.1, 0.9), (1000, 0.001, 0.012), (1000, 0.1, 0.9)] {
        let (n, trials) = black_box((n, [n as f64; LANES]));
        varied(
            board,
            (&format!("binomial({n})"), low, high),
            |rng, p, out| varying::fill_binomial(rng, &trials, p, out),
            |p| rand_distr::Binomial::new(n, p).unwrap(),
            |uniforms, p, out| varying::binomial_quantiles(uniforms, &trials, p, out),
            |u, p| Binomial::new(n, p).unwrap().quantile(u),
        );
    }
}

/// Times are for one draw of eight elements.
fn vectors(board: &Board) {
    use rand_distr::multi::{self, MultiDistribution};
    const DRAWS: usize = BULK / 8;
    let (mut rng, mut small) = (DefaultRng::seed_from_u64(1), SmallRng::seed_from_u64(1));
    for first in [2.0, 0.3] {
        let alpha: Vec<_> = (1..=8).map(|i| first * f64::from(i)).collect();
        let (ours, theirs) =
            (Dirichlet::new(&alpha).unwrap(), multi::Dirichlet::new(&alpha).unwrap());
        let (mut out, mut other) = (vec![0.0; BULK], vec![0.0; BULK]);
        let name = format!("Dirichlet({first}, …, {}): bulk", alpha[7]);
        (board.row(&name, DRAWS, || ours.sample_into(&mut rng, black_box(&mut out))))
            .peer("rand_distr", || {
                for draw in black_box(&mut other).chunks_mut(8) {
                    theirs.sample_to_slice(&mut small, draw);
                }
            })
            .target(2.0)
            .numpy(DRAWS, &format!("dirichlet({alpha:?}, n)"))
            .target(2.0)
            .run();
        let name = name.replace("bulk", "single");
        (board.row(&name, 1, || ours.sample_into(&mut rng, black_box(&mut out[..8]))))
            .peer("rand_distr", || theirs.sample_to_slice(&mut small, black_box(&mut other[..8])))
            .target(1.0)
            .run();
    }
    for n in [20, 1000] {
        let (ours, mut out) = (Multinomial::new(n, &[1.0; 8]).unwrap(), vec![0; BULK]);
        let name = format!("multinomial({n}; 8 categories): bulk");
        (board.row(&name, DRAWS, || ours.sample_into(&mut rng, black_box(&mut out))))
            .numpy(DRAWS, &format!("multinomial({n}, [0.125] * 8, n)"))
            .target(2.0)
            .run();
    }
}
