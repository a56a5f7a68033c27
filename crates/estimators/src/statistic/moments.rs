//! Functions of the first two moments, with their errors by the delta method.

use super::batch::Batch;
use super::interface::Statistic;
use super::means::Means;
use super::powers::{Centred, FIRST, MIXED, Powers, PowersAdder, SECOND};
use super::schema::Schema;
use crate::settings::Settings;
use crate::source::Grouping;
use crate::summary::Summary;
use crate::wire::Reader;
use crate::{Error, Estimate};

/// The variance of a model's one output, with its error. It is unbiased on every design, and a large
/// mean costs it no accuracy.
///
/// If the samples are [`Weighted`](super::Weighted), it is the variance under the target, and the
/// log-weights need only be right up to a constant. The error needs a fourth moment, so the estimate
/// has the warnings of the squared deviations as well as those of the values.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::Variance};
///
/// let far_off = model::lanes(|draw| 1e9 + 3.0 * draw.normal());
/// let variance = MonteCarlo::new(42).rel_tolerance(0.02).estimate(far_off, Variance)?;
/// assert!((variance.mean() - 9.0).abs() < 4.0 * variance.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Variance;

/// Pearson's correlation of a model's two outputs, with an error that supposes no normal law.
///
/// Weights and warnings are as for [`Variance`]. A constant output gives [`Error::ZeroDenominator`].
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::Correlation};
///
/// let pair = model::lanes(|draw| {
///     let common = draw.normal();
///     (common + draw.normal(), common + draw.normal())
/// });
/// let correlation = MonteCarlo::new(42).samples(10_000).estimate(pair, Correlation)?;
/// assert!((correlation.mean() - 0.5).abs() < 4.0 * correlation.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Correlation;

/// The mean of a model's one output over its standard deviation, with an error that allows for skew
/// and kurtosis. The output is the return in excess of the riskless one.
///
/// Weights and warnings are as for [`Variance`]. A constant output gives [`Error::ZeroDenominator`].
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::SharpeRatio};
///
/// let excess = model::lanes(|draw| 0.06 + 0.2 * draw.normal());
/// let ratio = MonteCarlo::new(42).samples(10_000).estimate(excess, SharpeRatio)?;
/// assert!((ratio.mean() - 0.3).abs() < 4.0 * ratio.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SharpeRatio;

/// The squared error of a mean, which is what a second moment about it falls short by.
fn noise(of: &Centred, output: usize) -> f64 {
    of.variance_of(&[(FIRST[output], 1.0)]).0.max(0.0)
}

fn variance(of: &Centred) -> Result<Estimate, Error> {
    // The term of second order is all the error of a fair coin's variance.
    let noise = noise(of, 0);
    of.function(of.moments[SECOND[0]].max(0.0) + noise, &[(SECOND[0], 1.0)], 2.0 * noise * noise)
}

fn positive(second_moment: f64) -> Result<f64, Error> {
    if second_moment > 0.0 { Ok(second_moment) } else { Err(Error::ZeroDenominator) }
}

fn correlation(of: &Centred) -> Result<Estimate, Error> {
    let (a, b) = (positive(of.moments[SECOND[0]])?, positive(of.moments[SECOND[1]])?);
    let scale = 1.0 / a.sqrt() / b.sqrt();
    let value = (of.moments[MIXED] * scale).clamp(-1.0, 1.0);
    let gradient = [(MIXED, scale), (SECOND[0], -0.5 * value / a), (SECOND[1], -0.5 * value / b)];
    of.function(value, &gradient, 0.0)
}

fn sharpe_ratio(of: &Centred) -> Result<Estimate, Error> {
    let variance = positive(of.moments[SECOND[0]])? + noise(of, 0);
    let value = of.means[0] / variance.sqrt();
    let gradient = [(FIRST[0], 1.0 / variance.sqrt()), (SECOND[0], -0.5 * value / variance)];
    of.function(value, &gradient, 0.0)
}

/// What the warnings come from: the deviations' squares after the values, as if they were independent.
fn watched(schema: &Schema) -> Schema {
    Schema { grouping: Grouping::PLAIN, ..schema.of_outputs(2 * schema.outputs) }
}

type Watcher = <Means as Statistic>::Accumulator;
type Kept = (Powers, <Means as Statistic>::Summary);

#[derive(Debug)]
pub struct MomentsAccumulator {
    adder: PowersAdder,
    watcher: Watcher,
    cells: Vec<f64>,
}

impl MomentsAccumulator {
    fn add(&mut self, batch: &Batch<'_>) -> Result<(), Error> {
        let Self { adder, watcher, cells } = self;
        adder.add(batch);
        cells.clear();
        cells.extend_from_slice(&batch.cells[..batch.schema.outputs * batch.len]);
        for output in 0..batch.schema.outputs {
            let pivot = adder.pivot(output);
            cells.extend(batch.values(output).iter().map(|x| (x - pivot) * (x - pivot)));
        }
        cells.extend(batch.ln_weights().unwrap_or_default());
        if crate::accumulators::scale::peak(&cells[..2 * batch.schema.outputs * batch.len]) > 1e300
        {
            return Err(Error::Overflow);
        }
        Means.add(watcher, &Batch { schema: &watched(batch.schema), cells, ..*batch })
    }
}

macro_rules! function_of_moments {
    ($type:ident, $outputs:literal, $function:ident) => {
        impl Statistic for $type {
            type Output = Estimate;
            #[doc(hidden)]
            type Summary = Kept;
            #[doc(hidden)]
            type Accumulator = MomentsAccumulator;

            fn describe(&self, schema: &Schema, settings: &mut Settings) {
                settings
                    .add("statistic", stringify!($function))
                    .add("weighted", schema.is_weighted);
            }

            fn check(&self, schema: &Schema) -> Result<(), Error> {
                schema.require_outputs(stringify!($type), $outputs)?;
                schema.require_own_values(stringify!($type))
            }

            fn accumulator(&self, schema: &Schema) -> MomentsAccumulator {
                let watcher = Means.accumulator(&watched(schema));
                MomentsAccumulator { adder: PowersAdder::new(schema), watcher, cells: Vec::new() }
            }

            fn add(&self, own: &mut MomentsAccumulator, batch: &Batch<'_>) -> Result<(), Error> {
                own.add(batch)
            }

            fn take_summary(&self, own: &mut MomentsAccumulator) -> Kept {
                (own.adder.take_summary(), Means.take_summary(&mut own.watcher))
            }

            fn output(&self, schema: &Schema, (powers, seen): &Kept) -> Result<Estimate, Error> {
                let estimate = $function(&powers.centred(schema)?)?;
                Ok(estimate.inheriting(Means.output(&watched(schema), seen)?.components()))
            }

            fn estimates<'a>(&self, output: &'a mut Estimate) -> Vec<&'a mut Estimate> {
                vec![output]
            }

            fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<Kept> {
                Some((Powers::decode(input)?, Means.decode(&watched(schema), input)?))
            }
        }
    };
}
function_of_moments!(Variance, 1, variance);
function_of_moments!(Correlation, 2, correlation);
function_of_moments!(SharpeRatio, 1, sharpe_ratio);
