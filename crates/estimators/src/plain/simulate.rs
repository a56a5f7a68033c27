//! The mean of any random experiment.

use super::{Problem, evaluate, sure};
use crate::error::BoxedError;
use crate::{Error, Estimate, MonteCarlo, Warning};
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
        self.try_simulate(
            #[inline(always)]
            |rng| sure(experiment(rng)),
        )
    }

    /// Like [`simulate`](Self::simulate), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`], with the first sample that failed.
    pub fn try_simulate<E: Into<BoxedError>>(
        &self,
        experiment: impl Fn(&mut DefaultRng) -> Result<f64, E> + Sync,
    ) -> Result<Estimate, Error> {
        self.try_simulate_with(
            || (),
            #[inline(always)]
            |(), rng| experiment(rng),
        )
    }

    /// Like [`simulate`](Self::simulate), with memory that each thread makes by calling `scratch`
    /// and then reuses, so that a sample need not allocate.
    ///
    /// Which samples share a scratch space depends on timing. A value must therefore not depend on
    /// what an earlier sample left there.
    ///
    /// # Errors
    /// As for [`simulate`](Self::simulate).
    pub fn simulate_with<T>(
        &self,
        scratch: impl Fn() -> T + Sync,
        experiment: impl Fn(&mut T, &mut DefaultRng) -> f64 + Sync,
    ) -> Result<Estimate, Error> {
        self.try_simulate_with(
            scratch,
            #[inline(always)]
            |scratch, rng| sure(experiment(scratch, rng)),
        )
    }

    /// Like [`simulate_with`](Self::simulate_with), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`], with the first sample that failed.
    pub fn try_simulate_with<T, E: Into<BoxedError>>(
        &self,
        scratch: impl Fn() -> T + Sync,
        experiment: impl Fn(&mut T, &mut DefaultRng) -> Result<f64, E> + Sync,
    ) -> Result<Estimate, Error> {
        self.plain(Problem::Simulation, scratch, |scratch, rng, first, values| {
            prng::simd::vectorize_into(
                &(),
                rng,
                #[inline(always)]
                |(), rng| {
                    evaluate(
                        first,
                        values,
                        #[inline(always)]
                        |_| experiment(scratch, rng),
                    )
                },
            )
        })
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
        let estimate = self.simulate(
            #[inline(always)]
            |rng| f64::from(event(rng)),
        )?;
        // A constant can be a fair integrand, but an event that never failed is not proved sure.
        let always = estimate.mean() == 1.0 && estimate.std_error() == 0.0;
        Ok(estimate.with_warnings(always.then_some(Warning::NearlyConstant { count: 0 })))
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
