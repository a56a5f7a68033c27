//! The estimate of several means from the same samples.

use super::averages::{MAX_OUTPUTS, keeps_totals};
use super::interface::Statistic;
use super::schema::Schema;
use crate::accumulators::Totals;
use crate::accumulators::joint::Joint;
use crate::accumulators::scale::unshift;
use crate::error::RUN;
use crate::settings::Settings;
use crate::{Error, Estimate};
use dist_core::check;
use std::fmt;

const NAME: &str = "VectorEstimate";

/// The mean of each of up to 1,024 outputs, with the covariance of their errors. The work for a
/// sample grows as the square of their number.
///
/// If the samples are [`Weighted`](super::Weighted), the means are those of output × weight.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::Covariance};
///
/// // A call spread: the errors of its two legs mostly cancel.
/// let calls = model::lanes(|draw| {
///     let price = 100.0 * (0.2 * draw.normal() - 0.02).exp();
///     [100.0, 101.0].map(|strike| (price - strike).max(0.0))
/// });
/// let legs = MonteCarlo::new(42).samples(100_000).estimate(calls, Covariance)?;
/// let spread = legs.linear_combination(&[1.0, -1.0])?;
/// assert!(spread.std_error() < legs.components()[0].std_error() / 10.0);
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Covariance;

impl Statistic for Covariance {
    type Output = VectorEstimate;
    keeps_totals!();

    fn describe(&self, schema: &Schema, settings: &mut Settings) {
        let name = if schema.is_weighted { "weighted means" } else { "means" };
        settings.add("statistic", name).add("components", schema.outputs);
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        check::within(RUN, "components", schema.outputs, 1, MAX_OUTPUTS)?;
        Ok(())
    }

    fn output(&self, schema: &Schema, totals: &Totals) -> Result<VectorEstimate, Error> {
        let joint = totals.joint(schema.grouping.copies)?;
        let component = |i| Ok(joint.component(i)?.with_verdict(totals.verdict(&joint, i)));
        let components = (0..schema.outputs).map(component).collect::<Result<_, Error>>()?;
        Ok(VectorEstimate { components, joint })
    }

    fn estimates<'a>(&self, output: &'a mut VectorEstimate) -> Vec<&'a mut Estimate> {
        output.components.iter_mut().collect()
    }
}

/// Several means from the same samples, with the covariance of their errors.
///
/// It prints one component on each line. A tolerance must be met by every component; progress and
/// the trace follow the first.
///
/// ```
/// // The mass of a rod of density x², and its centre of mass.
/// let run = estimators::MonteCarlo::new(42).samples(100_000);
/// let rod = run.independent().integrate_vector([(0.0, 2.0)], 2, |x, out| {
///     out[0] = x[0] * x[0];
///     out[1] = x[0] * out[0];
/// })?;
/// let (mass, centre) = (&rod.components()[0], rod.ratio(1, 0)?);
/// assert!((mass.mean() - 8.0 / 3.0).abs() < 4.0 * mass.std_error());
/// assert!((centre.mean() - 1.5).abs() < 4.0 * centre.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct VectorEstimate {
    pub(super) components: Vec<Estimate>,
    joint: Joint,
}

impl VectorEstimate {
    /// The estimate of each mean on its own.
    pub fn components(&self) -> &[Estimate] {
        &self.components
    }

    /// The covariance of the errors of means `i` and `j`, if there are such components. On the
    /// diagonal it is the squared standard error.
    pub fn covariance(&self, i: usize, j: usize) -> Option<f64> {
        self.components.get(i.max(j)).and(self.joint.units.covariance(i, j))?;
        Some(unshift(self.joint.covariance(i, j), self.joint.shifts[i] + self.joint.shifts[j]))
    }

    /// The correlation of those errors, if there are such components and neither is constant.
    pub fn correlation(&self, i: usize, j: usize) -> Option<f64> {
        self.components.get(i.max(j)).and(self.joint.units.correlation(i, j))
    }

    /// The ratio of two means, with its error by the delta method. Its bias falls as 1/n.
    ///
    /// # Errors
    /// If there is no such component, or [`Error::ZeroDenominator`].
    pub fn ratio(&self, numerator: usize, denominator: usize) -> Result<Estimate, Error> {
        check::within(NAME, "numerator", numerator, 0, self.components.len() - 1)?;
        check::within(NAME, "denominator", denominator, 0, self.components.len() - 1)?;
        Ok(self.inherit(self.joint.ratio(numerator, denominator)?, [numerator, denominator]))
    }

    /// The sum of the means, each times its coefficient. With the gradient of a smooth function as
    /// coefficients, its standard error is that of the function of the means.
    ///
    /// # Errors
    /// Unless there is one finite coefficient for each component.
    pub fn linear_combination(&self, coefficients: &[f64]) -> Result<Estimate, Error> {
        check::length(NAME, "coefficients.len()", coefficients.len(), self.components.len())?;
        for (i, &coefficient) in coefficients.iter().enumerate() {
            check::finite(NAME, "coefficients", coefficient).map_err(|error| error.at(i))?;
        }
        let used = (0..coefficients.len()).filter(|&i| coefficients[i] != 0.0);
        Ok(self.inherit(self.joint.combination(coefficients)?, used))
    }

    /// Passes on the warnings of the components that an estimate was made from.
    fn inherit(&self, estimate: Estimate, used: impl IntoIterator<Item = usize>) -> Estimate {
        let mut estimate = estimate.inheriting(used.into_iter().map(|i| &self.components[i]));
        estimate.end(self.components[0].stop_reason(), Vec::new());
        estimate
    }
}

impl fmt::Display for VectorEstimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, component) in self.components.iter().enumerate() {
            write!(f, "{}[{i}] ", if i == 0 { "" } else { "\n" })?;
            component.fmt(f)?;
        }
        Ok(())
    }
}
