//! The long tests of every law. Their code is the example `long`, so that xtask itself needs none of
//! the libraries.

use crate::{manual, shell};
use anyhow::{Result, bail, ensure};

/// With no argument, tests every law and writes the tables into the manual.
pub(crate) fn run(arguments: &[String]) -> Result<()> {
    if arguments.len() > 1 {
        bail!("the only argument is a part of a law's name, but found `{}`", arguments.join(" "));
    }
    let mut command = shell::cargo("run --quiet --release --package xtask --example long --");
    let (tables, status) = shell::watch(command.args(arguments))?;
    ensure!(status.success(), "the long tests did not pass");
    if arguments.is_empty() {
        manual::write_section("docs/long-tests.md", "long", &tables)?;
    }
    Ok(())
}
