use dist_core::{ParameterError, Rng, Sampler, check, ziggurat};
use dist_rejection::Ziggurat;

/// The normal law, drawn by the [`Ziggurat`]. One word for each value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Normal {
    mean: f64,
    sd: f64,
}

impl Normal {
    /// The law with this mean and standard deviation. With `sd` 0 it is the point mass at `mean`.
    ///
    /// # Errors
    /// If `mean` is not finite, `sd` is negative or NaN, or a value could overflow.
    #[inline]
    pub fn new(mean: f64, sd: f64) -> Result<Self, ParameterError> {
        check::finite("Normal", "mean", mean)?;
        check::non_negative("Normal", "sd", sd)?;
        let reach = mean.abs() + Ziggurat::MAX * sd;
        check::that(
            reach.is_finite(),
            "Normal",
            "sd",
            sd,
            "small enough that |mean| + 13 sd is finite",
        )?;
        Ok(Self { mean, sd })
    }

    /// The law with mean 0 and standard deviation 1.
    pub const fn standard() -> Self {
        Self { mean: 0.0, sd: 1.0 }
    }
}

impl Sampler for Normal {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        ziggurat::sample::<Ziggurat, R>(rng, self.mean, self.sd)
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        ziggurat::fill::<Ziggurat, R>(rng, out, self.mean, self.sd);
    }
}

dist_core::sampler!(Normal => f64);
