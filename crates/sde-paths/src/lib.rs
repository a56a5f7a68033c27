#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod bridge;
mod collect;
mod grid;
mod number;
mod observers;
mod paths;
mod process;
mod processes;
mod segment;
mod simulation;
mod stopping;
mod walk;

pub use estimators::{self, Error, ParameterError};
pub use grid::Grid;
pub use number::{Difference, Number, Parameter};
pub use observers::{
    Average, EveryStep, FirstPassage, Fold, Last, LastState, Maximum, Minimum, Observer, Survival,
    TimeAverage,
};
pub use paths::Paths;
pub use process::{Continuous, Process};
pub use processes::{
    CompoundPoisson, CoxIngersollRoss, Equation, FullTruncation, GeometricBrownianProcess, Heston,
    Jumps, Merton, Milstein, NoJumps, OrnsteinUhlenbeckProcess, VarianceGamma,
};
pub use segment::Segment;
pub use simulation::{Observed, PathModel};
pub use stopping::{Stopping, StoppingRule};
