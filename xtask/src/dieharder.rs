//! The Diehard and STS tests of the real dieharder, on one of our generators.

use crate::workspace::Workspace;
use crate::{manual, shell};
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;
use std::process::{Command, Stdio};

const SEED: &str = "42";

/// Dieharder's numbers for those tests. It marks 14, the sums test, "Do Not Use".
const TESTS: [u32; 19] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16, 100, 101, 102];

/// One line of dieharder's output.
struct Line {
    name: String,
    p_value: f64,
    assessment: String,
}

/// With no argument, tests the default generator and writes the table into the manual.
pub(crate) fn run(arguments: &[String]) -> Result<()> {
    let (generator, seed) = match arguments {
        [] => ("default", SEED),
        [name] => (name.as_str(), SEED),
        [name, seed] => (name.as_str(), seed.as_str()),
        _ => bail!("the arguments are [GENERATOR [SEED]], but found `{}`", arguments.join(" ")),
    };
    let banner = shell::output(&mut shell::command("dieharder", "-l"))
        .context("dieharder is needed; on Debian, `apt-get install dieharder`")?;
    let version = banner.split_whitespace().skip_while(|&word| word != "version").nth(1);
    shell::run(&mut shell::cargo(
        "build --quiet --release --package gof-tests --example raw_bytes",
    ))?;
    let source = Workspace::load()?.target.join("release/examples/raw_bytes");

    let mut table = format!(
        "Dieharder {}, generator `{generator}`, seed {seed}:\n\n\
         | test | p-values | passed | weak | failed |\n| --- | --- | ---: | ---: | ---: |\n",
        version.context("dieharder printed no version")?
    );
    print!("{table}");
    let mut failures = 0;
    for test in TESTS {
        let lines = run_test(&source, [generator, seed], test)?;
        failures += count(&lines, "FAILED");
        let row = row(&lines);
        print!("{row}");
        table += &row;
    }
    if arguments.is_empty() {
        manual::write_section("docs/testing-generators.md", "dieharder", &table)?;
    }
    ensure!(failures == 0, "`{generator}` failed {failures} of dieharder's checks");
    Ok(())
}

fn run_test(source: &Path, arguments: [&str; 2], test: u32) -> Result<Vec<Line>> {
    let mut writer = Command::new(source).args(arguments).stdout(Stdio::piped()).spawn()?;
    let bytes = writer.stdout.take().context("no output")?;
    // Generator 200 is raw standard input. Dropping the command closes the pipe, which ends the writer.
    let output =
        shell::output(shell::command("dieharder", &format!("-g 200 -d {test}")).stdin(bytes));
    ensure!(writer.wait()?.success(), "the generator's bytes could not be written");
    let output = output?;
    let lines: Vec<Line> = output.lines().filter_map(parse).collect();
    ensure!(!lines.is_empty(), "dieharder gave no result for test {test}:\n{output}");
    Ok(lines)
}

fn parse(line: &str) -> Option<Line> {
    let fields: Vec<&str> = line.split('|').map(str::trim).collect();
    let [name, _, _, _, p_value, assessment] = fields[..] else { return None };
    Some(Line { name: name.into(), p_value: p_value.parse().ok()?, assessment: assessment.into() })
}

fn count(lines: &[Line], assessment: &str) -> usize {
    lines.iter().filter(|line| line.assessment == assessment).count()
}

fn row(lines: &[Line]) -> String {
    let mut p_values: Vec<f64> = lines.iter().map(|line| line.p_value).collect();
    p_values.sort_by(f64::total_cmp);
    let p_values = match p_values[..] {
        [least, _, .., greatest] => format!("{least:.4} to {greatest:.4}"),
        _ => p_values.iter().map(|p| format!("{p:.4}")).collect::<Vec<_>>().join(", "),
    };
    let [passed, weak, failed] = ["PASSED", "WEAK", "FAILED"].map(|word| count(lines, word));
    format!("| `{}` | {p_values} | {passed} | {weak} | {failed} |\n", lines[0].name)
}
