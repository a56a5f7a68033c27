//! The block engine under every method.
//!
//! A method is a [`Job`]: it computes block `i` of a [`Layout`] into a [`Summary`]. Block `i` draws
//! on child `i` of the run's seed, and summaries merge in a tree that is fixed by their indices. So
//! threads, ranks and restarts only change who computes a block.

mod execute;
mod job;
mod largest;
mod layout;
mod monitor;
mod passes;
#[cfg(feature = "mpi")]
mod ranks;
mod settings;
mod storage;
mod tails;
mod tally;
mod threads;
mod tolerance;
mod tree;
mod wire;

pub(crate) use job::{Job, Summary};
pub(crate) use largest::Largest;
pub(crate) use layout::{Block, Layout};
#[cfg(feature = "mpi")]
pub(crate) use ranks::SessionId;
pub(crate) use settings::Settings;
pub(crate) use tails::KEPT;
pub(crate) use tally::{CHUNK, Tallier, Tally};
pub(crate) use tolerance::Tolerance;
pub(crate) use wire::{Reader, Writer};
