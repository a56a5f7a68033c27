//! Several means with their covariance, and the errors of functions of them by the delta method.

use super::covariance::RunningCovariance;
use super::departures::{self, Few};
use super::extremes::Extremes;
use super::scale::{factor, reshift, unshift};
use super::tails::Tails;
use crate::{Error, Estimate, Warning};

/// A variance below this share of the terms that cancel in it is lost in their rounding.
pub(crate) const RESOLUTION: f64 = 256.0 * f64::EPSILON;

/// Beyond this relative error of a denominator, a ratio is too far from normal for its interval.
const STEADY_DENOMINATOR: f64 = 0.2;

/// A point that falls on the other side of a jump in k units gives an error of about √k such steps.
/// Student's interval is too narrow for k up to 2.
const FEWEST_STEPS: f64 = 1.5;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Joint {
    /// The mean vectors of independent units, each coordinate under its shift.
    pub(crate) units: RunningCovariance,
    pub(crate) shifts: Vec<f64>,
    pub(crate) samples: u64,
    /// The samples, without their mirror images.
    pub(super) points: u64,
    pub(super) hidden: Vec<Hidden>,
    /// Those of each coordinate, unless the samples are weighted.
    pub(super) tails: Vec<Tails>,
}

/// What the units of a design may all have missed in one coordinate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum Hidden {
    /// The exact place of a jump of this size, which is 0 if there is no sign of one.
    Jump(f64),
    /// Anything: the values spread this far, and yet the units agree to within rounding.
    Everything(f64),
}

impl Joint {
    pub(crate) fn mean(&self, i: usize) -> f64 {
        self.units.mean(i).unwrap_or(f64::NAN)
    }

    /// The covariance of two means. It is 0 with a single unit, where errors are infinite instead.
    pub(crate) fn covariance(&self, i: usize, j: usize) -> f64 {
        self.units.covariance(i, j).map_or(0.0, |units| units / self.units.count() as f64)
    }

    /// An estimate from a value and its variance under a shift, with `freedom` degrees of freedom.
    pub(crate) fn estimate(
        &self,
        (value, variance): (f64, f64),
        shift: f64,
        freedom: u64,
    ) -> Result<Estimate, Error> {
        let error = if freedom == 0 { f64::INFINITY } else { unshift(variance.sqrt(), shift) };
        let mean = unshift(value, shift);
        let lost = (value != 0.0 && mean.abs() < f64::MIN_POSITIVE).then(|| Warning::Underflow {
            ln_magnitude: special_fns::scalar::log(value.abs()) + shift,
        });
        Ok(Estimate::new(mean, error, self.samples, freedom as f64)?.with_warnings(lost))
    }

    /// A function with this value and these partial derivatives, all under `shift`.
    pub(crate) fn function(
        &self,
        value: f64,
        gradient: &[(usize, f64)],
        shift: f64,
    ) -> Result<Estimate, Error> {
        let (variance, gross) = self.variance(gradient);
        let floor = RESOLUTION * gross;
        let freedom = self.units.count().saturating_sub(1);
        let estimate = self.estimate((value, variance.max(floor)), shift, freedom)?;
        Ok(self.judge(estimate, (variance, gross), gradient, shift))
    }

    /// The variance of a linear function, and the sum of the magnitudes of its terms.
    fn variance(&self, gradient: &[(usize, f64)]) -> (f64, f64) {
        let (mut variance, mut gross) = (0.0, 0.0);
        for &(i, a) in gradient {
            for &(j, b) in gradient {
                let term = a * self.covariance(i, j) * b;
                (variance, gross) = (variance + term, gross + term.abs());
            }
        }
        (variance, gross)
    }

    /// How far one point in a place that the design has missed would move mean `i`.
    pub(crate) fn hidden_step(&self, i: usize) -> f64 {
        let (Hidden::Jump(size) | Hidden::Everything(size)) = self.hidden[i];
        size / self.points as f64
    }

    pub(super) fn is_cancelled(&self, i: usize) -> bool {
        matches!(self.hidden[i], Hidden::Everything(_))
    }

    /// Warns if the variance of a function is lost in the rounding of its terms, or is less than what
    /// the design may hide in its coordinates.
    pub(crate) fn judge(
        &self,
        estimate: Estimate,
        (variance, gross): (f64, f64),
        gradient: &[(usize, f64)],
        shift: f64,
    ) -> Estimate {
        let is_lost = variance < RESOLUTION * gross;
        let (mut jump, mut cancelled) = (0.0, 0.0);
        for &(i, a) in gradient {
            let total = if self.is_cancelled(i) { &mut cancelled } else { &mut jump };
            *total += a.abs() * self.hidden_step(i);
        }
        if is_lost {
            cancelled += (gross / self.points as f64).sqrt();
        }
        let step = jump + cancelled;
        // Pairs are meant to cancel a linear output. That counts only if little else is left.
        let is_paired = self.units.count() == self.points;
        let least = jump + cancelled * if is_paired { 0.01 } else { 1.0 };
        if !(is_lost || variance.sqrt() < FEWEST_STEPS * least) {
            return estimate;
        }
        let step = unshift(step, shift);
        let warning = match is_lost || cancelled > jump {
            true => Warning::NoVariationLeft,
            false => Warning::UnresolvedJump { step },
        };
        estimate.with_warnings([warning]).with_step(step)
    }

    /// The few samples that do not give this linear function its one common value, if it has one.
    fn few_departures(&self, gradient: &[(usize, f64)]) -> Option<Few> {
        let (variance, gross) = self.variance(gradient);
        let share = variance / gross;
        if gradient.len() < 2 || share < RESOLUTION || !departures::could_be_few(share, self.points)
        {
            return None;
        }
        let part = |&(i, a): &(usize, f64)| {
            let is_opposed = self.covariance(i, gradient[0].0) < 0.0;
            Some((self.extremes(i)?, a, is_opposed))
        };
        let parts = gradient.iter().map(part).collect::<Option<Vec<_>>>()?;
        let mean = gradient.iter().map(|&(i, a)| a * self.mean(i)).sum();
        departures::few(&parts, (mean, variance.sqrt()), self.points)
    }

    /// How many samples of coordinates `i` and `j` lie off one line, if they are few and yet
    /// make up an estimate's `variance`, which is in the units of `i`.
    pub(crate) fn few_off_a_line(&self, i: usize, j: usize, variance: f64) -> Option<u64> {
        let (own, shared) = (self.covariance(i, i), self.covariance(i, j));
        let least = own - shared / self.covariance(j, j) * shared;
        if !(least < 4.0 * variance && departures::could_be_few(least / own / 4.0, self.points)) {
            return None;
        }
        let slope = departures::width(&self.extremes(i)?)? / departures::width(&self.extremes(j)?)?;
        let gradient = [(i, 1.0), (j, -slope.copysign(shared))];
        let share = self.variance(&gradient).0 / variance;
        self.few_departures(&gradient).filter(|_| (0.25..4.0).contains(&share)).map(|few| few.count)
    }

    /// Those of coordinate `i`, under its shift.
    fn extremes(&self, i: usize) -> Option<Extremes> {
        let mut extremes = self.tails.get(i)?.sorted();
        reshift(&mut extremes.upper, 0.0, self.shifts[i]);
        reshift(&mut extremes.lower, 0.0, self.shifts[i]);
        Some(extremes)
    }

    pub(crate) fn component(&self, i: usize) -> Result<Estimate, Error> {
        self.function(self.mean(i), &[(i, 1.0)], self.shifts[i])
    }

    pub(crate) fn ratio(&self, i: usize, j: usize) -> Result<Estimate, Error> {
        let denominator = self.mean(j);
        if denominator == 0.0 {
            return Err(Error::ZeroDenominator);
        }
        let ratio = self.mean(i) / denominator;
        let gradient = [(i, 1.0 / denominator), (j, -ratio / denominator)];
        let relative_error = self.covariance(j, j).sqrt() / denominator.abs();
        let shaky = relative_error > STEADY_DENOMINATOR;
        let few = self.few_off_a_line(i, j, self.variance(&[(i, 1.0), (j, -ratio)]).0);
        Ok((self.function(ratio, &gradient, self.shifts[i] - self.shifts[j])?)
            .with_warnings(few.map(|count| Warning::NearlyConstant { count }))
            .with_warnings(shaky.then_some(Warning::UncertainDenominator { relative_error })))
    }

    /// Σ `coefficients[i]`·mean `i`.
    pub(crate) fn combination(&self, coefficients: &[f64]) -> Result<Estimate, Error> {
        let used = || (0..coefficients.len()).filter(|&i| coefficients[i] != 0.0);
        let own_shift = |i: usize| super::scale::shift_for(coefficients[i].abs());
        let shift = used().map(|i| self.shifts[i] + own_shift(i)).fold(f64::NEG_INFINITY, f64::max);
        let gradient: Vec<_> = used()
            .map(|i| {
                let coefficient = unshift(coefficients[i], -own_shift(i));
                (i, coefficient * factor(self.shifts[i] + own_shift(i), shift))
            })
            .collect();
        let value = gradient.iter().fold(0.0, |sum, &(i, a)| sum + a * self.mean(i));
        let few = self.few_departures(&gradient).map(|Few { count, from_zero }| match from_zero {
            true => Warning::FewNonZero { count },
            false => Warning::NearlyConstant { count },
        });
        Ok(self.function(value, &gradient, shift)?.with_warnings(few))
    }
}

/// The weighted sum of independent estimates, with Satterthwaite's degrees of freedom.
pub(crate) fn independent_sum<'a>(
    parts: impl Iterator<Item = (f64, &'a Estimate)> + Clone,
) -> Result<Estimate, Error> {
    let (mut mean, mut error, mut samples) = (0.0, 0.0, 0u64);
    for (weight, part) in parts.clone() {
        mean += weight * part.mean();
        error = special_fns::scalar::hypot(error, weight * part.std_error());
        samples = samples.saturating_add(part.samples());
    }
    let terms = parts.map(|(weight, part)| {
        let share = weight * part.std_error() / error;
        (share * share) * (share * share) / part.degrees_of_freedom()
    });
    let measurable = error > 0.0 && error.is_finite();
    let freedom = if measurable { 1.0 / terms.sum::<f64>() } else { samples as f64 - 1.0 };
    Estimate::new(mean, error, samples, freedom)
}
