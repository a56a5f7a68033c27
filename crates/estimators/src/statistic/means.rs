//! Many means, at a cost that is linear in their number.

use super::batch::Batch;
use super::binned::{Binned, Binner, Rows};
use super::components::{Bins, Components};
use super::interface::Statistic;
use super::mean::{Mean, MeanAccumulator, MeanSummary};
use super::schema::Schema;
use super::wide::{Wide, WideAdder};
use crate::estimate::Table;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::tolerance::{Chosen, Holdup, Tolerance};
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate};
use std::fmt;

/// Up to this many outputs each get all that [`Mean`] keeps, which is some kilobytes.
const FEW_OUTPUTS: usize = 16;

/// The mean of each output of a model, and then of each of its [tallies](crate::model::tallies()),
/// with its error. The work for a sample is linear in its outputs and its scores.
///
/// If the samples are [`Weighted`](super::Weighted), the means are those of output × weight. For
/// differences, ratios and other functions of the means, take [`Covariance`](super::Covariance).
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::Means};
///
/// // Calls at 200 strikes from 50 up, on one price.
/// let ladder = model::lanes_vector(200, |draw, calls| {
///     let price = 100.0 * (0.2 * draw.normal() - 0.02).exp();
///     for (i, call) in calls.iter_mut().enumerate() {
///         *call = (price - (50.0 + 0.5 * i as f64)).max(0.0);
///     }
/// });
/// let calls = MonteCarlo::new(42).samples(20_000).estimate(ladder, Means)?;
/// let at_the_money = &calls.components()[100];
/// assert!((at_the_money.mean() - 7.965567).abs() < 4.0 * at_the_money.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// Each of up to 16 outputs has the bits and the warnings that [`Mean`] gives it. More outputs,
/// self-normalised ones and tallies keep no list of their extremes, and so warn of heavy tails by
/// [`Warning::DominantSample`](crate::Warning::DominantSample). Their values must be below 10¹⁴⁰.
///
/// An absolute tolerance is not held up by a component that is nearly always zero, once a few more
/// values could not move it that far. It keeps its warning. A relative tolerance is held up: give an
/// absolute one too, or [choose the components](super::Select::tolerance_on).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Means;

impl Means {
    /// The means of output × weight, divided by the mean weight, so that the log-weights need only be
    /// right up to a constant. Their bias falls as 1/n.
    ///
    /// ```
    /// use estimators::{MonteCarlo, model, statistic::*};
    ///
    /// // Two moments of a posterior, from draws of its prior.
    /// let posterior = model::lanes(|draw| {
    ///     let theta = draw.normal();
    ///     Weighted::new([theta, theta * theta], -0.5 * (theta - 1.0) * (theta - 1.0) - 5000.0)
    /// });
    /// let moments = MonteCarlo::new(42).estimate(posterior, Means::self_normalized())?;
    /// let second = &moments.components()[1];
    /// assert!((second.mean() - 0.75).abs() < 4.0 * second.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    pub fn self_normalized() -> SelfNormalizedMeans {
        SelfNormalizedMeans
    }
}

/// The statistic that [`Means::self_normalized`] returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SelfNormalizedMeans;

/// Few outputs, or many; and the tallies.
#[derive(Clone, Debug)]
pub struct Parts<Few, Many, Tallies> {
    few: Vec<Few>,
    many: Option<Many>,
    tallies: Option<Tallies>,
}

type MeansSummary = Parts<MeanSummary, Wide, Binned>;
type MeansAccumulator = Parts<MeanAccumulator, WideAdder, Binner>;

/// Which of the parts some samples need.
#[derive(Clone, Copy)]
struct Plan<'a> {
    schema: &'a Schema,
    normalize: bool,
}

impl Plan<'_> {
    /// The outputs that are each given to [`Mean`].
    fn few(self) -> usize {
        if self.normalize || self.schema.outputs > FEW_OUTPUTS { 0 } else { self.schema.outputs }
    }

    fn has_many(self) -> bool {
        self.few() < self.schema.outputs
    }

    fn rows(self) -> Option<Rows> {
        (self.schema.bins > 0).then(|| Rows::new(self.schema, self.schema.bins, self.normalize))
    }

    fn check(self) -> Result<(), Error> {
        if self.normalize {
            self.schema.require_weights("self-normalisation")?;
        }
        self.rows().map_or(Ok(()), |rows| rows.check("Means"))
    }

    fn accumulator(self) -> MeansAccumulator {
        let single = self.schema.of_outputs(1);
        Parts {
            few: (0..self.few()).map(|_| Mean.accumulator(&single)).collect(),
            many: self.has_many().then(|| WideAdder::new(self.schema, self.normalize)),
            tallies: self.rows().map(Binner::new),
        }
    }

    /// The estimates of the first `count` outputs.
    fn outputs(self, parts: &MeansSummary, count: usize) -> Result<Vec<Estimate>, Error> {
        let single = self.schema.of_outputs(1);
        match &parts.many {
            Some(wide) => wide.estimates(self.schema, count),
            None => parts.few.iter().take(count).map(|one| Mean.output(&single, one)).collect(),
        }
    }

    fn components(self, parts: &MeansSummary) -> Result<Components, Error> {
        let means = parts.tallies.as_ref().zip(self.rows()).map(|(bins, rows)| bins.means(rows));
        let bins = means.transpose()?.map(|means| Bins { means, margin: 0, are_counts: false });
        Components::new(self.outputs(parts, usize::MAX)?, bins)
    }

    fn headline(self, parts: &MeansSummary) -> Option<Estimate> {
        match self.schema.outputs {
            0 => parts.tallies.as_ref()?.mean(self.rows()?, 0).ok(),
            _ => self.outputs(parts, 1).ok()?.pop(),
        }
    }

    fn decode(self, input: &mut Reader<'_>) -> Option<MeansSummary> {
        let single = self.schema.of_outputs(1);
        let parts = MeansSummary::decode_with(input, |input| Mean.decode(&single, input))?;
        let fits = parts.few.len() == self.few()
            && parts.many.as_ref().map(|wide| wide.fits(self.schema, self.normalize))
                == self.has_many().then_some(true)
            && match (&parts.tallies, self.rows()) {
                (Some(binned), Some(rows)) => binned.fits(rows),
                (binned, rows) => binned.is_none() && rows.is_none(),
            };
        fits.then_some(parts)
    }
}

impl MeansAccumulator {
    fn add(&mut self, batch: &Batch<'_>) -> Result<(), Error> {
        let (single, mut cells) = (batch.schema.of_outputs(1), Vec::new());
        for (index, accumulator) in self.few.iter_mut().enumerate() {
            Mean.add(accumulator, &batch.select(&single, &[index], &mut cells))?;
        }
        self.tallies.iter_mut().for_each(|binner| binner.add(batch, batch.scores));
        self.many.as_mut().map_or(Ok(()), |adder| adder.add(batch))
    }

    fn take_summary(&mut self) -> MeansSummary {
        Parts {
            few: self.few.iter_mut().map(|one| Mean.take_summary(one)).collect(),
            many: self.many.as_mut().map(WideAdder::take_summary),
            tallies: self.tallies.as_mut().map(Binner::take_summary),
        }
    }
}

impl MeansSummary {
    fn decode_with(
        input: &mut Reader<'_>,
        one: impl Fn(&mut Reader<'_>) -> Option<MeanSummary>,
    ) -> Option<Self> {
        let (few, mut many) = (input.list(one)?, input.list(Wide::decode)?);
        Some(Self { few, many: many.pop(), tallies: input.list(Binned::decode)?.pop() })
    }
}

impl Summary for MeansSummary {
    fn merge(&mut self, later: &Self) {
        self.few.merge(&later.few);
        self.many.iter_mut().zip(&later.many).for_each(|(own, later)| own.merge(later));
        self.tallies.iter_mut().zip(&later.tallies).for_each(|(own, later)| own.merge(later));
    }

    fn gather(&mut self, later: &mut Self) {
        self.tallies.iter_mut().zip(&mut later.tallies).for_each(|(own, later)| own.gather(later));
    }

    fn encode(&self, out: &mut Writer) {
        self.few.encode(out);
        out.list(self.many.as_slice(), Wide::encode);
        out.list(self.tallies.as_slice(), Binned::encode);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Self::decode_with(input, MeanSummary::decode)
    }
}

macro_rules! means_statistic {
    ($type:ty, $name:literal, $normalize:literal) => {
        impl Statistic for $type {
            type Output = MeansEstimate;
            #[doc(hidden)]
            type Summary = MeansSummary;
            #[doc(hidden)]
            type Accumulator = MeansAccumulator;

            fn describe(&self, schema: &Schema, settings: &mut Settings) {
                settings.add("statistic", $name).add("components", schema.outputs);
                settings.add("weighted", schema.is_weighted);
            }

            fn check(&self, schema: &Schema) -> Result<(), Error> {
                Plan { schema, normalize: $normalize }.check()
            }

            fn accumulator(&self, schema: &Schema) -> MeansAccumulator {
                Plan { schema, normalize: $normalize }.accumulator()
            }

            fn add(&self, parts: &mut MeansAccumulator, batch: &Batch<'_>) -> Result<(), Error> {
                parts.add(batch)
            }

            fn take_summary(&self, parts: &mut MeansAccumulator) -> MeansSummary {
                parts.take_summary()
            }

            fn output(
                &self,
                schema: &Schema,
                parts: &MeansSummary,
            ) -> Result<MeansEstimate, Error> {
                let components = Plan { schema, normalize: $normalize }.components(parts)?;
                Ok(MeansEstimate { components })
            }

            fn estimates<'a>(&self, output: &'a mut MeansEstimate) -> Vec<&'a mut Estimate> {
                output.components.for_ending()
            }

            fn headline(&self, schema: &Schema, parts: &MeansSummary) -> Option<Estimate> {
                Plan { schema, normalize: $normalize }.headline(parts)
            }

            fn is_precise(&self, schema: &Schema, parts: &MeansSummary, limit: &Tolerance) -> bool {
                matches!(self.holdup(schema, parts, limit, Chosen::ANY), Ok(None))
            }

            fn holdup(
                &self,
                schema: &Schema,
                parts: &MeansSummary,
                tolerance: &Tolerance,
                chosen: Chosen<'_>,
            ) -> Result<Option<Holdup>, Error> {
                let all = self.output(schema, parts)?.components;
                Ok(tolerance.holdup_among_many(all.len(), |index| all.at(index), chosen, None))
            }

            fn component_count(&self, schema: &Schema) -> Option<usize> {
                Some(schema.outputs + schema.bins)
            }

            fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<MeansSummary> {
                Plan { schema, normalize: $normalize }.decode(input)
            }

            fn takes_tallies(&self) -> bool {
                true
            }

            fn rejects_non_finite(&self, schema: &Schema) -> bool {
                !schema.is_weighted && schema.outputs > FEW_OUTPUTS
            }
        }
    };
}
means_statistic!(Means, "separate means", false);
means_statistic!(SelfNormalizedMeans, "self-normalized means", true);

/// Many means from the same samples, each with its error.
///
/// It prints as a table. More than 40 rows are cut in the middle, unless by `{:#}`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct MeansEstimate {
    components: Components,
}

impl MeansEstimate {
    /// The estimate of each output, and then of each bin of the tallies.
    ///
    /// For more than 65,536 bins the first call makes the list, at 150 bytes for each.
    /// [`iter`](Self::iter) and [`component`](Self::component) need no list.
    pub fn components(&self) -> &[Estimate] {
        self.components.all()
    }

    /// One of the [`components`](Self::components), if there is such a one.
    pub fn component(&self, index: usize) -> Option<Estimate> {
        (index < self.components.len()).then(|| self.components.at(index))
    }

    /// The [`components`](Self::components), one at a time.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Estimate> + Clone {
        self.components.iter()
    }
}

impl fmt::Display for MeansEstimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |index: usize| (index.to_string(), self.components.at(index));
        Table::new(["component", "mean"], self.components.len(), &row).fmt(f)
    }
}
