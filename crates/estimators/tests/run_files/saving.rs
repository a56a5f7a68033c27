//! Saves in spite of a panic, or of a directory that cannot be synced.

use crate::{is_refused, saving};
use estimators::prng::uniform;
use estimators::statistic::custom::{Batch, Reader, Schema, Settings, Statistic, Summary, Writer};
use estimators::{Error, Estimate, MonteCarlo, model};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

type Method = fn(&MonteCarlo, &(dyn Fn(f64) -> f64 + Sync)) -> Result<Estimate, Error>;

const METHODS: [Method; 3] = [
    |run, f| run.simulate(|rng| f(uniform(rng))),
    |run, f| run.vegas().integrate([(0.0, 1.0)], |[x]| f(x)).map(Estimate::from),
    |run, f| {
        let multilevel = run.clone().samples(1 << 30).abs_tolerance(0.004).multilevel();
        let levels =
            multilevel.simulate(|rng, level| f(uniform(rng)) / f64::from(1 << (3 * level)));
        levels.map(Estimate::from)
    },
];

fn ouch() -> ! {
    resume_unwind(Box::new("ouch"))
}

#[track_caller]
fn assert_panics<T>(work: impl FnOnce() -> T) {
    let payload = catch_unwind(AssertUnwindSafe(work)).err().unwrap();
    assert_eq!(payload.downcast_ref(), Some(&"ouch"));
}

#[test]
fn finished_blocks_are_saved_and_the_panic_goes_on() {
    for (method, in_observer) in METHODS.into_iter().flat_map(|m| [(m, false), (m, true)]) {
        let plain = MonteCarlo::new(1).samples(40_000).block_size(100).threads(1);
        let whole = method(&plain, &|u| u).unwrap();
        let ((run, _folder), calls, half) = (saving(plain), AtomicU64::new(0), whole.samples() / 2);
        let observed = run.clone().progress_interval(Duration::ZERO).on_progress(move |progress| {
            if in_observer && progress.samples() > half {
                ouch();
            }
        });
        // Once it has panicked it always does, as a closure with a poisoned lock would.
        let failing =
            |u| if calls.fetch_add(1, Relaxed) > half && !in_observer { ouch() } else { u };
        assert_panics(|| method(&observed, &failing));

        assert!(is_refused(method(&run, &|u| 2.0 * u)));
        let calls = AtomicU64::new(0);
        let resumed = method(&run, &|u| (u, calls.fetch_add(1, Relaxed)).0);
        assert_eq!(resumed.unwrap(), whole);
        assert!(calls.into_inner() < half + half / 25);
    }
}

#[test]
fn on_threads_every_block_before_the_panic_is_saved() {
    let plain = MonteCarlo::new(1).samples(40_000).block_size(10).threads(3).trusted_label("u");
    let fatal = uniform(&mut plain.replay_rng(30_005, uniform).unwrap());
    let ((run, _folder), calls) = (saving(plain.clone()), AtomicU64::new(0));
    assert_panics(|| METHODS[0](&run, &|u| if u == fatal { ouch() } else { u }));
    let resumed = METHODS[0](&run, &|u| (u, calls.fetch_add(1, Relaxed)).0);
    assert_eq!((resumed.unwrap(), calls.into_inner()), (plain.simulate(uniform).unwrap(), 10_000));
}

/// A count of samples whose merge panics if it comes to `limit`.
#[derive(Clone)]
struct Fragile {
    count: u64,
    limit: u64,
}

impl Summary for Fragile {
    fn merge(&mut self, later: &Self) {
        self.count += later.count;
        if self.count == later.limit {
            ouch();
        }
    }

    fn encode(&self, out: &mut Writer) {
        out.u64(self.count);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { count: input.u64()?, limit: 0 })
    }
}

impl Statistic for Fragile {
    type Output = u64;
    type Summary = Self;
    type Accumulator = u64;

    fn describe(&self, _: &Schema, _: &mut Settings) {}

    fn accumulator(&self, _: &Schema) -> u64 {
        0
    }

    fn add(&self, count: &mut u64, batch: &Batch<'_>) -> Result<(), Error> {
        *count += batch.len() as u64;
        Ok(())
    }

    fn take_summary(&self, count: &mut u64) -> Self {
        Self { count: std::mem::take(count), limit: self.limit }
    }

    fn output(&self, _: &Schema, summary: &Self) -> Result<u64, Error> {
        Ok(summary.count)
    }

    fn estimates<'a>(&self, _: &'a mut u64) -> Vec<&'a mut Estimate> {
        Vec::new()
    }
}

#[test]
fn a_merge_that_panics_halfway_is_not_saved() {
    let (run, _folder) = saving(MonteCarlo::new(1).samples(100).block_size(1).threads(1));
    let run = run.checkpoint_interval(Duration::ZERO);
    let count = |limit| run.estimate(model::stream(uniform), Fragile { count: 0, limit });
    assert_panics(|| count(16));
    assert_eq!(count(0).unwrap(), 100);
}

/// A directory that may not be read cannot be opened to sync it.
#[cfg(unix)]
#[test]
fn a_save_counts_in_a_directory_that_cannot_be_synced() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::CommandExt;

    const NOBODY: u32 = 65_534;
    let set_mode =
        |path: &_, mode| fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    set_mode(folder.path(), 0o333);
    if fs::File::open(&folder).is_ok() {
        // Root may read anything, so a copy of this program repeats the test without that right.
        let program = folder.path().join("test");
        let own = std::env::current_exe().unwrap();
        let copied = std::process::Command::new("cp").arg(own).arg(&program).status();
        assert!(copied.unwrap().success());
        set_mode(&program, 0o755);
        let name = "saving::a_save_counts_in_a_directory_that_cannot_be_synced";
        let mut child = std::process::Command::new(program);
        child.args(["--exact", name]).env("TMPDIR", folder.path()).uid(NOBODY).gid(NOBODY);
        let output = child.output().unwrap();
        return assert!(
            String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"),
            "{output:?}"
        );
    }
    let run = MonteCarlo::new(1).samples(1000);
    let checkpoint = run.clone().checkpoint(folder.path().join("run")).simulate(uniform);
    let shard = run.clone().shard(0, 1, folder.path().join("shard")).simulate(uniform);
    set_mode(folder.path(), 0o700);
    assert_eq!(checkpoint.unwrap(), run.simulate(uniform).unwrap());
    assert_eq!(shard.unwrap().samples(), 1000);
}
