//! The estimators that need fewer samples than plain averaging.

mod sobol;
