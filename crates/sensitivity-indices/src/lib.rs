#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod analysis;
mod indices;
mod response;
mod shares;
mod sums;

pub use analysis::{Sensitivity, sobol_indices, sobol_indices_lanes};
pub use estimators;
pub use indices::SobolIndices;
pub use response::Response;
