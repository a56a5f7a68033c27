//! On one thread, this version writes the settings and the state of the recorded files byte for
//! byte. Format 2 differs from format 1 only in what lies between them, to recognise the model by.

use crate::{records, writer};
use std::fs;

const WORD: usize = 8;

fn word(bytes: &[u8], at: usize) -> usize {
    u64::from_le_bytes(bytes[at..][..WORD].try_into().unwrap()) as usize
}

/// The settings of a file, and all from its shard's index to its checksum.
fn settings_and_state(bytes: &[u8]) -> (&[u8], &[u8]) {
    let after_list = |at: usize, item: usize| at + WORD + item * word(bytes, at);
    let start = 3 * WORD;
    let end = (0..2 * word(bytes, start)).fold(start + WORD, |at, _| after_list(at, 1));
    let state = match word(bytes, WORD) {
        1 => after_list(end, WORD),
        _ => (0..4).fold(end, |at, _| after_list(at, 2 * WORD)),
    };
    (&bytes[start..end], &bytes[state..bytes.len() - 4])
}

#[test]
fn settings_and_states_are_written_as_recorded() {
    let mut files = Vec::new();
    for case in &writer::cases_with_files() {
        files.push((writer::checkpoint_name(case), writer::checkpoint(case).0));
        if case.has_shards {
            files.extend([0, 1].map(|i| (writer::shard_name(case, i), writer::shard(case, i))));
        }
    }
    files.retain(|(name, bytes)| {
        settings_and_state(&fs::read(records::path(name)).unwrap()) != settings_and_state(bytes)
    });
    let names: Vec<_> = files.iter().map(|file| &file.0).collect();
    assert!(names.is_empty(), "these are written differently: {names:#?}");
}
