//! Quantiles and shortfalls at several levels, against sorting all the samples and closed forms.

use estimators::prng::{DefaultRng, uniform, uniform_open};
use estimators::special_fns::{exp, ln, pow};
use estimators::statistic::{Mean, Quantiles, Shortfalls, Weighted};
use estimators::{Cancellation, Domain, Error, Estimate, MonteCarlo, StopReason, Warning, model};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};

type Outcome = Result<(), Box<dyn std::error::Error>>;

const LEVELS: [f64; 5] = [0.9, 1e-9, 0.01, 0.5, 0.999];

/// Smooth, with atoms, with one large atom, far from 0, and with squares that underflow.
const LAWS: [fn(f64) -> f64; 5] = [
    |u| -ln(u),
    |u| (40.0 * u).floor() - 20.0,
    |u| (u - 0.9).max(0.0),
    |u| 1e9 + u,
    |u| 1e-200 * u,
];

fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(7).samples(samples).threads(1)
}

#[track_caller]
fn assert_agrees(estimate: &Estimate, truth: f64) {
    assert!(
        (estimate.mean() - truth).abs() <= 4.0 * estimate.std_error(),
        "{estimate}, not {truth}"
    );
    assert_eq!(estimate.warnings(), []);
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-10 * expected.abs(), "{found}, not {expected}");
}

/// Values with their weights in ascending order, and what those are divided by.
struct Sorted(Vec<(f64, f64)>, f64);

impl Sorted {
    fn new(mut samples: Vec<(f64, f64)>, is_normalized: bool) -> Self {
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        let total = samples.iter().map(|own| if is_normalized { own.1 } else { 1.0 }).sum();
        Self(samples, total)
    }

    fn quantile(&self, level: f64, is_lower: bool) -> f64 {
        let mut mass = 0.0;
        let mut add = |own: &(f64, f64)| {
            mass += own.1;
            mass
        };
        let found = match is_lower {
            true => self.0.iter().find(|own| add(own) >= level * self.1),
            false => self.0.iter().rev().find(|own| add(own) > self.1 - level * self.1),
        };
        found.unwrap().0
    }

    fn shortfall(&self, level: f64, is_lower: bool) -> f64 {
        let (sign, tail) = if is_lower { (-1.0, level) } else { (1.0, 1.0 - level) };
        let quantile = self.quantile(level, is_lower);
        let excess: f64 = self.0.iter().map(|(x, w)| w * (sign * (x - quantile)).max(0.0)).sum();
        quantile + sign * excess / self.1 / tail
    }

    #[track_caller]
    fn check(&self, levels: &[f64], [quantiles, upper, lower]: [&[Estimate]; 3]) {
        for (i, &level) in levels.iter().enumerate() {
            assert_eq!(quantiles[i].mean(), self.quantile(level, level < 0.5), "at {level}");
            assert_close(upper[i].mean(), self.shortfall(level, false));
            assert_close(lower[i].mean(), self.shortfall(level, true));
        }
    }
}

fn all_at(levels: &[f64]) -> (Quantiles, Shortfalls, Shortfalls) {
    (Quantiles::at(levels), Shortfalls::at(levels), Shortfalls::at(levels).lower_tail())
}

#[test]
fn plain_samples_give_what_sorting_gives() -> Outcome {
    for (law, run) in
        LAWS.into_iter().zip([run(70_000), run(70_000).block_size(50_000)].iter().cycle())
    {
        let seen = Mutex::new(Vec::new());
        let recorded = model::stream(|rng| {
            let value = law(uniform_open(rng));
            seen.lock().unwrap().push((value, 1.0));
            value
        });
        let (quantiles, upper, lower) = run.estimate(recorded, all_at(&LEVELS))?;
        let found = [quantiles.components(), upper.components(), lower.components()];
        Sorted::new(seen.into_inner()?, false).check(&LEVELS, found);

        let draw = |rng: &mut DefaultRng| law(uniform_open(rng));
        assert_eq!(found[0][0], *run.quantile(LEVELS[0], draw)?);
        assert_close(found[1][0].std_error(), run.expected_shortfall(LEVELS[0], draw)?.std_error());
    }
    Ok(())
}

#[test]
fn designs_give_what_sorting_gives() -> Outcome {
    let run = run(40_960);
    // A sweep over these strata is longer than the samples that wait, and comes in ascending order.
    let strata = run.stratified(&[10_240]);
    let designs =
        [strata, run.sobol(), run.antithetic(), run.latin_hypercube(80), run.sobol().antithetic()];
    for (law, design) in LAWS.into_iter().zip(designs) {
        let seen = Mutex::new(Vec::new());
        let recorded = model::point(Domain::unit_cube(1), |u| {
            seen.lock().unwrap().push((law(u[0]), 1.0));
            law(u[0])
        });
        let (quantiles, upper, lower) = design.estimate(recorded, all_at(&LEVELS))?;
        let found = [quantiles.components(), upper.components(), lower.components()];
        Sorted::new(seen.into_inner()?, false).check(&LEVELS, found);
    }
    Ok(())
}

#[test]
fn weighted_samples_give_what_sorting_gives() -> Outcome {
    let levels = [0.9, 0.1, 0.5, 0.999];
    for (law, offset) in LAWS.into_iter().zip([0.0, 1000.0, 0.0, -1000.0, 63.0]) {
        let seen = Mutex::new(Vec::new());
        let recorded = model::stream(|rng| {
            let u = uniform_open(rng);
            let ln_weight = if uniform(rng) < 0.2 { f64::NEG_INFINITY } else { 2.0 * u - 0.94 };
            seen.lock().unwrap().push((law(u), exp(ln_weight)));
            Weighted::new(law(u), ln_weight + offset)
        });
        let (mut all, is_normalized) = (all_at(&levels), offset != 0.0);
        if is_normalized {
            all = (all.0.self_normalized(), all.1.self_normalized(), all.2.self_normalized());
        }
        let (quantiles, upper, lower) = run(30_000).estimate(recorded, all)?;
        let found = [quantiles.components(), upper.components(), lower.components()];
        Sorted::new(seen.into_inner()?, is_normalized).check(&levels, found);
    }
    Ok(())
}

/// From SciPy's `norm.ppf` and `norm.pdf`.
#[test]
fn far_tails_match_the_normal_law() -> Outcome {
    let moved = |by: f64| {
        model::point(Domain::normal(1), move |z| Weighted::new(z[0] + by, -by * (z[0] + by / 2.0)))
    };
    let (upper, lower) = (all_at(&[1.0 - 1e-9]), all_at(&[1e-100]));
    for design in [run(30_000).independent(), run(1 << 14).sobol()] {
        let (quantile, shortfall) = design.estimate(moved(6.0), (&upper.0, &upper.1))?;
        assert_agrees(&quantile.components()[0], 5.997807015);
        assert_agrees(&shortfall.components()[0], 6.156342241);
        let (quantile, shortfall) = design.estimate(moved(-21.0), (&lower.0, &lower.2))?;
        assert_agrees(&quantile.components()[0], -21.273453561);
        assert_agrees(&shortfall.components()[0], -21.320255023);
        assert!(quantile.components()[0].std_error() < 0.003);
    }
    Ok(())
}

#[test]
fn atoms_have_no_error_inside_and_reach_their_neighbour_at_an_edge() -> Outcome {
    let die = |u: &[f64]| (6.0 * u[0]).floor() + 1.0;
    let (levels, cube) = (all_at(&[0.75, 0.5, 0.9]), || Domain::unit_cube(2));
    let plain = run(20_000).estimate(model::point(cube(), die), &levels)?;
    let weighted = model::point(cube(), |u| Weighted::new(die(u), ln(2.0 * u[1])));
    for (quantiles, upper, _) in [plain, run(20_000).estimate(weighted, &levels)?] {
        let [inside, edge, _] = quantiles.components() else { panic!() };
        assert_eq!((inside.mean(), inside.std_error()), (5.0, 0.0));
        let (low, high) = edge.confidence_interval(0.95)?;
        assert!(low <= 3.0 && 4.0 <= high, "{edge}");
        // The top quarter is a sixth of sixes and a twelfth of fives.
        assert_agrees(&upper.components()[0], 17.0 / 3.0);
        assert_agrees(&upper.components()[2], 6.0);
    }
    Ok(())
}

#[test]
fn threads_checkpoints_and_shards_give_the_same_bits() -> Outcome {
    let directory = tempfile::tempdir()?;
    let statistic = (all_at(&[0.3, 0.99]), Mean);
    let plain = model::point(Domain::normal(2), |x| x[0] + x[1]);
    let weighted = model::point(Domain::normal(1), |x| Weighted::new(x[0], -0.1 * x[0] - 0.005));
    for case in 0..3 {
        let estimate = |run: MonteCarlo| match case {
            0 => run.estimate(&plain, &statistic),
            1 => run.estimate(&weighted, &statistic),
            _ => run.sobol().estimate(&plain, &statistic),
        };
        let (run, path) = (run(1 << 16), |name| directory.path().join(format!("{case}-{name}")));
        let whole = estimate(run.clone())?;
        assert_eq!(estimate(run.clone().threads(3))?, whole);

        let (switch, saved) = (Cancellation::new(), run.clone().checkpoint(path(9)));
        let stopping = saved.clone().cancellation(&switch).progress_interval(Default::default());
        let stopped = estimate(stopping.on_progress(move |progress| {
            if progress.samples() > 20_000 {
                switch.cancel();
            }
        }))?;
        assert_eq!(stopped.1.stop_reason(), StopReason::Cancelled);
        assert_eq!(estimate(saved)?, whole);

        for shard in 0..3 {
            estimate(run.clone().shard(shard, 3, path(shard)))?;
        }
        assert_eq!(estimate(run.merge_shards((0..3).map(path)))?, whole);
    }
    let saved = run(100).checkpoint(directory.path().join("levels"));
    saved.estimate(&plain, Shortfalls::at(&[0.5]))?;
    assert!(saved.estimate(&plain, Shortfalls::at(&[0.6])).is_err());
    assert!(saved.estimate(&plain, Shortfalls::at(&[0.5]).lower_tail()).is_err());
    Ok(())
}

/// Powers of two of samples leave none waiting, so a file has just one window.
#[test]
fn memory_grows_as_the_root_of_the_samples() -> Outcome {
    let directory = tempfile::tempdir()?;
    for case in 0..4 {
        let bytes = |samples: u64| -> Result<u64, Box<dyn std::error::Error>> {
            let path = directory.path().join(format!("{case}-{samples}"));
            let (run, median) =
                (run(samples).block_size(1 << 14).checkpoint(&path), Quantiles::at(&[0.5]));
            let law = |rng: &mut DefaultRng| LAWS[case % 2](uniform_open(rng));
            match case {
                0 | 1 => run.estimate(model::stream(law), median),
                _ => run.estimate(model::stream(|rng| Weighted::new(law(rng), 0.0)), median),
            }?;
            Ok(path.metadata()?.len())
        };
        let (short, long) = (bytes(1 << 14)?, bytes(1 << 18)?);
        assert!(long < 5 * short.max(8 * 24 * 64), "{case}: {short} and {long}");
    }
    Ok(())
}

#[test]
fn a_tolerance_holds_at_every_level() -> Outcome {
    let run = MonteCarlo::new(7).abs_tolerance(0.05);
    let found = run.estimate(model::lanes(|draw| draw.normal()), Quantiles::at(&[0.5, 0.99]))?;
    for estimate in found.components() {
        assert!(
            estimate.stop_reason() == StopReason::Tolerance && 1.96 * estimate.std_error() <= 0.05
        );
    }
    assert_eq!(found.levels(), [0.5, 0.99]);
    let table = found.to_string();
    assert!(table.lines().count() == 3 && table.contains("quantile") && table.contains("0.99 "));
    Ok(())
}

#[test]
fn doubts_are_reported() -> Outcome {
    let pareto = model::point(Domain::unit_cube(1), |u| pow(u[0], -1.0 / 1.2));
    for design in [run(1 << 14).independent(), run(1 << 14).sobol()] {
        let found = design.estimate(&pareto, Shortfalls::at(&[0.9, 0.9999]))?;
        assert!(matches!(found.components()[0].warnings(), [Warning::HeavyTails { .. }]));
        assert!(matches!(found.components()[1].warnings(), [Warning::FewInTail { .. }, _]));
    }
    // The proposal is much too narrow for the tail.
    let narrow = model::lanes(|draw| {
        let z = draw.normal();
        Weighted::new(0.4 * z, 0.42 * z * z + ln(0.4))
    });
    let found = run(20_000).estimate(narrow, Quantiles::at(&[0.7]).self_normalized())?;
    assert!(!found.components()[0].warnings().is_empty(), "{found}");

    // One late weight outweighs all those before it, and lies outside what they have kept.
    let clock = AtomicU32::new(0);
    let late = model::stream(|rng| match clock.fetch_add(1, Ordering::Relaxed) {
        70_000 => Weighted::new(2.0, 20.0),
        _ => Weighted::new(uniform(rng), 0.0),
    });
    let lost = run(80_000).estimate(late, Quantiles::at(&[0.5]).self_normalized())?;
    let lost = &lost.components()[0];
    assert!(matches!(lost.warnings(), [Warning::DegenerateWeights { .. }]));
    assert_eq!(lost.std_error(), f64::INFINITY);
    Ok(())
}

#[test]
fn the_shortest_runs_warn() -> Outcome {
    let (line, levels) = (model::point(Domain::unit_cube(1), |u| u[0]), all_at(&[0.5]));
    let weighted = model::stream(|rng| Weighted::new(uniform(rng), 0.0));
    for (quantiles, upper, lower) in [
        run(2).estimate(&line, &levels)?,
        run(2).estimate(weighted, &levels)?,
        run(4).latin_hypercube(2).estimate(&line, &levels)?,
    ] {
        for found in [quantiles, upper, lower] {
            assert!(matches!(found.components()[0].warnings(), [Warning::FewInTail { .. }, ..]));
        }
    }
    Ok(())
}

#[test]
fn bad_input_is_refused() {
    fn says<T: std::fmt::Debug>(result: Result<T, Error>, text: &str) {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(text), "{message}");
    }
    let (plain, median) = (model::stream(uniform), Quantiles::at(&[0.5]));
    for (level, text) in [(0.0, "levels[1]"), (1.0, "levels[1]"), (99.5, "99.5"), (f64::NAN, "NaN")]
    {
        says(run(100).estimate(plain, Quantiles::at(&[0.5, level])), text);
        says(run(100).estimate(plain, Shortfalls::at(&[0.5, level])), text);
    }
    says(run(100).estimate(plain, Quantiles::at(&[])), "levels.len()");
    says(run(100).estimate(plain, Quantiles::at(&[0.5; 1025])), "1025");
    says(run(100).estimate(model::point([(0.0, 2.0)], |x| x[0]), &median), "volume");
    says(run(100).estimate(model::stream(|_| (1.0, 2.0)), &median), "outputs");
    let weighted = |ln_weight| model::stream(move |rng| Weighted::new(uniform(rng), ln_weight));
    says(run(100).estimate(weighted(f64::NAN), &median), "NaN");
    says(run(20_000).estimate(weighted(-5.0), &median), "self_normalized");
    let nothing = run(20_000).estimate(weighted(f64::NEG_INFINITY), &median);
    assert!(matches!(nothing, Err(Error::ZeroWeights)));

    let clock = AtomicU32::new(0);
    let drifting = model::point([(0.0, 1.0)], |_| f64::from(clock.fetch_add(1, Ordering::Relaxed)));
    assert!(matches!(run(100_000).estimate(&drifting, &median), Err(Error::Drift)));
    assert!(matches!(run(100_000).antithetic().estimate(&drifting, &median), Err(Error::Drift)));
}

#[test]
fn weights_that_lack_their_constant_are_doubted() -> Outcome {
    let shifted = |constant: f64| {
        model::lanes(move |draw| {
            let z = draw.normal() + 1.0;
            Weighted::new(z, 0.5 - z + constant)
        })
    };
    let warnings = |constant, levels: Quantiles| {
        let found = run(20_000).estimate(shifted(constant), levels);
        found.map(|found| found.components()[0].warnings().to_vec())
    };
    let found = warnings(ln(2.0), Quantiles::at(&[0.9]))?;
    let [Warning::UnnormalizedWeights { mean_weight, .. }] = found[..] else { panic!("{found:?}") };
    assert!((mean_weight - 2.0).abs() < 0.1, "{mean_weight}");
    assert_eq!(warnings(0.0, Quantiles::at(&[0.9]))?, []);
    assert_eq!(warnings(ln(2.0), Quantiles::at(&[0.9]).self_normalized())?, []);
    Ok(())
}
