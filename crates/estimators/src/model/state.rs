//! The state of histories on lanes.

use lane_math::{Lanes, Mask};

/// What [`histories`](super::histories()) carries from one step to the next: [`Lanes`], a [`Mask`],
/// an array, a boxed slice or a tuple of those, or a type of your own.
///
/// ```
/// use estimators::{lanes::Lanes, model::State};
///
/// struct Particle {
///     position: [Lanes; 3],
///     energy: Lanes,
/// }
///
/// impl State for Particle {
///     fn copy_lane(&mut self, to: usize, source: &Self, from: usize) {
///         // Naming every field here makes it an error to add one and forget it.
///         let Self { position, energy } = self;
///         position.copy_lane(to, &source.position, from);
///         energy.copy_lane(to, &source.energy, from);
///     }
/// }
/// ```
pub trait State {
    /// Sets lane `to` of every part to lane `from` of `source`. A part that is left out would carry
    /// over from one history to the next.
    fn copy_lane(&mut self, to: usize, source: &Self, from: usize);
}

impl State for Lanes {
    #[inline(always)]
    fn copy_lane(&mut self, to: usize, source: &Self, from: usize) {
        self.as_mut_array()[to] = source.as_array()[from];
    }
}

impl State for Mask {
    #[inline(always)]
    fn copy_lane(&mut self, to: usize, source: &Self, from: usize) {
        *self = Self::from_bits(self.to_bits() & !(1 << to) | (source.to_bits() >> from & 1) << to);
    }
}

impl<S: State, const N: usize> State for [S; N] {
    #[inline(always)]
    fn copy_lane(&mut self, to: usize, source: &Self, from: usize) {
        for (part, source) in self.iter_mut().zip(source) {
            part.copy_lane(to, source, from);
        }
    }
}

/// For a length that is known only at run time. Every start must have the same.
impl<S: State> State for Box<[S]> {
    #[inline(always)]
    fn copy_lane(&mut self, to: usize, source: &Self, from: usize) {
        for (part, source) in self.iter_mut().zip(source) {
            part.copy_lane(to, source, from);
        }
    }
}

macro_rules! tuple_state {
    ($($part:ident $index:tt),+) => {
        impl<$($part: State),+> State for ($($part,)+) {
            #[inline(always)]
            fn copy_lane(&mut self, to: usize, source: &Self, from: usize) {
                $(self.$index.copy_lane(to, &source.$index, from);)+
            }
        }
    };
}
tuple_state!(A 0, B 1);
tuple_state!(A 0, B 1, C 2);
tuple_state!(A 0, B 1, C 2, D 3);
tuple_state!(A 0, B 1, C 2, D 3, E 4);
tuple_state!(A 0, B 1, C 2, D 3, E 4, F 5);
