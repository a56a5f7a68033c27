use crate::score::{Score, cdf_by_score, exact_sum, finite, standardize};
use dist_core::{Density, Moments, ParameterError, Quantile, Rng, Sampler, Support};
use dist_core::{check, ziggurat};
use dist_rejection::Ziggurat;
use special_fns::{ln, normal_quantile, slice};

/// The normal law, with density exp(−(x − mean)²/(2·sd²))/(sd·√(2π)).
///
/// It is drawn by the [`Ziggurat`], the fastest exact method, with one word for each value.
///
/// ```
/// use gauss::{Cdf, Normal};
/// use gauss::prng::{DefaultRng, SeedableRng};
///
/// let height = Normal::new(170.0, 10.0)?;
/// let x = height.sample(&mut DefaultRng::seed_from_u64(1));
/// assert!(x > 100.0 && x < 240.0);
/// assert!((height.sf(220.0) / 2.866515718791939e-7 - 1.0).abs() < 1e-14);
/// # Ok::<(), gauss::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Normal {
    pub(crate) mean: f64,
    pub(crate) sd: f64,
}

impl Normal {
    /// The law with this mean and standard deviation. With `sd` 0 it is the point mass at `mean`,
    /// whose density is infinite there.
    ///
    /// # Errors
    /// If `mean` is not finite, `sd` is negative or NaN, or |mean| + 13·sd overflows.
    #[inline]
    pub fn new(mean: f64, sd: f64) -> Result<Self, ParameterError> {
        Self::named("Normal", mean, sd)
    }

    /// [`Normal::new`] on behalf of `object`.
    #[inline]
    pub(crate) fn named(object: &'static str, mean: f64, sd: f64) -> Result<Self, ParameterError> {
        check::finite(object, "mean", mean)?;
        check::non_negative(object, "sd", sd)?;
        let fits = (mean.abs() + Ziggurat::MAX * sd).is_finite();
        check::that(fits, object, "sd", sd, "small enough that |mean| + 13 sd is finite")?;
        Ok(Self { mean, sd })
    }

    /// The law with mean 0 and standard deviation 1.
    pub const fn standard() -> Self {
        Self { mean: 0.0, sd: 1.0 }
    }

    /// The standard deviation.
    pub fn sd(&self) -> f64 {
        self.sd
    }

    /// A point mass counts as lying below its own point, as P(X ≤ x) needs.
    #[inline(always)]
    pub(crate) fn score(&self, x: f64) -> Score {
        let on_atom = (self.sd == 0.0) & (x == self.mean);
        // A standard deviation of −0 must not turn the law round.
        let z = standardize(x, self.mean, self.sd.abs());
        Score::new(if on_atom { f64::INFINITY } else { z }, self.sd, exact_sum(x, -self.mean))
    }

    /// `density`, unless the law is a point mass: then ∞ at its point, and `nothing` elsewhere.
    #[inline(always)]
    fn unless_point_mass(&self, x: f64, density: f64, nothing: f64) -> f64 {
        let spike = if x == self.mean { f64::INFINITY } else { nothing };
        if (self.sd == 0.0) & !x.is_nan() { spike } else { density }
    }

    /// The point with the finite score `z`.
    #[inline(always)]
    pub(crate) fn scale(&self, z: f64) -> f64 {
        self.mean + self.sd * z
    }

    /// The point with any score `z`.
    #[inline(always)]
    pub(crate) fn at(&self, z: f64) -> f64 {
        let x = self.scale(z);
        let x = if x.is_infinite() { 2.0 * (0.5 * self.mean + self.sd * (0.5 * z)) } else { x };
        if (self.sd == 0.0) & !z.is_nan() { self.mean } else { x }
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
cdf_by_score!(Normal);

impl Density for Normal {
    #[inline(always)]
    fn pdf(&self, x: f64) -> f64 {
        self.unless_point_mass(x, self.score(x).pdf(self.sd), 0.0)
    }

    #[inline(always)]
    fn ln_pdf(&self, x: f64) -> f64 {
        self.unless_point_mass(x, self.score(x).ln_pdf() - ln(self.sd), f64::NEG_INFINITY)
    }
}

/// Sets `out` to `point` of the standard normal quantile of each probability.
#[inline]
pub(crate) fn fill_by_score(
    probabilities: &[f64],
    out: &mut [f64],
    point: impl Fn(f64) -> f64 + Copy,
) -> Result<(), ParameterError> {
    check::length("fill_quantiles", "out.len()", out.len(), probabilities.len())?;
    // Three passes, over pieces that stay in the first-level cache.
    for (part, probabilities) in out.chunks_mut(1024).zip(probabilities.chunks(1024)) {
        part.copy_from_slice(probabilities);
        slice::normal_quantile(part);
        map(part, point);
    }
    Ok(())
}

/// Replaces each value by `function` of it, on vector instructions.
#[inline]
pub(crate) fn map(values: &mut [f64], function: impl Fn(f64) -> f64) {
    prng::simd::vectorize_into(
        &function,
        values,
        #[inline(always)]
        |function, values| {
            for value in values {
                *value = function(*value);
            }
        },
    );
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
        let law = *self;
        fill_by_score(
            probabilities,
            out,
            #[inline(always)]
            move |z| law.at(z),
        )
    }
}

impl Moments for Normal {
    fn mean(&self) -> Option<f64> {
        Some(self.mean)
    }

    fn variance(&self) -> Option<f64> {
        finite(self.sd * self.sd)
    }
}

impl Support for Normal {
    fn support(&self) -> (f64, f64) {
        (self.at(f64::NEG_INFINITY), self.at(f64::INFINITY))
    }
}
