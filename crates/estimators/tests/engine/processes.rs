//! Tests that need a process of their own. Each starts this program again, on itself alone.

use crate::{integral, problem};
use estimators::prng::{SeedableRng, uniform};
use estimators::{DefaultRng, FileProblem, MonteCarlo};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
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

/// The child saves after every task, so most kills come in the middle of a save.
#[test]
fn a_run_killed_at_20_random_moments_ends_with_the_same_bits() {
    let run = MonteCarlo::new(2).samples(1_000_000).block_size(100).record_trace();
    if let Ok(task) = std::env::var(TASK) {
        let (threads, path) = task.split_once(' ').unwrap();
        let run = run.threads(threads.parse().unwrap()).checkpoint(path);
        let run = run.checkpoint_interval(Duration::ZERO).progress_interval(Duration::ZERO);
        let reports = std::sync::atomic::AtomicU32::new(0);
        let run = run.on_progress(move |progress| {
            eprintln!("{}", progress.samples());
            // However late the kill comes, the run must not be over. It ends here if none does.
            if reports.fetch_add(1, std::sync::atomic::Ordering::Relaxed) == 7 {
                std::thread::sleep(Duration::from_secs(600));
                std::process::exit(1);
            }
        });
        panic!("not killed: {:?}", integral(&run));
    }

    let (folder, mut rng) = (tempfile::tempdir().unwrap(), DefaultRng::seed_from_u64(1));
    let (path, mut reached) = (folder.path().join("run"), 0);
    for kill in 0..20 {
        let mut child = child(&format!("{} {}", 1 + kill % 3, path.display())).spawn().unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
        let first = lines.next().unwrap().unwrap();
        let rival = (kill == 0).then(|| integral(&run.clone().checkpoint(&path)));
        std::thread::sleep(Duration::from_secs_f64(0.005 * uniform(&mut rng)));
        child.kill().unwrap();
        assert!(!child.wait().unwrap().success());

        assert!(rival.is_none_or(|rival| problem(rival) == FileProblem::InUse));
        let resumed: u64 = first.parse().unwrap();
        assert!(resumed > reached, "what was reported before the kill had been saved");
        reached =
            lines.last().and_then(|line| line.unwrap().parse().ok()).unwrap_or(0).max(resumed);
    }
    assert!(reached < 1_000_000);
    assert_eq!(
        integral(&run.clone().threads(7).checkpoint(path)).unwrap(),
        integral(&run).unwrap()
    );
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
