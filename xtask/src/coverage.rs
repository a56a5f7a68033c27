//! How often each method's interval holds the truth.

use crate::{manual, shell};
use anyhow::{Result, ensure};

/// With no argument, runs every row and writes the tables into the manual.
pub(crate) fn run(arguments: &[String]) -> Result<()> {
    let mut command =
        shell::cargo("run --quiet --release --package estimators --example coverage --");
    let (table, status) = shell::watch(command.args(arguments))?;
    // A table with a row out of bounds is still the truth about the methods.
    if arguments.is_empty() && table.ends_with("out of bounds.\n") {
        manual::write_section("docs/coverage.md", "coverage", &table)?;
    }
    ensure!(status.success(), "{command:?} failed: {status}");
    Ok(())
}
