//! Runs the battery: on one generator with its whole report, or on all as a Markdown table.
//!
//! ```sh
//! cargo run --release -p gof-tests --example battery -- [--thorough] [NAME]
//! ```

mod generators;

use gof_tests::battery::{Battery, Report, Test, Verdict};
use std::error::Error;
use std::process::ExitCode;

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run() -> Result<(), Box<dyn Error>> {
    let (flags, names): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|a| a == "--thorough");
    let battery = if flags.is_empty() { Battery::quick() } else { Battery::thorough() };
    let report = |name: &str| {
        generators::by_name(name, generators::SEED).map(|mut rng| battery.run(&mut *rng))
    };
    for name in &names {
        println!("{name}\n{}", report(name)?);
    }
    if names.is_empty() {
        let numbers: String = (1..=Test::ALL.len()).map(|number| format!(" {number} |")).collect();
        println!("| generator | verdict |{numbers}\n|{}", " --- |".repeat(Test::ALL.len() + 2));
        for name in generators::names() {
            let report = report(name)?;
            let verdict = if report.passed() { "passed" } else { "**failed**" };
            let cells: String = Test::ALL.iter().map(|&test| cell(&report, test)).collect();
            println!("| `{name}` | {verdict} |{cells}");
        }
    }
    Ok(())
}

/// A mark for each kind of bits.
fn cell(report: &Report, test: Test) -> String {
    let rows = report.rows().iter().filter(|row| row.test() == test);
    let marks = rows.map(|row| match row.verdict() {
        Verdict::Passed => '·',
        Verdict::TooGood => 'G',
        _ => 'F',
    });
    format!(" {} |", marks.collect::<String>())
}
