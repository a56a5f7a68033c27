//! What can stop a run from outside.

use crate::clock::{HAS_CLOCK, Stopwatch};
use crate::{Cancellation, Error, MonteCarlo, StopReason};
use std::time::Duration;

/// The time limit and the cancellation of a run. The default has neither.
#[derive(Clone, Debug, Default)]
pub(super) struct Limits {
    time: Option<(Stopwatch, Duration)>,
    cancellation: Option<Cancellation>,
}

impl Limits {
    /// Starts the clock.
    pub(super) fn new(run: &MonteCarlo) -> Result<Self, Error> {
        if run.time_limit.is_some() && !HAS_CLOCK {
            let with = "a platform that has no clock";
            return Err(Error::Unsupported { what: "a time limit", with });
        }
        let time = run.time_limit.map(|limit| (Stopwatch::start(), limit));
        Ok(Self { time, cancellation: run.cancellation.clone() })
    }

    pub(super) fn time_left(&self) -> Option<Duration> {
        self.time.map(|(clock, limit)| limit.saturating_sub(clock.elapsed()))
    }

    pub(super) fn reached(&self) -> Option<StopReason> {
        if self.cancellation.as_ref().is_some_and(Cancellation::is_cancelled) {
            return Some(StopReason::Cancelled);
        }
        self.time_left().filter(Duration::is_zero).map(|_| StopReason::TimeLimit)
    }
}
