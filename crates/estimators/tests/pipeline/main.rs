//! Models and statistics through `estimate`, as a user sees them.
//!
//! Seeds are fixed. An estimate must lie within the interval that misses once in 10⁵ runs.

mod checks;
mod custom;
mod derivatives;
mod draws;
mod histories;
mod lanes;
#[path = "../methods/moment.rs"]
mod moment;
mod parts;

use checks::*;
