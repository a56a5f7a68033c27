#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

pub mod laws;
pub mod prelude;

pub use estimators::*;
pub use gof_tests as gof;
pub use mvnormal as gaussian;
pub use prng as random;
pub use rare_events as rare;
pub use resampling;
pub use sde_paths as processes;
pub use sensitivity_indices as sensitivity;
pub use special_fns as math;
