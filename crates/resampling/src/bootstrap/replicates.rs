//! The statistic of a bootstrap's run, which keeps every value.

use super::jackknife::Jackknife;
use crate::observed::{Name, describe};
use estimators::statistic::custom::{Batch, Schema, Settings, Statistic, Tolerance};
use estimators::statistic::custom::{Reader, Summary, Writer};
use estimators::{Error, Estimate, RunningMoments};

/// A run to a tolerance ends once this many resamples have all had one value.
const PATIENCE: usize = 10_000;

/// The values of the user's statistic, in the order of the run.
#[derive(Clone, Debug, Default)]
pub(super) struct Values {
    pub(super) resampled: Vec<f64>,
    pub(super) left_out: Vec<f64>,
}

impl Values {
    /// The standard deviation of the resamples' values, with its error by the delta method.
    fn spread(&self) -> Result<Estimate, Error> {
        let mut moments = RunningMoments::new();
        moments.push_slice(&self.resampled);
        let (mean, sd) = (moments.mean().unwrap_or(0.0), moments.sd().unwrap_or(0.0));
        if !sd.is_finite() {
            return Err(Error::Overflow);
        }
        let squared_score = |value: &f64| ((value - mean) / sd) * ((value - mean) / sd);
        let error = match self.resampled.len() {
            0..=2 => f64::INFINITY,
            _ if sd == 0.0 => 0.0,
            _ => {
                let (mut squares, scores) = (RunningMoments::new(), self.resampled.iter());
                squares.push_slice(&scores.map(squared_score).collect::<Vec<_>>());
                sd * squares.std_error().unwrap_or(0.0) / 2.0
            }
        };
        let calls = 1 + self.resampled.len() + self.left_out.len();
        Estimate::from_parts(sd, error, calls as u64, (self.resampled.len() as f64 - 1.0).max(0.0))
    }
}

impl Summary for Values {
    fn merge(&mut self, later: &Self) {
        self.resampled.extend_from_slice(&later.resampled);
        self.left_out.extend_from_slice(&later.left_out);
    }

    fn encode(&self, out: &mut Writer) {
        out.f64s(&self.resampled);
        out.f64s(&self.left_out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { resampled: input.f64s()?, left_out: input.f64s()? })
    }
}

pub(super) struct Replicates<'a> {
    pub(super) name: Name,
    pub(super) lens: &'a [usize],
    pub(super) block_len: Option<usize>,
    pub(super) observed: f64,
    pub(super) jackknife: &'a Jackknife,
}

impl Statistic for Replicates<'_> {
    type Output = (Estimate, Values);
    type Summary = Values;
    type Accumulator = Values;

    fn describe(&self, _: &Schema, settings: &mut Settings) {
        describe(self.name, self.lens, self.observed, settings);
        settings.add("length of a block", self.block_len.unwrap_or(1));
    }

    fn accumulator(&self, _: &Schema) -> Values {
        Values::default()
    }

    fn add(&self, values: &mut Values, batch: &Batch<'_>) -> Result<(), Error> {
        for (index, &value) in (batch.group(0)..).zip(batch.values(0)) {
            match self.jackknife.case(index) {
                Some(_) => values.left_out.push(value),
                None => values.resampled.push(value),
            }
        }
        Ok(())
    }

    fn take_summary(&self, values: &mut Values) -> Values {
        std::mem::take(values)
    }

    fn output(&self, _: &Schema, values: &Values) -> Result<Self::Output, Error> {
        Ok((values.spread()?, values.clone()))
    }

    fn estimates<'a>(&self, (spread, _): &'a mut Self::Output) -> Vec<&'a mut Estimate> {
        vec![spread]
    }

    fn headline(&self, _: &Schema, values: &Values) -> Option<Estimate> {
        values.spread().ok()
    }

    fn is_precise(&self, _: &Schema, values: &Values, tolerance: &Tolerance) -> bool {
        values.left_out.len() == self.jackknife.len()
            && values.spread().is_ok_and(|spread| {
                tolerance.is_met(&spread)
                    || spread.mean() == 0.0 && values.resampled.len() >= PATIENCE
            })
    }
}
