//! Prints the tables of the manual's accuracy page, and fails if an error is over its budget.
//! `cargo xtask accuracy` runs it.

mod functions;
mod laws;
mod peak;
#[path = "../../../crates/special-fns/tests/functions/table.rs"]
mod table;

use std::process::ExitCode;

fn main() -> ExitCode {
    peak::silence_peers();
    let shares = [functions::plain(), functions::incomplete(), laws::report()];
    if shares.iter().all(|&share| share <= 1.0) {
        return ExitCode::SUCCESS;
    }
    eprintln!("error: a function is over its budget");
    ExitCode::FAILURE
}
