//! Quantiles and expected shortfall.

mod window;

use super::pareto::{self, Tail};
use super::scale::finite_peak;
use crate::closures::{repeat, sure};
use crate::engine::{Block, Job, Layout, Settings, Summary, Tolerance};
use crate::error::BoxedError;
use crate::estimate::check_level;
use crate::monte_carlo::NAME;
use crate::warning::FEW;
use crate::{Error, Estimate, MonteCarlo, Warning};
use prng::DefaultRng;
use special_fns::{beta_p, beta_q};
use window::{Window, rank, rank_deviation};

/// The most values from which a window is selected at a time.
const BATCH_LEN: usize = 1 << 15;

/// An [`Estimate`] of a quantile: the least sample at or below which lies that share of the samples.
///
/// Its standard error comes from the spacing of the samples around it, and supposes a smooth density
/// there. [`exact_interval`](Self::exact_interval) supposes nothing.
#[derive(Clone, Debug, PartialEq)]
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
        let (count, p) = (self.window.count(), self.probability);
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

impl MonteCarlo {
    /// Estimates the quantile of `experiment` at `probability`; of a loss, its value at risk.
    ///
    /// The result is the exact quantile of all n samples, although only about 12√n are kept.
    ///
    /// ```
    /// let loss = gauss::Normal::new(0.0, 1.0)?;
    /// let run = estimators::MonteCarlo::new(42).samples(100_000);
    /// let (low, high) = run.quantile(0.99, |rng| loss.sample(rng))?.exact_interval(0.999)?;
    /// assert!(low < 2.326348 && 2.326348 < high);
    /// let shortfall = run.expected_shortfall(0.99, |rng| loss.sample(rng))?;
    /// assert!((shortfall.mean() - 2.665214).abs() < 4.0 * shortfall.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless `probability` is strictly between 0 and 1; [`Error::NonFinite`] if a value is infinite or
    /// NaN; [`Error::Drift`] if the law of the values changes during the run.
    pub fn quantile(
        &self,
        probability: f64,
        experiment: impl Fn(&mut DefaultRng) -> f64 + Sync,
    ) -> Result<QuantileEstimate, Error> {
        self.try_quantile(probability, |rng| sure(experiment(rng)))
    }

    /// Like [`quantile`](Self::quantile), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_quantile<E: Into<BoxedError>>(
        &self,
        probability: f64,
        experiment: impl Fn(&mut DefaultRng) -> Result<f64, E> + Sync,
    ) -> Result<QuantileEstimate, Error> {
        let (estimate, window) = self.select(probability, false, &|rng, first, values| {
            repeat(&experiment, rng, first, values)
        })?;
        Ok(QuantileEstimate { estimate, probability, window })
    }

    /// Estimates the mean of the highest 1 − `probability` of the values of `experiment`, also called
    /// the conditional value at risk. For the lower tail, negate the values.
    ///
    /// It is q + E\[max(X − q, 0)\]/(1 − `probability`) at the [`quantile`](Self::quantile) q, which is
    /// right for laws with atoms too (Rockafellar and Uryasev, 2002). Its bias falls as 1/n.
    ///
    /// # Errors
    /// As for [`quantile`](Self::quantile).
    pub fn expected_shortfall(
        &self,
        probability: f64,
        experiment: impl Fn(&mut DefaultRng) -> f64 + Sync,
    ) -> Result<Estimate, Error> {
        self.try_expected_shortfall(probability, |rng| sure(experiment(rng)))
    }

    /// Like [`expected_shortfall`](Self::expected_shortfall), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_expected_shortfall<E: Into<BoxedError>>(
        &self,
        probability: f64,
        experiment: impl Fn(&mut DefaultRng) -> Result<f64, E> + Sync,
    ) -> Result<Estimate, Error> {
        Ok(self
            .select(probability, true, &|rng, first, values| {
                repeat(&experiment, rng, first, values)
            })?
            .0)
    }

    fn select(
        &self,
        probability: f64,
        shortfall: bool,
        fill: &Fill<'_>,
    ) -> Result<(Estimate, Window), Error> {
        check_level(NAME, "probability", probability)?;
        let job = Selection { probability, shortfall, layout: self.layout(1)?, fill };
        let finished = self.execute(&job)?;
        Ok((finished.stamp(Job::estimate(&job, &finished.summary)?), finished.summary.0))
    }
}

/// Sets the values from the given sample on.
type Fill<'a> = dyn Fn(&mut DefaultRng, u64, &mut [f64]) -> Result<(), Error> + Sync + 'a;

struct Selection<'a> {
    probability: f64,
    shortfall: bool,
    layout: Layout,
    fill: &'a Fill<'a>,
}

/// The largest values are kept for the expected shortfall alone.
type Selected = (Window, Tail);

impl Selection<'_> {
    /// The estimate without the fit of the tail, which takes longer.
    fn measure(&self, window: &Window) -> Result<Estimate, Error> {
        let (count, p) = (window.count(), self.probability);
        let (centre, deviation) = (rank(p, count), rank_deviation(p, count));
        let at_rank = |rank| window.at_rank(rank).ok_or(Error::Drift);
        let (quantile, ties) = at_rank(centre)?;
        let few = |count| (count < FEW).then_some(Warning::FewInTail { count });

        if self.shortfall {
            let (excesses, n) = (window.excesses(quantile), count as f64);
            // Σe² − (Σe)²/n, with the square of the norm taken out.
            let ratio = if excesses.norm > 0.0 { excesses.sum / excesses.norm } else { 0.0 };
            let spread = excesses.norm * ((1.0 - ratio * ratio / n).max(0.0) / (n - 1.0)).sqrt();
            let error = if count > 1 { spread / n.sqrt() / (1.0 - p) } else { f64::INFINITY };
            let mean = quantile + excesses.sum / n / (1.0 - p);
            // Values that tie at an upper bound leave nothing above the quantile, and no doubt.
            let evidence = if excesses.count == 0 { count - centre } else { excesses.count };
            let estimate = Estimate::new(mean, error, count, (count - centre) as f64)?;
            return Ok(estimate.with_warnings(few(evidence)));
        }

        let reach = (2.0 * deviation).ceil() as u64;
        let (first, last) = (centre.saturating_sub(reach).max(1), (centre + reach).min(count));
        let ((low, low_ties), (high, high_ties)) = (at_rank(first)?, at_rank(last)?);
        let error = if first == last {
            f64::INFINITY
        } else if ties.max(low_ties).max(high_ties) as f64 > deviation.max(1.0) {
            // Between large atoms there is no density. The interval must reach the next one.
            (high - quantile).max(quantile - low) / 1.9
        } else {
            (high - low) * (deviation / (last - first) as f64)
        };
        // A sum of m spacings is as uncertain as a standard deviation with m/2 degrees of freedom.
        let estimate = Estimate::new(quantile, error, count, (last - first) as f64 / 2.0)?;
        Ok(estimate.with_warnings(few((centre - 1).min(count - centre))))
    }
}

impl Job for Selection<'_> {
    type Summary = Selected;
    type Scratch = ([Vec<f64>; 2], Tail);

    fn settings(&self, settings: &mut Settings) {
        let method = if self.shortfall { "expected shortfall" } else { "quantile" };
        settings.add("method", method).floats("probability", [self.probability]);
    }

    fn layout(&self) -> Layout {
        self.layout
    }

    fn scratch(&self) -> Self::Scratch {
        Default::default()
    }

    fn block(
        &self,
        ([values, spare], earlier): &mut Self::Scratch,
        block: Block,
    ) -> Result<Selected, Error> {
        let mut rng = block.rng();
        let (mut window, mut largest) =
            (Window::of(self.probability, &[], spare), Tail::after(earlier));
        let end = block.first + block.len;
        for first in (block.first..end).step_by(BATCH_LEN) {
            let len = (end - first).min(BATCH_LEN as u64) as usize;
            values.resize(len, 0.0);
            (self.fill)(&mut rng, first, values)?;
            finite_peak(values, |i| first + i as u64)?;
            // Adding zero makes −0 into 0, so that equal values sort together.
            values.iter_mut().for_each(|value| *value += 0.0);
            match Window::of(self.probability, values, spare) {
                part if first == block.first => window = part,
                part => window.merge(&part),
            }
            if self.shortfall {
                largest.extend_mapped(values, |x| x);
            }
        }
        earlier.merge(&largest);
        Ok((window, largest))
    }

    fn estimate(&self, (window, largest): &Selected) -> Result<Estimate, Error> {
        let heavy = (pareto::pareto_k(&largest.descending(), window.count()))
            .filter(|&k| pareto::is_too_heavy(k, window.count()));
        Ok((self.measure(window)?)
            .with_warnings(heavy.map(|k| Warning::HeavyTails { tail_index: 1.0 / k })))
    }

    fn is_precise(&self, selected: &Selected, tolerance: &Tolerance) -> bool {
        tolerance.accepts(self.measure(&selected.0))
            && tolerance.accepts(Job::estimate(self, selected))
    }
}
