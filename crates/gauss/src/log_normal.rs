use crate::Normal;
use crate::normal::{fill_by_score, map};
use crate::score::{Score, cdf_by_score, exact_sum, finite};
use dist_core::{Cdf, Density, Moments, ParameterError, Quantile, Rng, Sampler, Support};
use dist_core::{check, ziggurat};
use dist_rejection::Ziggurat;
use prng::bulk;
use special_fns::{exp, exp_m1, exp_unchecked, ln, ln_1p, long_ln, sqrt};
use special_fns::{mills_ratio, normal_quantile, normal_sf};

/// The log-normal law: that of exp(mu + sigma·Z) for a standard normal Z. One word for each value.
///
/// ```
/// use gauss::{LogNormal, Moments, Quantile};
///
/// assert_eq!(LogNormal::new(0.0, 2.0)?.quantile(0.5), 1.0);
/// let income = LogNormal::with_mean_and_sd(50.0, 30.0)?;
/// assert!((income.variance().unwrap() - 900.0).abs() < 1e-10);
/// # Ok::<(), gauss::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LogNormal {
    logarithm: Normal,
}

/// Below this, a spread s and √(exp(s²) − 1) are the same float, and s² may underflow.
const NARROW: f64 = 1e-8;

/// The exponential magnifies the error of a score z by sigma·|z|. Up to this, 1e-13 holds even so.
const FAR: f64 = 25.0;

impl LogNormal {
    /// The law whose logarithm has mean `mu` and standard deviation `sigma`. With `sigma` 0 it is
    /// the point mass at exp(mu).
    ///
    /// # Errors
    /// Unless sigma ≥ 0 and |mu| + 13·sigma ≤ 708, where no value overflows or underflows.
    #[inline]
    pub fn new(mu: f64, sigma: f64) -> Result<Self, ParameterError> {
        check::finite("LogNormal", "mu", mu)?;
        check::within("LogNormal", "mu", mu, -708.0, 708.0)?;
        check::non_negative("LogNormal", "sigma", sigma)?;
        let fits = mu.abs() + Ziggurat::MAX * sigma <= 708.0;
        let rule = "small enough that |mu| + 13 sigma is at most 708";
        check::that(fits, "LogNormal", "sigma", sigma, rule)?;
        Ok(Self { logarithm: Normal { mean: mu, sd: sigma } })
    }

    /// The law that itself has this mean and standard deviation.
    ///
    /// # Errors
    /// Unless `mean` is between 1e-300 and 1e300, `sd` is non-negative, and the `mu` and `sigma`
    /// that follow suit [`LogNormal::new`].
    pub fn with_mean_and_sd(mean: f64, sd: f64) -> Result<Self, ParameterError> {
        check::positive("LogNormal", "mean", mean)?;
        check::within("LogNormal", "mean", mean, 1e-300, 1e300)?;
        let ratio = check::non_negative("LogNormal", "sd", sd)? / mean;
        let variance = ln_1p(ratio * ratio);
        let sigma = if ratio < NARROW { ratio } else { sqrt(variance) };
        let rule = "small enough that no value overflows or underflows";
        Self::new(ln(mean) - 0.5 * variance, sigma)
            .map_err(|_| ParameterError::new("LogNormal", "sd", sd, rule))
    }

    /// The mean of the logarithm.
    pub fn mu(&self) -> f64 {
        self.logarithm.mean
    }

    /// The standard deviation of the logarithm.
    pub fn sigma(&self) -> f64 {
        self.logarithm.sd
    }

    fn point_mass(&self) -> Normal {
        Normal { mean: exp(self.logarithm.mean), sd: 0.0 }
    }

    fn score(&self, x: f64) -> Score {
        let Normal { mean: mu, sd: sigma } = self.logarithm;
        if sigma == 0.0 {
            return self.point_mass().score(x);
        } else if !(x > 0.0 && x < f64::INFINITY) {
            return self.logarithm.score(if x < 0.0 { f64::NEG_INFINITY } else { ln(x) });
        }
        let (ln_x, ln_rest) = long_ln(x);
        let (offset, rest) = exact_sum(ln_x, -mu);
        Score::new((offset + ln_rest) / sigma, sigma, (offset, rest + ln_rest))
    }

    #[inline(always)]
    fn at(&self, z: f64) -> f64 {
        exp(self.logarithm.at(z))
    }

    /// The point whose score `z` is the normal quantile of `p`, or minus that.
    fn point(&self, z: f64, p: f64) -> f64 {
        let (x, sigma, tail) = (self.at(z), self.logarithm.sd, p.min(1.0 - p));
        if !(sigma * z.abs() > FAR && x.is_normal() && tail.is_normal()) {
            return x;
        }
        // One step of Newton's method on the tail, which is known more closely than the score.
        let found = if z < 0.0 { self.cdf(x) } else { self.sf(x) };
        x + x * ((found / tail - 1.0) * mills_ratio(z.abs()) * sigma.copysign(z))
    }
}

impl Sampler for LogNormal {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        exp_unchecked(self.logarithm.sample(rng))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        let Normal { mean, sd } = self.logarithm;
        bulk::draw_chunks(rng, out, |chunk, part| {
            ziggurat::transform::<Ziggurat, 1>(chunk, 0, part, mean, sd);
            map(part, exp_unchecked);
        });
    }
}

dist_core::sampler!(LogNormal => f64);
cdf_by_score!(LogNormal);

impl Density for LogNormal {
    fn pdf(&self, x: f64) -> f64 {
        let unit = self.logarithm.sd * x;
        if x > 0.0 && unit.is_normal() { self.score(x).pdf(unit) } else { exp(self.ln_pdf(x)) }
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if self.logarithm.sd == 0.0 {
            self.point_mass().ln_pdf(x)
        } else if x <= 0.0 {
            f64::NEG_INFINITY
        } else {
            self.score(x).ln_pdf() - ln(self.logarithm.sd) - ln(x)
        }
    }
}

impl Quantile for LogNormal {
    fn quantile(&self, p: f64) -> f64 {
        self.point(normal_quantile(p), p)
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        self.point(-normal_quantile(q), q)
    }

    fn fill_quantiles(&self, probabilities: &[f64], out: &mut [f64]) -> Result<(), ParameterError> {
        let law = *self;
        fill_by_score(
            probabilities,
            out,
            #[inline(always)]
            move |z| law.at(z),
        )?;
        // Twice the tail, so that rounding leaves out no point which needs the step.
        let edge = 2.0 * normal_sf(FAR / law.logarithm.sd.abs());
        for (x, &p) in out.iter_mut().zip(probabilities) {
            if p < edge || 1.0 - p < edge {
                *x = self.quantile(p);
            }
        }
        Ok(())
    }
}

impl Moments for LogNormal {
    fn mean(&self) -> Option<f64> {
        finite(self.at(0.5 * self.logarithm.sd))
    }

    fn variance(&self) -> Option<f64> {
        let sigma = self.logarithm.sd;
        let spread = if sigma < NARROW { sigma } else { sqrt(-exp_m1(-sigma * sigma)) };
        let sd = self.at(sigma) * spread;
        finite(sd * sd)
    }
}

impl Support for LogNormal {
    fn support(&self) -> (f64, f64) {
        (self.at(f64::NEG_INFINITY), self.at(f64::INFINITY))
    }
}
