//! Control variates with fitted coefficients: the regression of the value on the controls, read off
//! at their known means (Lavenberg and Welch, 1981).

use super::joint::{Joint, RESOLUTION};
use super::scale::unshift;
use crate::estimate::student_multiplier;
use crate::{Error, Estimate, Warning};

/// A control adds nothing if the earlier ones leave less than this share of its variance.
const COLLINEAR: f64 = 1e-9;

/// The spread that rounding alone can give a mean, relative to the largest value in it.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The level of the interval that must hold a control's known mean.
const MISMATCH_LEVEL: f64 = 1.0 - 1e-9;

/// An [`Estimate`] corrected by control variates.
///
/// The coefficients are fitted on the same samples. The standard error and the degrees of freedom
/// allow for that, and the bias that it leaves falls as 1/n.
#[derive(Clone, Debug, PartialEq)]
pub struct ControlledEstimate {
    pub(super) estimate: Estimate,
    coefficients: Vec<f64>,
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
    pub(super) fn new(joint: &Joint, peaks: &[f64], means: &[f64]) -> Result<Self, Error> {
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
        let estimate = (joint.estimate((value, variance), joint.shifts[0], freedom)?)
            .with_warnings((left < floor).then_some(Warning::NoVariationLeft));
        let variance_reduction = if variance > 0.0 { plain / variance } else { 1.0 };
        Ok(Self { estimate, coefficients, variance_reduction })
    }
}

/// A warning if the samples of coordinate `i` contradict the mean that was given for it.
pub(super) fn mismatch(joint: &Joint, peak: f64, means: &[f64], i: usize) -> Option<Warning> {
    let (distance, error) = (offset(joint, means, i).abs(), joint.covariance(i, i).sqrt());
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
