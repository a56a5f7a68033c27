use dist_core::{Cdf, Density, Moments, ParameterError, Quantile, Rng, Sampler, Support};
use dist_core::{check, ziggurat};
use dist_rejection::Ziggurat;
use special_fns::{ln, normal_cdf, normal_ln_cdf, normal_ln_pdf, normal_ln_sf, normal_pdf};
use special_fns::{normal_quantile, normal_quantiles, normal_sf};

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

    /// How many standard deviations `x` lies above the mean. A point mass counts as below its own
    /// point, as P(X ≤ x) needs.
    #[inline]
    fn score(&self, x: f64) -> f64 {
        if self.sd == 0.0 && x == self.mean { f64::INFINITY } else { (x - self.mean) / self.sd }
    }

    /// The point with the score `z`.
    #[inline(always)]
    fn at(&self, z: f64) -> f64 {
        if self.sd == 0.0 && !z.is_nan() { self.mean } else { self.mean + self.sd * z }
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

impl Density for Normal {
    fn pdf(&self, x: f64) -> f64 {
        if self.sd == 0.0 {
            return special_fns::exp(self.ln_pdf(x));
        }
        normal_pdf(self.score(x)) / self.sd
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if self.sd == 0.0 && !x.is_nan() {
            return if x == self.mean { f64::INFINITY } else { f64::NEG_INFINITY };
        }
        normal_ln_pdf(self.score(x)) - ln(self.sd)
    }
}

impl Cdf for Normal {
    #[inline]
    fn cdf(&self, x: f64) -> f64 {
        normal_cdf(self.score(x))
    }

    #[inline]
    fn sf(&self, x: f64) -> f64 {
        normal_sf(self.score(x))
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        normal_ln_cdf(self.score(x))
    }

    fn ln_sf(&self, x: f64) -> f64 {
        normal_ln_sf(self.score(x))
    }
}

impl Quantile for Normal {
    #[inline]
    fn quantile(&self, p: f64) -> f64 {
        self.at(normal_quantile(p))
    }

    #[inline]
    fn inverse_sf(&self, q: f64) -> f64 {
        self.at(-normal_quantile(q))
    }

    fn fill_quantiles(&self, probabilities: &[f64], out: &mut [f64]) -> Result<(), ParameterError> {
        check::length("fill_quantiles", "out.len()", out.len(), probabilities.len())?;
        out.copy_from_slice(probabilities);
        normal_quantiles(out);
        out.iter_mut().for_each(|z| *z = self.at(*z));
        Ok(())
    }
}

impl Moments for Normal {
    fn mean(&self) -> Option<f64> {
        Some(self.mean)
    }

    fn variance(&self) -> Option<f64> {
        Some(self.sd * self.sd)
    }
}

impl Support for Normal {
    fn support(&self) -> (f64, f64) {
        (self.at(f64::NEG_INFINITY), self.at(f64::INFINITY))
    }
}
