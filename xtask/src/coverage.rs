//! How often each method's interval holds the truth.

use crate::{manual, shell};
use anyhow::{Context, Result, ensure};
use std::process::Stdio;

/// With no argument, runs every method and writes the table into the manual.
pub(crate) fn run(arguments: &[String]) -> Result<()> {
    let mut command =
        shell::cargo("run --quiet --release --package estimators --example coverage --");
    let output =
        command.args(arguments).stderr(Stdio::inherit()).output().context("cannot start cargo")?;
    let table = String::from_utf8(output.stdout)?;
    print!("{table}");
    // A table with a row out of bounds is still the truth about the methods.
    if arguments.is_empty() && table.ends_with("|\n") {
        manual::write_section("docs/coverage.md", "coverage", &table)?;
    }
    ensure!(output.status.success(), "{command:?} failed: {}", output.status);
    Ok(())
}
