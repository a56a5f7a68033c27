//! Draws and quantiles with another parameter for each element.

// Inputs come from the standard library's functions, which are not ours.
#![allow(clippy::disallowed_methods)]

mod draws;
mod inputs;
mod parameters;
mod quantiles;
