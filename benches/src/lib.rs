//! The scoreboard: each row times Ulam and its peers in turn, on the same work.

// A benchmark that cannot measure stops with a message.
#![allow(clippy::missing_panics_doc)]

mod board;
mod law;
mod remote;
mod sampling;
mod timings;

pub use board::{Board, Row};
pub use law::Law;
pub use sampling::BULK;
