//! Models that know which sample they are computing.

use super::evaluate::{Evaluate, Input, Needs, Signature, Worker, opaque_debug};
use super::outcome::Outcome;
use crate::Error;
use prng::DefaultRng;

/// Like [`stream`](super::stream()), for a closure that also gets the index of its sample in the run.
/// It lets a method of your own go through a list of cases, with all that a run offers.
///
/// The statistics of this crate take the samples to have one law. If yours do not, write a
/// [statistic](crate::statistic::custom) too: [`Batch::group`] gives it the same index.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::Mean};
///
/// let multiple_of_four = model::indexed(|index, _rng| index % 4 == 0);
/// let share = MonteCarlo::new(42).samples(1000).estimate(multiple_of_four, Mean)?;
/// assert!((share.mean() - 0.25).abs() < 1e-15);
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// [`Batch::group`]: crate::statistic::custom::Batch::group
pub fn indexed<O: Outcome, F: Fn(u64, &mut DefaultRng) -> O + Sync>(case: F) -> IndexedModel<F> {
    IndexedModel(case)
}

/// The model that [`indexed`] returns.
#[derive(Clone, Copy)]
#[must_use = "a model does nothing until it is estimated"]
pub struct IndexedModel<F>(F);
opaque_debug!(IndexedModel<F>);

impl<O: Outcome, F: Fn(u64, &mut DefaultRng) -> O + Sync> Evaluate for IndexedModel<F> {
    fn signature(&self) -> Result<Signature, Error> {
        Ok(Signature::of::<O, f64>("indexed", Needs::Stream, 0))
    }

    fn worker(&self) -> Worker<'_> {
        Box::new(|Input { rng, sample, .. }, columns| {
            columns.grid.fill(columns.cells, |place| (self.0)(sample(place), rng))
        })
    }
}
