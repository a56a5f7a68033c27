//! The committed tables and files. Recording only ever adds to them.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

const SEPARATOR: &str = " = ";

pub(crate) fn is_recording() -> bool {
    std::env::var_os("ULAM_RECORD").is_some_and(|mode| mode == "add")
}

pub(crate) fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/released").join(name)
}

pub(crate) fn add_file(name: &str, bytes: &[u8]) {
    if !path(name).exists() {
        File::create_new(path(name)).unwrap().write_all(bytes).unwrap();
    }
}

/// A table has one row a line: `key = value`.
pub(crate) fn table(name: &str) -> BTreeMap<String, String> {
    let text = fs::read_to_string(path(name)).unwrap();
    let rows = text.lines().map(|line| line.split_once(SEPARATOR).unwrap());
    rows.map(|(key, value)| (key.to_owned(), value.to_owned())).collect()
}

pub(crate) fn add_rows(name: &str, rows: &[(String, String)]) {
    let mut file = File::options().create(true).append(true).open(path(name)).unwrap();
    let known = table(name);
    for (key, value) in rows.iter().filter(|row| !known.contains_key(&row.0)) {
        writeln!(file, "{key}{SEPARATOR}{value}").unwrap();
    }
}

/// Asserts that the table has these rows and no others, and reports every difference.
#[track_caller]
pub(crate) fn assert_table(name: &str, rows: &[(String, String)]) {
    if is_recording() {
        add_rows(name, rows);
    }
    let (mut recorded, mut faults) = (table(name), Vec::new());
    for (key, found) in rows {
        match recorded.remove(key) {
            Some(expected) if expected == *found => {}
            Some(expected) => faults.push(format!("{key}\n  was {expected}\n  is  {found}")),
            None => faults.push(format!("{key}\n  is not recorded, or is computed twice")),
        }
    }
    faults.extend(recorded.keys().map(|key| format!("{key}\n  is recorded, but not computed")));
    assert!(faults.is_empty(), "{} rows of {name} differ:\n{}", faults.len(), faults.join("\n"));
}
