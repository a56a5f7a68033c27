//! Any smooth function of several means, with its error by the delta method.

use super::averages::keeps_totals;
use super::covariance::{Covariance, VectorEstimate};
use super::interface::Statistic;
use super::schema::Schema;
use crate::accumulators::Totals;
use crate::settings::Settings;
use crate::{Error, Estimate, Warning};
use dist_core::check;
use std::fmt;

/// The most that a function may bend away from its tangent at two standard errors, as a share of
/// those. For 1/x, that is a relative error of 15%.
const MOST_BENDING: f64 = 0.3;

impl VectorEstimate {
    /// A smooth function of the means, with its error by the delta method. Its bias falls as 1/n.
    ///
    /// It has the warnings of the components that it depends on, and [`Warning::Nonlinear`] if it
    /// bends too much within its error. The derivatives are taken by differences.
    ///
    /// # Errors
    /// Unless the function is finite at the means, and very close to them.
    pub fn function(&self, function: impl Fn(&[f64]) -> f64) -> Result<Estimate, Error> {
        self.apply(&function)
    }

    fn apply(&self, function: &dyn Fn(&[f64]) -> f64) -> Result<Estimate, Error> {
        let means: Vec<_> = self.components.iter().map(Estimate::mean).collect();
        let value = check::finite("function", "its value at the means", function(&means))?;
        let (mut point, mut gradient, mut used) = (means.clone(), Vec::new(), Vec::new());
        for (i, component) in self.components.iter().enumerate() {
            // A small part of the error, but enough to stand out from the rounding of the mean.
            let error =
                Some(component.std_error()).filter(|error| error.is_finite()).unwrap_or(0.0);
            let step =
                (error / 64.0).max(means[i].abs() * 1e-11).max(1e-150 * f64::from(error == 0.0));
            let [(below, low), (above, high)] = [-step, step].map(|step| {
                point[i] = means[i] + step;
                (point[i], function(&point))
            });
            // A mean of 0 with no error has no scale, but a function may still depend on it.
            point[i] = means[i] + if error == 0.0 { means[i].abs().max(1.0) } else { error };
            if high != value || low != value || function(&point) != value {
                used.push(component);
            }
            point[i] = means[i];
            let slope = if error == 0.0 { 0.0 } else { (high - low) / (above - below) };
            gradient.push(check::finite("function", "its derivative", slope).map_err(|e| e.at(i))?);
        }
        let linear = self.linear_combination(&gradient)?;
        let (error, freedom) = (linear.std_error(), linear.degrees_of_freedom());
        let is_straight = if error == 0.0 {
            used.iter().all(|component| component.std_error() == 0.0)
        } else {
            error.is_infinite() || self.is_straight(function, (&means, value), (&gradient, error))
        };
        let estimate = Estimate::new(value, error, linear.samples(), freedom)?;
        let estimate = estimate.inheriting(used.into_iter().chain([&linear]));
        Ok(estimate.with_warnings((!is_straight).then_some(Warning::Nonlinear)))
    }

    /// Compares the function with its tangent, at the likeliest means where that is two errors off.
    fn is_straight(
        &self,
        function: &dyn Fn(&[f64]) -> f64,
        (means, value): (&[f64], f64),
        (gradient, error): (&[f64], f64),
    ) -> bool {
        let own_error = |i: usize| self.components[i].std_error();
        let pull = |i: usize| {
            let term =
                |j| self.correlation(i, j).unwrap_or(0.0) * (gradient[j] * own_error(j) / error);
            own_error(i) * (0..means.len()).map(term).sum::<f64>()
        };
        let direction: Vec<_> = (0..means.len()).map(pull).collect();
        [-2.0, 2.0].into_iter().all(|errors| {
            let point: Vec<_> = means.iter().zip(&direction).map(|(x, d)| x + errors * d).collect();
            (function(&point) - value - errors * error).abs() <= 2.0 * MOST_BENDING * error
        })
    }
}

/// A smooth function of the means of up to 1,024 outputs, as by [`VectorEstimate::function`]. Here a
/// tolerance applies to the function itself.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::FunctionOfMeans};
///
/// // The certainty equivalent of a normal gain, under exponential utility.
/// let disutility = model::lanes(|draw| (-0.5 * (3.0 + draw.normal())).exp());
/// let equivalent = FunctionOfMeans::new(|means| -2.0 * means[0].ln());
/// let sure = MonteCarlo::new(42).abs_tolerance(0.01).estimate(disutility, equivalent)?;
/// assert!((sure.mean() - 2.75).abs() < 4.0 * sure.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// [`Variance`](super::Variance) and its like are more accurate than a function of raw moments, which
/// cancel if a mean is large.
#[derive(Clone, Copy)]
#[must_use = "a statistic does nothing until it is estimated"]
pub struct FunctionOfMeans<F>(F);

impl<F: Fn(&[f64]) -> f64 + Sync> FunctionOfMeans<F> {
    /// The function gets the mean of each output.
    pub fn new(function: F) -> Self {
        Self(function)
    }
}

impl<F> fmt::Debug for FunctionOfMeans<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FunctionOfMeans").finish_non_exhaustive()
    }
}

impl<F: Fn(&[f64]) -> f64 + Sync> Statistic for FunctionOfMeans<F> {
    type Output = Estimate;
    keeps_totals!();

    fn describe(&self, schema: &Schema, settings: &mut Settings) {
        Covariance.describe(schema, settings.add("statistic", "a function"));
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        Covariance.check(schema)
    }

    fn output(&self, schema: &Schema, totals: &Totals) -> Result<Estimate, Error> {
        Covariance.output(schema, totals)?.apply(&self.0)
    }

    fn estimates<'a>(&self, output: &'a mut Estimate) -> Vec<&'a mut Estimate> {
        vec![output]
    }
}
