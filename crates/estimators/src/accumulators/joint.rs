//! Several means with their covariance, and the errors of functions of them by the delta method.

use super::covariance::RunningCovariance;
use super::scale::{factor, unshift};
use crate::{Error, Estimate, Warning};

/// A variance below this share of the terms that cancel in it is lost in their rounding.
pub(crate) const RESOLUTION: f64 = 256.0 * f64::EPSILON;

/// Beyond this relative error of a denominator, a ratio is too far from normal for its interval.
const STEADY_DENOMINATOR: f64 = 0.2;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Joint {
    /// The mean vectors of independent units, each coordinate under its shift.
    pub(crate) units: RunningCovariance,
    pub(crate) shifts: Vec<f64>,
    pub(crate) samples: u64,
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
        let (mut variance, mut gross) = (0.0, 0.0);
        for &(i, a) in gradient {
            for &(j, b) in gradient {
                let term = a * self.covariance(i, j) * b;
                (variance, gross) = (variance + term, gross + term.abs());
            }
        }
        let floor = RESOLUTION * gross;
        let freedom = self.units.count().saturating_sub(1);
        let estimate = self.estimate((value, variance.max(floor)), shift, freedom)?;
        Ok(estimate.with_warnings((variance < floor).then_some(Warning::NoVariationLeft)))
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
        Ok((self.function(ratio, &gradient, self.shifts[i] - self.shifts[j])?)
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
        self.function(value, &gradient, shift)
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
