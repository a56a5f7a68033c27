//! Files in format 1, which every later version must read. They are never to be written again.
//!
//! `checkpoint-1.bin` is the run below, with a tolerance and a trace, stopped at 1,024 samples. The
//! two `shard-1-*.bin` are its halves, under a trusted label. Each `checkpoint-1-*.bin` is a stopped
//! run of the test that names it.

use crate::{assert_close, assert_covers, assert_says, integral, problem};
use estimators::prng::uniform;
use estimators::{Error, Estimate, FileProblem, MonteCarlo};
use std::fmt::Debug;
use std::fs;

const CHECKPOINT: &[u8] = include_bytes!("../data/checkpoint-1.bin");
const SHARDS: [&[u8]; 2] =
    [include_bytes!("../data/shard-1-0.bin"), include_bytes!("../data/shard-1-1.bin")];

fn run() -> MonteCarlo {
    MonteCarlo::new(1946).samples(4000)
}

/// Calls `method` on a run whose checkpoint holds these bytes.
fn resume_with<T>(bytes: &[u8], run: MonteCarlo, method: impl Fn(&MonteCarlo) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run");
    fs::write(&path, bytes).unwrap();
    method(&run.checkpoint(path))
}

fn resume(bytes: &[u8]) -> Result<Estimate, Error> {
    resume_with(bytes, run().abs_tolerance(1.5).record_trace(), integral)
}

/// The checkpoint with these bytes in it, and a checksum to match.
fn edited(at: usize, with: &[u8]) -> Vec<u8> {
    let mut bytes = CHECKPOINT[..CHECKPOINT.len() - 4].to_vec();
    bytes[at..][..with.len()].copy_from_slice(with);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

#[test]
fn the_stored_checkpoint_resumes() {
    let expected = integral(&run().abs_tolerance(1.5).record_trace()).unwrap();
    assert!(expected.samples() > 1024);
    assert_eq!(resume(CHECKPOINT).unwrap(), expected);
}

/// One method for each kind of summary, stopped after about a quarter of its samples.
#[test]
fn the_stored_checkpoints_of_other_methods_resume() {
    fn check<T: Debug + PartialEq>(bytes: &[u8], method: fn(&MonteCarlo) -> Result<T, Error>) {
        let run = run().samples(1024);
        assert_eq!(resume_with(bytes, run.clone(), method).unwrap(), method(&run).unwrap());
    }
    check(include_bytes!("../data/checkpoint-1-sobol.bin"), |run| {
        run.sobol_with_replicates(4).integrate([(0.0, 1.0); 2], |[x, y]| x * y)
    });
    check(include_bytes!("../data/checkpoint-1-weighted.bin"), |run| {
        run.simulate_self_normalized(|rng| (uniform(rng), uniform(rng) - 500.0))
    });
    check(include_bytes!("../data/checkpoint-1-shortfall.bin"), |run| {
        run.expected_shortfall(0.9, uniform)
    });
}

/// The file has the first 2¹⁷ blocks, which end 2¹⁷ samples short of 2³².
#[test]
fn a_count_that_passes_2_to_the_32_is_right() {
    let samples = (1 << 32) + 100_000;
    let (bytes, run) = (include_bytes!("../data/checkpoint-1-long.bin"), run().samples(samples));
    let mean = |run: &MonteCarlo| run.integrate([(0.0, 1.0)], |[x]| x);
    let estimate = resume_with(bytes, run.block_size(32_767), mean).unwrap();
    assert_eq!(estimate.samples(), samples);
    assert_covers(&estimate, 0.5);
    // The sample's standard deviation has a relative error of 7·10⁻⁶.
    assert_close(estimate.std_error(), (12.0 * samples as f64).sqrt().recip(), 3e-5);
}

#[test]
fn the_stored_shards_merge() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["a", "b"].map(|name| folder.path().join(name));
    paths.iter().zip(SHARDS).for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
    let merged = integral(&run().label("3x²y").merge_shards(paths));
    assert_eq!(merged.unwrap(), integral(&run()).unwrap());
}

#[test]
fn a_newer_format_is_refused() {
    assert_says(
        resume(&edited(8, &[3])),
        "is in the newer format 3, but this version reads up to 2",
    );
}

#[test]
fn false_counts_under_a_true_checksum_are_refused() {
    let blocks = [0_u64, 80].map(u64::to_le_bytes).concat();
    let range = CHECKPOINT.windows(16).rposition(|bytes| bytes == blocks).unwrap();
    // The count of the settings, both ends of the blocks, and the length of the first tail.
    for at in [24, range, range + 8, range + 72] {
        for count in [1, 1 << 40, u64::MAX] {
            let refusal = problem(resume(&edited(at, &count.to_le_bytes())));
            assert!(matches!(refusal, FileProblem::Damaged { .. }), "{at} {count} {refusal}");
        }
    }
}
