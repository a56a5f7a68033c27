#![doc = include_str!("../README.md")]

mod methods;

pub use methods::*;
