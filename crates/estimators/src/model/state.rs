//! The state of histories on lanes.

use lane_math::{Lanes, Mask};

/// What [`histories`](super::histories()) carries from one step to the next: [`Lanes`], a [`Mask`],
/// an array, a boxed slice or a tuple of those, or a type of your own.
///
/// ```
/// use estimators::{lanes::{Lanes, Mask}, model::State};
///
/// struct Particle {
///     position: [Lanes; 3],
///     energy: Lanes,
/// }
///
/// impl State for Particle {
///     fn restart(&mut self, lanes: &Mask, start: &Self) {
///         // Naming every field here makes it an error to add one and forget it.
///         let Self { position, energy } = self;
///         position.restart(lanes, &start.position);
///         energy.restart(lanes, &start.energy);
///     }
/// }
/// ```
pub trait State {
    /// Sets these lanes of every part to those of `start`. A part that is left out would carry over
    /// from one history to the next.
    fn restart(&mut self, lanes: &Mask, start: &Self);
}

impl State for Lanes {
    #[inline(always)]
    fn restart(&mut self, lanes: &Mask, start: &Self) {
        *self = lanes.select(*start, *self);
    }
}

impl State for Mask {
    #[inline(always)]
    fn restart(&mut self, lanes: &Mask, start: &Self) {
        *self = *lanes & *start | !*lanes & *self;
    }
}

impl<S: State, const N: usize> State for [S; N] {
    #[inline(always)]
    fn restart(&mut self, lanes: &Mask, start: &Self) {
        for (part, start) in self.iter_mut().zip(start) {
            part.restart(lanes, start);
        }
    }
}

/// For a length that is known only at run time. Every start must have the same.
impl<S: State> State for Box<[S]> {
    #[inline(always)]
    fn restart(&mut self, lanes: &Mask, start: &Self) {
        for (part, start) in self.iter_mut().zip(start) {
            part.restart(lanes, start);
        }
    }
}

macro_rules! tuple_state {
    ($($part:ident $index:tt),+) => {
        impl<$($part: State),+> State for ($($part,)+) {
            #[inline(always)]
            fn restart(&mut self, lanes: &Mask, start: &Self) {
                $(self.$index.restart(lanes, &start.$index);)+
            }
        }
    };
}
tuple_state!(A 0, B 1);
tuple_state!(A 0, B 1, C 2);
tuple_state!(A 0, B 1, C 2, D 3);
tuple_state!(A 0, B 1, C 2, D 3, E 4);
tuple_state!(A 0, B 1, C 2, D 3, E 4, F 5);
