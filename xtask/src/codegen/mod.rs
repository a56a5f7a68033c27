//! Generated source files.

mod ziggurat;

use crate::shell;
use anyhow::{Result, ensure};

type Generator = fn() -> String;

const FILES: &[(&str, Generator)] = &[
    ("crates/dist-rejection/src/ziggurat/tables.rs", ziggurat::normal),
    ("crates/dist-inverse/src/exponential_ziggurat/tables.rs", ziggurat::exponential),
];

pub(crate) fn run(arguments: &[String]) -> Result<()> {
    let check = shell::flag(arguments, "--check")?;
    for (name, generate) in FILES {
        let path = shell::root().join(name);
        let text = format!("//! Written by `cargo xtask codegen`. Do not edit.\n\n{}", generate());
        if check {
            ensure!(
                std::fs::read_to_string(path)? == text,
                "{name} is stale: run `cargo xtask codegen`"
            );
        } else {
            std::fs::write(path, text)?;
        }
    }
    Ok(())
}
