//! What is kept of a path.

mod barriers;
mod every_step;
mod summaries;

pub use barriers::{FirstPassage, Survival};
pub use every_step::EveryStep;
pub use summaries::{Average, Last, LastState, Maximum, Minimum, TimeAverage};

use crate::grid::Grid;
use crate::process::Process;
use crate::segment::Segment;

/// Keeps something of each path, step by step.
///
/// | observer | gives |
/// | --- | --- |
/// | [`Last`], [`LastState`] | the first component on the last date; all of them |
/// | [`Average`], [`Maximum`], [`Minimum`] | those of the first component, over the dates |
/// | [`TimeAverage`] | its mean over all the time, from every step |
/// | [`FirstPassage`] | the first date on which it is beyond a level |
/// | [`EveryStep`] | an extreme or a first passage over all the steps |
/// | [`Survival`] | the chance that it never crossed a level, between the steps too |
/// | a tuple of up to four | a tuple of what they give |
///
/// For anything else, [`Paths::fold`](crate::Paths::fold) takes a closure. Implement this trait to put
/// an observer of your own into tuples, and mark its methods `#[inline(always)]`.
pub trait Observer<P: Process> {
    /// What is carried from step to step.
    type Memory;

    /// What the payoff gets.
    type Output;

    /// Before the first step, with the components at time 0.
    fn start(&self, process: &P, first: &P::State) -> Self::Memory;

    /// After each step.
    fn observe(&self, memory: &mut Self::Memory, step: &Segment<'_, P>);

    /// After the last, with the components then.
    fn finish(&self, memory: Self::Memory, last: &P::State, grid: &Grid) -> Self::Output;
}

macro_rules! tuple_observer {
    ($($part:ident $index:tt),+) => {
        impl<P: Process, $($part: Observer<P>),+> Observer<P> for ($($part,)+) {
            type Memory = ($($part::Memory,)+);
            type Output = ($($part::Output,)+);

            #[inline(always)]
            fn start(&self, process: &P, first: &P::State) -> Self::Memory {
                ($(self.$index.start(process, first),)+)
            }

            #[inline(always)]
            fn observe(&self, memory: &mut Self::Memory, step: &Segment<'_, P>) {
                $(self.$index.observe(&mut memory.$index, step);)+
            }

            #[inline(always)]
            fn finish(&self, memory: Self::Memory, last: &P::State, grid: &Grid) -> Self::Output {
                ($(self.$index.finish(memory.$index, last, grid),)+)
            }
        }
    };
}
tuple_observer!(A 0, B 1);
tuple_observer!(A 0, B 1, C 2);
tuple_observer!(A 0, B 1, C 2, D 3);

/// The observer of [`Paths::fold`](crate::Paths::fold).
#[derive(Clone, Copy)]
pub struct Fold<A, F> {
    pub(crate) start: A,
    pub(crate) update: F,
}

impl<A, F> std::fmt::Debug for Fold<A, F> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Fold").finish_non_exhaustive()
    }
}

impl<P: Process, A: Clone, F: Fn(&mut A, &Segment<'_, P>)> Observer<P> for Fold<A, F> {
    type Memory = A;
    type Output = A;

    #[inline(always)]
    fn start(&self, _: &P, _: &P::State) -> A {
        self.start.clone()
    }

    #[inline(always)]
    fn observe(&self, memory: &mut A, step: &Segment<'_, P>) {
        (self.update)(memory, step);
    }

    #[inline(always)]
    fn finish(&self, memory: A, _: &P::State, _: &Grid) -> A {
        memory
    }
}
