//! Bad settings and arguments are refused in the recorded words.

use crate::cases;
use crate::figures::{Outcome, outcome, text};
use crate::methods::{design, run, vegas};
use crate::probe::Probe;
use crate::records::assert_table;
use estimators::prng::uniform;
use estimators::{Domain, MonteCarlo};

#[track_caller]
fn refusal(key: String, outcome: Outcome) -> (String, String) {
    assert!(outcome.is_err(), "{key} is accepted");
    (key, text(outcome))
}

fn base() -> MonteCarlo {
    MonteCarlo::new(1946).samples(5003).threads(1)
}

/// One case for each way in which settings reach the engine.
const FAMILIES: [&str; 10] = [
    "integrate-box",
    "expectation",
    "quantile",
    "vector",
    "antithetic-integrate-box",
    "stratified-integrate-box",
    "latin-integrate-box",
    "sobol-integrate-box",
    "vegas-integrate",
    "multilevel",
];

#[test]
fn bad_settings_are_refused_as_recorded() {
    let folder = tempfile::tempdir().unwrap();
    let (path, cases, mut rows) = (&folder.path().join("run"), cases::all(), Vec::new());
    for name in FAMILIES {
        let case = cases.iter().find(|case| case.name == name).unwrap();
        let run = || case.run.clone();
        let mut settings = vec![
            ("no samples", run().samples(0)),
            ("one sample", run().samples(1)),
            ("no threads", run().threads(0)),
            ("too many threads", run().threads(4097)),
            ("empty blocks", run().block_size(0)),
            ("negative tolerance", run().abs_tolerance(-1.0)),
            ("NaN tolerance", run().rel_tolerance(f64::NAN)),
            ("bad confidence", run().abs_tolerance(0.1).confidence(1.0)),
            ("replay past the end", run().replay(1 << 40)),
            ("shard past the end", run().shard(2, 2, path)),
            ("too many shards", run().shard(0, 100_000, path)),
            ("shard with tolerance", run().abs_tolerance(0.1).shard(0, 2, path)),
            ("shard with checkpoint", run().shard(0, 2, path).checkpoint(path)),
            ("merge of nothing", run().merge_shards([""; 0])),
        ];
        if !case.has_checkpoint {
            settings.push(("shard", run().shard(0, 2, path)));
            settings.push(("merge", run().merge_shards([path])));
        }
        rows.extend(settings.iter().map(|(what, run)| {
            refusal(format!("{name}: {what}"), (case.method)(run, &Probe::default()))
        }));
    }
    assert_table("bad_settings.txt", &rows);
}

#[test]
fn bad_domains_are_refused_as_recorded() {
    let (probe, mut rows) = (&Probe::default(), Vec::new());
    let ranges = [
        ("reversed", base(), (1.0, 0.0)),
        ("reversed infinite", base().unbounded(1.0), (f64::INFINITY, 0.0)),
        ("empty", base(), (1.0, 1.0)),
        ("NaN", base(), (0.0, f64::NAN)),
        ("infinite", base(), (0.0, f64::INFINITY)),
        ("bad scale", base().unbounded(0.0), (0.0, f64::INFINITY)),
        ("too wide", base(), (-f64::MAX, f64::MAX)),
        ("too narrow", base(), (0.0, 1e-320)),
    ];
    let mut domains = vec![
        ("no ranges", base(), Vec::new().into()),
        ("no dimensions", base(), Domain::unit_cube(0)),
        ("too many dimensions", base(), Domain::normal(65_537)),
    ];
    for (what, on, range) in ranges {
        let bounds = [(0.0, 1.0), range];
        let outcomes = [
            ("run", run::integrate(&on, bounds, probe)),
            ("sobol", design::integrate(&on.sobol(), bounds, probe)),
            ("vegas", vegas::integrate(&on.vegas(), bounds, probe)),
        ];
        rows.extend(outcomes.map(|(name, found)| refusal(format!("{name} array: {what}"), found)));
        domains.push((what, on, bounds.into()));
    }
    for (what, on, domain) in domains {
        let outcomes = [
            ("run", run::integrate_dyn(&on, domain.clone(), probe)),
            ("sobol", design::vector(&on.sobol(), domain.clone(), probe)),
            ("vegas", vegas::integrate_dyn(&on.vegas(), domain, probe)),
        ];
        rows.extend(outcomes.map(|(name, found)| refusal(format!("{name} dyn: {what}"), found)));
    }
    assert_table("bad_domains.txt", &rows);
}

#[test]
fn bad_arguments_are_refused_as_recorded() {
    let (on, probe, cube) = (base(), &Probe::default(), Domain::unit_cube);
    let mean = |design, dimension| design::integrate_dyn(&design, cube(dimension), probe);
    let vector = |components| outcome(on.simulate_vector(components, |_, _| {}));
    let controls = |means: &[f64]| outcome(on.control_variates(means, |rng, _| uniform(rng)));
    let levels = on.clone().abs_tolerance(0.1).multilevel();
    let level = |levels: estimators::Multilevel| outcome(levels.simulate(|rng, _| uniform(rng)));
    let outcomes = [
        ("no components", vector(0)),
        ("too many components", vector(1025)),
        (
            "too many components of a design",
            outcome(on.sobol().integrate_vector(cube(1), 1025, |_, _| {})),
        ),
        ("no controls", controls(&[])),
        ("too many controls", controls(&[0.0; 1024])),
        ("NaN mean of a control", controls(&[0.0, f64::NAN])),
        (
            "more controls than replicates",
            design::controls(&on.sobol_with_replicates(2), cube(1), probe),
        ),
        ("quantile at 0", outcome(on.quantile(0.0, uniform))),
        ("quantile at NaN", outcome(on.quantile(f64::NAN, uniform))),
        ("shortfall at 1", outcome(on.expected_shortfall(1.0, uniform))),
        ("zero denominator", outcome(on.simulate_ratio(|_| (1.0, 0.0)))),
        ("zero weights", outcome(on.simulate_weighted(|_| (1.0, f64::NEG_INFINITY)))),
        ("infinite weight", outcome(on.simulate_weighted(|_| (1.0, f64::INFINITY)))),
        ("infinite value", outcome(on.simulate(|_| f64::NEG_INFINITY))),
        ("overflow", outcome(on.simulate_weighted(|rng| (uniform(rng), 900.0)))),
        ("zero strata", mean(on.stratified(&[2, 0]), 2)),
        ("strata for too many dimensions", mean(on.stratified(&[2, 2, 2]), 2)),
        ("too many cells", mean(on.stratified(&[1 << 16, 1 << 16]), 2)),
        ("one sweep", mean(on.stratified(&[5000]), 2)),
        ("empty hypercube", mean(on.latin_hypercube(0), 2)),
        ("too large a hypercube", mean(on.latin_hypercube(1 << 26), 2)),
        ("one replicate", mean(on.sobol_with_replicates(1), 2)),
        ("too many replicates", mean(on.sobol_with_replicates(1025), 2)),
        ("too many Sobol dimensions", mean(on.sobol(), 21_202)),
        ("empty warm-up", vegas::integrate_dyn(&on.vegas().warm_up(3, 0), cube(2), probe)),
        ("bad cost growth", level(levels.clone().cost_growth(f64::NAN))),
        ("bad bias decay", level(levels.clone().bias_decay(-1.0))),
        ("bad last level", level(levels.max_level(1000))),
    ];
    let mut rows = outcomes.map(|(what, found)| refusal(what.to_owned(), found)).to_vec();

    let (estimate, median) = (on.simulate(uniform).unwrap(), on.quantile(0.5, uniform).unwrap());
    let pair = on.simulate_vector(2, |rng, out| out.fill(uniform(rng))).unwrap();
    let errors = [
        ("interval at level 1", estimate.confidence_interval(1.0).unwrap_err()),
        ("exact interval of a mean", estimate.exact_interval(0.9).unwrap_err()),
        ("quantile interval at level 0", median.exact_interval(0.0).unwrap_err()),
        ("ratio of a missing component", pair.ratio(0, 2).unwrap_err()),
        ("combination of the wrong length", pair.linear_combination(&[1.0]).unwrap_err()),
        ("point past the end", on.replay_point(cube(1), 5003).unwrap_err()),
    ];
    rows.extend(errors.map(|(what, error)| refusal(what.to_owned(), Err(error))));
    assert_table("bad_arguments.txt", &rows);
}
