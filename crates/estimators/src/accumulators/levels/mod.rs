//! Selection at several levels at once, in memory of order √n.
//!
//! As in a [`Window`](super::window::Window), only the values near each quantile are kept. Short
//! blocks just pass their values on, since a window of few values would be nearly all of them.

mod band;
mod level;
mod plain;
mod reading;
mod replicated;
mod weighted_window;

pub(crate) use level::{Level, Request, Weights};
pub(crate) use plain::{Guide, PlainLevels};
pub(crate) use reading::Reading;
pub(crate) use replicated::{Draw, ReplicatedLevels};
