//! The scoreboard.

use crate::workspace::Workspace;
use crate::{manual, shell};
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::Command;

pub(crate) fn run(arguments: &[String]) -> Result<()> {
    let write = arguments.first().is_some_and(|first| first == "--write");
    let arguments = &arguments[usize::from(write)..];
    let (named, filter) = arguments.split_at(arguments.len().min(1));
    ensure!(!write || filter.is_empty(), "--write needs whole suites, so it takes no filter");

    let workspace = Workspace::load()?;
    let mut suites = suites(&workspace)?;
    if let [name] = named {
        ensure!(suites.contains(name), "there is no suite `{name}`: {}", suites.join(", "));
        suites = named.to_vec();
    }
    let mut peers = vec![("ULAM_NATIVE_PEER", build_peer(&workspace, "native")?)];
    if cfg!(target_arch = "x86_64") {
        peers.push(("ULAM_AVX2_PEER", build_peer(&workspace, "x86-64-v3")?));
    }
    let cargo = format!("bench --quiet --package benches --features statrs,{}", suites.join(","));
    shell::run(&mut shell::cargo(&format!("{cargo} --no-run")))?;

    for suite in suites {
        let mut command = shell::cargo(&format!("{cargo} --bench {suite} -- --quiet"));
        command.args(filter).envs(peers.clone());
        let tables = print_tables(command)?;
        if write {
            manual::write_section("docs/performance.md", &suite, &tables)?;
        }
    }
    Ok(())
}

/// The suites: each is a benchmark, and a feature of the same name.
fn suites(workspace: &Workspace) -> Result<Vec<String>> {
    let list = workspace.features("benches").find(|(name, _)| *name == "suites");
    Ok(serde_json::from_value(list.context("`benches` has no feature `suites`")?.1.clone())?)
}

/// Runs a suite, and prints and returns its tables. Criterion's own lines leave the peers out, so
/// they are shown only if the suite fails.
fn print_tables(mut command: Command) -> Result<String> {
    let (output, input) = std::io::pipe()?;
    let mut child = command.stdout(input.try_clone()?).stderr(input).spawn()?;
    // The pipe ends only when our own copies of its input are gone.
    drop(command);
    let (mut tables, mut since_last_row) = (String::new(), String::new());
    for line in BufReader::new(output).lines() {
        let line = line? + "\n";
        if line.starts_with('|') {
            let gap = if line.contains("| ratio to each peer |") { "\n" } else { "" };
            print!("{gap}{line}");
            tables += &format!("{gap}{line}");
            since_last_row.clear();
        } else {
            since_last_row += &line;
        }
    }
    ensure!(child.wait()?.success(), "the suite failed:\n{since_last_row}");
    Ok(tables + "\n")
}

/// Builds the program that times stochastic-rs, which picks its vectors when it is compiled.
fn build_peer(workspace: &Workspace, cpu: &str) -> Result<PathBuf> {
    let target = workspace.target.join(cpu);
    let mut command = shell::cargo("build --release --manifest-path benches/native/Cargo.toml");
    command.env("CARGO_TARGET_DIR", &target).env("RUSTFLAGS", format!("-C target-cpu={cpu}"));
    shell::run(&mut command)?;
    Ok(target.join("release").join("native-peer"))
}
