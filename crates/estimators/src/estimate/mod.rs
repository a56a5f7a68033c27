//! The result of every method.

mod display;
mod intervals;
mod table;

pub(crate) use table::Table;

use crate::warning::Verdict;
use crate::wire::{Reader, Writer};
use crate::{Error, StopReason, Warning};
use dist_core::check;

pub(crate) const NAME: &str = "Estimate";

/// A number with its error bar, and what is known against it.
///
/// It prints as the mean ± one standard error, rounded to two digits of the error, and then its
/// warnings, each on a line. A precision, as in `{:.3}`, sets the number of decimals instead.
///
/// ```
/// let estimate = estimators::Estimate::from_values(&[9.8, 10.4, 10.1, 9.9, 10.3])?;
/// assert_eq!(estimate.to_string(), "10.10 ± 0.11");
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Estimate {
    mean: f64,
    #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
    std_error: f64,
    samples: u64,
    #[cfg_attr(feature = "serde", serde(with = "crate::serial", rename = "degrees_of_freedom"))]
    freedom: f64,
    /// Known if the mean is that of independent, equally weighted values.
    values: Option<Values>,
    warnings: Vec<Warning>,
    /// How far one sample of a kind that has not been seen could move the mean, if that is known.
    #[cfg_attr(feature = "serde", serde(default))]
    step: Option<f64>,
    /// See [`Verdict::is_close`].
    #[cfg_attr(feature = "serde", serde(default))]
    is_nearly_doubted: bool,
    stop_reason: StopReason,
    trace: Vec<TracePoint>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Values {
    count: u64,
    range: (f64, f64),
    non_zero: u64,
    /// What a 1 from the closure counts for, if that is the same in every sample.
    unit: Option<f64>,
}

/// The estimate at one point of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TracePoint {
    samples: u64,
    mean: f64,
    #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
    std_error: f64,
}

impl TracePoint {
    pub(crate) fn of(estimate: &Estimate) -> Self {
        Self { samples: estimate.samples, mean: estimate.mean, std_error: estimate.std_error }
    }

    pub(crate) fn encode(&self, out: &mut Writer) {
        out.u64(self.samples);
        out.f64(self.mean);
        out.f64(self.std_error);
    }

    pub(crate) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { samples: input.u64()?, mean: input.f64()?, std_error: input.f64()? })
    }

    /// The samples taken until then.
    pub fn samples(&self) -> u64 {
        self.samples
    }

    /// The estimate from those samples.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// Its standard error.
    pub fn std_error(&self) -> f64 {
        self.std_error
    }
}

impl Estimate {
    /// An estimate that a statistic or a method of your own has worked out. The standard error may
    /// be infinite, to say that nothing is known of it.
    ///
    /// # Errors
    /// Unless the mean is finite, and neither the error nor its degrees of freedom are negative or
    /// NaN.
    pub fn from_parts(
        mean: f64,
        std_error: f64,
        samples: u64,
        degrees_of_freedom: f64,
    ) -> Result<Self, Error> {
        check::finite(NAME, "mean", mean)?;
        for (name, value) in [("std_error", std_error), ("degrees_of_freedom", degrees_of_freedom)]
        {
            check::that(value >= 0.0, NAME, name, value, "non-negative")?;
        }
        Self::new(mean, std_error, samples, degrees_of_freedom)
    }

    /// The error may be infinite, to say that nothing is known of it.
    pub(crate) fn new(
        mean: f64,
        std_error: f64,
        samples: u64,
        freedom: f64,
    ) -> Result<Self, Error> {
        if !(mean.is_finite() && std_error >= 0.0) {
            return Err(Error::Overflow);
        }
        Ok(Self {
            mean,
            std_error,
            samples,
            freedom,
            values: None,
            warnings: Vec::new(),
            step: None,
            is_nearly_doubted: false,
            stop_reason: StopReason::SampleLimit,
            trace: Vec::new(),
        })
    }

    /// Says that the samples are independent values in `range`, of which this is the plain mean.
    pub(crate) fn with_values(self, range: (f64, f64), non_zero: u64) -> Self {
        Self { values: Some(Values { count: self.samples, range, non_zero, unit: None }), ..self }
    }

    /// Says that each value is the closure's times `unit`.
    pub(crate) fn with_unit(self, unit: Option<f64>) -> Self {
        Self { values: self.values.map(|values| Values { unit, ..values }), ..self }
    }

    /// Sets the count of evaluations, where each independent value took several.
    #[must_use = "this returns the estimate with the count"]
    pub fn with_samples(self, samples: u64) -> Self {
        Self { samples, ..self }
    }

    pub(crate) fn with_step(self, step: f64) -> Self {
        Self { step: Some(step), ..self }
    }

    pub(crate) fn step(&self) -> Option<f64> {
        self.step
    }

    /// Takes in the verdict on some of the samples that it is made from.
    pub(crate) fn with_verdict(mut self, verdict: Verdict) -> Self {
        self.is_nearly_doubted |= verdict.is_close;
        let new = verdict.warning.filter(|warning| !self.warnings.contains(warning));
        self.with_warnings(new)
    }

    pub(crate) fn is_nearly_doubted(&self) -> bool {
        self.is_nearly_doubted
    }

    /// Adds reasons to doubt it, for a statistic or a method of your own.
    ///
    /// ```
    /// use estimators::{Estimate, Warning};
    ///
    /// let doubt = Warning::Custom("the chains have not mixed".into());
    /// let mean = Estimate::from_parts(2.5, 0.25, 100, 99.0)?.with_warnings([doubt]);
    /// assert_eq!(mean.to_string(), "2.50 ± 0.25\nwarning: the chains have not mixed");
    ///
    /// let twice = Estimate::from_parts(5.0, 0.5, 100, 99.0)?.inheriting([&mean]);
    /// assert_eq!(twice.warnings(), mean.warnings());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    #[must_use = "this returns the estimate with the warnings"]
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item = Warning>) -> Self {
        self.warn(warnings);
        self
    }

    pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        self.warnings.extend(warnings);
    }

    pub(crate) fn end(&mut self, stop_reason: StopReason, trace: Vec<TracePoint>) {
        (self.stop_reason, self.trace) = (stop_reason, trace);
    }

    /// Takes on the warnings of the estimates that it was made from, and why their run ended.
    #[must_use = "this returns the estimate with the warnings"]
    pub fn inheriting<'a>(mut self, sources: impl IntoIterator<Item = &'a Self>) -> Self {
        for source in sources {
            for warning in &source.warnings {
                if !self.warnings.contains(warning) {
                    self.warnings.push(warning.clone());
                }
            }
            self.stop_reason = source.stop_reason;
        }
        self
    }

    pub(crate) fn has_own_warnings(&self) -> bool {
        !self.warnings.iter().all(Warning::is_of_run)
    }

    /// The estimate for values that are divided by a positive number.
    pub(crate) fn divided_by(mut self, divisor: f64) -> Self {
        for point in &mut self.trace {
            (point.mean, point.std_error) = (point.mean / divisor, point.std_error / divisor);
        }
        if let Some(Values { range, unit, .. }) = &mut self.values {
            (*range, *unit) =
                ((range.0 / divisor, range.1 / divisor), unit.map(|unit| unit / divisor));
        }
        Self { mean: self.mean / divisor, std_error: self.std_error / divisor, ..self }
    }

    /// The estimate itself.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The estimated standard deviation of the [`mean`](Self::mean): s / √n in plain sampling.
    pub fn std_error(&self) -> f64 {
        self.std_error
    }

    /// The standard error as a fraction of the mean's magnitude. It is infinite if the mean is 0.
    pub fn relative_error(&self) -> f64 {
        if self.mean == 0.0 { f64::INFINITY } else { self.std_error / self.mean.abs() }
    }

    /// The variance for one sample: n times the squared standard error.
    ///
    /// In plain sampling this is the unbiased variance s² of the values, which for an integral are
    /// the integrand times the volume. Its ratio between two methods is the saving in samples.
    pub fn variance(&self) -> f64 {
        self.std_error * self.samples as f64 * self.std_error
    }

    /// The number of samples, which is that of the evaluations of the closure.
    pub fn samples(&self) -> u64 {
        self.samples
    }

    /// The degrees of freedom of the standard error: n − 1 in plain sampling.
    pub fn degrees_of_freedom(&self) -> f64 {
        self.freedom
    }

    /// The reasons to doubt this estimate. An empty list is no proof: a peak that no sample has hit
    /// leaves no sign.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Why the run ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// The estimate as it converged, at up to 16 points in each doubling of the samples. It is
    /// empty without [`MonteCarlo::record_trace`](crate::MonteCarlo::record_trace).
    pub fn trace(&self) -> &[TracePoint] {
        &self.trace
    }
}

/// Makes a result with a field `estimate` usable as an [`Estimate`].
macro_rules! extends_estimate {
    ($name:ty) => {
        impl std::ops::Deref for $name {
            type Target = crate::Estimate;

            fn deref(&self) -> &crate::Estimate {
                &self.estimate
            }
        }

        impl From<$name> for crate::Estimate {
            fn from(extended: $name) -> Self {
                extended.estimate
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.estimate.fmt(f)
            }
        }
    };
}
pub(crate) use extends_estimate;
