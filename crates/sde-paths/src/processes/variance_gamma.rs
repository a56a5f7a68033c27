//! The variance gamma process.

use super::shared::price;
use crate::number::Parameter;
use crate::process::{Noise, Process, sealed::Sealed};
use dist_core::{ParameterError, check};
use estimators::lanes::{Draw, Lanes};

const NAME: &str = "VarianceGamma";

/// A price whose logarithm is a Brownian motion that runs on a gamma clock (Madan, Carr and Chang, "The
/// variance gamma process and option pricing", 1998). Its steps are exact. The state is `[S]`.
///
/// The price has a mean only if `clock_variance`·(`skew` + `volatility`²/2) is below 1, and that is
/// required.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VarianceGamma<T = f64> {
    /// S at time 0; positive.
    pub spot: T,
    /// The rate at which its mean grows.
    pub drift: T,
    /// That of the Brownian motion, σ; not negative.
    pub volatility: T,
    /// The drift of the Brownian motion, θ.
    pub skew: T,
    /// The variance of the clock after a unit of time, ν; positive. It cannot have derivatives.
    pub clock_variance: f64,
}

impl<T: Parameter> VarianceGamma<T> {
    fn growth(&self) -> T {
        (self.skew + 0.5 * self.volatility * self.volatility) * self.clock_variance
    }
}

impl<T> Sealed for VarianceGamma<T> {}

impl<T: Parameter> Process for VarianceGamma<T> {
    type Number = T::Number;
    type State = [T::Number; 1];
    type Normals = [Lanes; 1];
    /// The logarithm's drift, and the shape of the clock's increment.
    type Step = (T, f64);
    const OTHER_DRAWS: usize = 1;
    const IS_EXACT: bool = true;

    fn check(&self) -> Result<(), ParameterError> {
        check::positive(NAME, "spot", self.spot.plain())?;
        check::finite(NAME, "drift", self.drift.plain())?;
        check::non_negative(NAME, "volatility", self.volatility.plain())?;
        check::finite(NAME, "skew", self.skew.plain())?;
        check::positive(NAME, "clock_variance", self.clock_variance)?;
        let (name, growth) = ("clock_variance·(skew + volatility²/2)", self.growth().plain());
        check::that(growth < 1.0, NAME, name, growth, "below 1, for the price to have a mean")?;
        Ok(())
    }

    #[inline(always)]
    fn start(&self) -> Self::State {
        [Default::default()]
    }

    fn step(&self, length: f64) -> (T, f64) {
        let shape = length / self.clock_variance;
        (self.drift * length + (-self.growth()).ln_1p() * shape, shape)
    }

    #[inline(always)]
    fn advance(
        &self,
        [x]: &mut Self::State,
        &(drift, shape): &(T, f64),
        noise: &Noise<[Lanes; 1]>,
        draw: &mut Draw<'_>,
    ) {
        let clock = self.clock_variance * draw.gamma(shape);
        *x += self.skew.number() * clock
            + self.volatility.number() * (clock.sqrt() * noise.normals[0])
            + drift;
    }

    #[inline(always)]
    fn reveal(&self, &[x]: &Self::State) -> Self::State {
        [price(self.spot, x)]
    }
}
