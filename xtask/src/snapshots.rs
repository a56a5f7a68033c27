//! The seeded sequences that no release may change.

use crate::shell;
use anyhow::Result;

pub(crate) fn run(arguments: &[String]) -> Result<()> {
    // "unseen" records a snapshot that has no file yet, and never overwrites one that has.
    let update = if shell::flag(arguments, "--add")? { "unseen" } else { "no" };
    shell::run(shell::cargo("test --package xtask --test snapshots").env("INSTA_UPDATE", update))
}
