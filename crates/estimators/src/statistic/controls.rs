//! Control variates with fitted coefficients: the regression of the value on the controls, read off
//! at their known means (Lavenberg and Welch, 1981).

use super::averages::{MAX_OUTPUTS, keeps_totals};
use super::interface::Statistic;
use super::schema::Schema;
use crate::accumulators::Totals;
use crate::accumulators::joint::{Joint, RESOLUTION};
use crate::accumulators::scale::unshift;
use crate::confidence::student_multiplier;
use crate::error::RUN;
use crate::estimate::extends_estimate;
use crate::settings::Settings;
use crate::{Error, Estimate, Warning};
use dist_core::check;

/// A control adds nothing if the earlier ones leave less than this share of its variance.
const COLLINEAR: f64 = 1e-9;

/// The spread that rounding alone can give a mean, relative to the largest value in it.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The level of the interval that must hold a control's known mean.
const MISMATCH_LEVEL: f64 = 1.0 - 1e-9;

/// The mean of a model's first output, corrected by control variates: up to 1,023 further outputs
/// whose means are known.
///
/// The variance falls by the share of it that a linear function of the controls explains. If the
/// samples contradict a given mean, the estimate carries a warning. On a design, the coefficients are
/// fitted on its units, and each control costs one of their degrees of freedom.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::Controls};
///
/// let with_powers = model::lanes(|draw| {
///     let u = draw.uniform();
///     [1.0 / (1.0 + u), u, u * u]
/// });
/// let run = MonteCarlo::new(42).samples(10_000);
/// let ln_2 = run.estimate(with_powers, Controls::with_means(&[1.0 / 2.0, 1.0 / 3.0]))?;
/// assert!((ln_2.mean() - std::f64::consts::LN_2).abs() < 4.0 * ln_2.std_error());
/// assert!(ln_2.variance_reduction() > 1000.0);
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Controls {
    means: Vec<f64>,
}

impl Controls {
    /// The means must be finite, and at least two fewer than the samples or the units of the design.
    /// With [`Weighted`](super::Weighted) samples, each is the mean of control × weight.
    pub fn with_means(means: &[f64]) -> Self {
        Self { means: means.to_vec() }
    }
}

impl Statistic for Controls {
    type Output = ControlledEstimate;
    keeps_totals!();

    fn describe(&self, schema: &Schema, settings: &mut Settings) {
        let name = if schema.is_weighted { "weighted and controlled" } else { "controlled" };
        settings.add("statistic", name).floats("means", self.means.iter().copied());
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        let count = check::within(RUN, "means.len()", self.means.len(), 1, MAX_OUTPUTS - 1)?;
        for (i, &mean) in self.means.iter().enumerate() {
            check::finite(RUN, "means", mean).map_err(|error| error.at(i))?;
        }
        let units = schema.replicates().unwrap_or(schema.units);
        let rule = "below the number of independent samples or replicates, less one";
        check::that((count as u64) < units - 1, RUN, "means.len()", count, rule)
            .map_err(|error| error.with_limit(units - 1))?;
        schema.require_outputs("Controls", 1 + count)
    }

    fn output(&self, schema: &Schema, totals: &Totals) -> Result<ControlledEstimate, Error> {
        let (joint, peaks) =
            (totals.joint(schema.grouping.copies)?, &totals.peaks[..schema.outputs]);
        let mut controlled = ControlledEstimate::new(&joint, peaks, &self.means)?;
        for (i, &peak) in peaks.iter().enumerate() {
            let verdict = totals.verdict(&joint, i);
            // A control whose own error bar is in doubt cannot contradict its mean.
            if i > 0 && verdict.warning.is_none() {
                controlled.estimate.warn(mismatch(&joint, peak, &self.means, i));
            }
            if i == 0 || controlled.coefficients[i - 1] != 0.0 {
                controlled.estimate = controlled.estimate.with_verdict(verdict);
            }
        }
        Ok(controlled)
    }

    fn estimates<'a>(&self, output: &'a mut ControlledEstimate) -> Vec<&'a mut Estimate> {
        vec![&mut output.estimate]
    }
}

/// An [`Estimate`] corrected by control variates.
///
/// The coefficients are fitted on the same samples. The standard error and the degrees of freedom
/// allow for that, and the bias that it leaves falls as 1/n.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct ControlledEstimate {
    estimate: Estimate,
    #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
    coefficients: Vec<f64>,
    #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
    variance_reduction: f64,
}
extends_estimate!(ControlledEstimate);

impl ControlledEstimate {
    /// The b in value − Σ bᵢ·(controlᵢ − meanᵢ). It is 0 for a control that is constant, or a
    /// combination of earlier ones.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The variance without the controls, divided by the variance with them.
    pub fn variance_reduction(&self) -> f64 {
        self.variance_reduction
    }

    /// Coordinate 0 of `joint` is the value, and the controls follow. `peaks` are the coordinates'
    /// greatest magnitudes.
    fn new(joint: &Joint, peaks: &[f64], means: &[f64]) -> Result<Self, Error> {
        // Cholesky's elimination, one control at a time. A row holds a coordinate's covariances with
        // the orthonormalised controls, and `offsets` how far those are from their known means.
        let (mut used, mut rows) = (Vec::<usize>::new(), Vec::<Vec<f64>>::new());
        let project = |used: &[usize], rows: &[Vec<f64>], i: usize| {
            let mut row = Vec::with_capacity(used.len() + 1);
            for (k, &j) in used.iter().enumerate() {
                row.push((joint.covariance(i, j) - dot(&row, &rows[k])) / rows[k][k]);
            }
            row
        };
        let (mut offsets, count) = (Vec::new(), joint.units.count());
        for (i, peak) in peaks.iter().enumerate().skip(1) {
            let (mut row, variance) = (project(&used, &rows, i), joint.covariance(i, i));
            let left = variance - dot(&row, &row);
            let varies = (variance * count as f64).sqrt() > ROUNDING * peak;
            if varies && left > COLLINEAR * variance && used.len() as u64 + 2 < count {
                offsets.push((offset(joint, means, i) - dot(&row, &offsets)) / left.sqrt());
                row.push(left.sqrt());
                rows.push(row);
                used.push(i);
            }
        }

        let (mut slopes, plain) = (project(&used, &rows, 0), joint.covariance(0, 0));
        let value = joint.mean(0) - dot(&slopes, &offsets);
        let (left, floor) = (plain - dot(&slopes, &slopes), RESOLUTION * plain);
        let freedom = count.saturating_sub(1 + used.len() as u64);
        let inflation = ((count - 1) as f64 + dot(&offsets, &offsets)) / freedom.max(1) as f64;
        let variance = left.max(floor) * inflation;

        let mut coefficients = vec![0.0; means.len()];
        for (k, &i) in used.iter().enumerate().rev() {
            let slope = slopes[k] / rows[k][k];
            slopes.iter_mut().zip(&rows[k]).for_each(|(sum, entry)| *sum -= slope * entry);
            coefficients[i - 1] = unshift(slope, joint.shifts[0] - joint.shifts[i]);
        }
        let estimate = joint.estimate((value, variance), joint.shifts[0], freedom)?;
        let few = used.iter().find_map(|&i| joint.few_off_a_line(0, i, left));
        let estimate = (joint.judge(estimate, (left, plain), &[(0, 1.0)], joint.shifts[0]))
            .with_warnings(few.map(|count| Warning::NearlyConstant { count }));
        let variance_reduction = if variance > 0.0 { plain / variance } else { 1.0 };
        Ok(Self { estimate, coefficients, variance_reduction })
    }
}

/// A warning if the samples of coordinate `i` contradict the mean that was given for it.
fn mismatch(joint: &Joint, peak: f64, means: &[f64], i: usize) -> Option<Warning> {
    let (distance, error) = (offset(joint, means, i).abs(), joint.covariance(i, i).sqrt());
    // The design may hide a few steps of the control, but not so many.
    let distance = distance - 30.0 * joint.hidden_step(i);
    // The multiplier is slow, and never below 6.
    let multiplier = || student_multiplier(MISMATCH_LEVEL, (joint.units.count() - 1) as f64);
    (distance > 6.0 * error && distance > multiplier() * error + ROUNDING * peak).then(|| {
        Warning::ControlMismatch { control: i - 1, found: unshift(joint.mean(i), joint.shifts[i]) }
    })
}

fn offset(joint: &Joint, means: &[f64], i: usize) -> f64 {
    joint.mean(i) - unshift(means[i - 1], -joint.shifts[i])
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (x, y)| sum + x * y)
}
