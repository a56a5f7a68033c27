//! A run saves itself, resumes to the same bits, and leaves other files alone.

use crate::{assert_says, integral, problem};
use estimators::prng::uniform;
use estimators::{Cancellation, FileProblem, MonteCarlo, StopReason, Warning};
use gauss::Normal;
use std::fs;
use std::time::Duration;

fn run() -> MonteCarlo {
    MonteCarlo::new(6).samples(60_000)
}

/// The run, cancelled once it has this many samples.
pub(crate) fn stopped_at(run: &MonteCarlo, samples: u64) -> MonteCarlo {
    let switch = Cancellation::new();
    let run = run.clone().cancellation(&switch).progress_interval(Duration::ZERO);
    run.on_progress(move |progress| {
        if progress.samples() >= samples {
            switch.cancel();
        }
    })
}

#[test]
fn a_resumed_run_has_the_bits_of_an_unbroken_one() {
    for run in [run(), run().abs_tolerance(0.4), run().block_size(10)] {
        let (folder, run) = (tempfile::tempdir().unwrap(), run.record_trace());
        let saving = run.clone().checkpoint(folder.path().join("run"));
        for samples in [1, 700, 9000] {
            let part = integral(&stopped_at(&saving, samples).threads(1)).unwrap();
            assert_eq!(part.stop_reason(), StopReason::Cancelled);
        }
        let expected = integral(&run).unwrap();
        assert_eq!(integral(&saving.clone().threads(7)).unwrap(), expected);
        assert_eq!(integral(&saving).unwrap(), expected);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[test]
fn warnings_survive_and_a_complete_run_is_not_repeated() {
    let folder = tempfile::tempdir().unwrap();
    let saving = run().trusted_label("1/u").checkpoint(folder.path().join("run"));
    let heavy = |rng: &mut _| 1.0 / uniform(rng);
    stopped_at(&saving, 30_000).simulate(heavy).unwrap();
    let expected = run().simulate(heavy).unwrap();
    assert!(matches!(expected.warnings(), [Warning::HeavyTails { .. }]));
    assert_eq!(saving.simulate(heavy).unwrap(), expected);
    assert_eq!(saving.simulate(|_| f64::NAN).unwrap(), expected);
}

#[test]
fn the_work_before_a_failure_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let saving = run().trusted_label("u").checkpoint(folder.path().join("run"));
    let first = uniform(&mut run().replay_rng(0, uniform).unwrap());
    let late = uniform(&mut run().replay_rng(50_000, uniform).unwrap());
    let failing_at = |bad: f64| {
        saving.try_simulate(move |rng| Some(uniform(rng)).filter(|&u| u != bad).ok_or("no"))
    };
    assert_says(failing_at(late), "sample 50000 failed: no");
    assert_eq!(failing_at(first).unwrap(), run().simulate(uniform).unwrap());
}

#[test]
fn a_file_from_another_run_is_refused_by_name_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run");
    let with = |run: MonteCarlo| run.checkpoint(&path);
    integral(&stopped_at(&with(run().label("first")), 100)).unwrap();
    let (bytes, same) = (fs::read(&path).unwrap(), with(run().label("first")));
    for (result, words) in [
        (integral(&same.clone().label("second")), "`label` is first there, but second here"),
        (integral(&with(run())), "`label` is first there, but not set here"),
        (integral(&same.clone().samples(60_001)), "`samples` is 60000 there, but 60001 here"),
        (integral(&with(MonteCarlo::new(7).samples(60_000).label("first"))), "`seed`"),
        (integral(&same.clone().block_size(64)), "`block sizes` is 4 to 32768 there"),
        (integral(&same.clone().abs_tolerance(0.1)), "`abs_tolerance` is not set there"),
        (same.simulate(uniform), "`method` is integrate there, but simulate here"),
        (same.integrate([(5.0, 6.0), (2.0, 3.0_f64.next_up())], |_| 1.0), "`bounds`"),
    ] {
        assert_says(result, words);
        assert_eq!(fs::read(&path).unwrap(), bytes);
    }
}

#[test]
fn another_closure_or_law_is_noticed_unless_the_label_is_trusted() {
    for run in [run(), run().label("moments")] {
        let (folder, normal) = (tempfile::tempdir().unwrap(), Normal::standard());
        let saving = run.checkpoint(folder.path().join("run"));
        let expected = saving.expectation(&normal, |x| x * x).unwrap();
        assert_eq!(problem(saving.expectation(&normal, f64::abs)), FileProblem::OtherProblem);
        let wider = Normal::new(0.0, 1.001).unwrap();
        assert_eq!(problem(saving.expectation(&wider, |x| x * x)), FileProblem::OtherProblem);
        assert_eq!(saving.expectation(&normal, |x| (x * x).next_up()).unwrap(), expected);
    }

    let folder = tempfile::tempdir().unwrap();
    let saving = run().label("u").checkpoint(folder.path().join("run"));
    let expected = saving.simulate(uniform).unwrap();
    assert_eq!(saving.clone().trusted_label("u").simulate(|_| 2.0).unwrap(), expected);
    assert_says(saving.trusted_label("v").simulate(uniform), "`label` is u there");
}

#[test]
fn a_file_cut_at_any_length_or_with_any_byte_changed_is_refused_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run");
    let saving = run().samples(12).threads(1).record_trace().checkpoint(&path);
    integral(&saving).unwrap();
    let good = fs::read(&path).unwrap();
    let cut = (0..good.len()).map(|len| good[..len].to_vec());
    let changed =
        (0..good.len()).flat_map(|at| [0x01, 0xff].map(|mask| (at, mask))).map(|(at, mask)| {
            let mut bytes = good.clone();
            bytes[at] ^= mask;
            bytes
        });
    for bytes in cut.chain(changed).chain([[&good[..], b"\n"].concat(), b"my thesis".to_vec()]) {
        // Some file systems flush a file that is truncated and written again.
        fs::remove_file(&path).unwrap();
        fs::write(&path, &bytes).unwrap();
        assert!(matches!(problem(integral(&saving)), FileProblem::Damaged { .. }));
        assert_eq!(fs::read(&path).unwrap(), bytes);
    }
}

#[test]
fn a_path_that_cannot_work_is_refused_before_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let endless = run().samples(u64::MAX);
    assert_says(
        integral(&endless.clone().checkpoint(folder.path().join("no/run"))),
        "cannot be locked",
    );
    fs::create_dir(folder.path().join("run")).unwrap();
    assert_says(
        integral(&endless.clone().checkpoint(folder.path().join("run"))),
        "not a regular file",
    );
    assert_says(integral(&endless.checkpoint("")), "cannot be locked");
}

#[test]
fn a_failed_save_is_a_warning_and_keeps_the_last_good_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run");
    let saving = run().checkpoint(&path).checkpoint_interval(Duration::ZERO);
    integral(&stopped_at(&saving, 10).threads(1)).unwrap();
    let bytes = fs::read(&path).unwrap();
    fs::create_dir(folder.path().join("run.partial")).unwrap();

    let (estimate, expected) = (integral(&saving).unwrap(), integral(&run()).unwrap());
    assert_eq!((estimate.mean(), estimate.samples()), (expected.mean(), 60_000));
    assert!(matches!(estimate.warnings(), [Warning::CheckpointFailed { .. }]));
    assert!(estimate.to_string().contains("run cannot be written"));
    assert_eq!(fs::read(&path).unwrap(), bytes);
}

#[cfg(unix)]
#[test]
fn a_file_in_use_is_refused_under_any_of_its_names() {
    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("run"), folder.path().join("link"));
    std::os::unix::fs::symlink("run", &link).unwrap();
    let names = [path.clone(), link.clone(), folder.path().join("./run")];
    let owner = run().samples(8).checkpoint(&link).progress_interval(Duration::ZERO);
    let owner = owner.on_progress(move |progress| {
        for name in names.iter().filter(|_| !progress.is_finished()) {
            assert_eq!(problem(integral(&run().checkpoint(name))), FileProblem::InUse);
        }
    });
    integral(&owner).unwrap();
    assert!(link.is_symlink() && path.is_file());
}
