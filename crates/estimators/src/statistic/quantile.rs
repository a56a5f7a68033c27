//! Quantiles and expected shortfall.

use super::batch::Batch;
use super::interface::Statistic;
use super::order;
use super::schema::Schema;
use crate::accumulators::pareto::Tail;
use crate::accumulators::window::Window;
use crate::confidence::check_level;
use crate::error::RUN;
use crate::estimate::extends_estimate;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::tolerance::Tolerance;
use crate::{Error, Estimate};
use special_fns::{beta_p, beta_q};

/// The most values from which a window is selected at a time.
const BATCH_LEN: usize = 1 << 15;

/// An [`Estimate`] of a quantile: the least sample at or below which lies that share of the samples.
///
/// Its standard error comes from the spacing of the samples around it, and supposes a smooth density
/// there. [`exact_interval`](Self::exact_interval) supposes nothing.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct QuantileEstimate {
    estimate: Estimate,
    probability: f64,
    window: Window,
}
extends_estimate!(QuantileEstimate);

impl QuantileEstimate {
    /// The interval between two of the samples, whose ranks come from the binomial law. For any law, at
    /// any fixed number of samples, it covers at least as often as its level says. An end is infinite
    /// if too few samples lie beyond the quantile.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1.
    pub fn exact_interval(&self, level: f64) -> Result<(f64, f64), Error> {
        let tail = (1.0 - check_level("QuantileEstimate", "level", level)?) / 2.0;
        let (count, p) = (self.window.count, self.probability);
        // The sample of rank r lies at the quantile of a beta(r, n + 1 − r) variate.
        let leading_ranks = |holds: &dyn Fn(f64, f64) -> bool| {
            let (mut low, mut high) = (0, count);
            while low < high {
                let rank = low + (high - low).div_ceil(2);
                match holds(rank as f64, (count - rank) as f64 + 1.0) {
                    true => low = rank,
                    false => high = rank - 1,
                }
            }
            low
        };
        let first = leading_ranks(&|a, b| beta_q(a, b, p) <= tail);
        let last = leading_ranks(&|a, b| beta_p(a, b, p) > tail).saturating_add(1);
        let value = |rank, missing| self.window.at_rank(rank).map_or(missing, |run| run.0);
        Ok((value(first, f64::NEG_INFINITY), value(last, f64::INFINITY)))
    }
}

/// A quantile of plain samples, or their expected shortfall beyond it.
pub(crate) struct Selection {
    pub(crate) probability: f64,
    pub(crate) shortfall: bool,
}

/// One thread's selection from a block.
#[derive(Default)]
pub(crate) struct Selector {
    /// The values that are not yet in the window.
    values: Vec<f64>,
    spare: Vec<f64>,
    window: Option<Window>,
    largest: Tail,
    /// The largest values of this thread's earlier blocks.
    earlier: Tail,
}

/// The largest values are kept for the expected shortfall alone.
type Selected = (Window, Tail);

impl Selection {
    /// The window of the block so far, once the waiting values are in it.
    fn take_window(&self, selector: &mut Selector) -> Window {
        let Selector { values, spare, window, largest, .. } = selector;
        if self.shortfall {
            largest.extend_mapped(values, |x| x);
        }
        let mut whole = window.take();
        if let Some(whole) = whole.as_mut().filter(|_| !values.is_empty()) {
            whole.merge(&Window::of(self.probability, values, spare));
        }
        let whole = whole.unwrap_or_else(|| Window::of(self.probability, values, spare));
        values.clear();
        whole
    }

    /// `shape` is that of the tail, if it has been fitted.
    fn measure(&self, window: &Window, shape: Option<f64>) -> Result<Estimate, Error> {
        match self.shortfall {
            true => order::shortfall(window, (1.0 - self.probability, 1.0), shape),
            false => order::quantile(window),
        }
    }
}

impl Statistic for Selection {
    type Output = QuantileEstimate;
    type Summary = Selected;
    type Accumulator = Selector;

    fn describe(&self, _: &Schema, settings: &mut Settings) {
        settings.floats("probability", [self.probability]);
    }

    fn check(&self, _: &Schema) -> Result<(), Error> {
        check_level(RUN, "probability", self.probability)?;
        Ok(())
    }

    fn accumulator(&self, _: &Schema) -> Selector {
        Selector::default()
    }

    fn add(&self, selector: &mut Selector, batch: &Batch<'_>) -> Result<(), Error> {
        // Adding zero makes −0 into 0, so that equal values sort together.
        selector.values.extend(batch.values(0).iter().map(|value| value + 0.0));
        if selector.values.len() >= BATCH_LEN {
            selector.window = Some(self.take_window(selector));
        }
        Ok(())
    }

    fn take_summary(&self, selector: &mut Selector) -> Selected {
        let window = self.take_window(selector);
        selector.earlier.merge(&selector.largest);
        (window, std::mem::replace(&mut selector.largest, Tail::after(&selector.earlier)))
    }

    fn output(&self, _: &Schema, (window, largest): &Selected) -> Result<QuantileEstimate, Error> {
        let estimate = self.measure(window, order::shape(largest, window.count))?;
        Ok(QuantileEstimate { estimate, probability: self.probability, window: window.clone() })
    }

    fn estimates<'a>(&self, output: &'a mut QuantileEstimate) -> Vec<&'a mut Estimate> {
        vec![&mut output.estimate]
    }

    fn is_precise(&self, schema: &Schema, selected: &Selected, tolerance: &Tolerance) -> bool {
        tolerance.accepts(self.measure(&selected.0, None))
            && tolerance.accepts(self.output(schema, selected).map(Estimate::from))
    }
}
