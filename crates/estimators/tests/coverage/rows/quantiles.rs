//! Quantiles and expected shortfalls.

use crate::row::{Row, Trial, conservative, healthy, hostile, student};
use estimators::model::{self, Model};
use estimators::prng::uniform_open;
use estimators::special_fns::{exp, ln, pow};
use estimators::statistic::{Quantiles, Shortfalls, TailEstimates, Weighted};
use estimators::{Design, Domain, Error, MonteCarlo};

/// The quantiles of the normal law at 0.95 and 1 − 10⁻⁶ and the means beyond them, from SciPy.
const NORMAL: [f64; 2] = [1.6448536269514722, 2.0627128075074257];
const FAR: [f64; 2] = [4.753424309, 4.948332717];

/// The quantile of the lognormal law at 0.99 and the mean beyond it, from SciPy.
const LOGNORMAL: [f64; 2] = [10.240473656, 15.227960301];

type Method = fn(MonteCarlo) -> Design;
type Requirement = fn(&str, (&str, f64), Box<dyn Fn(MonteCarlo) -> Trial + Sync>) -> Row;

const HEALTHY: Requirement =
    |name, problem, trial| healthy(name, problem, move |run, _| trial(run)).seeds(1500);
const CONSERVATIVE: Requirement =
    |name, problem, trial| conservative(name, problem, move |run, _| trial(run)).seeds(1500);
const HOSTILE: Requirement =
    |name, problem, trial| hostile(name, problem, move |run, _| trial(run));

fn first(found: Result<TailEstimates, Error>) -> Trial {
    student(found.map(|found| found.components()[0].clone()))
}

/// A row for the quantile and one for the shortfall.
fn both<M: Model + 'static>(
    [of_quantile, of_shortfall]: [Requirement; 2],
    (name, method): (&str, Method),
    (problem, truths): (&str, [f64; 2]),
    model: fn() -> M,
    (quantiles, shortfalls): (Quantiles, Shortfalls),
) -> [Row; 2] {
    let quantile = Box::new(move |run| first(method(run).estimate(model(), &quantiles)));
    let shortfall = Box::new(move |run| first(method(run).estimate(model(), &shortfalls)));
    [
        of_quantile(&format!("Quantiles, {name}"), (problem, truths[0]), quantile),
        of_shortfall(&format!("Shortfalls, {name}"), (problem, truths[1]), shortfall),
    ]
}

fn at(level: f64) -> (Quantiles, Shortfalls) {
    (Quantiles::at(&[level]), Shortfalls::at(&[level]))
}

fn normalized(level: f64) -> (Quantiles, Shortfalls) {
    (Quantiles::at(&[level]).self_normalized(), Shortfalls::at(&[level]).self_normalized())
}

/// A standard normal value from four coordinates.
fn normal() -> impl Model {
    model::point(Domain::normal(4), |z| 0.5 * z.iter().sum::<f64>())
}

/// The same from a normal proposal, with exact weights.
fn proposed(mean: f64, sd: f64) -> impl Model {
    model::point(Domain::normal(2), move |z| {
        let z = 0.6 * z[0] + 0.8 * z[1];
        let x = mean + sd * z;
        Weighted::new(x, 0.5 * (z * z - x * x) + ln(sd))
    })
}

fn pareto(index: f64) -> impl Model {
    model::point(Domain::unit_cube(1), move |u| pow(u[0], -1.0 / index))
}

fn pareto_at(index: f64, level: f64) -> [f64; 2] {
    let quantile = pow(1.0 - level, -1.0 / index);
    [quantile, quantile * index / (index - 1.0)]
}

const PLAIN: (&str, Method) = ("plain", |run| run.samples(4000).independent());
const SOBOL: (&str, Method) = ("Sobol", |run| run.samples(4096).sobol());
const PAIRS: (&str, Method) = ("antithetic", |run| run.samples(4000).antithetic());
const CUBES: (&str, Method) = ("Latin hypercubes", |run| run.samples(4000).latin_hypercube(100));
const STRATA: (&str, Method) = ("strata", |run| run.samples(4050).stratified(&[3; 4]));
const OPEN: (&str, Method) = ("to a tolerance", |run| run.abs_tolerance(0.06).independent());
const OPEN_SOBOL: (&str, Method) = ("Sobol, to a tolerance", |run| run.abs_tolerance(0.04).sobol());

fn healthy_rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for method in [PLAIN, SOBOL, PAIRS, CUBES, STRATA, OPEN, OPEN_SOBOL] {
        rows.extend(both([HEALTHY; 2], method, ("normal, at 0.95", NORMAL), normal, at(0.95)));
    }
    let lower = (Quantiles::at(&[0.05]), Shortfalls::at(&[0.05]).lower_tail());
    rows.extend(both(
        [HEALTHY; 2],
        PLAIN,
        ("normal, below 0.05", NORMAL.map(|x| -x)),
        normal,
        lower,
    ));
    for method in [PLAIN, SOBOL] {
        let far = ("normal, at 1 − 10⁻⁶, by a shifted proposal", FAR);
        rows.extend(both([HEALTHY; 2], method, far, || proposed(4.75, 1.0), at(1.0 - 1e-6)));
    }
    let wide = ("normal, at 0.95, self-normalised from a wide proposal", NORMAL);
    rows.extend(both([HEALTHY; 2], PLAIN, wide, || proposed(0.5, 1.5), normalized(0.95)));

    // Every replicate has the same count below the quantile.
    let line = || model::point(Domain::unit_cube(1), |u| u[0]);
    let even = ("uniform in one dimension, at 0.75", [0.75, 0.875]);
    rows.extend(both([CONSERVATIVE, HEALTHY], SOBOL, even, line, at(0.75)));
    rows
}

fn hostile_rows() -> Vec<Row> {
    let mut rows = Vec::new();
    let kinds = [HOSTILE; 2];
    for method in [PLAIN, SOBOL, PAIRS] {
        let heavy = ("Pareto(1.5), at 0.99", pareto_at(1.5, 0.99));
        rows.extend(both(kinds, method, heavy, || pareto(1.5), at(0.99)));
        let heavy = ("Pareto(2.5), at 0.99", pareto_at(2.5, 0.99));
        rows.extend(both(kinds, method, heavy, || pareto(2.5), at(0.99)));
    }
    let heavy = ("Pareto(2.5), at 0.8", pareto_at(2.5, 0.8));
    rows.extend(both(kinds, SOBOL, heavy, || pareto(2.5), at(0.8)));
    for method in [PLAIN, SOBOL] {
        let skewed = || model::point(Domain::normal(2), |z| exp(0.6 * z[0] + 0.8 * z[1]));
        rows.extend(both(kinds, method, ("lognormal, at 0.99", LOGNORMAL), skewed, at(0.99)));
        let die = || model::point(Domain::unit_cube(1), |u| (6.0 * u[0]).floor() + 1.0);
        let edge = ("a die, just past the edge of an atom", [5.0, 5.0 + 1.0 / (6.0 * 0.333)]);
        rows.extend(both(kinds, method, edge, die, at(0.667)));
    }
    let edge = ("a die, just past the edge of an atom", 5.0);
    rows.push(hostile("Quantiles, to a tolerance", edge, |run, _| {
        let die = model::point(Domain::unit_cube(1), |u| (6.0 * u[0]).floor() + 1.0);
        let run = run.samples(40_000).abs_tolerance(0.1);
        first(run.estimate(die, Quantiles::at(&[0.668])))
    }));
    let narrow = ("normal, at 0.95, by a narrow proposal", NORMAL);
    rows.extend(both(kinds, PLAIN, narrow, || proposed(0.0, 0.7), at(0.95)));
    let short = ("normal, at 1 − 10⁻⁶, by a proposal that is far too high", FAR);
    rows.extend(both(kinds, PLAIN, short, || proposed(7.0, 1.0), at(1.0 - 1e-6)));
    let aimed = ("normal, at 0.95, self-normalised from a proposal for the tail", NORMAL);
    rows.extend(both(kinds, PLAIN, aimed, || proposed(2.0, 1.0), normalized(0.95)));
    let few = (
        "Sobol in 256 short replicates",
        (|run| run.samples(4096).sobol_with_replicates(256)) as Method,
    );
    rows.extend(both(kinds, few, ("normal, at 0.95", NORMAL), normal, at(0.95)));

    for (index, samples) in [(1.5, 4000), (2.0, 10_000), (3.0, 4000)] {
        let problem = format!("Pareto({index}), at 0.99, from {samples} samples");
        let truth = pareto_at(index, 0.99)[1];
        rows.push(hostile("expected shortfall", (&problem, truth), move |run, _| {
            let draw = |rng: &mut _| pow(uniform_open(rng), -1.0 / index);
            student(run.samples(samples).expected_shortfall(0.99, draw))
        }));
    }
    rows
}

pub(super) fn rows() -> Vec<Row> {
    healthy_rows().into_iter().chain(hostile_rows()).collect()
}
