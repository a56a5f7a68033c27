//! Levels that a path may cross.

use super::Observer;
use crate::grid::Grid;
use crate::process::{Continuous, Process};
use crate::segment::Segment;
use estimators::lanes::Lanes;

/// The chance that the first component never crossed a level, given the path's steps. Multiply a payoff
/// by it for a barrier that is watched all the time.
///
/// Between two steps the path is taken as a Brownian bridge (Glasserman, "Monte Carlo Methods in
/// Financial Engineering", 2004, section 6.4). That is exact for geometric Brownian motion, even in
/// one step. Otherwise the bias falls as the length of a step, where watching the steps alone would
/// leave one of the order of its root. The chance has no jump, so its derivatives are right.
///
/// ```
/// use sde_paths::estimators::{MonteCarlo, statistic::Mean};
/// use sde_paths::{GeometricBrownianProcess, Grid, Last, PathModel, Paths, Survival};
///
/// let stock = GeometricBrownianProcess { spot: 100.0, drift: 0.05, volatility: 0.2 };
/// let down_and_out = Paths::new(stock, Grid::even(1.0, 1)?)?
///     .observe((Last, Survival::above(90.0)))
///     .payoff(|(price, alive)| 0.951229424500714 * alive * (price - 100.0).max(0.0));
/// let value = MonteCarlo::new(42).estimate(down_and_out.model(), Mean)?;
/// assert!((value.mean() - 8.665472).abs() < 4.0 * value.std_error());
/// # Ok::<(), sde_paths::Error>(())
/// ```
///
/// For two barriers, multiply their two chances. That is right once no step is likely to reach both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Survival {
    level: f64,
    side: f64,
}

impl Survival {
    /// The path must stay above `level`.
    pub fn above(level: f64) -> Self {
        Self { level, side: 1.0 }
    }

    /// The path must stay below `level`.
    pub fn below(level: f64) -> Self {
        Self { level, side: -1.0 }
    }
}

impl<P: Continuous> Observer<P> for Survival {
    /// The chance so far, and the level in the scheme's coordinate.
    type Memory = [P::Number; 2];
    type Output = P::Number;

    #[inline(always)]
    fn start(&self, process: &P, _: &P::State) -> Self::Memory {
        [1.0.into(), process.conceal(self.level)]
    }

    #[inline(always)]
    fn observe(&self, [chance, level]: &mut Self::Memory, step: &Segment<'_, P>) {
        *chance *= step.stayed_clear(*level, self.side);
    }

    #[inline(always)]
    fn finish(&self, [chance, _]: Self::Memory, _: &P::State, _: &Grid) -> P::Number {
        chance
    }
}

/// The first time, of the start and the dates, at which the first component is at a level or beyond it.
/// It is ∞ if there is none, and NaN if the level is.
///
/// It jumps as the parameters change, so it cannot be observed of paths with derivatives. For a level
/// that is watched between the dates too, take [`every_step`](Self::every_step) or [`Survival`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FirstPassage {
    level: f64,
    side: f64,
}

impl FirstPassage {
    /// The first time at `level` or above.
    pub fn above(level: f64) -> Self {
        Self { level, side: 1.0 }
    }

    /// The first time at `level` or below.
    pub fn below(level: f64) -> Self {
        Self { level, side: -1.0 }
    }

    #[inline(always)]
    fn update(&self, first: Lanes, value: Lanes, time: f64) -> Lanes {
        (self.side * value).ge(self.side * self.level).select(first.min(time), first)
    }
}

impl<P: Process<Number = Lanes>> Observer<P> for FirstPassage {
    type Memory = Lanes;
    type Output = Lanes;

    #[inline(always)]
    fn start(&self, _: &P, first: &P::State) -> Lanes {
        let never = if self.level.is_nan() { f64::NAN } else { f64::INFINITY };
        self.update(never.into(), first.as_ref()[0], 0.0)
    }

    #[inline(always)]
    fn observe(&self, first: &mut Lanes, step: &Segment<'_, P>) {
        if step.is_date() {
            *first = self.update(*first, step.first(), step.end_time());
        }
    }

    #[inline(always)]
    fn finish(&self, first: Lanes, _: &P::State, _: &Grid) -> Lanes {
        first
    }
}
