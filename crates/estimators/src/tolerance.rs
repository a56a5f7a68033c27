//! When an estimate is precise enough.

use crate::confidence::{check_level, normal_multiplier, student_multiplier};
use crate::error::RUN;
use crate::settings::Settings;
use crate::{Error, Estimate};
use dist_core::check;

/// A limit on the half-width of a confidence interval.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    absolute: f64,
    relative: f64,
    level: f64,
    z: f64,
    min_samples: u64,
}

impl Tolerance {
    pub(crate) fn new(
        absolute: Option<f64>,
        relative: Option<f64>,
        level: f64,
        min_samples: u64,
    ) -> Result<Option<Self>, Error> {
        check_level(RUN, "confidence", level)?;
        if absolute.is_none() && relative.is_none() {
            return Ok(None);
        }
        let checked = |name, value: Option<f64>| {
            value.map_or(Ok(0.0), |value| check::positive(RUN, name, value))
        };
        let absolute = checked("abs_tolerance", absolute)?;
        let relative = checked("rel_tolerance", relative)?;
        Ok(Some(Self { absolute, relative, level, z: normal_multiplier(level), min_samples }))
    }

    /// The half-width that is allowed around this mean.
    pub(crate) fn allowed(&self, mean: f64) -> f64 {
        self.absolute.max(self.relative * mean.abs())
    }

    /// The half-width of a normal interval, in standard errors.
    pub(crate) fn z(&self) -> f64 {
        self.z
    }

    /// Whether the estimate has enough samples, no warning, and an interval within the limit.
    pub fn is_met(&self, estimate: &Estimate) -> bool {
        let (mean, error) = (estimate.mean(), estimate.std_error());
        let allowed = self.allowed(mean);
        if estimate.samples() < self.min_samples || !estimate.warnings().is_empty() {
            return false;
        }
        if error == 0.0 {
            // Equal values do not show a constant. An event of probability −ln(1 − level) / n could
            // have gone unseen; it is taken to change the value by that value's own size.
            let unseen = -special_fns::scalar::log1p(-self.level) / estimate.samples() as f64;
            return mean != 0.0 && unseen * mean.abs() <= allowed;
        }
        // The normal multiplier is the smaller, and it costs nothing.
        self.z() * error <= allowed
            && student_multiplier(self.level, estimate.degrees_of_freedom()) * error <= allowed
    }

    /// Like [`is_met`](Self::is_met). An error only means that there is no estimate yet.
    pub(crate) fn accepts(&self, estimate: Result<Estimate, Error>) -> bool {
        estimate.is_ok_and(|estimate| self.is_met(&estimate))
    }

    pub(crate) fn describe(&self, settings: &mut Settings) {
        settings.floats("abs_tolerance", [self.absolute]).floats("rel_tolerance", [self.relative]);
        settings.floats("confidence", [self.level]).add("min_samples", self.min_samples);
    }
}
