//! The compound Poisson process.

use super::shared::{COMPOUND_DRAWS, compound};
use crate::number::Parameter;
use crate::process::{Noise, Process, sealed::Sealed};
use dist_core::{ParameterError, Sampler, check};
use estimators::lanes::{Draw, Lanes};

const NAME: &str = "CompoundPoisson";

/// X = start + drift·t + the sum of the jumps so far, which come at the times of a Poisson process: an
/// insurer's claims, less its premiums. Its steps are exact. The state is `[X]`.
///
/// The sizes are drawn one by one, and a step may have 10⁶ of them on average.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CompoundPoisson<L, T = f64> {
    /// X at time 0.
    pub start: T,
    /// Its slope between the jumps.
    pub drift: T,
    /// The mean number of jumps in a unit of time; not negative. It cannot have derivatives.
    pub jump_rate: f64,
    /// The law of a jump: any sampler of `f64`.
    pub jump_sizes: L,
}

impl<L, T> Sealed for CompoundPoisson<L, T> {}

impl<L: Sampler<Value = f64> + Sync, T: Parameter> Process for CompoundPoisson<L, T> {
    type Number = T::Number;
    type State = [T::Number; 1];
    type Normals = [Lanes; 0];
    /// Its length.
    type Step = f64;
    const OTHER_DRAWS: usize = COMPOUND_DRAWS;
    const IS_EXACT: bool = true;
    const CAN_BLOW_UP: bool = true;

    fn check(&self) -> Result<(), ParameterError> {
        check::finite(NAME, "start", self.start.plain())?;
        check::finite(NAME, "drift", self.drift.plain())?;
        check::non_negative(NAME, "jump_rate", self.jump_rate)?;
        Ok(())
    }

    #[inline(always)]
    fn start(&self) -> Self::State {
        [self.start.number()]
    }

    fn step(&self, length: f64) -> f64 {
        length
    }

    #[inline(always)]
    fn advance(
        &self,
        [x]: &mut Self::State,
        &length: &f64,
        _: &Noise<[Lanes; 0]>,
        draw: &mut Draw<'_>,
    ) {
        *x = *x + self.drift * length + compound(self.jump_rate * length, &self.jump_sizes, draw);
    }
}
