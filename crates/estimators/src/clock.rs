//! The time, on platforms with a clock and without.

use std::time::{Duration, Instant};

/// WebAssembly without a system interface has no clock, and `Instant::now` panics there.
pub(crate) const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// The time since a start. Without a clock, none ever passes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stopwatch(Option<Instant>);

impl Stopwatch {
    pub(crate) fn start() -> Self {
        Self(HAS_CLOCK.then(Instant::now))
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.0.map_or(Duration::ZERO, |start| start.elapsed())
    }

    /// Returns the time so far and starts again, on one reading of the clock.
    pub(crate) fn lap(&mut self) -> Duration {
        let before = std::mem::replace(self, Self::start());
        self.0.zip(before.0).map_or(Duration::ZERO, |(now, start)| now - start)
    }
}
