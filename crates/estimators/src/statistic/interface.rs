//! What the pipeline asks of a statistic.

use super::batch::Batch;
use super::schema::Schema;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::tolerance::{Chosen, Holdup, Tolerance};
use crate::wire::Reader;
use crate::{Error, Estimate};

/// What a run keeps of its samples, and the result that it makes of that. See
/// [`custom`](super::custom) for an example.
///
/// Each thread [`add`](Self::add)s the batches of a block to its accumulator, and then
/// [takes a summary](Self::take_summary) of that block. The summaries of all the blocks merge into
/// one, which gives the [`output`](Self::output).
#[diagnostic::on_unimplemented(note = "the statistics are in `estimators::statistic`")]
pub trait Statistic: Sync {
    /// The result of a run.
    type Output;

    /// What is kept of some consecutive blocks. It is also what files hold, and what ranks send.
    type Summary: Summary;

    /// What a thread has of the block that it is working on.
    type Accumulator;

    /// Names the statistic and all its parameters, so that the files and ranks of another are
    /// refused.
    fn describe(&self, schema: &Schema, settings: &mut Settings);

    /// Called once, before any sample is taken. By default it accepts only one output, from
    /// [plain](Schema::require_plain) samples: a statistic that ignored weights or the groups of a
    /// design would be wrong in silence.
    ///
    /// # Errors
    /// If the statistic's parameters are out of range, or it has no meaning for such samples.
    fn check(&self, schema: &Schema) -> Result<(), Error> {
        schema.require_outputs(std::any::type_name::<Self>(), 1)?;
        schema.require_plain(std::any::type_name::<Self>())
    }

    /// An accumulator that has seen nothing.
    fn accumulator(&self, schema: &Schema) -> Self::Accumulator;

    /// Takes in the next samples of a block.
    ///
    /// # Errors
    /// Any error ends the run.
    fn add(&self, accumulator: &mut Self::Accumulator, batch: &Batch<'_>) -> Result<(), Error>;

    /// Summarises the block, and makes the accumulator ready for another. Which blocks share an
    /// accumulator depends on timing, so nothing that it keeps may change a result.
    fn take_summary(&self, accumulator: &mut Self::Accumulator) -> Self::Summary;

    /// The result from the summary of all the samples so far.
    ///
    /// # Errors
    /// If there is none. Before the end of a run, that only means that there is none yet.
    fn output(&self, schema: &Schema, summary: &Self::Summary) -> Result<Self::Output, Error>;

    /// The estimates in a result. A tolerance applies to all of them, and progress follows the first.
    /// The run adds to each why it stopped, and its own warnings.
    fn estimates<'a>(&self, output: &'a mut Self::Output) -> Vec<&'a mut Estimate>;

    /// The estimate that progress and the trace follow, if there is one yet. Write this if it costs
    /// much less than the whole output.
    fn headline(&self, schema: &Schema, summary: &Self::Summary) -> Option<Estimate> {
        let mut output = self.output(schema, summary).ok()?;
        self.estimates(&mut output).first().map(|first| (**first).clone())
    }

    /// Whether the run may stop. By default, every estimate must meet the tolerance.
    fn is_precise(&self, schema: &Schema, summary: &Self::Summary, tolerance: &Tolerance) -> bool {
        self.output(schema, summary).is_ok_and(|mut output| {
            self.estimates(&mut output).into_iter().all(|estimate| tolerance.is_met(estimate))
        })
    }

    /// The chosen estimate that is farthest from the tolerance, unless they all meet it.
    #[doc(hidden)]
    fn holdup(
        &self,
        schema: &Schema,
        summary: &Self::Summary,
        tolerance: &Tolerance,
        chosen: Chosen<'_>,
    ) -> Result<Option<Holdup>, Error> {
        let mut output = self.output(schema, summary)?;
        let all = self.estimates(&mut output);
        Ok(tolerance.holdup(all.len(), |index| all[index].clone(), chosen))
    }

    /// How many estimates a tolerance can apply to, if that is known before the run.
    #[doc(hidden)]
    fn component_count(&self, _: &Schema) -> Option<usize> {
        None
    }

    /// Whether it has a use for a model's tallies, or leaves them out on purpose.
    #[doc(hidden)]
    fn takes_tallies(&self) -> bool {
        false
    }

    /// Reads a summary. Write this if its form depends on the schema.
    fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<Self::Summary> {
        let _ = schema;
        Summary::decode(input)
    }

    /// Whether `add` fails on any output that is not finite. The pipeline then looks for such
    /// outputs only after a failure, which saves the cheapest runs a pass over them.
    #[doc(hidden)]
    fn rejects_non_finite(&self, _: &Schema) -> bool {
        false
    }
}

impl<S: Statistic + ?Sized> Statistic for &S {
    type Output = S::Output;
    type Summary = S::Summary;
    type Accumulator = S::Accumulator;

    fn describe(&self, schema: &Schema, settings: &mut Settings) {
        S::describe(self, schema, settings);
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        S::check(self, schema)
    }

    fn accumulator(&self, schema: &Schema) -> S::Accumulator {
        S::accumulator(self, schema)
    }

    fn add(&self, accumulator: &mut S::Accumulator, batch: &Batch<'_>) -> Result<(), Error> {
        S::add(self, accumulator, batch)
    }

    fn take_summary(&self, accumulator: &mut S::Accumulator) -> S::Summary {
        S::take_summary(self, accumulator)
    }

    fn output(&self, schema: &Schema, summary: &S::Summary) -> Result<S::Output, Error> {
        S::output(self, schema, summary)
    }

    fn estimates<'a>(&self, output: &'a mut S::Output) -> Vec<&'a mut Estimate> {
        S::estimates(self, output)
    }

    fn headline(&self, schema: &Schema, summary: &S::Summary) -> Option<Estimate> {
        S::headline(self, schema, summary)
    }

    fn is_precise(&self, schema: &Schema, summary: &S::Summary, tolerance: &Tolerance) -> bool {
        S::is_precise(self, schema, summary, tolerance)
    }

    fn holdup(
        &self,
        schema: &Schema,
        summary: &S::Summary,
        tolerance: &Tolerance,
        chosen: Chosen<'_>,
    ) -> Result<Option<Holdup>, Error> {
        S::holdup(self, schema, summary, tolerance, chosen)
    }

    fn component_count(&self, schema: &Schema) -> Option<usize> {
        S::component_count(self, schema)
    }

    fn takes_tallies(&self) -> bool {
        S::takes_tallies(self)
    }

    fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<S::Summary> {
        S::decode(self, schema, input)
    }

    fn rejects_non_finite(&self, schema: &Schema) -> bool {
        S::rejects_non_finite(self, schema)
    }
}
