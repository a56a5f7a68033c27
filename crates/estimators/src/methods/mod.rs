//! Estimators that need fewer samples than plain averaging.

mod sobol;

pub use sobol::Sobol;
