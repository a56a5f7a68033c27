//! The README and the manual as doctests. The build script gathers them.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/manual.rs"));
