//! The estimate of one mean among very many, from the few numbers that can be kept for each.

use crate::accumulators::scale::unshift;
use crate::warning::{FEW, are_few};
use crate::{Error, Estimate, Warning};

/// The squares of values below this have lost their digits.
const SMALLEST: f64 = 1e-150;

pub(super) struct Figures {
    pub(super) mean: f64,
    /// The squared standard error.
    pub(super) variance: f64,
    /// The mean and the error are held under this shift.
    pub(super) shift: f64,
    pub(super) samples: u64,
    /// The independent units that the error comes from.
    pub(super) units: u64,
    pub(super) non_zero: u64,
    /// The share of the sample farthest from the mean in the sum of the squared deviations.
    pub(super) share: f64,
}

impl Figures {
    pub(super) fn estimate(&self) -> Result<Estimate, Error> {
        let freedom = self.units.saturating_sub(1);
        let is_lost = self.non_zero > 0 && self.mean.abs().max(self.variance.sqrt()) < SMALLEST;
        let error = if freedom == 0 || is_lost { f64::INFINITY } else { self.variance.sqrt() };
        let (mean, error) = (unshift(self.mean, self.shift), unshift(error, self.shift));
        let underflows = self.mean != 0.0 && (is_lost || mean.abs() < f64::MIN_POSITIVE);
        let underflow = underflows.then(|| Warning::Underflow {
            ln_magnitude: special_fns::scalar::log(self.mean.abs()) + self.shift,
        });
        let estimate = Estimate::new(mean, error, self.samples, freedom as f64)?;
        Ok(estimate.with_warnings(self.doubt()).with_warnings(underflow))
    }

    fn doubt(&self) -> Option<Warning> {
        if are_few(self.non_zero, self.samples) {
            return Some(Warning::FewNonZero { count: self.non_zero });
        }
        // With a variance the share tends to 0, and without one it does not. The greatest of k
        // exponential values is beyond ln k + 5 standard deviations once in 400 times, so a small
        // sample is allowed the share that this makes.
        let is_dominant = self.share * FEW as f64 > 1.0 && {
            let (count, reach) =
                (self.non_zero as f64, special_fns::scalar::log(self.non_zero as f64) + 5.0);
            self.share > reach * reach / (count + reach * reach)
        };
        is_dominant.then(|| Warning::DominantSample { share: self.share.min(1.0) })
    }
}

/// The squared error of Σ`terms` / Σ`weights`, from the term and the weight of each unit.
pub(super) fn variance_of_ratio(units: impl Iterator<Item = (f64, f64)> + Clone) -> f64 {
    let (count, terms, weights) = (units.clone()).fold((0.0, 0.0, 0.0), |sums, (term, weight)| {
        (sums.0 + 1.0, sums.1 + term, sums.2 + weight)
    });
    let residuals = units.map(|(term, weight)| (term - terms / weights * weight) / weights);
    residuals.map(|residual| residual * residual).sum::<f64>() * count / f64::max(count - 1.0, 1.0)
}
