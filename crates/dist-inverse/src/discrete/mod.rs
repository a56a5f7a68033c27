//! The discrete laws with a closed-form quantile function.

mod bernoulli;
mod geometric;
mod uniform;

pub use bernoulli::Bernoulli;
pub use geometric::Geometric;
pub use uniform::DiscreteUniform;
