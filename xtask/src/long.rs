//! The long tests of every law. Their code is the example `long`, so that xtask itself needs none of
//! the libraries.

use crate::{manual, shell};
use anyhow::{Context, Result, bail, ensure};
use std::io::{BufRead, BufReader};
use std::process::Stdio;

/// With no argument, tests every law and writes the tables into the manual.
pub(crate) fn run(arguments: &[String]) -> Result<()> {
    if arguments.len() > 1 {
        bail!("the only argument is a part of a law's name, but found `{}`", arguments.join(" "));
    }
    let mut command = shell::cargo("run --quiet --release --package xtask --example long --");
    let mut child = command.args(arguments).stdout(Stdio::piped()).spawn()?;
    let mut tables = String::new();
    for line in BufReader::new(child.stdout.take().context("no output")?).lines() {
        let line = line? + "\n";
        print!("{line}");
        tables += &line;
    }
    ensure!(child.wait()?.success(), "the long tests did not pass");
    if arguments.is_empty() {
        manual::write_section("docs/long-tests.md", "long", &tables)?;
    }
    Ok(())
}
