//! The processes, each with its scheme.

mod compound_poisson;
mod cox_ingersoll_ross;
mod equation;
mod geometric;
mod heston;
mod merton;
mod milstein;
mod ornstein_uhlenbeck;
mod shared;
mod variance_gamma;

pub use compound_poisson::CompoundPoisson;
pub use cox_ingersoll_ross::CoxIngersollRoss;
pub use equation::{Equation, Jumps, NoJumps};
pub use geometric::GeometricBrownianProcess;
pub use heston::{FullTruncation, Heston};
pub use merton::Merton;
pub use milstein::Milstein;
pub use ornstein_uhlenbeck::OrnsteinUhlenbeckProcess;
pub use variance_gamma::VarianceGamma;
