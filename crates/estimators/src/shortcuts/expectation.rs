//! Expectations under a law.

use crate::error::BoxedError;
use crate::model::BySampling;
use crate::statistic::Mean;
use crate::{Error, Estimate, MonteCarlo};
use dist_core::Sampler;

impl MonteCarlo {
    /// Estimates E\[f(X)\] for X drawn from `law`. Draws are made in bulk, and `f` is inlined into
    /// a loop on vector instructions as in [`integrate`](Self::integrate).
    ///
    /// ```
    /// let normal = gauss::Normal::new(0.0, 2.0)?;
    /// let variance = estimators::MonteCarlo::new(42).expectation(&normal, |x| x * x)?;
    /// assert!((variance.mean() - 4.0).abs() < 4.0 * variance.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NonFinite`] if a value is infinite or NaN.
    pub fn expectation<L: Sampler<Value: Clone> + Sync + ?Sized>(
        &self,
        law: &L,
        f: impl Fn(L::Value) -> f64 + Sync,
    ) -> Result<Estimate, Error> {
        self.estimate(BySampling(law, f), Mean)
    }

    /// Like [`expectation`](Self::expectation), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`], with the first sample that failed.
    pub fn try_expectation<L: Sampler<Value: Clone> + Sync + ?Sized, E: Into<BoxedError>>(
        &self,
        law: &L,
        f: impl Fn(L::Value) -> Result<f64, E> + Sync,
    ) -> Result<Estimate, Error> {
        self.estimate(BySampling(law, f), Mean)
    }

    /// The draw on which [`expectation`](Self::expectation) evaluates this sample.
    ///
    /// # Errors
    /// If the run has no such sample.
    pub fn replay_draw<L: Sampler + ?Sized>(
        &self,
        law: &L,
        sample: u64,
    ) -> Result<L::Value, Error> {
        Ok(law.sample(&mut self.replay_rng(sample, |rng| law.sample(rng))?))
    }
}
