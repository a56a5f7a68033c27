//! The result of VEGAS, from the passes that count.

use super::frozen::VegasMap;
use crate::accumulators::Tally;
use crate::accumulators::joint::independent_sum;
use crate::estimate::extends_estimate;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, Warning};
use special_fns::scalar;

/// Passes that agree are reported as inconsistent this rarely.
const FALSE_ALARM: f64 = 1e-6;

/// An [`Estimate`] by [`Vegas`](crate::Vegas), with the consistency of its passes and its map.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct VegasEstimate {
    pub(super) estimate: Estimate,
    pub(super) passes: Vec<Estimate>,
    pub(super) map: VegasMap,
}
extends_estimate!(VegasEstimate);

impl VegasEstimate {
    /// The estimate from each pass that was measured. If the run was stopped before any was, this is
    /// the last pass of the warm-up. A replay has none.
    pub fn passes(&self) -> &[Estimate] {
        &self.passes
    }

    /// χ² of the passes about their common mean, for each degree of freedom. It is near 1 if their
    /// error bars are right, and `None` with a single pass.
    pub fn chi_squared_per_freedom(&self) -> Option<f64> {
        consistency(&self.passes).map(|(chi_squared, freedom)| chi_squared / freedom)
    }

    /// The chance of a χ² at least that large, which Lepage calls Q. Below 10⁻⁶, there is a warning.
    pub fn p_value(&self) -> Option<f64> {
        p_value(&self.passes)
    }

    /// The density that the run has learnt, for other integrands, statistics and runs.
    pub fn map(&self) -> &VegasMap {
        &self.map
    }
}

/// The passes that count, and the values of them all.
#[derive(Clone)]
pub(super) struct Measured {
    pub(super) passes: Vec<Estimate>,
    pub(super) tally: Tally,
}

impl Measured {
    pub(super) fn estimate(&self, dimension: usize, samples: u64) -> Result<Estimate, Error> {
        // On a smooth integrand, the variance of n stratified samples falls as n^−(1 + 2/d).
        let weight =
            |pass: &Estimate| scalar::pow(pass.samples() as f64, 1.0 + 2.0 / dimension as f64);
        let total: f64 = self.passes.iter().map(weight).sum();
        let parts = self.passes.iter().map(|pass| (weight(pass) / total, pass));
        let disagreement = p_value(&self.passes).filter(|&p| p < FALSE_ALARM);
        Ok((independent_sum(parts)?.with_samples(samples))
            .with_warnings(self.tally.warnings())
            .with_warnings(disagreement.map(|p_value| Warning::InconsistentPasses { p_value })))
    }

    /// The root mean square of the values.
    pub(super) fn usual_value(&self) -> f64 {
        let moments = self.tally.moments();
        scalar::hypot(moments.mean().unwrap_or(0.0), moments.sd().unwrap_or(0.0))
    }

    pub(super) fn encode(&self, out: &mut Writer) {
        out.list(&self.passes, |pass, out| {
            (pass.mean(), pass.std_error(), pass.samples(), pass.degrees_of_freedom()).encode(out);
        });
        self.tally.encode(out);
    }

    pub(super) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let passes = input.list(|input| {
            let (mean, error, samples, freedom) = Summary::decode(input)?;
            Estimate::new(mean, error, samples, freedom).ok()
        })?;
        Some(Self { passes, tally: Tally::decode(input)? })
    }
}

/// χ² and its degrees of freedom.
fn consistency(passes: &[Estimate]) -> Option<(f64, f64)> {
    let freedom = passes.len().checked_sub(1).filter(|&freedom| freedom > 0)? as f64;
    // Passes cannot agree to better than their rounding.
    let error = |pass: &Estimate| {
        pass.std_error().max(16.0 * f64::EPSILON * pass.mean().abs()).max(f64::MIN_POSITIVE)
    };
    let least = passes.iter().map(error).fold(f64::INFINITY, f64::min);
    let square = |x: f64| x * x;
    let total: f64 = passes.iter().map(|pass| square(least / error(pass))).sum();
    let mean: f64 =
        passes.iter().map(|pass| square(least / error(pass)) / total * pass.mean()).sum();
    Some((passes.iter().map(|pass| square((pass.mean() - mean) / error(pass))).sum(), freedom))
}

fn p_value(passes: &[Estimate]) -> Option<f64> {
    consistency(passes)
        .map(|(chi_squared, freedom)| special_fns::gamma_q(freedom / 2.0, chi_squared / 2.0))
}
