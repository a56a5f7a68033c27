//! Merton's jump diffusion.

use super::shared::price;
use crate::number::Parameter;
use crate::process::{Noise, Process, sealed::Sealed};
use dist_core::{ParameterError, check};
use estimators::lanes::{Draw, Lanes};

const NAME: &str = "Merton";

/// Geometric Brownian motion with log-normal jumps (Merton, "Option pricing when underlying stock
/// returns are discontinuous", 1976). Its steps are exact. The state is `[S]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Merton<T = f64> {
    /// S at time 0; positive.
    pub spot: T,
    /// The rate at which its mean grows, jumps included.
    pub drift: T,
    /// Between the jumps; not negative.
    pub volatility: T,
    /// The mean number of jumps in a unit of time; not negative. A count jumps as its rate changes, so
    /// this cannot have derivatives.
    pub jump_rate: f64,
    /// The mean of the logarithm of the factor by which S jumps.
    pub jump_mean: T,
    /// The standard deviation of that logarithm; not negative.
    pub jump_sd: T,
}

impl<T> Sealed for Merton<T> {}

impl<T: Parameter> Process for Merton<T> {
    type Number = T::Number;
    type State = [T::Number; 1];
    type Normals = [Lanes; 1];
    /// The mean and the standard deviation of the logarithm's change between jumps; their mean count.
    type Step = (T, T, f64);
    const OTHER_DRAWS: usize = 2;
    const IS_EXACT: bool = true;

    fn check(&self) -> Result<(), ParameterError> {
        check::positive(NAME, "spot", self.spot.plain())?;
        check::finite(NAME, "drift", self.drift.plain())?;
        check::non_negative(NAME, "volatility", self.volatility.plain())?;
        check::non_negative(NAME, "jump_rate", self.jump_rate)?;
        check::finite(NAME, "jump_mean", self.jump_mean.plain())?;
        check::non_negative(NAME, "jump_sd", self.jump_sd.plain())?;
        Ok(())
    }

    #[inline(always)]
    fn start(&self) -> Self::State {
        [Default::default()]
    }

    fn step(&self, length: f64) -> Self::Step {
        let Self { drift, volatility, jump_rate, jump_mean, jump_sd, .. } = *self;
        let from_jumps = (jump_mean + 0.5 * jump_sd * jump_sd).exp_m1() * jump_rate;
        let mean = (drift - from_jumps - 0.5 * volatility * volatility) * length;
        (mean, volatility * length.sqrt(), jump_rate * length)
    }

    #[inline(always)]
    fn advance(
        &self,
        [x]: &mut Self::State,
        &(mean, sd, jumps): &Self::Step,
        noise: &Noise<[Lanes; 1]>,
        draw: &mut Draw<'_>,
    ) {
        let (count, z) = (draw.poisson(jumps), draw.normal());
        *x += sd.number() * noise.normals[0] + mean;
        *x += self.jump_mean.number() * count + self.jump_sd.number() * (count.sqrt() * z);
    }

    #[inline(always)]
    fn reveal(&self, &[x]: &Self::State) -> Self::State {
        [price(self.spot, x)]
    }
}
