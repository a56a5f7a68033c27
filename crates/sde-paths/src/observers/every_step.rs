//! Watching a path between its dates.

use super::Observer;
use super::barriers::FirstPassage;
use super::summaries::{Maximum, Minimum};
use crate::grid::Grid;
use crate::process::Process;
use crate::segment::Segment;

/// An extreme or a first passage that is watched after every step, and not just on the dates.
///
/// It tends to that of the whole path as the steps shrink, so multilevel finds the limit. For a
/// diffusion the bias falls only as the root of a step: where the question is just whether a level was
/// reached, [`Survival`](crate::Survival) does better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EveryStep<O>(O);

macro_rules! every_step {
    ($($observer:ty),+) => {$(
        impl $observer {
            /// Watches every step, and not just the dates.
            pub fn every_step(self) -> EveryStep<Self> {
                EveryStep(self)
            }
        }
    )+};
}
every_step!(Maximum, Minimum, FirstPassage);

impl<P: Process, O: Observer<P>> Observer<P> for EveryStep<O> {
    type Memory = O::Memory;
    type Output = O::Output;

    #[inline(always)]
    fn start(&self, process: &P, first: &P::State) -> O::Memory {
        self.0.start(process, first)
    }

    #[inline(always)]
    fn observe(&self, memory: &mut O::Memory, step: &Segment<'_, P>) {
        self.0.observe(memory, &Segment { is_date: true, ..*step });
    }

    #[inline(always)]
    fn finish(&self, memory: O::Memory, last: &P::State, grid: &Grid) -> O::Output {
        self.0.finish(memory, last, grid)
    }
}
