//! One run on the ranks of an MPI communicator.
//!
//! Every exchange is a gather to rank 0 followed by a broadcast, and every rank takes part in each,
//! whatever has happened to it. That is why an error or a panic on one rank hangs no other.

mod comparison;
mod messages;
mod network;
mod rounds;
mod session;
mod share;

pub(super) use rounds::coordinate;
pub(super) use share::share;
