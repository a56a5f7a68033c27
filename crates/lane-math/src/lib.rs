#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

mod compare;
mod dual;
mod exact;
mod functions;
mod lanes;
mod mask;
mod operators;
mod real;
mod table;
mod wide;

pub use compare::{Compare, Condition, Operand};
pub use dual::Dual;
pub use lanes::{LANES, Lanes};
pub use mask::Mask;
pub use real::Real;
#[doc(hidden)]
pub use real::sealed::Arithmetic;
pub use table::{Table, TableError, look_up};
