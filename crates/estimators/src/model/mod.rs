//! Models: your closure, and what it needs to compute a sample.
//!
//! A model goes to [`MonteCarlo::estimate`](crate::MonteCarlo::estimate) or
//! [`Design::estimate`](crate::Design::estimate), with a [statistic](crate::statistic).
//!
//! | model | the closure gets | use it for |
//! | --- | --- | --- |
//! | [`lanes`] | a [`Draw`], for many samples at once | a simulation whose samples take the same steps; the fastest |
//! | [`histories`] | the same, one step at a time | samples of unequal length: a particle, a queue, a first passage |
//! | [`derivatives`] | dual numbers and a `Draw` | a mean with its derivatives in some inputs |
//! | [`stream`] | a generator | any experiment, one sample at a time |
//! | [`indexed`] | the index of the sample, and a generator | a method of your own whose samples have different jobs |
//! | [`tallies`] | a generator and [`Bins`] | an experiment that scores in a few of many bins |
//! | [`point`] | a point of a [`Domain`](crate::Domain) | an integral, or a function of uncertain inputs |
//! | [`point_lanes`] | many such points at once | the same, on vector instructions |
//!
//! The closure returns an [`Outcome`]: one output or several, with an importance weight if it is
//! [`Weighted`], and in a `Result` if it can fail. If the number of outputs is large or known only
//! at run time, take [`lanes_vector`], [`stream_vector`] or [`point_vector`].
//!
//! Closures are called from several threads at once. A model is `Clone` or `Copy` if its closure
//! is, and a reference to a model is a model too.

mod array;
mod columns;
mod derivatives;
mod draw;
mod evaluate;
mod histories;
mod indexed;
mod inlining;
mod lane_scores;
mod lanes;
mod law;
mod outcome;
mod point;
mod point_lanes;
mod state;
mod stream;
mod tallies;

pub(crate) use array::{OnArrays, OnWords};
pub(crate) use columns::Columns;
pub use derivatives::{DualOutcome, derivatives, second_derivatives};
pub use draw::Draw;
pub(crate) use evaluate::{Evaluate, Input, Needs, Row, Signature, TILE, Worker, uniform};
pub use evaluate::{Model, Vector};
pub use histories::{HistoriesModel, Step, histories};
pub use indexed::{IndexedModel, indexed};
pub use lanes::{LanesModel, lanes, lanes_vector};
pub(crate) use law::{ByInversion, BySampling, Proposed};
pub use outcome::{Outcome, Outputs, Weighted};
pub use point::{PointModel, point, point_vector};
pub use point_lanes::{PointLanesModel, point_lanes, point_lanes_vector};
pub use state::State;
pub use stream::{StreamModel, stream, stream_vector};
pub(crate) use tallies::MAX_BINS;
pub use tallies::{Bins, TalliesModel, tallies};
