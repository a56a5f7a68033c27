//! Confidence intervals. Each is `(low, high)`, at a level such as 0.95.

use super::{Estimate, NAME, Values};
use crate::Error;
use crate::confidence::{check_level, hoeffding_multiplier, normal_multiplier, student_multiplier};
use dist_core::check;
use special_fns::{beta_p_inverse, beta_q_inverse};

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
