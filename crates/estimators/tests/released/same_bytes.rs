//! On one thread, this version writes the recorded files byte for byte. That holds only while it
//! writes format 1; the other tests hold for every version.

use crate::{records, writer};
use std::fs;

#[test]
fn files_are_written_as_recorded() {
    let mut files = Vec::new();
    for case in &writer::cases_with_files() {
        files.push((writer::checkpoint_name(case), writer::checkpoint(case).0));
        if case.has_shards {
            files.extend([0, 1].map(|i| (writer::shard_name(case, i), writer::shard(case, i))));
        }
    }
    files.retain(|(name, bytes)| fs::read(records::path(name)).unwrap() != *bytes);
    let names: Vec<_> = files.iter().map(|file| &file.0).collect();
    assert!(names.is_empty(), "these are written differently: {names:#?}");
}
