//! Runs under `mpirun`, on this machine alone. Every rank compares its results with one thread's.

use crate::checkpoints::stopped_at;
use crate::processes::{TASK, this_test};
use crate::{assert_says, integral, runs};
use estimators::mpi::topology::SimpleCommunicator;
use estimators::mpi::traits::Communicator;
use estimators::prng::{fill_uniform, uniform};
use estimators::{Cancellation, Error, Estimate, MonteCarlo, StopReason, mpi};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::Command;
use std::time::Duration;

/// Starts the calling test on each number of ranks, where it calls `check` with a shared folder.
fn on_ranks(counts: &[usize], check: impl Fn(&SimpleCommunicator, &Path)) {
    on_ranks_with(mpi::Threading::Funneled, counts, check);
}

fn on_ranks_with(
    threading: mpi::Threading,
    counts: &[usize],
    check: impl Fn(&SimpleCommunicator, &Path),
) {
    if let Ok(folder) = std::env::var(TASK) {
        let (universe, _) = mpi::initialize_with_threading(threading).unwrap();
        let world = universe.world();
        if catch_unwind(AssertUnwindSafe(|| check(&world, folder.as_ref()))).is_err() {
            world.abort(1);
        }
        return std::fs::write(Path::new(&folder).join(format!("ok {}", world.rank())), "")
            .unwrap();
    }
    for count in counts {
        let folder = tempfile::tempdir().unwrap();
        let output = Command::new("mpirun")
            .args("--allow-run-as-root --oversubscribe --bind-to none --timeout 300".split(' '))
            .args("--host localhost --mca pml ob1 --mca btl self,vader".split(' '))
            .args("--mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1".split(' '))
            .args(["-n", &count.to_string()])
            .args(this_test())
            .env(TASK, folder.path())
            // Sessions that start together can trip over one another's folders.
            .env("TMPDIR", folder.path())
            .output()
            .expect("Open MPI is installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert!((0..*count).all(|rank| folder.path().join(format!("ok {rank}")).exists()));
    }
}

fn run() -> MonteCarlo {
    MonteCarlo::new(11).samples(200_001).threads(1).record_trace()
}

#[test]
fn one_two_and_three_ranks_give_the_bits_of_one_thread() {
    on_ranks(&[1, 2, 3], |world, _| {
        let heavy = |run: &MonteCarlo| run.simulate(|rng| 1.0 / uniform(rng));
        let tolerances = [run().abs_tolerance(0.3), run().rel_tolerance(1e-9)];
        for run in [run(), run().samples(2), run().block_size(50)].into_iter().chain(tolerances) {
            let threaded = run.clone().threads(1 + world.rank() as usize);
            let spread = threaded.on_communicator(world, |run| Ok((integral(run)?, heavy(run)?)));
            assert_eq!(spread.unwrap(), (integral(&run).unwrap(), heavy(&run).unwrap()));
        }
    });
}

#[test]
fn every_method_gives_the_bits_of_one_thread() {
    on_ranks(&[1, 2, 3], |world, _| {
        for (name, method) in runs::SINGLE.iter().chain(runs::ADAPTIVE) {
            for run in [run().samples(20_000), run().samples(60_000).rel_tolerance(0.03)] {
                let threaded = run.clone().threads(1 + world.rank() as usize % 2);
                let spread = threaded.on_communicator(world, |run| method(run.clone()));
                assert_eq!(spread.unwrap(), method(run).unwrap(), "{name}");
            }
        }
    });
}

/// The covariance of 520 components takes more than the 1 MiB of one piece.
#[test]
fn a_summary_that_is_sent_in_pieces_arrives_whole() {
    on_ranks(&[3], |world, _| {
        let wide = |run: &MonteCarlo| run.simulate_vector(520, fill_uniform);
        let run = MonteCarlo::new(11).samples(24).threads(1);
        assert!(run.on_communicator(world, wide).unwrap() == wide(&run).unwrap());
    });
}

/// On many cores, each pass of an adaptive method is a single round.
#[test]
fn a_limit_is_noticed_between_passes_of_one_round() {
    on_ranks(&[2], |world, _| {
        let switch = Cancellation::new();
        if world.rank() == 1 {
            switch.cancel();
        }
        let run = run().block_size(1 << 20).cancellation(&switch);
        let vegas = run.on_communicator(world, |run| run.vegas().integrate([(0.0, 1.0)], |[x]| x));
        assert_eq!(vegas.unwrap().stop_reason(), StopReason::Cancelled);
        // A job that is complete was not cut short.
        let whole = run.on_communicator(world, integral).unwrap();
        assert_eq!(whole.stop_reason(), StopReason::SampleLimit);
    });
}

#[test]
fn ranks_share_the_work_the_limits_and_the_files() {
    on_ranks(&[3], |world, folder| {
        let calls = std::sync::atomic::AtomicU64::new(0);
        let count = |_: &mut _| calls.fetch_add(1, std::sync::atomic::Ordering::Relaxed) as f64;
        run().on_communicator(world, |run| run.simulate(count)).unwrap();
        assert!((40_000..100_000).contains(&calls.into_inner()));

        let spread = |run: MonteCarlo| run.on_communicator(world, integral).unwrap();
        let (endless, switch) = (run().samples(u64::MAX), Cancellation::new());
        if world.rank() == 2 {
            switch.cancel();
        }
        assert_eq!(
            spread(endless.clone().cancellation(&switch)).stop_reason(),
            StopReason::Cancelled
        );
        let timed = spread(endless.time_limit(Duration::from_millis(20)));
        assert_eq!(timed.stop_reason(), StopReason::TimeLimit);
        assert_eq!(timed.mean(), integral(&run().samples(timed.samples())).unwrap().mean());

        let saving = run().checkpoint(folder.join("run"));
        assert_eq!(spread(stopped_at(&saving, 1000)).stop_reason(), StopReason::Cancelled);
        assert_eq!(spread(saving), integral(&run()).unwrap());
        let paths = ["a", "b"].map(|name| folder.join(name));
        (0..).zip(&paths).for_each(|(index, path)| drop(spread(run().shard(index, 2, path))));
        assert_eq!(spread(run().merge_shards(paths)).mean(), integral(&run()).unwrap().mean());
    });
}

#[test]
fn a_failure_on_one_rank_reaches_all_and_hangs_none() {
    on_ranks(&[3], |world, folder| {
        type Work<'a> = &'a dyn Fn(&MonteCarlo) -> Result<Estimate, Error>;
        let not_finite: Work = &|run| run.simulate(|rng| (uniform(rng) - 1e-4).sqrt());
        let fails: Work =
            &|run| run.try_simulate(|rng| (uniform(rng) > 1e-4).then_some(1.0).ok_or("no"));
        for work in [not_finite, fails] {
            assert_says(run().on_communicator(world, work), &work(&run()).unwrap_err().to_string());
        }

        for odd in 0..3 {
            let is_odd = world.rank() == odd;
            let with =
                |work: Work| run().on_communicator(world, if is_odd { work } else { &integral });
            assert_says(with(&|run| integral(&run.clone().samples(1))), "samples is 1");
            assert_says(with(&|run| integral(&run.clone().samples(99))), "its `samples` is");
            assert_says(with(&|_| integral(&run())), "it finished while other ranks began");
            assert_says(
                with(&|run| integral(run).and_then(|_| integral(run))),
                "it finished while",
            );
            let after: Work = &|run| integral(run).and_then(|_| Estimate::from_values(&[]));
            assert_says(with(after), "values.len() is 0");

            let in_sample: Work =
                &|run| run.integrate([(5.0, 6.0), (2.0, 3.0)], |_| panic!("ouch"));
            for work in [in_sample, &|_| panic!("ouch")] {
                match catch_unwind(AssertUnwindSafe(|| with(work))) {
                    Ok(result) => {
                        assert_says(result, &format!("rank {odd} failed: it panicked: ouch"))
                    }
                    Err(_) => assert!(is_odd),
                }
            }
        }
        assert_says(
            run().checkpoint(folder.join("no/run")).on_communicator(world, integral),
            "locked",
        );
        let escaped = run().on_communicator(world, |run| Ok(run.clone())).unwrap();
        assert_says(integral(&escaped), "after `on_communicator`");
        assert_eq!(run().on_communicator(world, integral).unwrap(), integral(&run()).unwrap());
    });
}

#[test]
fn ranks_with_another_model_are_refused_and_save_nothing_mixed() {
    on_ranks(&[3], |world, folder| {
        const OTHER: &str = "its model gives other values than that of rank 0";
        for odd in 0..3 {
            let own = |usual: f64, other: f64| if world.rank() == odd { other } else { usual };
            let rare = |run: &MonteCarlo| {
                let limit = own(2e-3, 2e-5);
                run.probability(|rng| uniform(rng) < limit)
            };
            assert_says(run().on_communicator(world, rare), OTHER);

            let scale = own(1.0, 100.0);
            let vector = |run: &MonteCarlo| {
                run.simulate_vector(2, |rng, out| out.copy_from_slice(&[1.0, scale * uniform(rng)]))
            };
            let saving = run().checkpoint(folder.join("run"));
            assert_says(
                saving.on_communicator(world, vector),
                &format!("rank {} failed: {OTHER}", odd.max(1)),
            );
            assert!(!folder.join("run").exists());
            assert!(run().trusted_label("one").on_communicator(world, vector).is_ok());

            let vegas = |run: &MonteCarlo| run.vegas().integrate([(0.0, 1.0)], |[x]| scale * x);
            assert_says(run().on_communicator(world, vegas), OTHER);
            let levels =
                |run: &MonteCarlo| run.multilevel().simulate(|rng, _| scale * uniform(rng));
            assert_says(run().abs_tolerance(0.1).on_communicator(world, levels), OTHER);

            let scale = own(1.0, 1.0_f64.next_up());
            let rounded =
                run().on_communicator(world, |run| run.simulate(|rng| scale * uniform(rng)));
            assert_eq!(rounded.unwrap().samples(), 200_001);
        }
    });
}

#[test]
fn ranks_with_another_shard_are_refused() {
    on_ranks(&[2], |world, folder| {
        let shard = run().shard(world.rank() as u64, 2, folder.join("shard"));
        let words = "rank 1 failed: its shard is 1 of 2, but 0 of 2 on rank 0";
        assert_says(shard.on_communicator(world, integral), words);
        assert!(!folder.join("shard").exists());
    });
}

#[test]
fn mpi_for_a_single_thread_refuses_more() {
    on_ranks_with(mpi::Threading::Single, &[2], |world, _| {
        let threaded = run().threads(1 + world.rank() as usize);
        assert_says(threaded.on_communicator(world, integral), "it has 2 threads, but MPI was");
        assert_eq!(run().on_communicator(world, integral).unwrap(), integral(&run()).unwrap());
    });
}

#[test]
fn the_rounds_before_a_panic_are_saved() {
    on_ranks(&[2], |world, folder| {
        let saving = run().checkpoint(folder.join("run"));
        let fatal = uniform(&mut run().replay_rng(150_000, uniform).unwrap());
        let failing = |rng: &mut _| Some(uniform(rng)).filter(|&u| u != fatal).expect("ouch");
        let work = || saving.on_communicator(world, |run| run.simulate(failing));
        if let Ok(result) = catch_unwind(AssertUnwindSafe(work)) {
            assert_says(result, "it panicked: ouch");
        }
        let begun = stopped_at(&saving, 0).on_communicator(world, |run| run.simulate(uniform));
        assert!(begun.unwrap().samples() > 150_000);
    });
}
