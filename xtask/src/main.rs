//! `cargo xtask <command>`: the project's checks, benchmarks and generated code.

mod accuracy;
mod api;
mod bench;
mod ci;
mod codegen;
mod coverage;
mod cross;
mod dieharder;
mod long;
mod manual;
mod shell;
mod snapshots;
mod steps;
mod workspace;

use anyhow::{Result, bail};
use std::process::ExitCode;

type Command = fn(&[String]) -> Result<()>;

/// Each command's name, arguments and purpose.
const COMMANDS: &[(&str, &str, &str, Command)] = &[
    ("ci", "[STEP…]", "run every check", ci::run),
    ("cross", "[STEP…]", "compare the snapshots in other builds and on other CPUs", cross::run),
    ("api", "[CRATE FEATURE | --release]", "write the listing of the public interface", api::run),
    ("bench", "[--write] [SUITE [FILTER]]", "time Ulam beside its peers", bench::run),
    ("accuracy", "", "write the peak errors into the manual", accuracy::run),
    ("codegen", "[--check]", "write the generated tables", codegen::run),
    ("coverage", "[SEEDS] [FILTER]", "count how often intervals hold the truth", coverage::run),
    ("dieharder", "[GENERATOR [SEED]]", "run the Diehard and STS tests", dieharder::run),
    ("long", "[LAW]", "test 10⁸ to 10¹⁰ draws of every law", long::run),
    ("snapshots", "[--add]", "compare seeded sequences; --add records new ones", snapshots::run),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match dispatch(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn dispatch(arguments: &[String]) -> Result<()> {
    let usage: String = COMMANDS
        .iter()
        .map(|(name, options, purpose, _)| {
            format!("\n  {:<34}{purpose}", format!("{name} {options}"))
        })
        .collect();
    let name = arguments.first().map_or("help", String::as_str);
    match COMMANDS.iter().find(|command| command.0 == name) {
        Some((.., run)) => run(&arguments[1..]),
        None if matches!(name, "help" | "--help" | "-h") => {
            println!("cargo xtask <command>{usage}");
            Ok(())
        }
        None => bail!("there is no command `{name}`. These exist:{usage}"),
    }
}
