//! Plans: methods that run several jobs, each shaped by the results of those before.

mod adapted;
mod multilevel;
mod vegas;

pub use multilevel::{Multilevel, MultilevelEstimate};
pub use vegas::{MappedModel, Vegas, VegasEstimate, VegasMap};
