//! Vectors, ratios, control variates and importance sampling for closures that draw on a generator.

use crate::error::BoxedError;
use crate::model::{self, Model, Proposed, Weighted};
use crate::source::Scheme;
use crate::statistic::{Controls, Covariance, Importance, Ratio, Statistic};
use crate::{ControlledEstimate, Error, Estimate, ImportanceEstimate, MonteCarlo, VectorEstimate};
use dist_core::{Density, Sampler};
use prng::DefaultRng;

impl MonteCarlo {
    fn simulation<S: Statistic>(
        &self,
        model: impl Model,
        statistic: S,
    ) -> Result<S::Output, Error> {
        self.estimate_on((&Scheme::Independent, false), &model, &statistic)
    }

    /// Estimates the means of up to 1,024 results of one experiment, with their covariance.
    /// `experiment` gets a slice of `components` zeros to set.
    ///
    /// The covariance costs `components`²/2 products for each sample. If each mean's own error will
    /// do, [`Means`](crate::statistic::Means) takes time in proportion to the outputs, and
    /// [`tallies`](crate::model::tallies()) only to those that a sample sets.
    ///
    /// # Errors
    /// If `components` is out of range, or [`Error::NonFinite`] if a result is infinite or NaN.
    pub fn simulate_vector(
        &self,
        components: usize,
        experiment: impl Fn(&mut DefaultRng, &mut [f64]) + Sync,
    ) -> Result<VectorEstimate, Error> {
        self.simulation(model::stream_vector(components, experiment), Covariance)
    }

    /// Like [`simulate_vector`](Self::simulate_vector), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_simulate_vector<E: Into<BoxedError>>(
        &self,
        components: usize,
        experiment: impl Fn(&mut DefaultRng, &mut [f64]) -> Result<(), E> + Sync,
    ) -> Result<VectorEstimate, Error> {
        self.simulation(model::stream_vector(components, experiment), Covariance)
    }

    /// Estimates the mean of the first result over the mean of the second, with its error by the delta
    /// method. A tolerance applies to the ratio.
    ///
    /// # Errors
    /// [`Error::NonFinite`] if a result is infinite or NaN, or [`Error::ZeroDenominator`].
    pub fn simulate_ratio(
        &self,
        experiment: impl Fn(&mut DefaultRng) -> (f64, f64) + Sync,
    ) -> Result<Estimate, Error> {
        self.simulation(model::stream(experiment), Ratio)
    }

    /// Like [`simulate_ratio`](Self::simulate_ratio), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_simulate_ratio<E: Into<BoxedError>>(
        &self,
        experiment: impl Fn(&mut DefaultRng) -> Result<(f64, f64), E> + Sync,
    ) -> Result<Estimate, Error> {
        self.simulation(model::stream(experiment), Ratio)
    }

    /// Estimates the mean of `experiment` with the help of up to 1,023 other results whose `means` are
    /// known. It sets those controls in the slice that it gets, and returns its value.
    ///
    /// The variance falls by the share of it that a linear function of the controls explains. If the
    /// samples contradict a given mean, the estimate carries a warning.
    ///
    /// ```
    /// use estimators::{MonteCarlo, prng::uniform};
    ///
    /// let run = MonteCarlo::new(42).samples(10_000);
    /// let ln_2 = run.control_variates(&[1.0 / 2.0, 1.0 / 3.0], |rng, controls| {
    ///     let u = uniform(rng);
    ///     controls.copy_from_slice(&[u, u * u]);
    ///     1.0 / (1.0 + u)
    /// })?;
    /// assert!((ln_2.mean() - std::f64::consts::LN_2).abs() < 4.0 * ln_2.std_error());
    /// assert!(ln_2.variance_reduction() > 1000.0);
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the means are finite and at least two fewer than the samples, or [`Error::NonFinite`] if
    /// a result is infinite or NaN.
    pub fn control_variates(
        &self,
        means: &[f64],
        experiment: impl Fn(&mut DefaultRng, &mut [f64]) -> f64 + Sync,
    ) -> Result<ControlledEstimate, Error> {
        self.simulation(model::stream_vector(means.len(), experiment), Controls::with_means(means))
    }

    /// Like [`control_variates`](Self::control_variates), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_control_variates<E: Into<BoxedError>>(
        &self,
        means: &[f64],
        experiment: impl Fn(&mut DefaultRng, &mut [f64]) -> Result<f64, E> + Sync,
    ) -> Result<ControlledEstimate, Error> {
        self.simulation(model::stream_vector(means.len(), experiment), Controls::with_means(means))
    }

    /// Estimates E\[f(X)\] for X with the density exp(`ln_target`), from draws of `proposal`. The
    /// proposal must reach wherever f and the target are both non-zero. `f` is not called where
    /// `ln_target` is −∞.
    ///
    /// ```
    /// use gauss::{Density, Normal};
    ///
    /// let (target, proposal) = (Normal::new(0.0, 1.0)?, Normal::new(6.0, 1.0)?);
    /// let run = estimators::MonteCarlo::new(42).samples(100_000);
    /// let tail = run.importance_sampling(&proposal, |x| target.ln_pdf(x), |x| f64::from(x > 6.0))?;
    /// assert!((tail.mean() / 9.8658764503769814e-10 - 1.0).abs() < 0.03);
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`simulate_weighted`](Self::simulate_weighted).
    pub fn importance_sampling<P: Sampler<Value = f64> + Density + Sync + ?Sized>(
        &self,
        proposal: &P,
        ln_target: impl Fn(f64) -> f64 + Sync,
        f: impl Fn(f64) -> f64 + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        self.simulation(Proposed { proposal, ln_target, f }, Importance::new())
    }

    /// Like [`importance_sampling`](Self::importance_sampling), for a target that is known only up to
    /// a constant factor. The proposal must reach wherever the target is non-zero.
    ///
    /// # Errors
    /// As for [`simulate_weighted`](Self::simulate_weighted).
    pub fn self_normalized_importance_sampling<
        P: Sampler<Value = f64> + Density + Sync + ?Sized,
    >(
        &self,
        proposal: &P,
        ln_target: impl Fn(f64) -> f64 + Sync,
        f: impl Fn(f64) -> f64 + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        self.simulation(Proposed { proposal, ln_target, f }, Importance::self_normalized())
    }

    /// Importance sampling on any space. `experiment` draws from the proposal and returns
    /// `(value, ln_weight)`, where the weight is the target's density over the proposal's. The
    /// estimate is the mean of value × weight.
    ///
    /// Log-weights can be of any size. With −∞ the weight is zero, and the value is ignored.
    ///
    /// # Errors
    /// [`Error::NonFinite`] if a value is infinite or NaN, or a log-weight is +∞ or NaN;
    /// [`Error::ZeroWeights`] if every weight is zero; [`Error::Overflow`] if the mean is too large.
    pub fn simulate_weighted(
        &self,
        experiment: impl Fn(&mut DefaultRng) -> (f64, f64) + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        let model = model::stream(|rng| Weighted::of_pair(experiment(rng)));
        self.simulation(model, Importance::new())
    }

    /// Like [`simulate_weighted`](Self::simulate_weighted), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_simulate_weighted<E: Into<BoxedError>>(
        &self,
        experiment: impl Fn(&mut DefaultRng) -> Result<(f64, f64), E> + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        let model = model::stream(|rng| experiment(rng).map(Weighted::of_pair));
        self.simulation(model, Importance::new())
    }

    /// Like [`simulate_weighted`](Self::simulate_weighted), divided by the mean weight, so that the
    /// log-weights need only be right up to a constant. Its bias falls as 1/n.
    ///
    /// # Errors
    /// As for [`simulate_weighted`](Self::simulate_weighted).
    pub fn simulate_self_normalized(
        &self,
        experiment: impl Fn(&mut DefaultRng) -> (f64, f64) + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        let model = model::stream(|rng| Weighted::of_pair(experiment(rng)));
        self.simulation(model, Importance::self_normalized())
    }

    /// Like [`simulate_self_normalized`](Self::simulate_self_normalized), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_simulate_self_normalized<E: Into<BoxedError>>(
        &self,
        experiment: impl Fn(&mut DefaultRng) -> Result<(f64, f64), E> + Sync,
    ) -> Result<ImportanceEstimate, Error> {
        let model = model::stream(|rng| experiment(rng).map(Weighted::of_pair));
        self.simulation(model, Importance::self_normalized())
    }
}
