//! Gaussian vectors, the Cholesky factorisation and Brownian paths.

use benches::{Board, Row};
use mvnormal::from_normals::FromNormals;
use mvnormal::{
    BrownianMotion, Construction, GeometricBrownianMotion, MultivariateNormal, MultivariateT,
};
use ndarray::Array2;
use prng::simd::Level;
use prng::{DefaultRng, SeedableRng};
use rand::rngs::SmallRng;
use rand_distr::{Distribution, StandardNormal};
use std::cell::LazyCell;
use std::hint::black_box;

/// The steps of a path, and the paths of a batch.
const STEPS: usize = 252;
const PATHS: usize = 64;

/// A dense, well-conditioned covariance.
fn covariance(d: usize) -> Array2<f64> {
    Array2::from_shape_fn((d, d), |(i, j)| 1.0 / (1.0 + i.abs_diff(j) as f64))
}

/// Python that sets `S` to [`covariance`].
fn python_covariance(d: usize) -> String {
    format!("d = {d}; i = np.arange(d); S = 1 / (1 + abs(i[:, None] - i))\n")
}

/// Python that also sets the mean `m`, the factor `L`, a generator and the batch size `n`.
fn python_law(d: usize, n: usize) -> String {
    python_covariance(d)
        + &format!("n = {n}; m = np.ones(d); L = np.linalg.cholesky(S)\n")
        + "rng = np.random.Generator(np.random.SFC64(1))\n"
}

fn law(d: usize) -> MultivariateNormal {
    MultivariateNormal::new(&vec![1.0; d], &covariance(d)).unwrap()
}

/// A row where `fill` makes `count` draws of `len` values. Its time is for one draw.
fn draws<'a>(
    board: &'a Board,
    name: &str,
    (count, len): (usize, usize),
    fill: impl Fn(&mut DefaultRng, &mut [f64]) -> Result<(), mvnormal::Error> + 'a,
) -> Row<'a> {
    let (mut rng, mut out) = (DefaultRng::seed_from_u64(1), vec![0.0; count * len]);
    board.row(name, count, move || fill(&mut rng, black_box(&mut out)).unwrap())
}

/// A row that maps given normals to 32 draws in columns, beside `transform` on as many draws.
fn columns(
    board: &Board,
    name: &str,
    law: impl FromNormals,
    transform: impl Fn(&[f64], &mut [f64]) -> Result<(), mvnormal::Error>,
) {
    /// Rows that begin on a cache line.
    fn rows(buffer: &mut [f64]) -> &mut [[f64; 32]] {
        let (start, len) = (buffer.as_ptr().align_offset(64), buffer.len() - 8);
        buffer[start..][..len].as_chunks_mut().0
    }
    let mut buffers = [law.normal_count(), law.value_count()].map(|rows| vec![0.5; 32 * rows + 8]);
    let [normals, out] = buffers.each_mut().map(|buffer| rows(buffer));
    let mut other = out.concat();
    let ours = || law.transform_rows(black_box(&*normals), black_box(&mut *out));
    (board.row(&format!("{name}: 32 columns"), 32, ours))
        .peer("transform", || transform(black_box(normals.as_flattened()), black_box(&mut other)))
        .run();
}

fn in_columns(board: &Board) {
    for d in [3, 50] {
        let law = law(d);
        columns(board, &format!("normal, d = {d}"), &law, |z, out| law.transform(z, out));
    }
    let times: Vec<_> = (1..=STEPS).map(|i| i as f64).collect();
    for construction in [Construction::Increments, Construction::Bridge] {
        let law = BrownianMotion::standard(&times).unwrap().with_construction(construction);
        let name = format!("Brownian path by {construction:?}");
        columns(board, &name, &law, |z, out| law.transform(z, out));
    }
}

/// Adds statrs, which draws one vector at a time.
#[cfg(feature = "statrs")]
fn with_statrs(row: Row<'_>, d: usize, count: usize, target: f64) -> Row<'_> {
    let entries = covariance(d).into_iter().collect();
    let law = statrs::distribution::MultivariateNormal::new(vec![1.0; d], entries).unwrap();
    let mut rng = SmallRng::seed_from_u64(1);
    let work = move || (0..count).for_each(|_| drop(black_box(law.sample(&mut rng))));
    row.peer("statrs", work).target(target)
}

#[cfg(not(feature = "statrs"))]
fn with_statrs(row: Row<'_>, _: usize, _: usize, _: f64) -> Row<'_> {
    row
}

/// MKL's own sampler, by its inverse-CDF method on a full factor.
const MKL: &str = "import ctypes
library, stream = mkl_stream(); out = np.empty((n, d))
arrays = [x.ctypes.data_as(ctypes.c_void_p) for x in (out, m, L)]
fill = lambda: library.vdRngGaussianMV(2, stream, n, arrays[0], d, 0, arrays[1], arrays[2])
assert fill() == 0";

fn vectors(board: &Board) {
    // The dimension, the batch, and the lead wanted over statrs and MKL.
    for (d, n, statrs, mkl) in [(3, 1024, 4.0, 1.0), (64, 256, 6.0, 3.0), (512, 256, 1.0, 1.0)] {
        let (law, setup) = (law(d), python_law(d, n));
        for level in Level::available().filter(|&level| d == 64 || level == Level::current()) {
            let name = format!("normal vector, d = {d}, {level}");
            let row =
                draws(board, &name, (n, d), |rng, out| law.sample_into(rng, out)).level(level);
            if level != Level::current() {
                with_statrs(row, d, n, 1.0).run();
                continue;
            }
            with_statrs(row, d, n, statrs)
                .python("MKL", &(setup.clone() + MKL), "fill()")
                .target(mkl)
                .python("NumPy", &setup, "x = rng.standard_normal((n, d)) @ L.T; x += m")
                .target(1.0)
                .run();
        }
        let name = format!("normal vector, d = {d}, single");
        let row = draws(board, &name, (1, d), |rng, out| law.sample_into(rng, out));
        with_statrs(row, d, 1, 1.0).run();
    }
    for d in [3, 64] {
        let (law, n) = (MultivariateT::from_normal(law(d), 5.0).unwrap(), 256);
        let stretched = "x = rng.standard_normal((n, d)) @ L.T
x *= np.sqrt(5 / rng.chisquare(5, n))[:, None]; x += m";
        draws(board, &format!("t vector, d = {d}"), (n, d), |rng, out| law.sample_into(rng, out))
            .python("NumPy", &python_law(d, n), stretched)
            .target(2.0)
            .run();
    }
}

/// Ulam's time is that of the whole constructor, with its checks. OpenBLAS is called through SciPy.
fn factorisations(board: &Board) {
    for d in [200, 2000] {
        let (mean, matrix) = (vec![0.0; d], LazyCell::new(|| covariance(d)));
        let setup = python_covariance(d) + "from scipy.linalg.lapack import dpotrf; S = S.T";
        board
            .row(&format!("Cholesky, d = {d}"), 1, || {
                MultivariateNormal::new(&mean, &*matrix).unwrap()
            })
            .python("OpenBLAS", &setup, "dpotrf(S, lower=1, clean=0)")
            .target(0.5)
            .run();
    }
}

/// Adds the loop that a user of rand_distr writes: `step` maps a value and a normal to the next.
fn with_loop<'a>(row: Row<'a>, start: f64, step: impl Fn(f64, f64) -> f64 + 'a) -> Row<'a> {
    let (mut rng, mut out) = (SmallRng::seed_from_u64(1), vec![0.0; PATHS * STEPS]);
    let work = move || {
        for path in black_box(&mut out).chunks_exact_mut(STEPS) {
            let mut value = start;
            for slot in path {
                value = step(value, StandardNormal.sample(&mut rng));
                *slot = value;
            }
        }
    };
    row.peer("rand_distr", work).target(2.0)
}

fn paths(board: &Board) {
    let times: Vec<f64> = (1..=STEPS).map(|i| i as f64 / STEPS as f64).collect();
    let (step, size) = (times[0], (PATHS, STEPS));
    let setup = format!("rng = np.random.Generator(np.random.SFC64(1)); h = {step}");
    let normals = format!("x = rng.standard_normal(({PATHS}, {STEPS}))");

    for (name, construction) in
        [("increments", Construction::Increments), ("bridge", Construction::Bridge)]
    {
        let motion = BrownianMotion::standard(&times).unwrap().with_construction(construction);
        let name = format!("Brownian path, {STEPS} steps, {name}");
        let row = draws(board, &name, size, |rng, out| motion.sample_into(rng, out));
        // The peers sum increments in both rows.
        with_loop(row, 0.0, |x, z| x + step.sqrt() * z)
            .python("NumPy", &setup, &format!("{normals}; x *= h ** 0.5; x.cumsum(1, out=x)"))
            .run();
    }

    let price = GeometricBrownianMotion::new(&times, 100.0, 0.05, 0.2).unwrap();
    let name = format!("geometric Brownian path, {STEPS} steps");
    let row = draws(board, &name, size, |rng, out| price.sample_into(rng, out));
    let statement = format!(
        "{normals}; x *= 0.2 * h ** 0.5; x += 0.03 * h; x.cumsum(1, out=x); np.exp(x, out=x); x *= 100"
    );
    with_loop(row, 100.0, |x, z| x * (0.03 * step + 0.2 * step.sqrt() * z).exp())
        .python("NumPy", &setup, &statement)
        .run();
}

fn main() {
    let board = Board::from_args();
    vectors(&board);
    factorisations(&board);
    paths(&board);
    in_columns(&board);
}
