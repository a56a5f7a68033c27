//! Ends, averages and extremes.

use super::Observer;
use crate::grid::Grid;
use crate::process::Process;
use crate::segment::Segment;
use estimators::lanes::Real;

/// The first component on the last date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Last;

impl<P: Process> Observer<P> for Last {
    type Memory = ();
    type Output = P::Number;

    #[inline(always)]
    fn start(&self, _: &P, _: &P::State) {}

    #[inline(always)]
    fn observe(&self, _: &mut Self::Memory, _: &Segment<'_, P>) {}

    #[inline(always)]
    fn finish(&self, _: Self::Memory, last: &P::State, _: &Grid) -> P::Number {
        last.as_ref()[0]
    }
}

/// All the components on the last date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LastState;

impl<P: Process> Observer<P> for LastState {
    type Memory = ();
    type Output = P::State;

    #[inline(always)]
    fn start(&self, _: &P, _: &P::State) {}

    #[inline(always)]
    fn observe(&self, _: &mut Self::Memory, _: &Segment<'_, P>) {}

    #[inline(always)]
    fn finish(&self, _: Self::Memory, last: &P::State, _: &Grid) -> P::State {
        *last
    }
}

/// The mean of the first component over the dates, without the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Average;

impl<P: Process> Observer<P> for Average {
    type Memory = P::Number;
    type Output = P::Number;

    #[inline(always)]
    fn start(&self, _: &P, _: &P::State) -> Self::Memory {
        Default::default()
    }

    #[inline(always)]
    fn observe(&self, memory: &mut Self::Memory, step: &Segment<'_, P>) {
        if step.is_date() {
            *memory += step.first();
        }
    }

    #[inline(always)]
    fn finish(&self, memory: Self::Memory, _: &P::State, grid: &Grid) -> P::Number {
        memory / grid.date_count() as f64
    }
}

/// The integral of the first component over time, divided by the horizon. It is found by the
/// trapezoidal rule on every step, so it tends to that of the continuous path as the steps shrink.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TimeAverage;

impl<P: Process> Observer<P> for TimeAverage {
    type Memory = [P::Number; 2];
    type Output = P::Number;

    #[inline(always)]
    fn start(&self, _: &P, first: &P::State) -> Self::Memory {
        [Default::default(), first.as_ref()[0]]
    }

    #[inline(always)]
    fn observe(&self, memory: &mut Self::Memory, step: &Segment<'_, P>) {
        let ([sum, before], after) = (*memory, step.first());
        *memory = [sum + (before + after) * (step.end_time() - step.start_time()), after];
    }

    #[inline(always)]
    fn finish(&self, memory: Self::Memory, _: &P::State, grid: &Grid) -> P::Number {
        memory[0] / (2.0 * grid.horizon())
    }
}

/// The greatest value of the first component, at the start and on the dates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Maximum;

impl<P: Process> Observer<P> for Maximum {
    type Memory = P::Number;
    type Output = P::Number;

    #[inline(always)]
    fn start(&self, _: &P, first: &P::State) -> Self::Memory {
        first.as_ref()[0]
    }

    #[inline(always)]
    fn observe(&self, memory: &mut Self::Memory, step: &Segment<'_, P>) {
        if step.is_date() {
            *memory = memory.max(step.first());
        }
    }

    #[inline(always)]
    fn finish(&self, memory: Self::Memory, _: &P::State, _: &Grid) -> P::Number {
        memory
    }
}

/// The least value of the first component, at the start and on the dates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Minimum;

impl<P: Process> Observer<P> for Minimum {
    type Memory = P::Number;
    type Output = P::Number;

    #[inline(always)]
    fn start(&self, _: &P, first: &P::State) -> Self::Memory {
        first.as_ref()[0]
    }

    #[inline(always)]
    fn observe(&self, memory: &mut Self::Memory, step: &Segment<'_, P>) {
        if step.is_date() {
            *memory = memory.min(step.first());
        }
    }

    #[inline(always)]
    fn finish(&self, memory: Self::Memory, _: &P::State, _: &Grid) -> P::Number {
        memory
    }
}
