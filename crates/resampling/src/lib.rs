#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod bootstrap;
mod observed;
mod permutation;
mod weights;

pub use bootstrap::{BootstrapEstimate, block_bootstrap, bootstrap, bootstrap_two_sample};
pub use estimators;
pub use permutation::{PermutationTest, paired_permutation_test, permutation_test};
pub use weights::Weights;
