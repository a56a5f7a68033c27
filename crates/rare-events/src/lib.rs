#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod function;
mod linear;

mod cross_entropy;
mod genz;
mod subset;

pub use cross_entropy::{
    cross_entropy_integral, cross_entropy_integral_lanes, cross_entropy_probability,
    cross_entropy_probability_lanes,
};
pub use function::Value;
pub use genz::{normal_box, student_box};
pub use subset::{SubsetEstimate, subset_simulation, subset_simulation_lanes};
pub use {estimators, mvnormal};
