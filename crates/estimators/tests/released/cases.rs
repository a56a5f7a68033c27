//! The table of cases. A case's records go by its name, so neither may change.

use crate::figures::Outcome;
use crate::methods::{design, run, vegas};
use crate::probe::Probe;
use estimators::{Design, Domain, MonteCarlo};

type Method = dyn Fn(&MonteCarlo, &Probe) -> Outcome;

pub(crate) struct Case {
    pub(crate) name: String,
    /// The seed and settings, on one thread.
    pub(crate) run: MonteCarlo,
    pub(crate) method: Box<Method>,
    pub(crate) has_checkpoint: bool,
    pub(crate) has_shards: bool,
    /// The samples of the first block, if `block_size` sets them.
    pub(crate) block_size: u64,
}

impl Case {
    fn new(
        name: impl Into<String>,
        samples: u64,
        method: impl Fn(&MonteCarlo, &Probe) -> Outcome + 'static,
    ) -> Self {
        let run = MonteCarlo::new(1946).samples(samples).unbounded(1.5).threads(1);
        let (name, method) = (name.into(), Box::new(method));
        Self { name, run, method, has_checkpoint: true, has_shards: true, block_size: 0 }
    }

    fn with(self, settings: impl FnOnce(MonteCarlo) -> MonteCarlo) -> Self {
        Self { run: settings(self.run), ..self }
    }

    fn in_blocks_of(self, block_size: u64) -> Self {
        Self { block_size, ..self.with(|run| run.block_size(block_size)) }
    }

    /// Shards refuse a tolerance.
    fn with_tolerance(self, settings: impl FnOnce(MonteCarlo) -> MonteCarlo) -> Self {
        Self { has_shards: false, ..self.with(settings) }
    }

    fn without_files(self) -> Self {
        Self { has_checkpoint: false, has_shards: false, ..self }
    }
}

// Just over 17/16 of a power of two of units makes few nodes, and so small files.
const FEW_UNITS: u64 = 1103;
const SHORT: u64 = 4441;
/// Its last blocks have 4,096 samples.
const LONG: u64 = 70_607;

const INFINITY: f64 = f64::INFINITY;
const BOX: [(f64, f64); 2] = [(-0.5, 1.25), (0.1, 0.8)];
const UNBOUNDED: [(f64, f64); 2] = [(-INFINITY, INFINITY), (0.1, 0.8)];
const HALF_INFINITE: [(f64, f64); 2] = [(0.25, INFINITY), (-INFINITY, 1.0)];

fn domains() -> [(&'static str, Domain); 5] {
    [
        ("box", [BOX[0], BOX[1], (-1.0, 2.0)].into()),
        ("cube", Domain::unit_cube(5)),
        ("normal", Domain::normal(3)),
        ("unbounded", UNBOUNDED.into()),
        ("half_infinite", HALF_INFINITE.into()),
    ]
}

pub(crate) fn all() -> Vec<Case> {
    [of_a_run(), of_designs(), with_options(), adaptive()].into_iter().flatten().collect()
}

fn of_a_run() -> Vec<Case> {
    let mut cases = vec![
        Case::new("integrate-box", LONG, |on, probe| run::integrate(on, BOX, probe)),
        Case::new("integrate-cube", SHORT, |on, probe| run::integrate(on, [(0.0, 1.0); 3], probe)),
        Case::new("integrate-unbounded", SHORT, |on, probe| run::integrate(on, UNBOUNDED, probe)),
        Case::new("integrate-half_infinite", SHORT, |on, probe| {
            run::integrate(on, HALF_INFINITE, probe)
        }),
        Case::new("expectation", LONG, run::expectation),
        Case::new("simulate", LONG, run::simulate),
        Case::new("simulate-heavy_tail", SHORT, run::heavy_tail),
        Case::new("probability", SHORT, run::probability),
        Case::new("quantile", SHORT, run::quantile),
        Case::new("quantile-ties", LONG, run::tied_median),
        Case::new("shortfall", FEW_UNITS, run::shortfall),
        Case::new("vector", LONG, run::vector),
        Case::new("ratio", FEW_UNITS, run::ratio),
        Case::new("controls", FEW_UNITS, run::controls),
        Case::new("weighted", FEW_UNITS, run::weighted),
        Case::new("self_normalized", FEW_UNITS, run::self_normalized),
        Case::new("importance", FEW_UNITS, run::importance),
        Case::new("normalized_importance", FEW_UNITS, run::normalized_importance),
    ];
    cases.extend(domains().map(|(name, domain)| {
        Case::new(format!("integrate_dyn-{name}"), SHORT, move |on, probe| {
            run::integrate_dyn(on, domain.clone(), probe)
        })
    }));
    cases
}

type MakeDesign = fn(&MonteCarlo) -> Design;
type OverDomain = fn(&Design, Domain, &Probe) -> Outcome;

/// Each design, with a count of samples that is no multiple of its unit.
const DESIGNS: [(&str, u64, MakeDesign); 5] = [
    ("independent", FEW_UNITS, MonteCarlo::independent),
    ("antithetic", 1105, MonteCarlo::antithetic),
    ("stratified", 1663, |run| run.stratified(&[6])),
    ("latin", 1381, |run| run.latin_hypercube(5)),
    ("sobol", 2203, MonteCarlo::sobol),
];

const DESIGN_OPTIONS: [(&str, u64, MakeDesign); 7] = [
    ("stratified_antithetic", 13_241, |run| run.stratified(&[2, 3]).antithetic()),
    ("stratified_fine", 5003, |run| run.stratified(&[37])),
    ("latin_antithetic", 11_033, |run| run.latin_hypercube(5).antithetic()),
    ("latin_large", 70_001, |run| run.latin_hypercube(101)),
    ("sobol_antithetic", 5003, |run| run.sobol().antithetic()),
    ("sobol_3", 200_003, |run| run.sobol_with_replicates(3)),
    ("sobol_40", 5503, |run| run.sobol_with_replicates(40)),
];

fn of_designs() -> Vec<Case> {
    let statistics: [(&str, OverDomain); 5] = [
        ("vector", design::vector),
        ("ratio", design::ratio),
        ("controls", design::controls),
        ("weighted", design::weighted),
        ("self_normalized", design::self_normalized),
    ];
    let over = |(design, samples, make): (&str, u64, MakeDesign),
                (name, method): (&str, OverDomain),
                (place, domain): (&str, Domain)| {
        Case::new(format!("{design}-{name}-{place}"), samples, move |on, probe| {
            method(&make(on), domain.clone(), probe)
        })
    };
    let mean: (&str, OverDomain) = ("integrate_dyn", design::integrate_dyn);
    let mut cases = Vec::new();
    for (turn, row @ (name, samples, make)) in DESIGNS.into_iter().enumerate() {
        cases.push(Case::new(format!("{name}-integrate-box"), samples, move |on, probe| {
            design::integrate(&make(on), BOX, probe)
        }));
        cases.push(Case::new(format!("{name}-expectation"), samples, move |on, probe| {
            design::expectation(&make(on), probe)
        }));
        // A Latin square: each design and each statistic meets every domain once.
        let turned = domains().into_iter().cycle().skip(turn);
        for (index, (method, domain)) in statistics.into_iter().zip(turned).enumerate() {
            // Ratios and controls store the same kind of summary, and so do both kinds of weights.
            // To keep the data small, each design has files for one of each pair.
            let case = over(row, method, domain);
            cases.push(if index == 0 || (index + turn) % 2 == 1 {
                case
            } else {
                case.without_files()
            });
        }
        let [_, _, normal, ..] = domains();
        cases.push(over(row, mean, normal));
    }
    let options = DESIGN_OPTIONS.into_iter().zip(domains().into_iter().cycle());
    cases.extend(options.map(|(row, domain)| over(row, mean, domain)));
    cases
}

fn with_options() -> Vec<Case> {
    let integral = |on: &MonteCarlo, probe: &Probe| run::integrate(on, BOX, probe);
    let by = |make: MakeDesign| {
        move |on: &MonteCarlo, probe: &Probe| design::integrate(&make(on), BOX, probe)
    };
    let [_, antithetic, _, latin, sobol] = DESIGNS.map(|row| by(row.2));
    let stratified = by(|run| run.stratified(&[3, 2]));
    let relative = |tolerance| move |run: MonteCarlo| run.rel_tolerance(tolerance);
    vec![
        Case::new("blocks-integrate", 39_007, integral).in_blocks_of(5003),
        Case::new("blocks-expectation", 5003, run::expectation).in_blocks_of(333),
        Case::new("blocks-quantile", 2503, run::quantile).in_blocks_of(333),
        Case::new("blocks-ratio", 19_001, run::ratio).in_blocks_of(2503),
        Case::new("blocks-antithetic", 39_007, antithetic).in_blocks_of(5003),
        Case::new("blocks-stratified", 39_007, stratified).in_blocks_of(5003),
        Case::new("blocks-latin", 39_007, latin).in_blocks_of(5003),
        Case::new("blocks-sobol", 39_007, sobol).in_blocks_of(5003),
        Case::new("tolerance-integrate", LONG, integral)
            .with_tolerance(|run| run.abs_tolerance(0.01).confidence(0.99).record_trace()),
        Case::new("tolerance-minimum", LONG, run::simulate)
            .with_tolerance(|run| run.abs_tolerance(0.5).min_samples(4001)),
        Case::new("tolerance-missed", SHORT, run::expectation).with_tolerance(relative(1e-6)),
        Case::new("tolerance-quantile", LONG, run::quantile).with_tolerance(relative(0.005)),
        Case::new("tolerance-vector", LONG, run::vector).with_tolerance(relative(0.02)),
        Case::new("tolerance-weighted", LONG, run::weighted).with_tolerance(relative(0.012)),
        Case::new("tolerance-stratified", LONG, stratified).with_tolerance(relative(0.005)),
        Case::new("tolerance-sobol", LONG, sobol).with_tolerance(relative(1e-4)),
        Case::new("label", SHORT, integral).with(|run| run.label("a bump, ±1")),
        Case::new("trusted_label", SHORT, integral).with(|run| run.trusted_label("a bump")),
    ]
}

/// The methods that refuse checkpoints and shards.
fn adaptive() -> Vec<Case> {
    let mut cases = vec![
        Case::new("vegas-integrate", 20_011, |on, probe| vegas::integrate(&on.vegas(), BOX, probe)),
        Case::new("vegas-warm_up", 20_011, |on, probe| {
            vegas::integrate(&on.vegas().warm_up(3, 1009), BOX, probe)
        }),
        Case::new("multilevel", LONG, run::multilevel).with(|run| run.abs_tolerance(0.005)),
    ];
    cases.extend(domains().map(|(name, domain)| {
        Case::new(format!("vegas-{name}"), 5003, move |on, probe| {
            vegas::integrate_dyn(&on.vegas(), domain.clone(), probe)
        })
    }));
    cases.into_iter().map(Case::without_files).collect()
}
