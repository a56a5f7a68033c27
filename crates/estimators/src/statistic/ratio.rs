//! The ratio of two means.

use super::averages::keeps_totals;
use super::interface::Statistic;
use super::schema::Schema;
use crate::accumulators::Totals;
use crate::settings::Settings;
use crate::{Error, Estimate};

/// The mean of a model's first output over that of its second, with the error by the delta method.
/// Its bias falls as 1/n.
///
/// Unlike with [`VectorEstimate::ratio`](super::VectorEstimate::ratio), a tolerance applies to the
/// ratio itself. A denominator whose mean is 0 gives [`Error::ZeroDenominator`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ratio;

impl Statistic for Ratio {
    type Output = Estimate;
    keeps_totals!();

    fn describe(&self, _: &Schema, settings: &mut Settings) {
        settings.add("statistic", "ratio");
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        schema.require_outputs("Ratio", 2)
    }

    fn output(&self, schema: &Schema, totals: &Totals) -> Result<Estimate, Error> {
        let joint = totals.joint(schema.grouping.copies)?;
        let ratio = joint.ratio(0, 1)?;
        Ok((0..2).map(|i| totals.verdict(&joint, i)).fold(ratio, Estimate::with_verdict))
    }

    fn estimates<'a>(&self, output: &'a mut Estimate) -> Vec<&'a mut Estimate> {
        vec![output]
    }
}
