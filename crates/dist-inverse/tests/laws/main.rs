//! Every law through the conformance driver, and what is particular to each.

mod named;

use conformance::Case;

/// The cases of one law in the table of the named laws.
fn cases(law: &str) -> Vec<Case> {
    conformance::cases(include_str!("../reference/laws.txt"), law)
}
