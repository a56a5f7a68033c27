//! A statistic that is written outside the crate, as a user's is.

use estimators::statistic::custom::{Batch, Schema, Settings, Statistic};
use estimators::{Error, Estimate, RunningMoments};

/// The mean of a power of the output.
pub(crate) struct Moment(pub(crate) u32);

impl Statistic for Moment {
    type Output = Estimate;
    type Summary = RunningMoments;
    type Accumulator = RunningMoments;

    fn describe(&self, _: &Schema, settings: &mut Settings) {
        settings.add("statistic", "moment").add("power", self.0);
    }

    fn accumulator(&self, _: &Schema) -> RunningMoments {
        RunningMoments::new()
    }

    fn add(&self, moments: &mut RunningMoments, batch: &Batch<'_>) -> Result<(), Error> {
        moments
            .extend(batch.values(0).iter().map(|&x| (0..self.0).fold(1.0, |power, _| power * x)));
        Ok(())
    }

    fn take_summary(&self, moments: &mut RunningMoments) -> RunningMoments {
        std::mem::take(moments)
    }

    fn output(&self, _: &Schema, moments: &RunningMoments) -> Result<Estimate, Error> {
        Estimate::from_moments(moments)
    }

    fn estimates<'a>(&self, output: &'a mut Estimate) -> Vec<&'a mut Estimate> {
        vec![output]
    }
}
