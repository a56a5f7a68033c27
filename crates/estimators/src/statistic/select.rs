//! A statistic of some outputs of a model, and a tolerance on some components of a result.

use super::batch::Batch;
use super::interface::Statistic;
use super::schema::Schema;
use crate::settings::Settings;
use crate::tolerance::{Chosen, Holdup, Tolerance};
use crate::wire::Reader;
use crate::{Error, Estimate};
use dist_core::{ParameterError, check};

/// No model has more outputs, and no result more components, so an endless list is cut here.
const LONGEST_LIST: usize = 2 * crate::model::MAX_BINS;

/// Narrows what any [`Statistic`] is given, or what a tolerance asks of it.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::*};
///
/// let price_and_call = model::lanes(|draw| {
///     let price = 100.0 * (0.2 * draw.normal() - 0.02).exp();
///     (price, (price - 100.0).max(0.0))
/// });
/// // The run goes on until the call is known to 2%, whatever the histogram has by then.
/// let prices = Histogram::uniform(50.0, 200.0, 30).of_outputs([0]).tolerance_on([]);
/// let run = MonteCarlo::new(42).rel_tolerance(0.02);
/// let (call, prices) = run.estimate(price_and_call, (Mean.of_outputs([1]), prices))?;
/// assert!((call.mean() - 7.965567).abs() < 4.0 * call.std_error());
/// assert_eq!(prices.components()[0].samples(), call.samples());
/// # Ok::<(), estimators::Error>(())
/// ```
pub trait Select: Statistic + Sized {
    /// Gives the statistic only the outputs with these indices, in this order, and any weights.
    fn of_outputs(self, outputs: impl IntoIterator<Item = usize>) -> Selected<Self> {
        Selected {
            statistic: self,
            outputs: Some(outputs.into_iter().take(LONGEST_LIST).collect()),
        }
    }

    /// Gives the statistic only the tallies, and any weights. Component `i` is then bin `i`.
    fn of_tallies(self) -> Selected<Self> {
        Selected { statistic: self, outputs: None }
    }

    /// Applies the run's tolerance only to the components with these indices. With none, this
    /// statistic never holds the run up. On a tuple, the indices are those of each part.
    fn tolerance_on(self, components: impl IntoIterator<Item = usize>) -> ToleranceOn<Self> {
        ToleranceOn {
            statistic: self,
            components: components.into_iter().take(LONGEST_LIST).collect(),
        }
    }
}

impl<S: Statistic> Select for S {}

/// The statistic that [`Select::of_outputs`] and [`Select::of_tallies`] return.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "a statistic does nothing until it is estimated"]
pub struct Selected<S> {
    statistic: S,
    /// Without a list, the tallies are selected.
    outputs: Option<Vec<usize>>,
}

impl<S> Selected<S> {
    fn schema(&self, whole: &Schema) -> Schema {
        match &self.outputs {
            Some(outputs) => whole.of_outputs(outputs.len()),
            None => Schema { bins: whole.bins, ..whole.of_outputs(0) },
        }
    }
}

fn check_indices(
    (name, argument): (&'static str, &'static str),
    indices: &[usize],
    len: usize,
) -> Result<(), ParameterError> {
    indices.iter().enumerate().try_for_each(|(i, &index)| {
        let checked = check::that(index < len, name, argument, index, "below their number");
        checked.map(drop).map_err(|error| error.at(i).with_limit(len))
    })
}

fn listed(indices: &[usize]) -> String {
    indices.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
}

impl<S: Statistic> Statistic for Selected<S> {
    type Output = S::Output;
    type Summary = S::Summary;
    #[doc(hidden)]
    type Accumulator = (S::Accumulator, Vec<f64>);

    fn describe(&self, schema: &Schema, settings: &mut Settings) {
        settings.add("outputs", self.outputs.as_deref().map_or("tallies".to_owned(), listed));
        self.statistic.describe(&self.schema(schema), settings);
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        let refuse = |with| Err(Error::Unsupported { what: "`of_tallies`", with });
        if let Some(outputs) = &self.outputs {
            check_indices(("of_outputs", "outputs"), outputs, schema.outputs)?;
            check::within("of_outputs", "outputs.len()", outputs.len(), 1, 1 << 16)?;
        } else if schema.bins == 0 {
            return refuse("a model that has no tallies");
        } else if !self.statistic.takes_tallies() {
            return refuse("a statistic other than `Means`");
        }
        self.statistic.check(&self.schema(schema))
    }

    fn accumulator(&self, schema: &Schema) -> Self::Accumulator {
        (self.statistic.accumulator(&self.schema(schema)), Vec::new())
    }

    fn add(&self, (own, copy): &mut Self::Accumulator, batch: &Batch<'_>) -> Result<(), Error> {
        let (schema, outputs) = (self.schema(batch.schema), self.outputs.as_deref());
        self.statistic.add(own, &batch.select(&schema, outputs.unwrap_or_default(), copy))
    }

    fn take_summary(&self, (own, _): &mut Self::Accumulator) -> S::Summary {
        self.statistic.take_summary(own)
    }

    fn output(&self, schema: &Schema, summary: &S::Summary) -> Result<S::Output, Error> {
        self.statistic.output(&self.schema(schema), summary)
    }

    fn estimates<'a>(&self, output: &'a mut S::Output) -> Vec<&'a mut Estimate> {
        self.statistic.estimates(output)
    }

    fn headline(&self, schema: &Schema, summary: &S::Summary) -> Option<Estimate> {
        self.statistic.headline(&self.schema(schema), summary)
    }

    fn is_precise(&self, schema: &Schema, summary: &S::Summary, tolerance: &Tolerance) -> bool {
        self.statistic.is_precise(&self.schema(schema), summary, tolerance)
    }

    fn holdup(
        &self,
        schema: &Schema,
        summary: &S::Summary,
        tolerance: &Tolerance,
        chosen: Chosen<'_>,
    ) -> Result<Option<Holdup>, Error> {
        self.statistic.holdup(&self.schema(schema), summary, tolerance, chosen)
    }

    fn component_count(&self, schema: &Schema) -> Option<usize> {
        self.statistic.component_count(&self.schema(schema))
    }

    fn takes_tallies(&self) -> bool {
        true
    }

    fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<S::Summary> {
        self.statistic.decode(&self.schema(schema), input)
    }
}

/// The statistic that [`Select::tolerance_on`] returns.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "a statistic does nothing until it is estimated"]
pub struct ToleranceOn<S> {
    statistic: S,
    components: Vec<usize>,
}

impl<S> ToleranceOn<S> {
    fn check_components(&self, len: usize) -> Result<(), ParameterError> {
        check_indices(("tolerance_on", "components"), &self.components, len)
    }
}

impl<S: Statistic> Statistic for ToleranceOn<S> {
    type Output = S::Output;
    type Summary = S::Summary;
    type Accumulator = S::Accumulator;

    fn describe(&self, schema: &Schema, settings: &mut Settings) {
        self.statistic.describe(schema, settings.add("tolerance on", listed(&self.components)));
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        self.statistic.check(schema)?;
        Ok(self.check_components(self.component_count(schema).unwrap_or(usize::MAX))?)
    }

    fn accumulator(&self, schema: &Schema) -> S::Accumulator {
        self.statistic.accumulator(schema)
    }

    fn add(&self, accumulator: &mut S::Accumulator, batch: &Batch<'_>) -> Result<(), Error> {
        self.statistic.add(accumulator, batch)
    }

    fn take_summary(&self, accumulator: &mut S::Accumulator) -> S::Summary {
        self.statistic.take_summary(accumulator)
    }

    fn output(&self, schema: &Schema, summary: &S::Summary) -> Result<S::Output, Error> {
        let mut output = self.statistic.output(schema, summary)?;
        if self.component_count(schema).is_none() {
            self.check_components(self.estimates(&mut output).len())?;
        }
        Ok(output)
    }

    fn estimates<'a>(&self, output: &'a mut S::Output) -> Vec<&'a mut Estimate> {
        self.statistic.estimates(output)
    }

    fn headline(&self, schema: &Schema, summary: &S::Summary) -> Option<Estimate> {
        self.statistic.headline(schema, summary)
    }

    fn is_precise(&self, schema: &Schema, summary: &S::Summary, tolerance: &Tolerance) -> bool {
        matches!(self.holdup(schema, summary, tolerance, Chosen::ANY), Ok(None))
    }

    fn holdup(
        &self,
        schema: &Schema,
        summary: &S::Summary,
        tolerance: &Tolerance,
        chosen: Chosen<'_>,
    ) -> Result<Option<Holdup>, Error> {
        let is_chosen = |index: &usize| chosen.list.is_none_or(|outer| outer.contains(index));
        let list: Vec<_> = self.components.iter().copied().filter(is_chosen).collect();
        if list.is_empty() {
            return Ok(None);
        }
        self.statistic.holdup(schema, summary, tolerance, Chosen { list: Some(&list), ..chosen })
    }

    fn component_count(&self, schema: &Schema) -> Option<usize> {
        self.statistic.component_count(schema)
    }

    fn takes_tallies(&self) -> bool {
        self.statistic.takes_tallies()
    }

    fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<S::Summary> {
        self.statistic.decode(schema, input)
    }

    fn rejects_non_finite(&self, schema: &Schema) -> bool {
        self.statistic.rejects_non_finite(schema)
    }
}
