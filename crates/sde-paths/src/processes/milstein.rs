//! Milstein's scheme.

use super::equation::{Equation, JumpTerm};
use crate::number::Parameter;
use crate::process::{Continuous, Noise, Process, sealed::Sealed};
use dist_core::ParameterError;
use estimators::lanes::{Draw, Lanes};

/// An [`Equation`] by Milstein's scheme, whose paths converge as the length of a step. That makes the
/// corrections of multilevel Monte Carlo much smaller.
///
/// It needs no derivative of b. It takes a difference instead, over one standard deviation of a step
/// (Kloeden and Platen, "Numerical Solution of Stochastic Differential Equations", 1992, section 11.1).
/// So b must be defined that far from every state.
///
/// With several Brownian motions it leaves out their Lévy areas. Its paths then converge no faster than
/// Euler's, unless the noise commutes, as it does if each component has a motion of its own and a
/// diffusion that depends on no other. Nor do they with jumps. The bias is of the same order in any case.
#[derive(Clone, Copy, Debug)]
#[must_use = "an equation does nothing until it is given to `Paths`"]
pub struct Milstein<E>(E);

impl<T, const D: usize, const M: usize, A, B, J> Equation<T, D, M, A, B, J> {
    /// Steps the equation by [`Milstein`]'s scheme.
    pub fn milstein(self) -> Milstein<Self> {
        Milstein(self)
    }
}

impl<E> Sealed for Milstein<E> {}

impl<T: Parameter, const D: usize, const M: usize, A, B, J> Process
    for Milstein<Equation<T, D, M, A, B, J>>
where
    A: Fn(f64, [T::Number; D]) -> [T::Number; D] + Sync,
    B: Fn(f64, [T::Number; D], [Lanes; M]) -> [T::Number; D] + Sync,
    J: JumpTerm<T::Number, D>,
{
    type Number = T::Number;
    type State = [T::Number; D];
    type Normals = [Lanes; M];
    type Step = [f64; 2];
    const OTHER_DRAWS: usize = J::DRAWS;
    const IS_EXACT: bool = false;
    const CAN_BLOW_UP: bool = true;

    fn check(&self) -> Result<(), ParameterError> {
        self.0.check()
    }

    #[inline(always)]
    fn start(&self) -> Self::State {
        self.0.start()
    }

    #[inline(always)]
    fn step(&self, length: f64) -> [f64; 2] {
        self.0.step(length)
    }

    #[inline(always)]
    fn jumps(&self, step: &[f64; 2], draw: &mut Draw<'_>) -> Lanes {
        Process::jumps(&self.0, step, draw)
    }

    #[inline(always)]
    fn advance(
        &self,
        state: &mut Self::State,
        step: &[f64; 2],
        noise: &Noise<[Lanes; M]>,
        draw: &mut Draw<'_>,
    ) {
        let (before, Noise { time, normals, .. }, root) = (*state, *noise, step[1]);
        self.0.advance(state, step, noise, draw);
        for motion in 0..M {
            let mut support = self.0.shock_of(motion, root, time, before);
            support.iter_mut().zip(&before).for_each(|(moved, &x)| *moved += x);
            // (ΔWⱼΔWₖ − δⱼₖΔt) / 2√Δt for each k, whose mean is 0.
            let mut weights = normals;
            for (other, weight) in weights.iter_mut().enumerate() {
                *weight = (*weight * normals[motion] - f64::from(other == motion)) * (0.5 * root);
            }
            let (there, here) =
                (self.0.shock(time, support, weights), self.0.shock(time, before, weights));
            for (index, x) in state.iter_mut().enumerate() {
                *x += there[index] - here[index];
            }
        }
    }
}

impl<T: Parameter, const D: usize, const M: usize, A, B> Continuous
    for Milstein<Equation<T, D, M, A, B>>
where
    A: Fn(f64, [T::Number; D]) -> [T::Number; D] + Sync,
    B: Fn(f64, [T::Number; D], [Lanes; M]) -> [T::Number; D] + Sync,
{
    #[inline(always)]
    fn variance(&self, state: &Self::State, step: &[f64; 2], time: f64) -> T::Number {
        self.0.variance(state, step, time)
    }
}
