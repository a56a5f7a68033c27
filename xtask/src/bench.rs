//! The scoreboard.

use crate::shell;
use crate::workspace::Workspace;
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::Stdio;

pub(crate) fn run(arguments: &[String]) -> Result<()> {
    let (feature, suite, filter) = match arguments {
        [] => ("suites", "*", arguments),
        [suite, filter @ ..] => (suite.as_str(), suite.as_str(), filter),
    };
    let mut command = shell::cargo("bench --quiet --package benches --features");
    command.args([&format!("statrs,{feature}"), "--bench", suite, "--", "--quiet"]).args(filter);
    command.env("ULAM_NATIVE_PEER", build_peer("native")?);
    if cfg!(target_arch = "x86_64") {
        command.env("ULAM_AVX2_PEER", build_peer("x86-64-v3")?);
    }

    // Criterion reports on Ulam alone; the lines of the tables have the peers too.
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    for line in BufReader::new(child.stdout.take().context("no output")?).lines() {
        let line = line?;
        if line.contains("| ratio to each peer |") {
            println!();
        }
        if line.starts_with('|') {
            println!("{line}");
        }
    }
    ensure!(child.wait()?.success(), "{command:?} failed");
    Ok(())
}

/// Builds the program that times stochastic-rs, which picks its vectors when it is compiled.
fn build_peer(cpu: &str) -> Result<PathBuf> {
    let target = Workspace::load()?.target.join(cpu);
    let mut command = shell::cargo("build --release --manifest-path benches/native/Cargo.toml");
    command.env("CARGO_TARGET_DIR", &target).env("RUSTFLAGS", format!("-C target-cpu={cpu}"));
    shell::run(&mut command)?;
    Ok(target.join("release").join("native-peer"))
}
