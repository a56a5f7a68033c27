//! Sources: where the randomness of a run's samples comes from.

mod choice;
mod grouping;
mod hypercube;
mod placed;
mod sobol;
mod strata;
mod streams;
mod supply;
mod tiles;

pub(crate) use choice::{Scheme, choose};
pub(crate) use grouping::{Grouping, Groups};
pub use sobol::Sobol;
pub(crate) use supply::{Feeder, Position, Source};
pub(crate) use tiles::replay_point;
