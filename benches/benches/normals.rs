//! The normal law by each classical method, and its relatives.

use benches::{BULK, Board};
use gauss::{BoxMuller, CauchyRejection, Inversion, Normal, Polar, Quantile};
use gauss::{HalfNormal, LogNormal, SkewNormal, TruncatedNormal};
use prng::{DefaultRng, SeedableRng};
use rand::distr::Distribution;
use rand::rngs::SmallRng;
use rand_distr::StandardNormal;
use std::hint::black_box;

const SCIPY: &str = "from scipy import stats; rng = np.random.default_rng(1)";

fn main() {
    let board = Board::from_args();
    relatives(&board);
    truncated(&board);
    methods(&board);
    rebuilt(&board);
}

fn relatives(board: &Board) {
    let line = (board.law("log-normal", LogNormal::new(0.0, 1.0).unwrap()))
        .rand(rand_distr::LogNormal::new(0.0, 1.0).unwrap(), 5.0)
        .stochastic("log-normal 0 1")
        .numpy("lognormal(size=n)")
        .mkl("vdRngLognormal", 1, "0.0, 1.0, 0.0, 1.0");
    #[cfg(feature = "statrs")]
    let line = line.statrs(statrs::distribution::LogNormal::new(0.0, 1.0).unwrap());
    line.run();

    board.law("half-normal", HalfNormal::new(2.0).unwrap()).rand(Folded(2.0), 2.0).run();

    (board.law("skew-normal", SkewNormal::new(0.0, 1.0, 3.0).unwrap()))
        .rand(rand_distr::SkewNormal::new(0.0, 1.0, 3.0).unwrap(), 2.0)
        .with(|row, len| {
            row.python(
                "SciPy",
                SCIPY,
                &format!("stats.skewnorm.rvs(3, size={len}, random_state=rng)"),
            )
        })
        .run();
}

/// The half-normal law as a user of rand_distr would write it.
#[derive(Clone, Copy)]
struct Folded(f64);

impl Distribution<f64> for Folded {
    fn sample<R: rand::Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.0 * f64::abs(StandardNormal.sample(rng))
    }
}

/// Each method against a peer's code for the same method, where one exists.
fn methods(board: &Board) {
    (board.law("normal by Box–Muller", BoxMuller::standard()))
        .mkl("vdRngGaussian", 0, "0.0, 1.0")
        .run();
    (board.law("normal by inversion", Inversion::standard()))
        .mkl("vdRngGaussian", 2, "0.0, 1.0")
        .run();

    let (mut rng, mut pairs) = (DefaultRng::seed_from_u64(1), vec![[0.0; 2]; BULK / 2]);
    let fill = || black_box(BoxMuller::standard()).fill_pairs(&mut rng, black_box(&mut pairs));
    let row = board.row("normal by Box–Muller, pairs", BULK, fill);
    row.mkl(BULK, "vdRngGaussian", 1, "0.0, 1.0").target(2.0).run();

    let fill = || black_box(Polar::standard()).fill_pairs(&mut rng, black_box(&mut pairs));
    let (setup, call) = ("rng = np.random.RandomState(1)", format!("rng.standard_normal({BULK})"));
    let row = board.row("normal by the polar method, pairs", BULK, fill);
    row.python("NumPy's RandomState", setup, &call).target(2.0).run();

    board.fill("normal by rejection from a Cauchy", BULK, CauchyRejection::standard()).run();

    let (mut uniforms, mut out) = (vec![0.0; BULK], vec![0.0; BULK]);
    prng::fill_uniform_open(&mut rng, &mut uniforms);
    let fill = || black_box(Normal::standard()).fill_quantiles(&uniforms, black_box(&mut out));
    let setup = format!("from scipy.special import ndtri; u = np.random.random({BULK})");
    let row = board.row("normal from given uniforms", BULK, fill);
    row.python("SciPy", &setup, "ndtri(u)").target(2.0).run();
}

fn truncated(board: &Board) {
    for (low, high) in [(-3.0, 3.0), (0.0, 9.0), (-1.0, 2.0), (2.5, 9.0), (0.3, 0.4)] {
        let law = TruncatedNormal::new(0.0, 1.0, low, high).unwrap();
        let job = format!("truncated-normal 0 1 {low} {high}");
        let call = format!("stats.truncnorm.rvs({low}, {high}, size={BULK}, random_state=rng)");
        // SciPy would take seconds for each of the longest buffers.
        (board.law(&format!("normal cut to [{low}, {high}]"), law))
            .stochastic(&job)
            .with(|row, len| if len == BULK { row.python("SciPy", SCIPY, &call) } else { row })
            .run();
    }
}

/// A Gibbs sampler for a probit model builds a law for every draw.
fn rebuilt(board: &Board) {
    let (mut rng, mut means) = (DefaultRng::seed_from_u64(1), vec![0.0; BULK]);
    Normal::standard().fill(&mut rng, &mut means);
    let ours = || {
        for &mean in &means {
            black_box(
                TruncatedNormal::new(mean, 1.0, 0.0, f64::INFINITY).unwrap().sample(&mut rng),
            );
        }
    };
    let mut small = SmallRng::seed_from_u64(1);
    let redraw = || {
        for &mean in &means {
            let law = rand_distr::Normal::new(mean, 1.0).unwrap();
            black_box(law.sample_iter(&mut small).find(|&x| x >= 0.0));
        }
    };
    let row = board.row("normal cut to [0, ∞), built for each draw", BULK, ours);
    row.peer("rand_distr, redrawn until in range", redraw).run();
}
