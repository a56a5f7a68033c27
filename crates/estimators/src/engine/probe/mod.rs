//! Samples that are evaluated again, to tell the model of a file or a rank from another.
//!
//! They are compared by the model's own outputs, before any statistic, so that this works for all.

mod budget;
mod candidates;
mod digest;

pub(super) use budget::Budget;
#[cfg(feature = "mpi")]
pub(super) use candidates::Candidate;
pub(super) use candidates::Candidates;
pub(super) use digest::Digest;
