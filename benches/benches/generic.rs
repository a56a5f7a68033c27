//! Rejection on the user's own densities, and uniform points on shapes. The unit is one value.

use benches::{BULK, Board};
use dist_inverse::Uniform;
use dist_rejection::{
    ParameterError, Rejection, TransformedDensityRejection, UniformDomain, UnitBall, UnitSimplex,
    UnitSphere,
};
use prng::{DefaultRng, Rng, SeedableRng};
use rand::RngExt;
use rand::distr::Distribution;
use std::hint::black_box;

/// The loop that one would write by hand on rand, with no checks: the density 2x under a uniform.
struct RampByHand;

impl Distribution<f64> for RampByHand {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        loop {
            let (x, u): (f64, f64) = (rng.random(), rng.random());
            if u * 2.0 <= 2.0 * x {
                return x;
            }
        }
    }
}

fn densities(board: &Board) {
    let ramp = Rejection::new(|x| 2.0 * x, Uniform::new(0.0, 1.0).unwrap(), |_| 1.0, 2.0).unwrap();
    board.fill("rejection, 2x", BULK, ramp.clone()).rand_fill("rand loop", BULK, RampByHand).run();
    board.single("rejection, 2x: single", ramp).rand_single("rand loop", RampByHand).run();

    let disc = UniformDomain::new([(-1.0, 1.0); 2], |[x, y]| x * x + y * y <= 1.0).unwrap();
    board
        .fill("disc by its box", BULK, disc)
        .rand_fill::<[f64; 2]>("rand_distr", BULK, rand_distr::UnitDisc)
        .run();

    let scipy = "from scipy.stats.sampling import TransformedDensityRejection as Tdr\n\
                 from math import exp\n\
                 class Bell:\n  \
                   def pdf(self, x): return exp(-0.5 * x * x)\n  \
                   def dpdf(self, x): return -x * exp(-0.5 * x * x)\n\
                 rng = np.random.default_rng(1)\n\
                 law = Tdr(Bell(), random_state=rng)";
    let bell = |x: f64| libm::exp(-0.5 * x * x);
    let set_up =
        || TransformedDensityRejection::new(bell, f64::NEG_INFINITY, f64::INFINITY).unwrap();
    board
        .fill("transformed density rejection", BULK, set_up())
        .python("SciPy", scipy, &format!("law.rvs({BULK})"))
        .target(2.0)
        .run();
    board
        .row("transformed density rejection: set-up", 1, set_up)
        .python("SciPy", scipy, "Tdr(Bell(), random_state=rng)")
        .run();
}

/// The work of drawing `count` points.
fn points(
    count: usize,
    dimension: usize,
    draw: impl Fn(&mut DefaultRng, &mut [f64]) -> Result<(), ParameterError>,
) -> impl FnMut() {
    let (mut rng, mut out) = (DefaultRng::seed_from_u64(1), vec![0.0; count * dimension]);
    move || draw(&mut rng, black_box(&mut out)).unwrap()
}

/// The rows of a shape that rand_distr has too: in bulk, and one point at a time.
fn shape<const N: usize>(
    board: &Board,
    name: &str,
    draw: impl Fn(&mut DefaultRng, &mut [f64]) -> Result<(), ParameterError> + Copy,
    peer: impl Distribution<[f64; N]> + Copy,
) where
    [f64; N]: Default,
{
    board
        .row(name, BULK, points(BULK, N, draw))
        .rand_fill("rand_distr", BULK, peer)
        .target(2.0)
        .run();
    let mut rng = DefaultRng::seed_from_u64(1);
    let singly = || {
        for _ in 0..BULK {
            let mut point = [0.0; N];
            draw(&mut rng, &mut point).unwrap();
            black_box(point);
        }
    };
    board
        .row(&format!("{name}: single"), BULK, singly)
        .rand_single("rand_distr", peer)
        .target(1.0)
        .run();
}

fn shapes(board: &Board) {
    let [circle, sphere, sphere_100] = [2, 3, 100].map(|d| black_box(UnitSphere::new(d).unwrap()));
    let [disc, ball] = [2, 3].map(|d| black_box(UnitBall::new(d).unwrap()));
    shape(board, "circle", |rng, out| circle.sample_into(rng, out), rand_distr::UnitCircle);
    shape(board, "sphere", |rng, out| sphere.sample_into(rng, out), rand_distr::UnitSphere);
    shape(board, "disc", |rng, out| disc.sample_into(rng, out), rand_distr::UnitDisc);
    shape(board, "ball", |rng, out| ball.sample_into(rng, out), rand_distr::UnitBall);

    board
        .row("sphere, d = 100", 40, points(40, 100, |rng, out| sphere_100.sample_into(rng, out)))
        .python(
            "SciPy",
            "from scipy.stats import uniform_direction; rng = np.random.default_rng(1)",
            "uniform_direction.rvs(100, 40, rng)",
        )
        .target(2.0)
        .run();
    let simplex = UnitSimplex::new(4).unwrap();
    board
        .row("simplex, d = 4", 1024, points(1024, 4, |rng, out| simplex.sample_into(rng, out)))
        .numpy(1024, "dirichlet([1, 1, 1, 1], n)")
        .target(2.0)
        .run();
}

fn main() {
    let board = Board::from_args();
    densities(&board);
    shapes(&board);
}
