//! The seeded sequences that no release may change.

use crate::shell;
use anyhow::Result;
use std::process::Command;

pub(crate) fn run(arguments: &[String]) -> Result<()> {
    let mut command = command("");
    if shell::flag(arguments, "--add")? {
        // This records a snapshot that has no file yet, and never overwrites one that has.
        command.env("INSTA_UPDATE", "unseen");
    }
    shell::run(&mut command)
}

/// The command that compares the snapshots, with more of Cargo's options.
pub(crate) fn command(options: &str) -> Command {
    let mut command = shell::cargo(&format!("test --quiet -p xtask --test snapshots {options}"));
    // Without the root, insta would ask Cargo for it, which a test under emulation cannot start.
    command.env("INSTA_UPDATE", "no").env("INSTA_WORKSPACE_ROOT", shell::root());
    command
}
