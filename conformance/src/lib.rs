//! The checks that every law of Ulam goes through, and the generators that they need.
//!
//! ```text
//! for case in conformance::cases(include_str!("../reference/laws.txt"), "gamma") {
//!     let law = Gamma::new(case.parameter(0), case.parameter(1)).unwrap();
//!     Driver::continuous(&law).reference(&case).tolerance(1e-11).words(2).run();
//! }
//! conformance::extremes(|[a, b]| Gamma::new(a, b).map(|law| Driver::continuous(&law).sanity()));
//! ```

// Every check reports by panicking, as a test does.
#![allow(clippy::missing_panics_doc)]

mod driver;
mod extremes;
mod fit;
mod functions;
mod generators;
mod same_bits;
mod subject;
mod table;

pub use driver::Driver;
pub use extremes::{EXTREME_COUNTS, EXTREME_FLOATS, extremes};
pub use generators::{Counting, Stuck};
pub use same_bits::{Bits, assert_fill_equals_sample, on_every_level};
pub use table::{Case, Entry, Function, all_cases, cases};
