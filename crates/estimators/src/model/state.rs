//! The state of histories on lanes.

use lane_math::{Dual, Lanes, Mask};

/// What [`histories`](super::histories()) carries from one step to the next: [`Lanes`], a [`Mask`],
/// an array, a boxed slice or a tuple of those, or a type of your own.
///
/// For a struct, let [`impl_state!`](crate::impl_state) write the implementation.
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

impl<const N: usize> State for Dual<N> {
    #[inline(always)]
    fn restart(&mut self, lanes: &Mask, start: &Self) {
        *self = Self::select(*lanes, *start, *self);
    }
}

/// Implements [`State`] for a struct whose fields are all states. It does not compile if one is left out.
///
/// ```
/// use estimators::lanes::Lanes;
///
/// struct Particle {
///     position: [Lanes; 3],
///     energy: Lanes,
/// }
/// estimators::impl_state!(Particle { position, energy });
/// ```
#[macro_export]
macro_rules! impl_state {
    ($name:ty { $($field:ident),+ $(,)? }) => {
        impl $crate::model::State for $name {
            #[inline(always)]
            fn restart(&mut self, lanes: &$crate::lanes::Mask, start: &Self) {
                let Self { $($field),+ } = self;
                $($crate::model::State::restart($field, lanes, &start.$field);)+
            }
        }
    };
}
