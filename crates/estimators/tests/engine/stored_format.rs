//! Files in format 1, which every later version must read. They are never to be written again.
//!
//! `checkpoint-1.bin` is the run below, with a tolerance and a trace, stopped at 1,024 samples. The
//! two `shard-1-*.bin` are its halves, under a label.

use crate::{assert_says, integral, problem};
use estimators::{FileProblem, MonteCarlo};
use std::fs;

const CHECKPOINT: &[u8] = include_bytes!("../data/checkpoint-1.bin");
const SHARDS: [&[u8]; 2] =
    [include_bytes!("../data/shard-1-0.bin"), include_bytes!("../data/shard-1-1.bin")];

fn run() -> MonteCarlo {
    MonteCarlo::new(1946).samples(4000)
}

fn resume(bytes: &[u8]) -> Result<estimators::Estimate, estimators::Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run");
    fs::write(&path, bytes).unwrap();
    integral(&run().abs_tolerance(1.5).record_trace().checkpoint(path))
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
        resume(&edited(8, &[2])),
        "is in the newer format 2, but this version reads up to 1",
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
