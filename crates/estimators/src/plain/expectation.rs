//! Expectations under a law.

use super::Problem;
use crate::closures::{evaluate, sure};
use crate::engine::CHUNK;
use crate::error::BoxedError;
use crate::{Error, Estimate, MonteCarlo};
use dist_core::Sampler;

/// The most bytes of draws that are held at a time.
const BUFFER_BYTES: usize = 8 * CHUNK;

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
        self.try_expectation(
            law,
            #[inline(always)]
            |x| sure(f(x)),
        )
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
        let most = (BUFFER_BYTES / size_of::<L::Value>().max(1)).clamp(1, CHUNK);
        self.plain(
            Problem::Expectation,
            Vec::new,
            |buffer: &mut Vec<L::Value>, rng, first, values| {
                if std::mem::needs_drop::<L::Value>() {
                    // Such a value is dear to clone, and single draws are the same as bulk ones.
                    return evaluate(first, values, |_| f(law.sample(rng)));
                }
                for (index, part) in values.chunks_mut(most).enumerate() {
                    let mut ready = 0;
                    if buffer.len() < part.len() {
                        // The type need have no default, so the first draw pads the buffer.
                        (*buffer, ready) = (vec![law.sample(rng); part.len()], 1);
                    }
                    law.fill(rng, &mut buffer[ready..part.len()]);
                    prng::simd::vectorize_into(
                        &buffer[..],
                        part,
                        #[inline(always)]
                        |draws, part| {
                            let draws = &draws[..part.len()];
                            evaluate(
                                first + (index * most) as u64,
                                part,
                                #[inline(always)]
                                |i| f(draws[i].clone()),
                            )
                        },
                    )?;
                }
                Ok(())
            },
        )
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
