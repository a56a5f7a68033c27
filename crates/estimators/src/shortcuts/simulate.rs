//! The mean of any random experiment.

use crate::error::BoxedError;
use crate::statistic::Mean;
use crate::{Error, Estimate, MonteCarlo, model};
use prng::DefaultRng;

impl MonteCarlo {
    /// Estimates the mean of `experiment`, which draws whatever it needs from the generator.
    ///
    /// ```
    /// use estimators::{MonteCarlo, prng::uniform};
    ///
    /// // How many uniforms does it take for their sum to pass 1? On average, e.
    /// let count = MonteCarlo::new(42).samples(100_000).simulate(|rng| {
    ///     let (mut sum, mut count) = (0.0, 0.0);
    ///     while sum <= 1.0 {
    ///         (sum, count) = (sum + uniform(rng), count + 1.0);
    ///     }
    ///     count
    /// })?;
    /// assert!((count.mean() - std::f64::consts::E).abs() < 4.0 * count.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NonFinite`] if a value is infinite or NaN.
    pub fn simulate(
        &self,
        experiment: impl Fn(&mut DefaultRng) -> f64 + Sync,
    ) -> Result<Estimate, Error> {
        self.estimate(model::stream(experiment), Mean)
    }

    /// Like [`simulate`](Self::simulate), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`], with the first sample that failed.
    pub fn try_simulate<E: Into<BoxedError>>(
        &self,
        experiment: impl Fn(&mut DefaultRng) -> Result<f64, E> + Sync,
    ) -> Result<Estimate, Error> {
        self.estimate(model::stream(experiment), Mean)
    }

    /// Estimates the probability that `event` returns true. [`Estimate::exact_interval`] holds for
    /// it even if the event was never seen.
    ///
    /// # Errors
    /// Only those of the settings.
    pub fn probability(
        &self,
        event: impl Fn(&mut DefaultRng) -> bool + Sync,
    ) -> Result<Estimate, Error> {
        self.estimate(model::stream(event), Mean)
    }

    /// Like [`probability`](Self::probability), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`], with the first sample that failed.
    pub fn try_probability<E: Into<BoxedError>>(
        &self,
        event: impl Fn(&mut DefaultRng) -> Result<bool, E> + Sync,
    ) -> Result<Estimate, Error> {
        self.estimate(model::stream(event), Mean)
    }

    /// The generator that [`simulate`](Self::simulate) hands to this sample. It is found by running
    /// `experiment` for the earlier samples of the same block.
    ///
    /// # Errors
    /// If the run has no such sample.
    pub fn replay_rng<T>(
        &self,
        sample: u64,
        mut experiment: impl FnMut(&mut DefaultRng) -> T,
    ) -> Result<DefaultRng, Error> {
        let block = self.block_up_to(self.layout(1)?, sample)?;
        let mut rng = block.rng();
        (1..block.len).for_each(|_| drop(experiment(&mut rng)));
        Ok(rng)
    }
}
