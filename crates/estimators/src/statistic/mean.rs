//! The mean of one output.

use super::averages::Averager;
use super::batch::Batch;
use super::covariance::Covariance;
use super::importance::Importance;
use super::interface::Statistic;
use super::schema::Schema;
use crate::accumulators::{Tallier, Tally, Totals};
use crate::settings::Settings;
use crate::source::Groups;
use crate::summary::Summary;
use crate::tolerance::Tolerance;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, Warning};

/// The mean of a model's one output, with its error.
///
/// If the samples are [`Weighted`](super::Weighted), it is the mean of output × weight.
/// [`Importance`] gives the same with the diagnostics of the weights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mean;

/// The mean of plain values has a leaner summary than that of weighted or grouped ones.
#[derive(Clone, Debug)]
pub struct MeanSummary(Either<Tally, Totals>);

#[derive(Debug)]
pub struct MeanAccumulator(Either<Tallier, Averager>);

#[derive(Clone, Debug)]
enum Either<P, G> {
    Plain(P),
    General(G),
}

fn is_plain(schema: &Schema) -> bool {
    schema.grouping.groups == Groups::None && !schema.is_weighted
}

impl Mean {
    fn estimate(schema: &Schema, summary: &MeanSummary) -> Result<Estimate, Error> {
        match &summary.0 {
            Either::Plain(tally) => PlainMean.output(schema, tally),
            Either::General(totals) if schema.is_weighted => {
                Importance::new().output(schema, totals).map(Estimate::from)
            }
            Either::General(totals) => Ok(Covariance.output(schema, totals)?.components.remove(0)),
        }
    }
}

impl Statistic for Mean {
    type Output = Estimate;
    #[doc(hidden)]
    type Summary = MeanSummary;
    #[doc(hidden)]
    type Accumulator = MeanAccumulator;

    fn describe(&self, schema: &Schema, settings: &mut Settings) {
        if schema.is_weighted {
            Importance::new().describe(schema, settings);
        } else if !is_plain(schema) {
            Covariance.describe(schema, settings);
        }
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        schema.require_outputs("Mean", 1)
    }

    fn accumulator(&self, schema: &Schema) -> MeanAccumulator {
        MeanAccumulator(match is_plain(schema) {
            true => Either::Plain(Tallier::new()),
            false => Either::General(Averager::new(schema)),
        })
    }

    fn add(&self, accumulator: &mut MeanAccumulator, batch: &Batch<'_>) -> Result<(), Error> {
        match &mut accumulator.0 {
            Either::Plain(tallier) => PlainMean.add(tallier, batch),
            Either::General(averager) => averager.add(batch),
        }
    }

    fn take_summary(&self, accumulator: &mut MeanAccumulator) -> MeanSummary {
        MeanSummary(match &mut accumulator.0 {
            Either::Plain(tallier) => Either::Plain(PlainMean.take_summary(tallier)),
            Either::General(averager) => Either::General(averager.take_summary()),
        })
    }

    fn output(&self, schema: &Schema, summary: &MeanSummary) -> Result<Estimate, Error> {
        let estimate = Self::estimate(schema, summary)?;
        // A constant can be a fair integrand, but an event that never failed is not proved sure.
        let always =
            schema.is_event && estimate.std_error() == 0.0 && estimate.warnings().is_empty();
        Ok(estimate.with_warnings(always.then_some(Warning::NearlyConstant { count: 0 })))
    }

    fn estimates<'a>(&self, output: &'a mut Estimate) -> Vec<&'a mut Estimate> {
        vec![output]
    }

    fn headline(&self, schema: &Schema, summary: &MeanSummary) -> Option<Estimate> {
        Self::estimate(schema, summary).ok()
    }

    fn is_precise(&self, schema: &Schema, summary: &MeanSummary, tolerance: &Tolerance) -> bool {
        match &summary.0 {
            Either::General(totals) if schema.is_weighted => {
                Importance::new().is_precise(schema, totals, tolerance)
            }
            _ => tolerance.accepts(Self::estimate(schema, summary)),
        }
    }

    fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<MeanSummary> {
        match is_plain(schema) {
            true => Summary::decode(input),
            false => Some(MeanSummary(Either::General(Covariance.decode(schema, input)?))),
        }
    }

    fn rejects_non_finite(&self, schema: &Schema) -> bool {
        is_plain(schema)
    }
}

impl Summary for MeanSummary {
    fn merge(&mut self, later: &Self) {
        match (&mut self.0, &later.0) {
            (Either::Plain(own), Either::Plain(later)) => own.merge(later),
            (Either::General(own), Either::General(later)) => own.merge(later),
            // The schema decides the kind, and it is the same for all the blocks of a run.
            _ => {}
        }
    }

    fn encode(&self, out: &mut Writer) {
        match &self.0 {
            Either::Plain(tally) => tally.encode(out),
            Either::General(totals) => totals.encode(out),
        }
    }

    /// Files do not say which kind they hold. This reads the plain one.
    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Tally::decode(input).map(Either::Plain).map(Self)
    }
}

/// The mean of independent values without weights.
pub(crate) struct PlainMean;

impl Statistic for PlainMean {
    type Output = Estimate;
    type Summary = Tally;
    type Accumulator = Tallier;

    fn describe(&self, _: &Schema, _: &mut Settings) {}

    fn accumulator(&self, _: &Schema) -> Tallier {
        Tallier::new()
    }

    fn add(&self, tallier: &mut Tallier, batch: &Batch<'_>) -> Result<(), Error> {
        tallier.add(batch.values(0))
    }

    fn take_summary(&self, tallier: &mut Tallier) -> Tally {
        std::mem::replace(tallier, Tallier::new()).finish()
    }

    fn output(&self, schema: &Schema, tally: &Tally) -> Result<Estimate, Error> {
        Ok(tally.final_estimate()?.with_unit(schema.unit))
    }

    fn estimates<'a>(&self, output: &'a mut Estimate) -> Vec<&'a mut Estimate> {
        vec![output]
    }

    fn rejects_non_finite(&self, _: &Schema) -> bool {
        true
    }
}
