//! The statistic of the data themselves.

use dist_core::{ParameterError, check};
use estimators::model::{self, Outcome};
use estimators::statistic::custom::{Batch, Schema, Settings, Statistic};
use estimators::{Error, Estimate, MonteCarlo};

pub(crate) type Name = &'static str;

/// Differences below about this part of a statistic's spread are taken for rounding errors. That
/// allows for data whose mean is 10⁷ times that spread.
pub(crate) const TIE_IN_SPREAD: f64 = 1.0 / (1 << 24) as f64;

/// The same as a part of its magnitude.
pub(crate) const TIE_IN_MAGNITUDE: f64 = 4.0 * f64::EPSILON;

/// Calls `statistic` once. Only a run can open an [`Outcome`], so this is a run of one sample.
pub(crate) fn observe<O: Outcome>(
    name: Name,
    statistic: impl Fn() -> O + Sync,
) -> Result<f64, Error> {
    let once = MonteCarlo::new(0).replay(0);
    once.estimate(model::stream(|_| statistic()), Value(name)).map_err(|error| match error {
        Error::NonFinite { value, .. } => {
            ParameterError::new(name, "the statistic of the data", value, "finite").into()
        }
        other => other,
    })
}

/// Refuses a sample that is too short, or too long for an index of 32 bits.
pub(crate) fn check_len(name: Name, argument: Name, len: usize, least: usize) -> Result<(), Error> {
    check::within(name, argument, len, least, u32::MAX as usize)?;
    Ok(())
}

/// Names the data in a run's files. The run also compares the values of some of its samples.
pub(crate) fn describe(name: Name, lens: &[usize], observed: f64, settings: &mut Settings) {
    settings.add("statistic", name);
    for len in lens {
        settings.add("lengths of the data", len);
    }
    // Not all the digits, since the last may differ between machines.
    settings.add("statistic of the data", format_args!("{observed:.8e}"));
}

struct Value(Name);

impl Statistic for Value {
    type Output = f64;
    type Summary = f64;
    type Accumulator = f64;

    fn describe(&self, _: &Schema, _: &mut Settings) {}

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        schema.require_outputs(self.0, 1)?;
        schema.require_plain(self.0)
    }

    fn accumulator(&self, _: &Schema) -> f64 {
        0.0
    }

    fn add(&self, value: &mut f64, batch: &Batch<'_>) -> Result<(), Error> {
        *value = batch.values(0)[0];
        Ok(())
    }

    fn take_summary(&self, value: &mut f64) -> f64 {
        *value
    }

    fn output(&self, _: &Schema, value: &f64) -> Result<f64, Error> {
        Ok(*value)
    }

    fn estimates<'a>(&self, _: &'a mut f64) -> Vec<&'a mut Estimate> {
        Vec::new()
    }
}
