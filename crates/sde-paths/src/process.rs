//! What a process gives the loop that steps it.

use crate::number::Number;
use dist_core::ParameterError;
use estimators::lanes::{Draw, Lanes};

pub(crate) mod sealed {
    pub trait Sealed {}
}

/// An array of any length.
#[doc(hidden)]
pub trait Array<T>: Copy + AsRef<[T]> + AsMut<[T]> {
    const LEN: usize;

    fn filled(value: T) -> Self;
}

impl<T: Copy, const N: usize> Array<T> for [T; N] {
    const LEN: usize = N;

    #[inline(always)]
    fn filled(value: T) -> Self {
        [value; N]
    }
}

/// A stochastic process with a scheme to step it: a named one, or an [`Equation`](crate::Equation) of
/// your own. The trait is sealed.
pub trait Process: Sync + sealed::Sealed {
    /// [`Lanes`], or `Dual` if its parameters are.
    type Number: Number;

    /// Its components at one time: an array of numbers.
    type State: Array<Self::Number>;

    /// The independent standard normals of one step, each the increment of a Brownian motion.
    #[doc(hidden)]
    type Normals: Array<Lanes>;

    /// What can be worked out once for all steps of one length.
    #[doc(hidden)]
    type Step;

    /// The draws of one step besides its normals.
    #[doc(hidden)]
    const OTHER_DRAWS: usize = 0;

    /// Whether a step has the process's exact law. A coarse path is then a part of the fine one.
    #[doc(hidden)]
    const IS_EXACT: bool;

    /// Whether a state can cease to be finite other than by overflow. Each step is then checked.
    #[doc(hidden)]
    const CAN_BLOW_UP: bool = false;

    #[doc(hidden)]
    fn check(&self) -> Result<(), ParameterError>;

    /// The first state, in the scheme's own coordinates.
    #[doc(hidden)]
    fn start(&self) -> Self::State;

    #[doc(hidden)]
    fn step(&self, length: f64) -> Self::Step;

    /// The sum of the jumps in one step, for a scheme that is not exact.
    #[doc(hidden)]
    #[inline(always)]
    fn jumps(&self, _: &Self::Step, _: &mut Draw<'_>) -> Lanes {
        Lanes::default()
    }

    /// Takes one step. Only an exact scheme may draw for itself.
    #[doc(hidden)]
    fn advance(
        &self,
        state: &mut Self::State,
        step: &Self::Step,
        noise: &Noise<Self::Normals>,
        draw: &mut Draw<'_>,
    );

    /// The state in the user's coordinates.
    #[doc(hidden)]
    #[inline(always)]
    fn reveal(&self, state: &Self::State) -> Self::State {
        *state
    }
}

/// What drives one step.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Noise<Normals> {
    /// When the step begins.
    pub(crate) time: f64,
    pub(crate) normals: Normals,
    pub(crate) jumps: Lanes,
}

/// A [`Process`] without jumps. Between two steps, its first component is close to a Brownian bridge,
/// which gives the chance that it [crossed a level](crate::Survival).
#[diagnostic::on_unimplemented(
    message = "`{Self}` jumps, so a Brownian bridge does not tell whether it crossed a level",
    note = "observe `Minimum`, `Maximum` or `FirstPassage` on many dates instead"
)]
pub trait Continuous: Process {
    /// A level of the first component, in the scheme's own coordinate.
    #[doc(hidden)]
    #[inline(always)]
    fn conceal(&self, level: f64) -> Self::Number {
        level.into()
    }

    /// The variance that a step from this time and state adds to that coordinate.
    #[doc(hidden)]
    fn variance(&self, state: &Self::State, step: &Self::Step, time: f64) -> Self::Number;
}
