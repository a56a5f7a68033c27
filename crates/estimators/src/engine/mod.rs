//! The block engine under every method.
//!
//! A method is a [`Job`]: it computes each block of a layout into a summary. Block `i` draws on
//! child `i` of the run's seed, and summaries merge in a tree that is fixed by their indices. So
//! threads, ranks and restarts only change who computes a block.

mod coordinator;
mod execute;
mod executor;
mod fingerprint;
mod follow;
mod job;
mod limits;
mod load;
mod monitor;
mod plan;
mod pool;
mod probe;
#[cfg(feature = "mpi")]
mod ranks;
mod reporter;
mod scheduler;
mod storage;
mod tree;

pub(crate) use job::{BlockWorker, InspectedWorker, Inspector, Job, Outputs};
pub(crate) use plan::{Plan, Step};
pub(crate) use reporter::Reporter;
