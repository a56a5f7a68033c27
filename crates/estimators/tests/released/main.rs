//! What the release computes, says and stores, which every later version must match.
//!
//! The records are in `tests/data/released`. To add those of a new case, on code whose results are
//! the release's, run `ULAM_RECORD=add cargo test -p estimators --test released`. That adds missing
//! files and rows, and never changes one that exists.

mod cases;
mod figures;
mod files;
mod methods;
mod probe;
mod records;
mod refusals;
mod results;
mod same_bytes;
mod writer;
