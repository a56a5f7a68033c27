//! The gamma law, and the laws that are sums and ratios of gamma values.

mod beta;
mod chi_squared;
mod cube;
mod dirichlet;
mod erlang;
mod fisher_f;
mod gamma;
mod pair;
mod standard;
mod student_t;
pub(crate) mod varying;

pub use beta::Beta;
pub use chi_squared::ChiSquared;
pub use dirichlet::Dirichlet;
pub use erlang::Erlang;
pub use fisher_f::FisherF;
pub use gamma::Gamma;
pub(crate) use standard::StandardGamma;
pub use student_t::StudentT;
