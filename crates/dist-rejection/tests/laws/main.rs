//! The named laws, against references from mpmath, at extreme parameters and on known hard cases.

mod cases;
mod extremes;
mod parameters;
mod reference;
mod vectors;
