//! Shortcuts for the usual pairs of a model and a statistic.
//!
//! Each is a few lines on the pipeline. Their bits and their files are permanent, and depend on what
//! they pass to it: those that name [`Scheme::Independent`](crate::source::Scheme) have that design's
//! name in their files, and its order of points.

mod design;
mod expectation;
mod integrate;
mod simulate;
mod simulation;
mod tails;
