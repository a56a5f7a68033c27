//! Antithetic pairs, strata, hypercubes and Sobol points, where replicates can agree by chance.

use crate::row::{Row, against, exempt, healthy, hostile, student};
use estimators::prng::uniform;
use estimators::special_fns::{exp, ln};
use estimators::statistic::Mean;
use estimators::{DefaultRng, Design, Domain, MonteCarlo, Seed, model};
use std::f64::consts::E;

const UNIT: [(f64, f64); 1] = [(0.0, 1.0)];

type Method = (&'static str, fn(MonteCarlo) -> Design);

const SOBOL: Method = ("Sobol", |run| run.samples(4096).sobol());
const STRATA: Method = ("stratified", |run| run.samples(4096).stratified(&[256]));
const HYPERCUBES: Method = ("Latin hypercube", |run| run.samples(2000).latin_hypercube(100));
const PAIRS: Method = ("antithetic", |run| run.samples(4096).antithetic());

/// A name, the integrand at x for a jump at t, and its integral.
type Family = (&'static str, fn(f64, f64) -> f64, fn(f64) -> f64);

const ON_A_LINE: Family = ("x + \\[x < t\\], any t", |x, t| x + f64::from(x < t), |t| 0.5 + t);
const ON_A_CURVE: Family =
    ("exp(x) − 2\\[x < t\\], any t", |x, t| exp(x) - 2.0 * f64::from(x < t), |t| E - 1.0 - 2.0 * t);
const SMALL: Family =
    ("x² + 0.3\\[x < t\\], any t", |x, t| x * x + 0.3 * f64::from(x < t), |t| 1.0 / 3.0 + 0.3 * t);
const CUT_OFF: Family =
    ("exp(x)·\\[x < t\\], any t", |x, t| exp(x) * f64::from(x < t), |t| exp(t) - 1.0);
const STEP: Family = ("\\[x < t\\], any t", |x, t| f64::from(x < t), |t| t);

/// A place for a jump, which the run's own random numbers do not know.
fn place(seed: Seed) -> f64 {
    uniform(&mut seed.child(1 << 40).rng() as &mut DefaultRng)
}

fn jump((method, design): Method, (name, f, integral): Family) -> Row {
    hostile(method, (name, f64::NAN), move |run, seed| {
        let t = place(seed);
        against(integral(t), student(design(run).integrate(UNIT, |[x]| f(x, t))))
    })
}

/// A row for a function on the unit interval, where `kind` makes the row.
macro_rules! on_unit {
    ($kind:ident, $method:expr, $problem:expr, $f:expr) => {{
        let ((method, design), f): (Method, fn(f64) -> f64) = ($method, $f);
        $kind(method, $problem, move |run, _| student(design(run).integrate(UNIT, |[x]| f(x))))
    }};
}

pub(super) fn rows() -> Vec<Row> {
    [smooth(), jumps(), pairs()].into_iter().flatten().collect()
}

fn smooth() -> Vec<Row> {
    vec![
        on_unit!(healthy, SOBOL, ("x", 0.5), |x| x),
        on_unit!(healthy, SOBOL, ("max(x − 0.9, 0)", 0.005), |x| (x - 0.9).max(0.0)),
        on_unit!(healthy, SOBOL, ("a logistic step of width 0.01", 0.7), |x| {
            1.0 / (1.0 + exp(100.0 * (0.3 - x)))
        }),
        on_unit!(healthy, STRATA, ("exp(5x)", (exp(5.0) - 1.0) / 5.0), |x| exp(5.0 * x)),
        on_unit!(healthy, HYPERCUBES, ("|x − 0.3|", 0.29), |x| (x - 0.3).abs()),
        on_unit!(healthy, PAIRS, ("exp(x/100)", 100.0 * (exp(0.01) - 1.0)), |x| exp(x / 100.0)),
        healthy("stratified, 64 × 4", ("x", 0.5), |run, _| {
            student(run.samples(2560).stratified(&[64, 4]).integrate([(0.0, 1.0); 2], |[x, _]| x))
        }),
        healthy("Latin hypercube", ("x + y + z", 1.5), |run, _| {
            student(HYPERCUBES.1(run).integrate([(0.0, 1.0); 3], |[x, y, z]| x + y + z))
        }),
    ]
}

fn jumps() -> Vec<Row> {
    let near_an_edge = ("x + \\[x < 0.301\\]", 0.801);
    vec![
        jump(SOBOL, ON_A_LINE),
        jump(SOBOL, ON_A_CURVE),
        jump(SOBOL, SMALL),
        jump(SOBOL, CUT_OFF),
        jump(SOBOL, STEP),
        jump(("Sobol, 1024 samples", |run| run.samples(1024).sobol()), ON_A_LINE),
        jump(("Sobol, 8 replicates", |run| run.samples(4096).sobol_with_replicates(8)), ON_A_LINE),
        jump(("Sobol and antithetic", |run| run.samples(4096).sobol().antithetic()), ON_A_LINE),
        jump(("Sobol, to a tolerance", |run| run.abs_tolerance(3e-4).sobol()), ON_A_LINE)
            .seeds(500),
        jump(STRATA, ON_A_LINE),
        jump(STRATA, SMALL),
        jump(("stratified, 4 sweeps", |run| run.samples(8192).stratified(&[2048])), CUT_OFF),
        jump(
            ("stratified, to a tolerance", |run| run.abs_tolerance(1e-3).stratified(&[64])),
            ON_A_LINE,
        ),
        jump(HYPERCUBES, ON_A_LINE),
        jump(HYPERCUBES, ON_A_CURVE),
        on_unit!(hostile, SOBOL, near_an_edge, |x| x + f64::from(x < 0.301)),
        on_unit!(hostile, STRATA, near_an_edge, |x| x + f64::from(x < 0.301)),
        on_unit!(hostile, SOBOL, ("x/10 + \\[x < 0.5001\\]", 0.5501), |x| x / 10.0
            + f64::from(x < 0.5001)),
        on_unit!(hostile, STRATA, ("x + \\[x < 0.5001\\]", 1.0001), |x| x + f64::from(x < 0.5001)),
        on_unit!(exempt, SOBOL, ("x + \\[x < 0.5001\\]", 1.0001), |x| x + f64::from(x < 0.5001)),
        on_unit!(hostile, SOBOL, ("x^−0.7", 1.0 / 0.3), |x| exp(-0.7 * ln(x))),
        hostile("Sobol", ("x + y + 2\\[y < t\\], any t", f64::NAN), |run, seed| {
            let (t, square) = (place(seed), [(0.0, 1.0); 2]);
            let sum = SOBOL.1(run).integrate(square, |[x, y]| x + y + 2.0 * f64::from(y < t));
            against(1.0 + 2.0 * t, student(sum))
        }),
        exempt("Latin hypercube", ("x + y + 2\\[y < t\\], any t", f64::NAN), |run, seed| {
            let (t, square) = (place(seed), [(0.0, 1.0); 2]);
            let sum = HYPERCUBES.1(run).integrate(square, |[x, y]| x + y + 2.0 * f64::from(y < t));
            against(1.0 + 2.0 * t, student(sum))
        }),
        hostile(
            "Sobol with importance",
            ("\\[x < t\\] with the weight exp(x), any t", f64::NAN),
            |run, seed| {
                let t = place(seed);
                let weighted =
                    SOBOL.1(run).integrate_weighted(UNIT, |x| (f64::from(x[0] < t), x[0]));
                against(exp(t) - 1.0, student(weighted))
            },
        ),
        hostile("lanes, Sobol", (ON_A_LINE.0, f64::NAN), |run, seed| {
            let t = place(seed);
            let sum = model::lanes(|draw| {
                let x = draw.uniform();
                x + x.lt(t).indicator()
            });
            against(0.5 + t, student(SOBOL.1(run).estimate(sum.dimension(1), Mean)))
        }),
    ]
}

/// E max(Z + a, 0) = aΦ(a) + φ(a).
fn pairs() -> Vec<Row> {
    let kink = |name: &str, at: f64, truth: f64| {
        hostile("antithetic", (name, truth), move |run: MonteCarlo, _| {
            let pairs = run.samples(2000).antithetic();
            student(pairs.integrate_dyn(Domain::normal(1), |z| (z[0] + at).max(0.0)))
        })
    };
    vec![
        on_unit!(hostile, PAIRS, ("\\[x < 0.5001\\]", 0.5001), |x| f64::from(x < 0.5001)),
        on_unit!(hostile, PAIRS, ("0.1x + \\[x < 0.5005\\]", 0.5505), |x| 0.1 * x
            + f64::from(x < 0.5005)),
        on_unit!(hostile, PAIRS, ("min(x, 0.9995)", 0.499999875), |x| x.min(0.9995)),
        on_unit!(exempt, PAIRS, ("x²/1000 + \\[x < 0.5001\\]", 0.5001 + 1e-3 / 3.0), |x| {
            x * x / 1000.0 + f64::from(x < 0.5001)
        }),
        kink("max(Z + 3.5, 0)", 3.5, 3.5000584809184),
        kink("max(Z + 3, 0)", 3.0, 3.000382154317048),
        kink("max(Z + 2.5, 0)", 2.5, 2.502004137179128),
        hostile("antithetic, to a tolerance", ("max(Z + 3.5, 0)", 3.5000584809184), |run, _| {
            let pairs = run.abs_tolerance(0.01).antithetic();
            student(pairs.integrate_dyn(Domain::normal(1), |z| (z[0] + 3.5).max(0.0)))
        })
        .seeds(300),
        hostile(
            "antithetic with importance",
            ("\\[x < 0.5001\\], equal weights", 0.5001),
            |run, _| {
                student(PAIRS.1(run).integrate_weighted(UNIT, |x| (f64::from(x[0] < 0.5001), 0.0)))
            },
        ),
        hostile(
            "lanes, antithetic",
            ("max(Z₁ + Z₂ + 3√2, 0)/√2", 3.000382154317048),
            |run, _| {
                let sum = model::lanes(|draw| {
                    ((draw.normal() + draw.normal()) * std::f64::consts::FRAC_1_SQRT_2 + 3.0)
                        .max(0.0)
                });
                student(run.samples(2000).antithetic().estimate(sum.dimension(2), Mean))
            },
        ),
    ]
}
