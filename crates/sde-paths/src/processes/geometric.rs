//! Geometric Brownian motion.

use super::shared::{log_growth, price};
use crate::number::Parameter;
use crate::process::{Continuous, Noise, Process, sealed::Sealed};
use dist_core::{ParameterError, check};
use estimators::lanes::{Draw, Lanes};

const NAME: &str = "GeometricBrownianProcess";

/// Geometric Brownian motion, dS = drift·S·dt + volatility·S·dW: the price in Black and Scholes's model.
/// Its steps are exact. The state is `[S]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GeometricBrownianProcess<T = f64> {
    /// S at time 0; positive.
    pub spot: T,
    /// The rate at which its mean grows. For pricing, the interest rate less the dividend yield.
    pub drift: T,
    /// Not negative.
    pub volatility: T,
}

impl<T> Sealed for GeometricBrownianProcess<T> {}

impl<T: Parameter> Process for GeometricBrownianProcess<T> {
    type Number = T::Number;
    type State = [T::Number; 1];
    type Normals = [Lanes; 1];
    /// The mean and the standard deviation of the logarithm's change.
    type Step = [T; 2];
    const IS_EXACT: bool = true;

    fn check(&self) -> Result<(), ParameterError> {
        check::positive(NAME, "spot", self.spot.plain())?;
        check::finite(NAME, "drift", self.drift.plain())?;
        check::non_negative(NAME, "volatility", self.volatility.plain())?;
        Ok(())
    }

    #[inline(always)]
    fn start(&self) -> Self::State {
        [Default::default()]
    }

    #[inline(always)]
    fn step(&self, length: f64) -> [T; 2] {
        let Self { drift, volatility, .. } = *self;
        [(drift - 0.5 * volatility * volatility) * length, volatility * length.sqrt()]
    }

    #[inline(always)]
    fn advance(
        &self,
        [x]: &mut Self::State,
        &[mean, sd]: &[T; 2],
        noise: &Noise<[Lanes; 1]>,
        _: &mut Draw<'_>,
    ) {
        *x += sd.number() * noise.normals[0] + mean;
    }

    #[inline(always)]
    fn reveal(&self, &[x]: &Self::State) -> Self::State {
        [price(self.spot, x)]
    }
}

impl<T: Parameter> Continuous for GeometricBrownianProcess<T> {
    #[inline(always)]
    fn conceal(&self, level: f64) -> T::Number {
        log_growth(self.spot, level)
    }

    #[inline(always)]
    fn variance(&self, _: &Self::State, &[_, sd]: &[T; 2], _: f64) -> T::Number {
        (sd * sd).number()
    }
}
