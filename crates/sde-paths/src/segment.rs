//! One step of a path, as an observer sees it.

use crate::process::{Continuous, Process};
use estimators::lanes::Real;

/// One step of 32 paths.
pub struct Segment<'a, P: Process> {
    pub(crate) process: &'a P,
    pub(crate) step: &'a P::Step,
    pub(crate) times: (f64, f64),
    pub(crate) is_date: bool,
    pub(crate) before: &'a P::State,
    pub(crate) after: &'a P::State,
}

impl<P: Process> Segment<'_, P> {
    /// When the step begins.
    #[inline(always)]
    pub fn start_time(&self) -> f64 {
        self.times.0
    }

    /// When it ends.
    #[inline(always)]
    pub fn end_time(&self) -> f64 {
        self.times.1
    }

    /// Whether it ends on a date of the [`Grid`](crate::Grid).
    #[inline(always)]
    pub fn is_date(&self) -> bool {
        self.is_date
    }

    /// The components at its beginning. For a price, each call takes an exponential.
    #[inline(always)]
    pub fn before(&self) -> P::State {
        self.process.reveal(self.before)
    }

    /// The components at its end.
    #[inline(always)]
    pub fn after(&self) -> P::State {
        self.process.reveal(self.after)
    }

    /// The first of those.
    #[inline(always)]
    pub(crate) fn first(&self) -> P::Number {
        self.after().as_ref()[0]
    }
}

impl<P: Continuous> Segment<'_, P> {
    /// The chance that the first component stayed above `level` throughout the step, given both ends.
    #[inline(always)]
    pub fn stayed_above(&self, level: f64) -> P::Number {
        self.stayed_clear(self.process.conceal(level), 1.0)
    }

    /// The chance that it stayed below `level`.
    #[inline(always)]
    pub fn stayed_below(&self, level: f64) -> P::Number {
        self.stayed_clear(self.process.conceal(level), -1.0)
    }

    /// A Brownian bridge with the variance v, between two points at the distances a and b from a
    /// level, reaches it with the chance exp(−2ab/v). `side` is the sign of those distances.
    #[inline(always)]
    pub(crate) fn stayed_clear(&self, level: P::Number, side: f64) -> P::Number {
        // The bounds keep 0·∞ out of the values and their derivatives.
        let [a, b] = [self.before, self.after].map(
            #[inline(always)]
            |state| ((state.as_ref()[0] - level) * side).max(0.0).min(1e60),
        );
        let variance = self.process.variance(self.before, self.step, self.times.0).max(1e-120);
        -(a * b * -2.0 / variance).max(-700.0).exp_m1()
    }
}

impl<P: Process> std::fmt::Debug for Segment<'_, P> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Segment").field("times", &self.times).finish_non_exhaustive()
    }
}
