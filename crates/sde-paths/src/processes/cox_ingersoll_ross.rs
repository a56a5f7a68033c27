//! The square-root process.

use super::shared::decayed;
use crate::process::{Continuous, Noise, Process, sealed::Sealed};
use dist_core::{ParameterError, check};
use estimators::lanes::{Draw, Lanes, Real};

const NAME: &str = "CoxIngersollRoss";

/// The square-root process, dX = reversion·(mean − X)·dt + volatility·√X·dW (Cox, Ingersoll and Ross,
/// "A theory of the term structure of interest rates", 1985). The state is `[X]`.
///
/// Its steps are exact, whether or not it can reach 0. Each is a non-central chi-square value: a gamma
/// value whose shape has a Poisson part. That count jumps as the parameters change, so they cannot have
/// derivatives; write an [`Equation`](crate::Equation) for those.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CoxIngersollRoss {
    /// X at time 0; not negative.
    pub start: f64,
    /// The level that it returns to; not negative.
    pub mean: f64,
    /// How fast it does; not negative.
    pub reversion: f64,
    /// Positive.
    pub volatility: f64,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Step {
    length: f64,
    shape: f64,
    scale: f64,
    /// The mean of the Poisson count, for each unit of X.
    rate: f64,
}

impl Sealed for CoxIngersollRoss {}

impl Process for CoxIngersollRoss {
    type Number = Lanes;
    type State = [Lanes; 1];
    type Normals = [Lanes; 0];
    type Step = Step;
    const OTHER_DRAWS: usize = 2;
    const IS_EXACT: bool = true;
    /// The count has a limit, which a tiny volatility or step can pass.
    const CAN_BLOW_UP: bool = true;

    fn check(&self) -> Result<(), ParameterError> {
        check::non_negative(NAME, "start", self.start)?;
        check::non_negative(NAME, "mean", self.mean)?;
        check::non_negative(NAME, "reversion", self.reversion)?;
        check::positive(NAME, "volatility", self.volatility)?;
        Ok(())
    }

    #[inline(always)]
    fn start(&self) -> [Lanes; 1] {
        [self.start.into()]
    }

    fn step(&self, length: f64) -> Step {
        let half_square = 0.5 * self.volatility * self.volatility;
        let scale = half_square * decayed(self.reversion, length);
        let rate = Real::exp(-self.reversion * length) / scale;
        Step { length, shape: self.reversion * self.mean / half_square, scale, rate }
    }

    #[inline(always)]
    fn advance(
        &self,
        [x]: &mut [Lanes; 1],
        step: &Step,
        _: &Noise<[Lanes; 0]>,
        draw: &mut Draw<'_>,
    ) {
        let count = draw.poisson(step.rate * *x);
        *x = step.scale * draw.gamma(step.shape + count);
    }
}

impl Continuous for CoxIngersollRoss {
    #[inline(always)]
    fn variance(&self, &[x]: &[Lanes; 1], step: &Step, _: f64) -> Lanes {
        self.volatility * self.volatility * step.length * x
    }
}
