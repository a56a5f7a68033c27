//! Files in format 2, which every later version must read, and tell from those of another model.
//!
//! They are in `tests/data/format-2`. `ULAM_RECORD=add` writes one that is missing, and no other.

use crate::{is_refused, saving, stopped_at};
use estimators::prng::uniform;
use estimators::statistic::Means;
use estimators::{Error, Estimate, MonteCarlo, model};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const SAMPLES: u64 = 16_384;

type Method = fn(&MonteCarlo, &(dyn Fn(f64) -> f64 + Sync)) -> Result<Estimate, Error>;

/// Between them, they have every kind of column that a fingerprint can.
const METHODS: [(&str, Method); 4] = [
    ("mean", |run, f| run.simulate(|rng| f(uniform(rng)))),
    ("sobol", |run, f| run.sobol_with_replicates(4).integrate([(0.0, 1.0); 2], |[x, y]| x * f(y))),
    ("weighted", |run, f| {
        let weighted =
            run.simulate_self_normalized(|rng| (uniform(rng), f(uniform(rng)) - 500.0))?;
        Ok((*weighted).clone())
    }),
    ("tallies", |run, f| {
        let scores = model::tallies(70, |rng, bins| bins.add(69, f(uniform(rng))));
        Ok(run.estimate(scores, Means)?.components()[69].clone())
    }),
];

fn run() -> MonteCarlo {
    MonteCarlo::new(1949).samples(SAMPLES).threads(1)
}

fn rare(u: f64) -> f64 {
    (u - 0.98).max(0.0)
}

fn changed(u: f64) -> f64 {
    1.001 * rare(u)
}

fn recorded(name: &str, write: impl FnOnce(&Path)) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/format-2").join(name);
    if !path.exists() && std::env::var_os("ULAM_RECORD").is_some_and(|mode| mode == "add") {
        write(&path);
    }
    assert_eq!(fs::read(&path).unwrap()[8..16], 2_u64.to_le_bytes());
    path
}

#[test]
fn the_recorded_checkpoints_resume_for_their_model_alone() {
    for (name, method) in METHODS {
        let path = recorded(&format!("{name}.checkpoint.bin"), |path| {
            method(&stopped_at(&run().checkpoint(path), SAMPLES / 2), &rare).unwrap();
        });
        let ((resuming, folder), calls) = (saving(run()), AtomicU64::new(0));
        fs::copy(path, folder.path().join("run")).unwrap();
        assert!(is_refused(method(&resuming, &changed)), "{name}");
        let resumed = method(&resuming, &|u| (rare(u), calls.fetch_add(1, Relaxed)).0);
        assert_eq!(resumed.unwrap(), method(&run(), &rare).unwrap(), "{name}");
        assert!(calls.into_inner() < SAMPLES / 2 + SAMPLES / 100, "{name}");
    }
}

#[test]
fn so_do_those_of_plans() {
    let vegas: Method = |run, f| Ok(run.vegas().integrate([(0.0, 1.0)], |[x]| f(x))?.into());
    let multilevel: Method = |run, f| {
        let multilevel = run.clone().rel_tolerance(0.01).multilevel();
        Ok(multilevel.simulate(|rng, level| f(uniform(rng)) / f64::from(1 << level))?.into())
    };
    for (name, method) in [("vegas", vegas), ("multilevel", multilevel)] {
        let path = recorded(&format!("{name}.checkpoint.bin"), |path| {
            method(&stopped_at(&run().checkpoint(path), SAMPLES / 2), &|u| u * u).unwrap();
        });
        let ((resuming, folder), calls) = (saving(run()), AtomicU64::new(0));
        fs::copy(path, folder.path().join("run")).unwrap();
        assert!(is_refused(method(&resuming, &|u| 1.001 * u * u)), "{name}");
        let resumed = method(&resuming, &|u| (u * u, calls.fetch_add(1, Relaxed)).0);
        assert_eq!(resumed.unwrap(), method(&run(), &|u| u * u).unwrap(), "{name}");
        assert!((1..SAMPLES * 3 / 4).contains(&calls.into_inner()), "{name}");
    }
}

#[test]
fn the_recorded_shards_merge_for_their_model_alone() {
    let (_, method) = METHODS[0];
    let paths = [0, 1].map(|index| {
        recorded(&format!("mean.shard-{index}.bin"), |path| {
            method(&run().shard(index, 2, path), &rare).unwrap();
        })
    });
    let merging = run().merge_shards(paths);
    assert!(is_refused(method(&merging, &changed)));
    assert_eq!(method(&merging, &rare).unwrap(), method(&run(), &rare).unwrap());
}

#[test]
fn a_file_of_format_1_is_checked_as_it_was_and_saved_in_format_2() {
    let (run, folder) =
        saving(MonteCarlo::new(1946).samples(4000).abs_tolerance(1.5).record_trace());
    let path = folder.path().join("run");
    fs::write(&path, include_bytes!("../data/checkpoint-1.bin")).unwrap();
    let integral = |scale: f64| run.integrate([(5.0, 6.0), (2.0, 3.0)], |[x, y]| scale * x * x * y);
    assert!(is_refused(integral(3.1)));
    let resumed = integral(3.0).unwrap();
    assert_eq!(fs::read(&path).unwrap()[8..16], 2_u64.to_le_bytes());
    assert!(is_refused(integral(3.1)));
    assert_eq!(integral(3.0).unwrap(), resumed);
}
