//! Shards merge to the bits of the whole run, or are refused by name.

use crate::checkpoints::stopped_at;
use crate::{assert_close, assert_says, integral, problem};
use estimators::{FileProblem, MonteCarlo, StopReason};
use std::fs;
use std::path::{Path, PathBuf};

fn run() -> MonteCarlo {
    MonteCarlo::new(8).samples(100_003).label("a box")
}

fn write_shards(run: &MonteCarlo, count: u64, folder: &Path) -> Vec<PathBuf> {
    let write = |index| {
        let path = folder.join(format!("{index} of {count}"));
        let part =
            integral(&run.clone().shard(index, count, &path).threads(1 + index as usize % 3));
        assert_eq!(part.unwrap().stop_reason(), StopReason::Shard);
        path
    };
    (0..count).map(write).collect()
}

#[test]
fn shards_merge_in_any_order_to_the_bits_of_one_thread() {
    for (run, count) in [(run(), 1), (run(), 5), (run().samples(45), 12), (run().block_size(9), 3)]
    {
        let folder = tempfile::tempdir().unwrap();
        let mut paths = write_shards(&run, count, folder.path());
        let expected = integral(&run.clone().threads(1)).unwrap();
        for _ in 0..count {
            paths.rotate_left(1);
            paths.swap(0, count as usize / 2);
            assert_eq!(integral(&run.clone().merge_shards(&paths)).unwrap(), expected);
        }
    }
}

#[test]
fn the_shards_of_a_vast_run_are_small_and_even() {
    let folder = tempfile::tempdir().unwrap();
    let (path, count) = (folder.path().join("shard"), 2_000_000_000);
    let part = integral(&run().samples(1_000_000_000_000_000).shard(count - 7, count, &path));
    assert_close(part.unwrap().samples() as f64, 5e5, 0.07);
    assert!(fs::metadata(&path).unwrap().len() < 16_000);
    let merged = integral(&run().samples(1_000_000_000_000_000).merge_shards([&path]));
    assert_says(merged, "missing 1999999999 of 2000000000 shards: 0, 1, 2,");
}

#[test]
fn duplicates_gaps_and_strangers_are_refused_by_name() {
    let (folder, elsewhere) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let paths = write_shards(&run(), 4, folder.path());
    let merge = |paths: &[&PathBuf]| integral(&run().merge_shards(paths));
    assert_says(merge(&[&paths[2], &paths[0]]), "missing 2 of 4 shards: 1, 3");
    assert_says(merge(&[]), "the number of shard files is 0");

    let copy = folder.path().join("copy");
    assert_says(merge(&[&paths[0], &copy]), "copy cannot be read");
    fs::copy(&paths[1], &copy).unwrap();
    assert_says(merge(&[&paths[1], &paths[0], &copy]), "copy is a duplicate: shard 1 is also in");

    let halves = write_shards(&run(), 2, folder.path());
    assert_says(merge(&[&paths[0], &halves[1]]), "`number of shards` is 2 there, but 4 here");
    let others = write_shards(&run().label("another"), 2, elsewhere.path());
    assert_says(merge(&[&halves[0], &others[1]]), "1 of 2 is from another run: `label` is another");
    assert_says(
        integral(&run().shard(0, 4, &paths[1])),
        "`shard` is 1 of 4 there, but 0 of 4 here",
    );
}

#[test]
fn a_stopped_shard_is_refused_until_it_has_been_resumed() {
    let folder = tempfile::tempdir().unwrap();
    let paths = [0, 1].map(|index| folder.path().join(format!("{index} of 2")));
    integral(&run().shard(0, 2, &paths[0])).unwrap();
    let part = integral(&stopped_at(&run().shard(1, 2, &paths[1]), 1).threads(1)).unwrap();
    assert_eq!(part.stop_reason(), StopReason::Cancelled);
    let merge = || integral(&run().merge_shards(&paths));
    assert!(matches!(problem(merge()), FileProblem::UnfinishedShard { index: 1, .. }));
    write_shards(&run(), 2, folder.path());
    assert_eq!(merge().unwrap(), integral(&run()).unwrap());
}

#[test]
fn what_a_shard_cannot_do() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shard");
    let shard = run().shard(0, 2, &path);
    assert_says(
        integral(&run().shard(2, 2, &path)),
        "index is 2, but must be below their count (2)",
    );
    assert_says(integral(&run().shard(0, 0, &path)), "index is 0");
    assert_says(integral(&shard.clone().samples(4)), "at most that of the blocks (1)");
    assert_says(integral(&shard.clone().abs_tolerance(0.1)), "a tolerance cannot be combined");
    assert_says(integral(&shard.clone().checkpoint(&path)), "whose file is its checkpoint");
    assert_says(integral(&shard.clone().merge_shards([&path])), "merging shards");
    fs::create_dir(folder.path().join("shard.partial")).unwrap();
    assert_says(integral(&shard), "shard cannot be written");
}
