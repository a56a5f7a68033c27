//! Indices against closed forms and quadrature, bad input, and the settings of a run.

use estimators::lanes::Real;
use estimators::{Domain, Error, Estimate, MonteCarlo, StopReason, Warning};
use gauss::Normal;
use sensitivity_indices::{Sensitivity, SobolIndices, sobol_indices, sobol_indices_lanes};
use std::f64::consts::PI;
use std::sync::atomic::{AtomicU64, Ordering};

const CUBE: [(f64, f64); 3] = [(-PI, PI); 3];
const FIRST: [f64; 3] = [0.3139051911478115, 0.4424111447900409, 0.0];
const TOTAL: [f64; 3] = [0.5575888552099592, 0.4424111447900409, 0.2436836640621477];

fn ishigami<T: Real>(x: &[T]) -> T {
    x[0].sin() * (x[2].powi(4) * 0.1 + 1.0) + x[1].sin().powi(2) * 7.0
}

fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(1).samples(samples)
}

/// With 15 degrees of freedom, a right estimate fails this once in 6,000 times.
#[track_caller]
fn assert_near(estimates: &[Estimate], truths: &[f64], most_error: f64) {
    assert_eq!(estimates.len(), truths.len());
    for (estimate, truth) in estimates.iter().zip(truths) {
        assert!(
            (estimate.mean() - truth).abs() <= 5.0 * estimate.std_error(),
            "{estimate} {truth}"
        );
        assert!(estimate.std_error() < most_error && estimate.warnings().is_empty(), "{estimate}");
    }
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn ishigami_has_its_closed_forms_within_the_budget() {
    let calls = AtomicU64::new(0);
    let counted = |x: &[f64]| {
        calls.fetch_add(1, Ordering::Relaxed);
        ishigami(x)
    };
    let indices = Sensitivity::new(CUBE).second_order().estimate(&run(300_000), counted).unwrap();
    assert_near(indices.first_order(), &FIRST, 0.002);
    assert_near(indices.total(), &TOTAL, 0.002);
    let pairs = [(0, 1), (2, 0), (1, 2)].map(|(i, j)| indices.second_order(i, j).unwrap().clone());
    assert_near(&pairs, &[0.0, TOTAL[2], 0.0], 0.002);
    assert!(indices.second_order(1, 1).or(indices.second_order(0, usize::MAX)).is_none());
    assert_eq!(calls.into_inner(), indices.total()[0].samples());
    assert!((282_000..=300_000).contains(&indices.total()[0].samples()));
}

/// From `reference.py`. Even an index of 10⁻¹¹ has a small relative error.
#[test]
fn the_borehole_matches_quadrature() {
    let (ranges, truths): (Vec<_>, Vec<_>) = [
        ((0.05, 0.15), (8.289214e-01, 8.668340e-01)),
        ((100.0, 50_000.0), (1.104124e-06, 2.321856e-06)),
        ((63_070.0, 115_600.0), (5.274611e-12, 1.068247e-11)),
        ((990.0, 1110.0), (4.138504e-02, 5.410961e-02)),
        ((63.1, 116.0), (5.297611e-06, 1.072630e-05)),
        ((700.0, 820.0), (4.138504e-02, 5.410961e-02)),
        ((1120.0, 1680.0), (3.934199e-02, 5.207731e-02)),
        ((9855.0, 12_045.0), (9.521600e-03, 1.273078e-02)),
    ]
    .into_iter()
    .unzip();
    let flow = |x: &[f64]| {
        let ln = Real::ln(x[1] / x[0]);
        let resistance = 1.0 + 2.0 * x[6] * x[2] / (ln * x[0] * x[0] * x[7]) + x[2] / x[4];
        2.0 * PI * x[2] * (x[3] - x[5]) / (ln * resistance)
    };
    let indices = sobol_indices(&run(2_000_000), ranges, flow).unwrap();
    let (first, total): (Vec<_>, Vec<_>) = truths.into_iter().unzip();
    assert_near(indices.first_order(), &first, 0.002);
    assert_near(indices.total(), &total, 0.002);
    assert!(indices.total().iter().all(|index| index.relative_error() < 0.05), "{indices:.14}");
}

#[test]
fn lanes_threads_and_outputs_keep_the_bits() {
    let (run, analysis) = (run(30_000), Sensitivity::new(CUBE));
    let alone = sobol_indices(&run.clone().threads(1), CUBE, ishigami).unwrap();
    assert_eq!(sobol_indices(&run.clone().threads(3), CUBE, ishigami).unwrap(), alone);
    assert_eq!(sobol_indices_lanes(&run, CUBE, ishigami).unwrap(), alone);
    let [other, same] = sobol_indices(&run, CUBE, |x| [x[0] + x[1], ishigami(x)]).unwrap();
    assert_eq!(same, alone);
    assert_near(other.total(), &[0.5, 0.5, 0.0], 0.005);
    let both = [other, same];
    let sliced = analysis.estimate_vector(&run, 2, |x, out| {
        out[0] += x[0] + x[1];
        out[1] += ishigami(x);
    });
    assert_eq!(sliced.unwrap(), both);
    let sliced = analysis.estimate_lanes_vector(&run, 2, |x, out| {
        out.copy_from_slice(&[x[0] + x[1], ishigami(x)]);
    });
    assert_eq!(sliced.unwrap(), both);
}

#[test]
fn neither_the_mean_nor_the_scale_matters() {
    let of = |scale: f64, mean: f64| {
        sobol_indices(&run(30_000), CUBE, |x| mean + scale * ishigami(x)).unwrap()
    };
    let plain = of(1.0, 0.0);
    for other in [of(1.0, 1e9), of(1e300, 0.0), of(-1e-300, 1e-295)] {
        let all = |own: &SobolIndices| [own.first_order(), own.total()].concat();
        for (a, b) in all(&plain).iter().zip(all(&other)) {
            assert!((a.mean() - b.mean()).abs() + (a.std_error() - b.std_error()).abs() < 1e-8);
        }
    }
    assert_near(of(1.0, 1e15).total(), &TOTAL, 0.01);
}

#[test]
fn groups_laws_and_events() {
    let groups = Sensitivity::new(CUBE).groups([&[0, 2][..], &[1], &[0, 1, 2]]);
    let indices = groups.estimate(&run(100_000), ishigami).unwrap();
    assert_near(indices.first_order(), &[TOTAL[0], TOTAL[1], 1.0], 0.005);
    assert_near(indices.total(), &[TOTAL[0], TOTAL[1], 1.0], 0.005);

    // The box's volume, 10⁴⁰⁰, plays no part.
    let mixed = Domain::from([(0.0, 1e200); 2]).and(Normal::new(5.0, 0.5).unwrap());
    let indices = sobol_indices(&run(100_000), mixed, |x| 3e-200 * x[0] + x[2]).unwrap();
    assert_near(indices.first_order(), &[0.75, 0.0, 0.25], 0.005);
    assert_eq!(indices.total()[1].mean(), 0.0);

    let both = sobol_indices(&run(100_000), Domain::unit_cube(2), |x| x[0] < 0.3 && x[1] < 0.3);
    assert_near(both.unwrap().total(), &[1.0 / 1.3; 2], 0.01);
}

/// The two coordinates of input 999 share their first bit for 512 points of Sobol's sequence, so its
/// error is large until a replicate is longer than that. The error bar must show it.
#[test]
fn a_thousand_inputs() {
    let sums = |x: &[f64]| [x[0] + x[1], x[0] + x[999]];
    let [early, late] = sobol_indices(&run(1 << 20), Domain::unit_cube(1000), sums).unwrap();
    assert_near(&early.total()[..3], &[0.5, 0.5, 0.0], 0.05);
    let last = &late.total()[999];
    assert!((last.mean() - 0.5).abs() < 5.0 * last.std_error(), "{last}");
    assert!(last.std_error() > early.total()[1].std_error(), "{last}");
}

#[test]
fn tolerances_end_even_with_an_index_of_zero() {
    let with_dummy = Domain::from([(-PI, PI); 4]);
    for (run, absolute, relative) in [
        (MonteCarlo::new(1).abs_tolerance(0.005), 0.005, 0.0),
        (MonteCarlo::new(1).rel_tolerance(0.2), 0.002, 0.2),
    ] {
        let indices = sobol_indices(&run, with_dummy.clone(), ishigami).unwrap();
        for index in [indices.first_order(), indices.total()].concat() {
            assert_eq!(index.stop_reason(), StopReason::Tolerance);
            assert!(2.0 * index.std_error() <= f64::max(absolute, relative * index.mean()));
        }
    }
    let short = sobol_indices(&run(4096).abs_tolerance(1e-6), CUBE, ishigami).unwrap();
    assert!(short.total()[2].warnings().contains(&Warning::ToleranceNotMet));
}

#[test]
fn a_long_tail_and_a_rare_effect_warn() {
    let long = sobol_indices(&run(10_000), Domain::normal(2), |x| Real::exp(2.0 * (x[0] + x[1])));
    assert_eq!(long.unwrap().to_string().matches("warning: the variance").count(), 1);
    let rare = |x: &[f64]| x[0] + x[2] + 0.1 * f64::from(x[1] < 0.002);
    let indices = sobol_indices(&run(10_000), Domain::unit_cube(3), rare).unwrap();
    assert!(indices.total()[0].warnings().is_empty());
    assert!(indices.first_order()[1].to_string().contains("the effect of input 1"));
}

#[test]
fn checkpoints_and_shards_keep_the_bits_and_refuse_other_problems() {
    let (folder, run) = (tempfile::tempdir().unwrap(), run(30_000));
    let of = |run: MonteCarlo| sobol_indices(&run, CUBE, ishigami::<f64>).unwrap();
    let (whole, paths) = (of(run.clone()), [0, 1].map(|i| folder.path().join(i.to_string())));
    (0..2).for_each(|i| drop(of(run.clone().shard(i, 2, &paths[i as usize]))));
    assert_eq!(of(run.clone().merge_shards(&paths)), whole);

    let saved = run.checkpoint(folder.path().join("checkpoint"));
    assert_eq!([of(saved.clone()), of(saved.clone())], [whole.clone(), whole]);
    assert_refused(sobol_indices(&saved, CUBE, |x| x[0]), "another problem");
    assert_refused(sobol_indices(&saved, [(-3.0, 3.0); 3], ishigami), "`laws`");
    let regrouped = Sensitivity::new(CUBE).groups([[1], [0], [2]]);
    assert_refused(regrouped.estimate(&saved, ishigami), "`groups`");
}

#[test]
fn bad_input_is_named() {
    let (short, run) = (run(511), run(10_000));
    let first = |x: &[f64]| x[0];
    let tied = Domain::normal(2).gaussian_copula(&[[1.0, 0.5], [0.5, 1.0]]).unwrap();
    assert_refused(sobol_indices(&run, tied, first), "dependent inputs");
    assert_refused(sobol_indices(&run, [(0.0, f64::INFINITY)], first), "high - low");
    assert_refused(sobol_indices(&run, Domain::normal(usize::MAX), first), "inputs");
    assert_refused(sobol_indices(&short, CUBE, first), "512");

    assert_refused(sobol_indices(&run, CUBE, |_| 0.0), "constant");
    assert_refused(sobol_indices(&run, CUBE, |x| [x[0], 7.0]), "output[1]");
    let one = |x: &[f64]| Real::sin(x[0]) * Real::sin(x[0]) + Real::cos(x[0]) * Real::cos(x[0]);
    assert_refused(sobol_indices(&run, CUBE, one), "constant");
    let open = MonteCarlo::new(1).abs_tolerance(0.01);
    assert_refused(sobol_indices(&open, CUBE, |_| 1.0), "constant");

    assert_refused(sobol_indices(&run, CUBE, |x| x[0].sqrt()), "NaN");
    let failing = |x: &[f64]| if x[0] > 3.0 { Err("no solution") } else { Ok(x[0]) };
    assert_refused(sobol_indices(&run, CUBE, failing), "no solution");

    let grouped = |groups: &[&[usize]]| {
        Sensitivity::new(CUBE).groups(groups).second_order().estimate(&run, first)
    };
    assert_refused(grouped(&[]), "groups.len()");
    assert_refused(grouped(&[&[0], &[]]), "at least 1 input");
    assert_refused(grouped(&[&[3]]), "below the number of inputs");
    assert_refused(grouped(&[&[1, 1]]), "named once");
    assert_refused(grouped(&[&[0, 1], &[1]]), "one group only");
    let wide = Sensitivity::new(Domain::normal(400));
    assert_refused(wide.estimate_vector(&run, usize::MAX, |_, _| ()), "outputs");
    assert_refused(wide.second_order().estimate(&run, first), "second-order");
}
