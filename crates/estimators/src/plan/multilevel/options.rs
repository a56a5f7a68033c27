//! The settings of a multilevel run.

use crate::Error;
use crate::settings::Settings;
use dist_core::check;

pub(super) const NAME: &str = "Multilevel";

/// The levels that a run starts with: the fewest that show how fast the corrections shrink.
pub(super) const FIRST_LEVELS: usize = 3;

/// The Sobol replicates of each level, as many as in any run to a tolerance.
pub(super) const REPLICATES: u64 = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Options {
    pub(super) cost_growth: f64,
    pub(super) bias_decay: Option<f64>,
    pub(super) max_level: u32,
    pub(super) is_sobol: bool,
}

impl Options {
    pub(super) fn check(&self, samples: u64) -> Result<(), Error> {
        check::within(NAME, "cost_growth", self.cost_growth, 1.0, 1024.0)?;
        check::within(NAME, "max_level", self.max_level, FIRST_LEVELS as u32 - 1, 63)?;
        if let Some(decay) = self.bias_decay {
            let is_valid = decay > 1.0 && decay.is_finite();
            check::that(is_valid, NAME, "bias_decay", decay, "finite and above 1")?;
        }
        let least = FIRST_LEVELS as u64 * self.first_samples();
        check::within(NAME, "samples", samples, least, u64::MAX)?;
        Ok(())
    }

    pub(super) fn describe(&self, settings: &mut Settings) {
        settings.add("method", "multilevel").add("sobol", self.is_sobol);
        settings.floats("cost_growth", [self.cost_growth]).floats("bias_decay", self.bias_decay);
        settings.add("max_level", self.max_level);
    }

    /// The cost of a sample at each level.
    pub(super) fn costs(&self) -> impl Iterator<Item = f64> + Clone {
        std::iter::successors(Some(1.0), |cost| Some(cost * self.cost_growth))
    }

    /// The samples with which each of the first levels starts.
    pub(super) fn first_samples(&self) -> u64 {
        if self.is_sobol { 32 * REPLICATES } else { 1000 }
    }

    /// The samples with which a later level starts.
    pub(super) fn later_samples(&self) -> u64 {
        if self.is_sobol { 4 * REPLICATES } else { 100 }
    }

    /// The samples in a unit of a job.
    pub(super) fn unit(&self) -> u64 {
        if self.is_sobol { REPLICATES } else { 1 }
    }
}
