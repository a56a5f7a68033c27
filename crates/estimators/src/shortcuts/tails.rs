//! Quantiles and expected shortfall.

use crate::error::BoxedError;
use crate::model::{self, Outcome};
use crate::statistic::Selection;
use crate::{Error, Estimate, MonteCarlo, QuantileEstimate};
use prng::DefaultRng;

impl MonteCarlo {
    /// Estimates the quantile of `experiment` at `probability`; of a loss, its value at risk.
    ///
    /// The result is the exact quantile of all n samples, although only about 12√n are kept.
    /// [`Quantiles`](crate::statistic::Quantiles) gives several at once, also with weights and designs.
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
        self.select(probability, false, experiment)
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
        self.select(probability, false, experiment)
    }

    /// Estimates the mean of the highest 1 − `probability` of the values of `experiment`, also called
    /// the conditional value at risk. [`Shortfalls`](crate::statistic::Shortfalls) gives several at
    /// once, in either tail, also with weights and designs.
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
        self.select(probability, true, experiment).map(Estimate::from)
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
        self.select(probability, true, experiment).map(Estimate::from)
    }

    fn select<O: Outcome>(
        &self,
        probability: f64,
        shortfall: bool,
        experiment: impl Fn(&mut DefaultRng) -> O + Sync,
    ) -> Result<QuantileEstimate, Error> {
        let name = if shortfall { "expected shortfall" } else { "quantile" };
        self.estimate(model::stream(experiment).named(name), Selection { probability, shortfall })
    }
}
