//! Confidence intervals. Each is `(low, high)`, at a level such as 0.95.

use super::{Estimate, NAME, Values};
use crate::Error;
use dist_core::{ParameterError, check};
use special_fns::{beta_p_inverse, beta_q_inverse, normal_quantile};

pub(crate) fn check_level(
    object: &'static str,
    argument: &'static str,
    level: f64,
) -> Result<f64, ParameterError> {
    check::that(level > 0.0 && level < 1.0, object, argument, level, "strictly between 0 and 1")
}

/// The z with P(|Z| ≤ z) = `level`.
pub(crate) fn normal_multiplier(level: f64) -> f64 {
    // Below 10⁻⁶, 1 − level has lost digits, and the density is flat to twelve.
    if level < 1e-6 {
        return level * std::f64::consts::FRAC_PI_2.sqrt();
    }
    -normal_quantile((1.0 - level) / 2.0)
}

/// The t with P(|T| ≤ t) = `level`.
pub(crate) fn student_multiplier(level: f64, freedom: f64) -> f64 {
    if !(freedom > 0.0) {
        return f64::INFINITY;
    }
    if freedom > 1e5 {
        // Fisher's expansion. The next term is below 10⁻¹¹ of the sum at any level.
        let z = normal_multiplier(level);
        let (z2, step) = (z * z, 0.25 / freedom);
        return z * (1.0 + step * (z2 + 1.0 + step * ((5.0 * z2 + 16.0) * z2 + 3.0) / 6.0));
    }
    // T² / (ν + T²) has the law beta(½, ν/2). It is found from whichever end keeps its digits.
    let share = beta_p_inverse(0.5, freedom / 2.0, level);
    let rest =
        if share < 0.5 { 1.0 - share } else { beta_p_inverse(freedom / 2.0, 0.5, 1.0 - level) };
    (freedom * share / rest).sqrt()
}

/// Hoeffding's half-width for one value in a range of width 1.
pub(crate) fn hoeffding_multiplier(level: f64) -> f64 {
    ((std::f64::consts::LN_2 - libm::log1p(-level)) / 2.0).sqrt()
}

impl Estimate {
    fn around_mean(&self, half_width: f64) -> (f64, f64) {
        (self.mean - half_width, self.mean + half_width)
    }

    /// The interval by Student's t: mean ± t·s/√n. Use this one unless you need a guarantee.
    ///
    /// It is exact for normal values, and tends to the [`normal_interval`](Self::normal_interval)
    /// as the samples grow. It covers too seldom if the estimate carries a warning.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1.
    pub fn confidence_interval(&self, level: f64) -> Result<(f64, f64), Error> {
        let t = student_multiplier(check_level(NAME, "level", level)?, self.freedom);
        Ok(self.around_mean(if t.is_finite() { t * self.std_error } else { t }))
    }

    /// The interval by the central limit theorem: mean ± z·s/√n.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1.
    pub fn normal_interval(&self, level: f64) -> Result<(f64, f64), Error> {
        Ok(self.around_mean(normal_multiplier(check_level(NAME, "level", level)?) * self.std_error))
    }

    /// The interval by Chebyshev's inequality: mean ± s/√(nα), with α = 1 − `level`.
    ///
    /// It does not need the mean to be nearly normal, but it takes s for the true σ.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1.
    pub fn chebyshev_interval(&self, level: f64) -> Result<(f64, f64), Error> {
        Ok(self.around_mean(self.std_error / (1.0 - check_level(NAME, "level", level)?).sqrt()))
    }

    /// Chebyshev's interval from a known bound on the standard deviation σ of one value. It covers
    /// at least as often as its level says, at any fixed number of samples.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1, `sd` is non-negative and finite, and the
    /// estimate is a plain mean of independent values.
    pub fn chebyshev_interval_with(&self, level: f64, sd: f64) -> Result<(f64, f64), Error> {
        let miss = 1.0 - check_level(NAME, "level", level)?;
        check::non_negative(NAME, "sd", sd)?;
        let count = self.values_for("Chebyshev's interval from a known σ")?.count;
        Ok(self.around_mean(sd / (count as f64 * miss).sqrt()))
    }

    /// Hoeffding's interval for values known to lie in \[`low`, `high`\], cut to that range. It
    /// covers at least as often as its level says, at any fixed number of samples.
    ///
    /// The values of an integral are the integrand times the volume.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1, the range is finite and holds every value seen,
    /// and the estimate is a plain mean of independent values.
    pub fn hoeffding_interval(&self, level: f64, low: f64, high: f64) -> Result<(f64, f64), Error> {
        let multiplier = hoeffding_multiplier(check_level(NAME, "level", level)?);
        let (low, high) = (check::finite(NAME, "low", low)?, check::finite(NAME, "high", high)?);
        let Values { count, range: (least, most), .. } = self.values_for("Hoeffding's interval")?;
        check::that(low <= least, NAME, "low", low, "at most the least value seen")
            .map_err(|error| error.with_limit(least))?;
        check::that(high >= most, NAME, "high", high, "at least the greatest value seen")
            .map_err(|error| error.with_limit(most))?;
        let (below, above) = self.around_mean((high - low) * (multiplier / (count as f64).sqrt()));
        Ok((below.max(low), above.min(high)))
    }

    /// The exact interval of Clopper and Pearson for a probability. It covers at least as often as
    /// its level says at any fixed number of samples, and has a positive width with no hits at all.
    ///
    /// Every value must be 0 or 1. For the integral of such a function, the interval is that of the
    /// integral.
    ///
    /// ```
    /// let run = estimators::MonteCarlo::new(1).samples(1000);
    /// let (low, high) = run.probability(|_| false)?.exact_interval(0.95)?;
    /// assert!(low == 0.0 && (high - 0.003682).abs() < 1e-6);
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1, and the estimate is from plain sampling of
    /// values that are all 0 or 1.
    pub fn exact_interval(&self, level: f64) -> Result<(f64, f64), Error> {
        const WHAT: &str = "the exact interval";
        let tail = (1.0 - check_level(NAME, "level", level)?) / 2.0;
        let Values { count, range: (least, most), non_zero, unit } = self.values_for(WHAT)?;
        let unit = unit.ok_or(Error::Unsupported { what: WHAT, with: "weighted values" })?;
        let (hits, misses) = (non_zero as f64, count.saturating_sub(non_zero) as f64);
        // Values from 0 to 1 add up to the count of the non-zero ones only if those are all 1.
        let shortfall = hits - self.mean / unit * count as f64;
        if !(least >= 0.0 && (most == unit || most == 0.0) && shortfall.abs() <= 1e-12 * hits) {
            return Err(Error::Unsupported { what: WHAT, with: "values other than 0 and 1" });
        }
        let low = if hits == 0.0 { 0.0 } else { beta_p_inverse(hits, misses + 1.0, tail) };
        let high = if misses == 0.0 { 1.0 } else { beta_q_inverse(hits + 1.0, misses, tail) };
        Ok((low * unit, high * unit))
    }

    fn values_for(&self, what: &'static str) -> Result<Values, Error> {
        self.values.ok_or(Error::Unsupported { what, with: "dependent or adjusted values" })
    }

    /// The samples in all that would bring the half-width of the normal interval down to
    /// `half_width`, if the error goes on falling as 1/√n.
    ///
    /// # Errors
    /// As for [`sample_size::normal`](crate::sample_size::normal), and if this estimate has seen no
    /// variation to go by.
    pub fn samples_needed(&self, half_width: f64, level: f64) -> Result<u64, Error> {
        check::positive(NAME, "std_error()", self.std_error)?;
        let sd = self.std_error * (self.samples as f64).sqrt();
        Ok(crate::sample_size::normal(sd, half_width, level)?)
    }
}
