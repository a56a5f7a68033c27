//! Tests that need a process of their own. Each starts this program again, on itself alone.

use crate::runs::SINGLE;
use crate::{integral, problem};
use estimators::prng::{SeedableRng, uniform};
use estimators::{DefaultRng, FileProblem, MonteCarlo};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

pub(crate) const TASK: &str = "ULAM_TEST_TASK";

/// The program and the arguments that run the calling test again.
pub(crate) fn this_test() -> Vec<std::ffi::OsString> {
    let name = std::thread::current().name().unwrap().to_owned();
    vec![
        std::env::current_exe().unwrap().into(),
        name.into(),
        "--exact".into(),
        "--nocapture".into(),
    ]
}

fn child(task: &str) -> Command {
    let words = this_test();
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).env(TASK, task).stdout(Stdio::null()).stderr(Stdio::piped());
    command
}

/// The child's side of [`kill_20_times`]: the name of its method, and `run` set to take at most
/// this many steps. It saves after each, so most kills come in the middle of a save.
fn doomed(run: &MonteCarlo, steps: u32) -> Option<(String, MonteCarlo)> {
    let task = std::env::var(TASK).ok()?;
    let words: Vec<_> = task.splitn(3, ' ').collect();
    let run = run.clone().threads(words[1].parse().unwrap()).checkpoint(words[2]);
    let run = run.checkpoint_interval(Duration::ZERO).progress_interval(Duration::ZERO);
    let reports = AtomicU32::new(0);
    let run = run.on_progress(move |progress| {
        eprintln!("{} {}", progress.samples(), progress.total());
        // However late the kill comes, the run must not be over. It ends here if none does.
        if reports.fetch_add(1, Ordering::Relaxed) + 1 == steps {
            std::thread::sleep(Duration::from_secs(600));
            std::process::exit(1);
        }
    });
    Some((words[0].to_owned(), run))
}

/// Starts a child on 1, 2 and 3 threads in turn, and kills it at a random moment. `meanwhile` is
/// called while the first one lives.
fn kill_20_times(method: &str, path: &Path, mut meanwhile: impl FnMut()) {
    let (mut rng, mut reached) = (DefaultRng::seed_from_u64(1), 0);
    for kill in 0..20 {
        let task = format!("{method} {} {}", 1 + kill % 3, path.display());
        let mut child = child(&task).spawn().unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        let first = lines.next().unwrap();
        if kill == 0 {
            meanwhile();
        }
        std::thread::sleep(Duration::from_secs_f64(0.005 * uniform(&mut rng)));
        child.kill().unwrap();
        assert!(!child.wait().unwrap().success());

        let count = |line: &str, i| line.split(' ').nth(i)?.parse::<u64>().ok();
        let (resumed, total) = count(&first, 0).zip(count(&first, 1)).expect(&first);
        assert!(resumed > reached, "{method}: what was reported before the kill had been saved");
        // The kill may cut the last line short.
        reached = lines.last().and_then(|line| count(&line, 0)).unwrap_or(0).max(resumed);
        assert!(reached < total, "{method}");
    }
}

#[test]
fn a_run_killed_at_20_random_moments_ends_with_the_same_bits() {
    let run = MonteCarlo::new(2).samples(1_000_000).block_size(100).record_trace();
    if let Some((_, run)) = doomed(&run, 8) {
        panic!("not killed: {:?}", integral(&run));
    }
    let folder = tempfile::tempdir().unwrap();
    let (path, mut rival) = (folder.path().join("run"), None);
    let saving = run.clone().checkpoint(&path);
    kill_20_times("plain", &path, || rival = Some(integral(&saving)));
    assert_eq!(rival.map(problem), Some(FileProblem::InUse));
    assert_eq!(integral(&saving.threads(7)).unwrap(), integral(&run).unwrap());
}

#[test]
fn every_method_killed_at_20_random_moments_ends_with_the_same_bits() {
    // The 80 steps end by block 256, and every method has more blocks than that.
    let run = MonteCarlo::new(2).samples(1 << 18).block_size(128).record_trace();
    if let Some((name, run)) = doomed(&run, 4) {
        let (_, method) = SINGLE.iter().find(|method| method.0 == name).unwrap();
        panic!("not killed: {:?}", method(run));
    }
    let folder = tempfile::tempdir().unwrap();
    for (name, method) in SINGLE {
        let path = folder.path().join(name);
        kill_20_times(name, &path, || ());
        let resumed = method(run.clone().threads(7).checkpoint(path));
        assert_eq!(resumed.unwrap(), method(run.clone()).unwrap(), "{name}");
    }
}

/// A summary kept for each of the long run's 100,000 blocks would take more than 10 MB.
#[cfg(target_os = "linux")]
#[test]
fn peak_memory_does_not_grow_with_the_samples() {
    if std::env::var(TASK).is_err() {
        let output = child("measure").output().unwrap();
        return assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
    let peak_kilobytes = |samples| {
        integral(&MonteCarlo::new(1).samples(samples).block_size(16).threads(3)).unwrap();
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let line = status.lines().find(|line| line.starts_with("VmHWM")).unwrap();
        line.split_whitespace().nth(1).unwrap().parse::<u64>().unwrap()
    };
    let (short, long) = (peak_kilobytes(16_000), peak_kilobytes(1_600_000));
    assert!(long < short + 3000, "{short} kB, then {long} kB");
}
