//! The peak errors against the reference tables, written into the manual.

use crate::{manual, shell};
use anyhow::{Result, ensure};

pub(crate) fn run(arguments: &[String]) -> Result<()> {
    ensure!(arguments.is_empty(), "there are no arguments, but found `{}`", arguments.join(" "));
    let tables = shell::output(&mut shell::cargo(
        "run --quiet --release --package benches --features accuracy --example accuracy",
    ))?;
    print!("{tables}");
    manual::write_section("docs/accuracy.md", "accuracy", &tables)
}
