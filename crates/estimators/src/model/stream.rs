//! Models that draw on a generator, one sample at a time.

use super::evaluate::{Evaluate, Needs, Signature, Vector, Worker, opaque_debug};
use super::outcome::Outcome;
use crate::Error;
use prng::DefaultRng;
use prng::simd::vectorize_into;

/// A model of any experiment: the closure draws whatever it needs from the generator.
///
/// It takes no coordinates, so it does not go with a [`Design`](crate::Design). [`lanes`] does, and
/// is several times as fast.
///
/// ```
/// use estimators::{MonteCarlo, model, prng::uniform, statistic::Mean};
///
/// let greater_of_two = model::stream(|rng| uniform(rng).max(uniform(rng)));
/// let mean = MonteCarlo::new(42).samples(10_000).estimate(greater_of_two, Mean)?;
/// assert!((mean.mean() - 2.0 / 3.0).abs() < 4.0 * mean.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// [`lanes`]: super::lanes()
pub fn stream<O: Outcome, F: Fn(&mut DefaultRng) -> O + Sync>(experiment: F) -> StreamModel<F> {
    StreamModel { name: "simulate", experiment }
}

/// Like [`stream`], for a closure that also gets a slice of `outputs` zeros to set. They come after
/// any outputs that it returns.
pub fn stream_vector<O: Outcome, F: Fn(&mut DefaultRng, &mut [f64]) -> O + Sync>(
    outputs: usize,
    experiment: F,
) -> StreamModel<Vector<F>> {
    StreamModel { name: "simulate", experiment: Vector { extra: outputs, closure: experiment } }
}

/// The model that [`stream`] and [`stream_vector`] return.
#[derive(Clone, Copy)]
#[must_use = "a model does nothing until it is estimated"]
pub struct StreamModel<F> {
    name: &'static str,
    experiment: F,
}
opaque_debug!(StreamModel<F>);

impl<F> StreamModel<F> {
    /// Sets the name of the method in the run's files.
    pub(crate) fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }
}

impl<O: Outcome, F: Fn(&mut DefaultRng) -> O + Sync> Evaluate for StreamModel<F> {
    fn signature(&self) -> Result<Signature, Error> {
        Ok(Signature::of::<O, f64>(self.name, Needs::Stream, 0))
    }

    fn worker(&self) -> Worker<'_> {
        Box::new(|input, columns| {
            vectorize_into(
                &(),
                input.rng,
                #[inline(always)]
                |(), rng| {
                    columns.grid.fill(
                        columns.cells,
                        #[inline(always)]
                        |_| (self.experiment)(rng),
                    )
                },
            )
        })
    }
}

impl<O: Outcome, F: Fn(&mut DefaultRng, &mut [f64]) -> O + Sync> Evaluate
    for StreamModel<Vector<F>>
{
    fn signature(&self) -> Result<Signature, Error> {
        Ok(Signature::of::<O, f64>(self.name, Needs::Stream, self.experiment.extra))
    }

    fn worker(&self) -> Worker<'_> {
        let (Vector { extra, closure }, mut rows) = (&self.experiment, Vec::new());
        Box::new(move |input, columns| {
            columns.fill_with_extra(
                (*extra, &mut rows),
                #[inline(always)]
                |_, row| closure(input.rng, row),
            )
        })
    }
}
