//! When an estimate is precise enough.

use crate::confidence::{check_level, normal_multiplier, student_multiplier};
use crate::error::RUN;
use crate::settings::Settings;
use crate::warning::PATIENCE;
use crate::{Error, Estimate, Warning};
use dist_core::check;
use std::cell::{Cell, LazyCell};
use std::fmt;

/// Whether a run has waited long enough for its warnings to go. It then stops, and keeps them.
fn outlasts_its_warnings(estimate: &Estimate, allowed: f64) -> bool {
    // By the rule of three, what has not been seen is then within a quarter of the tolerance.
    let is_negligible = estimate.step().is_some_and(|step| 12.0 * step <= allowed);
    estimate.warnings().iter().all(Warning::may_last)
        && (is_negligible || estimate.samples() >= PATIENCE)
}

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

    /// Whether the estimate has enough samples, no warning, and an interval within the limit. A
    /// warning that more samples may never lift, such as that on an exact result, only delays that.
    pub fn is_met(&self, estimate: &Estimate) -> bool {
        let (mean, error) = (estimate.mean(), estimate.std_error());
        let allowed = self.allowed(mean);
        let is_early = estimate.is_nearly_doubted() && estimate.samples() < PATIENCE;
        if estimate.samples() < self.min_samples || is_early {
            return false;
        }
        if !estimate.warnings().is_empty() {
            if !outlasts_its_warnings(estimate, allowed) {
                return false;
            }
        } else if error == 0.0 {
            // Equal values do not show a constant. An event of probability −ln(1 − level) / n could
            // have gone unseen; it is taken to change the value by that value's own size.
            let unseen = -special_fns::scalar::log1p(-self.level) / estimate.samples() as f64;
            return mean != 0.0 && unseen * mean.abs() <= allowed;
        }
        // The normal multiplier is the smaller, and it costs nothing.
        self.z() * error <= allowed
            && student_multiplier(self.level, estimate.degrees_of_freedom()) * error <= allowed
    }

    /// The estimate's samples as a part of those that it will need, if its error falls as 1/√n.
    pub(crate) fn fraction_met(&self, estimate: &Estimate) -> f64 {
        let ratio = self.allowed(estimate.mean()) / (self.z * estimate.std_error());
        let of_least = estimate.samples() as f64 / self.min_samples as f64;
        if ratio.is_finite() { (ratio * ratio).min(of_least) } else { 0.0 }
    }

    /// Like [`is_met`](Self::is_met). An error only means that there is no estimate yet.
    pub(crate) fn accepts(&self, estimate: Result<Estimate, Error>) -> bool {
        estimate.is_ok_and(|estimate| self.is_met(&estimate))
    }

    /// The chosen one of `len` estimates that is farthest from the limit, unless they all meet it.
    pub(crate) fn holdup(
        &self,
        len: usize,
        at: impl Fn(usize) -> Estimate,
        chosen: Chosen<'_>,
    ) -> Option<Holdup> {
        self.worst(len, &at, chosen, &|estimate| self.is_met(estimate))
    }

    /// Like [`holdup`](Self::holdup), where some are bound to be nearly empty, and a few to warn by
    /// chance. Those meet an absolute limit if it would hold in spite of their warnings.
    ///
    /// `size` is that of a value which has not been seen. By default it is the greatest root mean
    /// square of any component.
    pub(crate) fn holdup_among_many(
        &self,
        len: usize,
        at: impl Fn(usize) -> Estimate,
        chosen: Chosen<'_>,
        size: Option<f64>,
    ) -> Option<Holdup> {
        let root_mean_square = |of: Estimate| (of.variance() + of.mean() * of.mean()).sqrt();
        let greatest = || (0..len).map(&at).map(root_mean_square).fold(0.0, f64::max);
        let size = LazyCell::new(|| size.unwrap_or_else(greatest));
        let unseen = -special_fns::scalar::log1p(-self.level);
        // The components mostly share their degrees of freedom, and Student's quantile is slow.
        let latest = Cell::new((f64::NAN, f64::NAN));
        let is_met = |estimate: &Estimate| {
            let (error, freedom) = (estimate.std_error(), estimate.degrees_of_freedom());
            if estimate.samples() < self.min_samples {
                return false;
            } else if latest.get().0 != freedom {
                latest.set((freedom, student_multiplier(self.level, freedom)));
            }
            let half_width = latest.get().1 * error;
            // After k rare values, the Poisson bound is within `unseen` more of the normal one, and
            // each of those moves the mean by no more than its error.
            let reach = |warning: &Warning| match warning {
                Warning::FewNonZero { .. } | Warning::NearlyConstant { .. } => unseen * error,
                Warning::DominantSample { .. } => 9.0 * half_width,
                _ => f64::INFINITY,
            };
            match estimate.warnings().iter().map(reach).reduce(f64::max) {
                None if error > 0.0 => half_width <= self.allowed(estimate.mean()),
                None => self.is_met(estimate),
                Some(reach) if half_width + reach <= self.absolute && self.absolute > 0.0 => {
                    *size > 0.0 && unseen * *size / estimate.samples() as f64 <= self.absolute
                }
                Some(_) => false,
            }
        };
        self.worst(len, &at, chosen, &is_met)
    }

    fn worst(
        &self,
        len: usize,
        at: &dyn Fn(usize) -> Estimate,
        chosen: Chosen<'_>,
        is_met: &dyn Fn(&Estimate) -> bool,
    ) -> Option<Holdup> {
        let listed = chosen.list.into_iter().flatten().copied().filter(|&index| index < len);
        let indices = listed.chain(0..if chosen.list.is_some() { 0 } else { len });
        let unmet = indices.map(|index| (index, at(index))).filter(|(_, own)| !is_met(own));
        let mut holdups = unmet.map(|(component, estimate)| {
            let allowed = self.allowed(estimate.mean());
            let excess = if allowed > 0.0 { estimate.std_error() / allowed } else { f64::INFINITY };
            Holdup { part: None, component, estimate, excess, is_alone: len == 1 }
        });
        if chosen.takes_any { holdups.next() } else { holdups.reduce(Holdup::worse) }
    }

    pub(crate) fn describe(&self, settings: &mut Settings) {
        settings.floats("abs_tolerance", [self.absolute]).floats("rel_tolerance", [self.relative]);
        settings.floats("confidence", [self.level]).add("min_samples", self.min_samples);
    }
}

/// The components of a result that a tolerance applies to.
#[derive(Clone, Copy, Debug)]
pub struct Chosen<'a> {
    /// Without a list, all are chosen.
    pub(crate) list: Option<&'a [usize]>,
    /// Whether any that misses the tolerance will do, in the place of the worst.
    pub(crate) takes_any: bool,
}

impl Chosen<'_> {
    pub(crate) const ALL: Self = Self { list: None, takes_any: false };
    pub(crate) const ANY: Self = Self { list: None, takes_any: true };
}

/// The component of a result that is farthest from the run's tolerance. See
/// [`Progress::holdup`](crate::Progress::holdup).
#[derive(Clone, Debug, PartialEq)]
pub struct Holdup {
    part: Option<usize>,
    component: usize,
    estimate: Estimate,
    /// Its error over the half-width that is allowed.
    excess: f64,
    /// Whether the result has no other, so that there is nothing to name.
    pub(crate) is_alone: bool,
}

impl Holdup {
    /// The index of its statistic, if the run has a tuple of them.
    pub fn part(&self) -> Option<usize> {
        self.part
    }

    /// Its index among the components of that statistic's result.
    pub fn component(&self) -> usize {
        self.component
    }

    /// Its estimate so far, whose warnings may be what holds the run up.
    pub fn estimate(&self) -> &Estimate {
        &self.estimate
    }

    fn worse(self, later: Self) -> Self {
        if later.excess > self.excess { later } else { self }
    }

    /// The worst among the parts of a tuple.
    pub(crate) fn of_parts(parts: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        let in_part = |(part, own): (_, Option<Self>)| {
            own.map(|own| Self { part: Some(part), is_alone: false, ..own })
        };
        parts.into_iter().enumerate().filter_map(in_part).reduce(Self::worse)
    }

    pub(crate) fn warning(&self) -> Warning {
        Warning::HeldUp { part: self.part, component: self.component }
    }
}

impl fmt::Display for Holdup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "component {}", self.component)?;
        self.part.iter().try_for_each(|part| write!(f, " of statistic {part}"))?;
        write!(f, ": {}", self.estimate)
    }
}
