//! The tests of mvnormal, in one binary.
//!
//! Each statistical check has a false-alarm level of 10⁻⁶, and there are fewer than a thousand.

// Expected values come from the standard library's functions, which are not ours.
#![allow(clippy::disallowed_methods)]

mod copula;
mod covariance_cases;
mod density;
mod derived;
mod draws;
mod errors;
mod extremes;
mod factors;
#[cfg(feature = "lapack")]
mod lapack;
mod paths;
mod process;
mod repair;
mod rows;
mod student;
mod support;
