//! What is kept of the replicates, and when their spread is doubted.

use super::replicate::Shape;
use estimators::statistic::custom::{
    Batch, Reader, Schema, Settings, Statistic, Summary, Tolerance, Writer,
};
use estimators::{Error, Estimate, RunningMoments, Warning};

/// Beyond this relative error the estimate is too skewed for a symmetric interval.
const MAX_RELATIVE_ERROR: f64 = 0.2;

/// Fewer replicates say too little of their spread.
const MIN_REPLICATES: u64 = 8;

/// A tolerance waits for this many, or it would favour runs whose spread is small by chance.
const REPLICATES_TO_STOP: u64 = 32;

const DOUBT: &str = "the error bar cannot be trusted; take more samples";

pub(super) struct Replicates<'a> {
    pub(super) shape: &'a Shape,
    pub(super) pilot_calls: u64,
}

#[derive(Clone, Default)]
pub(super) struct Record {
    /// Of the probability at each threshold.
    moments: Vec<RunningMoments>,
    /// The greatest probability of failure from one replicate.
    greatest: f64,
    calls: u64,
    /// The first failing points, in normal coordinates.
    points: Vec<Vec<f64>>,
}

impl Record {
    fn count(&self) -> u64 {
        self.moments.first().map_or(0, RunningMoments::count)
    }

    /// Up to 1,024 points, in up to about 8 MiB.
    fn has_room(&self) -> bool {
        self.points.len() < self.points.first().map_or(1, |x| 1024.min((1 << 20) / x.len().max(1)))
    }
}

impl Summary for Record {
    fn merge(&mut self, later: &Self) {
        self.moments.merge(&later.moments);
        self.greatest = self.greatest.max(later.greatest);
        self.calls.merge(&later.calls);
        for point in &later.points {
            if !self.has_room() {
                break;
            }
            self.points.push(point.clone());
        }
    }

    fn encode(&self, out: &mut Writer) {
        self.moments.encode(out);
        (self.greatest, self.calls).encode(out);
        self.points.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (moments, greatest, calls, points) = Summary::decode(input)?;
        Some(Self { moments, greatest, calls, points })
    }
}

impl Replicates<'_> {
    /// The probability at one threshold.
    fn level(&self, record: &Record, index: usize) -> Result<Estimate, Error> {
        let plain =
            Estimate::from_moments(&record.moments.get(index).cloned().unwrap_or_default())?;
        let (count, relative) = (plain.samples(), plain.relative_error());
        let doubt = if count < MIN_REPLICATES {
            Some(format!("there are only {count} replicates: {DOUBT}"))
        } else if relative > MAX_RELATIVE_ERROR {
            Some(format!("too few lines of descent reach the threshold: {DOUBT}"))
        } else {
            None
        };
        // Replicates are nearly log-normal. With a relative variance v their kurtosis is about
        // 3 + 16v, which makes their spread as uncertain as that of this many normal values.
        let variance = if plain.mean() > 0.0 { count as f64 * relative * relative } else { 0.0 };
        let freedom = (plain.degrees_of_freedom() / (1.0 + 8.0 * variance)).max(1.0);
        let calls = self.pilot_calls + record.calls;
        let estimate = Estimate::from_parts(plain.mean(), plain.std_error(), calls, freedom)?;
        Ok(estimate.with_warnings(doubt.map(Warning::Custom)))
    }

    fn failure(&self, record: &Record) -> Result<Estimate, Error> {
        let estimate = self.level(record, self.shape.levels.len())?;
        let (mean, count) = (estimate.mean(), record.count() as f64);
        if mean == 0.0 {
            return self.unreached(record, &estimate);
        }
        // A region that few replicates find shows as one of them far above the others.
        let reach = (record.greatest - mean) / estimate.std_error();
        let share = reach * reach / (count * (count - 1.0));
        let doubt = (record.greatest > 10.0 * mean && share > 1.0 / 3.0).then(|| {
            format!("one replicate makes up {:.0}% of the variance: {DOUBT}", 100.0 * share)
        });
        Ok(estimate.with_warnings(doubt.map(Warning::Custom)))
    }

    /// No point has failed. The error is then what bounds the probability.
    fn unreached(&self, record: &Record, zero: &Estimate) -> Result<Estimate, Error> {
        let means = record.moments.iter().filter_map(RunningMoments::mean);
        let lowest = self.shape.thresholds().zip(means).filter(|level| level.1 > 0.0).last();
        let (bound, text) = match lowest {
            Some((threshold, mean)) => (
                mean,
                format!(
                    "the lowest threshold passed is {threshold:.3e}, with the probability {mean:.1e}"
                ),
            ),
            // The points are independent, so the rule of three holds.
            None => (3.0 / record.calls as f64, "it looks flat, and gives no way down".to_owned()),
        };
        let warning = Warning::Custom(format!("the margin never reached 0: {text}"));
        let estimate = Estimate::from_parts(0.0, bound, zero.samples(), zero.degrees_of_freedom())?;
        Ok(estimate.with_warnings([warning]))
    }
}

pub(super) struct Outcome {
    pub(super) failure: Estimate,
    /// At the thresholds above 0.
    pub(super) levels: Vec<Estimate>,
    pub(super) points: Vec<f64>,
}

impl Statistic for Replicates<'_> {
    type Output = Outcome;
    type Summary = Record;
    type Accumulator = Record;

    fn describe(&self, _: &Schema, settings: &mut Settings) {
        let Shape { levels, groups, dimension } = self.shape;
        settings.add("statistic", "subset simulation").add("dimension", dimension);
        settings.floats("thresholds", self.shape.thresholds()).add("groups of chains", groups);
        settings.floats("steps", levels.iter().map(|level| level.step));
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        schema.require_outputs(super::NAME, self.shape.outputs())
    }

    fn accumulator(&self, _: &Schema) -> Record {
        Record::default()
    }

    fn add(&self, record: &mut Record, batch: &Batch<'_>) -> Result<(), Error> {
        let (count, dimension) = (self.shape.threshold_count(), self.shape.dimension);
        for place in 0..batch.len() {
            let output = |index: usize| batch.values(index)[place];
            let point =
                |i: usize| (0..dimension).map(move |axis| output(count + 2 + i * dimension + axis));
            record.merge(&Record {
                moments: (0..count).map(|index| [output(index)].into_iter().collect()).collect(),
                greatest: output(count - 1),
                calls: output(count) as u64,
                points: (0..output(count + 1) as usize).map(|i| point(i).collect()).collect(),
            });
        }
        Ok(())
    }

    fn take_summary(&self, record: &mut Record) -> Record {
        std::mem::take(record)
    }

    fn output(&self, _: &Schema, record: &Record) -> Result<Outcome, Error> {
        let levels = (0..self.shape.levels.len()).map(|index| self.level(record, index));
        let (failure, levels) = (self.failure(record)?, levels.collect::<Result<_, _>>()?);
        Ok(Outcome { failure, levels, points: record.points.concat() })
    }

    fn estimates<'a>(&self, output: &'a mut Outcome) -> Vec<&'a mut Estimate> {
        vec![&mut output.failure]
    }

    fn headline(&self, _: &Schema, record: &Record) -> Option<Estimate> {
        self.failure(record).ok()
    }

    fn is_precise(&self, _: &Schema, record: &Record, tolerance: &Tolerance) -> bool {
        record.count() >= REPLICATES_TO_STOP
            && self.failure(record).is_ok_and(|estimate| tolerance.is_met(&estimate))
    }
}
