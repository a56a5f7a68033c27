//! Quantiles and expected shortfalls at several levels.

use super::batch::Batch;
use super::interface::Statistic;
use super::schema::Schema;
use super::selection::{self, KeptLevels, Selector};
use crate::accumulators::levels::{Level, Request};
use crate::estimate::Table;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::tolerance::Tolerance;
use crate::wire::Reader;
use crate::{Error, Estimate};
use dist_core::{Number, check};
use std::fmt;

/// Each level costs a pass over the values. A histogram gives a whole law for less.
const MAX_LEVELS: usize = 1024;

/// The quantiles of one output: at each level p, the least sample at or below which lies that share
/// of the samples. Of a loss, they are its values at risk.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::*};
///
/// let run = MonteCarlo::new(42).samples(100_000);
/// let plain = run.estimate(model::lanes(|draw| draw.normal()), Quantiles::at(&[0.05, 0.5]))?;
/// let low = &plain.components()[0];
/// assert!((low.mean() + 1.644854).abs() < 4.0 * low.std_error());
///
/// // One in a billion, from normal values that are moved to where it happens.
/// let moved = model::lanes(|draw| {
///     let z = draw.normal() + 6.0;
///     Weighted::new(z, 18.0 - 6.0 * z)
/// });
/// let far = run.estimate(moved, Quantiles::at(&[1.0 - 1e-9]))?;
/// assert!((far.components()[0].mean() - 5.997807).abs() < 0.01);
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// Each is the exact quantile of all n samples, although the memory grows only as √n. With
/// [`Weighted`](super::Weighted) samples, the weights are summed over the nearer tail alone, so a
/// proposal need cover only that. On a [`Design`](crate::Design), and with weights, the error comes
/// from the spread between independent parts of the run.
///
/// A run fails with [`Error::Parameter`] unless there are from 1 to 1,024 levels, each strictly
/// between 0 and 1, or if the mean weight is less than a tail's probability. It fails with
/// [`Error::Unsupported`] in a box whose volume is not 1, with [`Error::ZeroWeights`] if all weights
/// are zero, and with [`Error::Drift`] if the law of the values changes during the run.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantiles {
    levels: Vec<f64>,
    is_normalized: bool,
}

impl Quantiles {
    const NAME: &str = "Quantiles";

    /// At these levels, in any order.
    pub fn at(levels: &[f64]) -> Self {
        Self { levels: levels.to_vec(), is_normalized: false }
    }

    /// Divides the weights by their mean, so that the log-weights need only be right up to a
    /// constant. The proposal must then cover the whole law, and not just a tail.
    #[must_use = "this returns the changed statistic"]
    pub fn self_normalized(self) -> Self {
        Self { is_normalized: true, ..self }
    }

    fn request(&self, schema: &Schema) -> Request {
        let level = |&probability: &f64| Level { probability, is_lower: probability < 0.5 };
        selection::request(
            schema,
            self.levels.iter().map(level).collect(),
            false,
            self.is_normalized,
        )
    }
}

/// The expected shortfalls of one output, also called its conditional values at risk: at each level
/// p, the mean of the highest 1 − p of the values.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::*};
///
/// let tails = (Shortfalls::at(&[0.95, 0.99]), Shortfalls::at(&[0.01]).lower_tail());
/// let run = MonteCarlo::new(42).samples(100_000);
/// let (upper, lower) = run.estimate(model::lanes(|draw| draw.normal()), tails)?;
/// let (highest, lowest) = (&upper.components()[1], &lower.components()[0]);
/// assert!((highest.mean() - 2.665214).abs() < 4.0 * highest.std_error());
/// assert!((lowest.mean() + 2.665214).abs() < 4.0 * lowest.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// It is q + E\[max(X − q, 0)\]/(1 − p) at the quantile q, which is right for laws with atoms too
/// (Rockafellar and Uryasev, 2002). Its bias falls as 1/n. Weights, designs, memory and errors are as
/// for [`Quantiles`].
#[derive(Clone, Debug, PartialEq)]
pub struct Shortfalls {
    levels: Vec<f64>,
    is_normalized: bool,
    is_lower: bool,
}

impl Shortfalls {
    const NAME: &str = "Shortfalls";

    /// At these levels, in any order.
    pub fn at(levels: &[f64]) -> Self {
        Self { levels: levels.to_vec(), is_normalized: false, is_lower: false }
    }

    /// Takes the mean of the lowest p of the values instead, as for a profit or a strength.
    #[must_use = "this returns the changed statistic"]
    pub fn lower_tail(self) -> Self {
        Self { is_lower: true, ..self }
    }

    /// See [`Quantiles::self_normalized`].
    #[must_use = "this returns the changed statistic"]
    pub fn self_normalized(self) -> Self {
        Self { is_normalized: true, ..self }
    }

    fn request(&self, schema: &Schema) -> Request {
        let level = |&probability: &f64| Level { probability, is_lower: self.is_lower };
        selection::request(
            schema,
            self.levels.iter().map(level).collect(),
            true,
            self.is_normalized,
        )
    }
}

/// The result of [`Quantiles`] or [`Shortfalls`]. It prints as a table.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TailEstimates {
    kind: Kind,
    levels: Vec<f64>,
    components: Vec<Estimate>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Kind {
    Quantile,
    UpperShortfall,
    LowerShortfall,
}

impl Kind {
    fn of(request: &Request) -> Self {
        match request.levels.first() {
            _ if !request.is_shortfall => Self::Quantile,
            Some(level) if level.is_lower => Self::LowerShortfall,
            _ => Self::UpperShortfall,
        }
    }

    /// These names are part of the file format.
    fn name(self) -> &'static str {
        match self {
            Self::Quantile => "quantile",
            Self::UpperShortfall => "shortfall",
            Self::LowerShortfall => "lower shortfall",
        }
    }
}

impl TailEstimates {
    /// The levels, in the order in which they were given.
    pub fn levels(&self) -> &[f64] {
        &self.levels
    }

    /// The estimate at each level, with its own warnings.
    pub fn components(&self) -> &[Estimate] {
        &self.components
    }
}

impl fmt::Display for TailEstimates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row =
            |i: usize| (Number::Float(self.levels[i]).to_string(), self.components[i].clone());
        let len = self.levels.len().min(self.components.len());
        Table::new(["level", self.kind.name()], len, &row).fmt(f)
    }
}

fn check_levels(name: &'static str, levels: &[f64], schema: &Schema) -> Result<(), Error> {
    check::within(name, "levels.len()", levels.len(), 1, MAX_LEVELS)?;
    for (index, &level) in levels.iter().enumerate() {
        check::that(level > 0.0 && level < 1.0, name, "levels", level, "strictly between 0 and 1")
            .map_err(|error| error.at(index))?;
    }
    if schema.is_scaled() {
        let with = "a box whose volume is not 1, since that multiplies the outputs: give each \
                    coordinate a law, by `Domain::of`";
        return Err(Error::Unsupported { what: name, with });
    }
    schema.require_outputs(name, 1)
}

macro_rules! selects_levels {
    ($statistic:ty) => {
        impl Statistic for $statistic {
            type Output = TailEstimates;
            #[doc(hidden)]
            type Summary = KeptLevels;
            #[doc(hidden)]
            type Accumulator = Selector;

            fn describe(&self, schema: &Schema, settings: &mut Settings) {
                let weights = match (schema.is_weighted, self.is_normalized) {
                    (false, _) => "none",
                    (true, false) => "exact",
                    (true, true) => "self-normalized",
                };
                settings.add("statistic", Kind::of(&self.request(schema)).name());
                settings.floats("levels", self.levels.iter().copied()).add("weights", weights);
            }

            fn check(&self, schema: &Schema) -> Result<(), Error> {
                check_levels(Self::NAME, &self.levels, schema)
            }

            fn accumulator(&self, schema: &Schema) -> Selector {
                Selector::new(self.request(schema))
            }

            fn add(&self, selector: &mut Selector, batch: &Batch<'_>) -> Result<(), Error> {
                selector.add(batch);
                Ok(())
            }

            fn take_summary(&self, selector: &mut Selector) -> KeptLevels {
                selector.take_summary()
            }

            fn output(&self, schema: &Schema, kept: &KeptLevels) -> Result<TailEstimates, Error> {
                let (kind, levels) = (Kind::of(kept.request()), self.levels.clone());
                Ok(TailEstimates { kind, levels, components: kept.estimates(schema, true)? })
            }

            fn estimates<'a>(&self, output: &'a mut TailEstimates) -> Vec<&'a mut Estimate> {
                output.components.iter_mut().collect()
            }

            fn is_precise(
                &self,
                schema: &Schema,
                kept: &KeptLevels,
                tolerance: &Tolerance,
            ) -> bool {
                [false, true].into_iter().all(|fits_tails| {
                    let estimates = kept.estimates(schema, fits_tails);
                    estimates.is_ok_and(|all| all.iter().all(|own| tolerance.is_met(own)))
                })
            }

            fn component_count(&self, _: &Schema) -> Option<usize> {
                Some(self.levels.len())
            }

            fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<KeptLevels> {
                KeptLevels::decode(input).filter(|found| *found.request() == self.request(schema))
            }
        }
    };
}
selects_levels!(Quantiles);
selects_levels!(Shortfalls);
