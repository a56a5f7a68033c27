//! The Ornstein–Uhlenbeck process.

use super::shared::decayed;
use crate::number::Parameter;
use crate::process::{Continuous, Noise, Process, sealed::Sealed};
use dist_core::{ParameterError, check};
use estimators::lanes::{Draw, Lanes};

const NAME: &str = "OrnsteinUhlenbeckProcess";

/// The Ornstein–Uhlenbeck process, dX = reversion·(mean − X)·dt + volatility·dW: Vasicek's short rate.
/// With no reversion it is Brownian motion. Its steps are exact. The state is `[X]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OrnsteinUhlenbeckProcess<T = f64> {
    /// X at time 0.
    pub start: T,
    /// The level that it returns to.
    pub mean: T,
    /// How fast it does; not negative.
    pub reversion: T,
    /// Not negative.
    pub volatility: T,
}

impl<T> Sealed for OrnsteinUhlenbeckProcess<T> {}

impl<T: Parameter> Process for OrnsteinUhlenbeckProcess<T> {
    type Number = T::Number;
    type State = [T::Number; 1];
    type Normals = [Lanes; 1];
    /// The share of the way to the mean, the standard deviation, and the variance without reversion.
    type Step = [T; 3];
    const IS_EXACT: bool = true;

    fn check(&self) -> Result<(), ParameterError> {
        check::finite(NAME, "start", self.start.plain())?;
        check::finite(NAME, "mean", self.mean.plain())?;
        check::non_negative(NAME, "reversion", self.reversion.plain())?;
        check::non_negative(NAME, "volatility", self.volatility.plain())?;
        Ok(())
    }

    #[inline(always)]
    fn start(&self) -> Self::State {
        [self.start.number()]
    }

    fn step(&self, length: f64) -> [T; 3] {
        let Self { reversion, volatility, .. } = *self;
        let sd = volatility * decayed(2.0 * reversion, length).sqrt();
        [reversion * decayed(reversion, length), sd, volatility * volatility * length]
    }

    #[inline(always)]
    fn advance(
        &self,
        [x]: &mut Self::State,
        &[share, sd, _]: &[T; 3],
        noise: &Noise<[Lanes; 1]>,
        _: &mut Draw<'_>,
    ) {
        *x += (self.mean.number() - *x) * share + sd.number() * noise.normals[0];
    }
}

impl<T: Parameter> Continuous for OrnsteinUhlenbeckProcess<T> {
    #[inline(always)]
    fn variance(&self, _: &Self::State, step: &[T; 3], _: f64) -> T::Number {
        step[2].number()
    }
}
