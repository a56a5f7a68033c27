#![doc = include_str!("../README.md")]
#![no_std]

mod log;

pub use log::ln_unchecked;
