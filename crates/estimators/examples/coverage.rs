//! Prints how often each 95% interval holds the truth, and fails if one is out of bounds.
//! `cargo xtask coverage` puts the table into the manual.
//!
//! The arguments are the number of seeds, and a word that the methods' names must contain.

#[path = "../tests/methods/cases.rs"]
mod cases;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/methods/problems.rs"]
mod problems;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let seeds = arguments
        .next()
        .map_or(Ok(4000), |text| text.parse::<std::num::NonZeroU64>().map(u64::from))?;
    let filter = arguments.next().unwrap_or_default();

    println!("| method | problem | mean samples | covered, of {seeds} seeds | required | warned |");
    println!("| --- | --- | ---: | ---: | --- | ---: |");
    let mut failed = Vec::new();
    for case in cases::CASES.iter().filter(|case| case.method.contains(&filter)) {
        let cases::Score { coverage, warned, mean_samples } = case.score(seeds);
        let (allowed, required) =
            if case.conservative { (0.95..=1.0, "≥ 95%") } else { (0.93..=0.97, "93–97%") };
        let (method, problem, percent) = (case.method, case.problem, 100.0 * coverage);
        println!(
            "| {method} | {problem} | {mean_samples:.0} | {percent:.1}% | {required} | {warned} |"
        );
        if !allowed.contains(&coverage) || warned > 0 {
            failed.push(method);
        }
    }
    if failed.is_empty() {
        Ok(())
    } else {
        Err(format!("out of bounds: {}", failed.join("; ")).into())
    }
}
