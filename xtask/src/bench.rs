//! The scoreboard.

use crate::shell;
use anyhow::Result;

pub(crate) fn run(arguments: &[String]) -> Result<()> {
    let mut command = shell::cargo("bench --package benches --features statrs");
    match arguments {
        [] => command.args(["--features", "suites"]),
        [suite, filter @ ..] => {
            command.args(["--features", suite, "--bench", suite, "--"]).args(filter)
        }
    };
    for line in shell::output(&mut command)?.lines().filter(|line| line.starts_with('|')) {
        println!("{line}");
    }
    Ok(())
}
