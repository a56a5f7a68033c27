//! Models whose samples each score in a few of many bins.

use super::columns::Columns;
use super::evaluate::{Evaluate, Needs, Signature, Worker, opaque_debug};
use super::outcome::Outcome;
use crate::Error;
use crate::accumulators::scores::{Score, Scores};
use dist_core::{ParameterError, check};
use prng::DefaultRng;

/// The most bins of a model or a histogram.
pub(crate) const MAX_BINS: usize = 10_000_000;

/// The scores of a batch then stay in the first-level cache, at about ten to a sample.
const LONGEST_BATCH: usize = 128;

/// A model whose samples each score in a few of up to 10⁷ bins, and pay for those alone: the dose in
/// the cells of a mesh, the visits to the states of a chain. Its statistic is
/// [`Means`](crate::statistic::Means).
///
/// All the scores of a sample in one bin add up to one value of that bin, so its error is right
/// however they depend on one another. A bin without a score has the value 0.
///
/// ```
/// use estimators::{MonteCarlo, model, prng::uniform, statistic::Means};
///
/// // The visits to each site by a walk from 10, until it reaches 0 or 100.
/// let visits = model::tallies(101, |rng, bins| {
///     let mut site = 10;
///     while site > 0 && site < 100 {
///         bins.add(site, 1.0);
///         site = if uniform(rng) < 0.5 { site - 1 } else { site + 1 };
///     }
/// });
/// let visits = MonteCarlo::new(42).samples(2000).estimate(visits, Means)?;
/// let halfway = &visits.components()[50];
/// assert!((halfway.mean() - 10.0).abs() < 4.0 * halfway.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// The closure may also return any [`Outcome`]. Its outputs then come before the bins, and a weight
/// multiplies the scores too. Models on lanes score by [`Draw::score`](super::Draw::score).
pub fn tallies<O: Outcome, F: Fn(&mut DefaultRng, &mut Bins) -> O + Sync>(
    bins: usize,
    experiment: F,
) -> TalliesModel<F> {
    TalliesModel { bins, experiment }
}

/// The model that [`tallies`] returns.
#[derive(Clone, Copy)]
#[must_use = "a model does nothing until it is estimated"]
pub struct TalliesModel<F> {
    bins: usize,
    experiment: F,
}
opaque_debug!(TalliesModel<F>);

/// Takes the scores of one sample of [`tallies`].
#[derive(Debug)]
pub struct Bins {
    scores: Scores,
    len: usize,
    place: u32,
    /// The first index that was out of range.
    stray: Option<usize>,
}

impl Bins {
    /// Adds `score` to the sample's value in the bin with this index.
    ///
    /// An index that is out of range, or a value that is not finite, ends the run with an error that
    /// names it and the sample.
    #[inline(always)]
    pub fn add(&mut self, index: usize, score: f64) {
        if index < self.len {
            self.scores.add(Score { bin: index as u32, place: self.place, value: score });
        } else {
            self.refuse(index);
        }
    }

    #[cold]
    fn refuse(&mut self, index: usize) {
        self.stray.get_or_insert(index);
    }
}

pub(super) fn check_bins(bins: usize) -> Result<usize, ParameterError> {
    check::within("model", "bins", bins, 1, MAX_BINS)
}

pub(super) fn out_of_range(index: impl Into<dist_core::Number>, bins: usize) -> ParameterError {
    let rule = "at least 0 and below the number of bins";
    ParameterError::new("model", "the index of a bin", index, rule).with_limit(bins)
}

impl<O: Outcome, F: Fn(&mut DefaultRng, &mut Bins) -> O + Sync> Evaluate for TalliesModel<F> {
    fn signature(&self) -> Result<Signature, Error> {
        Ok(Signature {
            bins: check_bins(self.bins)?,
            longest_batch: LONGEST_BATCH,
            ..Signature::of::<O, f64>("tallies", Needs::Stream, 0)
        })
    }

    fn worker(&self) -> Worker<'_> {
        let mut bins = Bins { scores: Scores::new(), len: self.bins, place: 0, stray: None };
        Box::new(move |input, columns| {
            bins.scores.clear();
            let outcome = each_sample(&self.experiment, input.rng, &mut bins, columns);
            if let Some(scores) = input.scores {
                std::mem::swap(&mut *scores.borrow_mut(), &mut bins.scores.list);
            }
            outcome
        })
    }
}

/// The loop into which the closure is inlined. Scores go to scattered places, so it has no use for
/// vector instructions.
#[inline(never)]
fn each_sample<O: Outcome>(
    experiment: &impl Fn(&mut DefaultRng, &mut Bins) -> O,
    rng: &mut DefaultRng,
    bins: &mut Bins,
    Columns { cells, grid }: Columns<'_>,
) -> Result<(), Error> {
    for place in 0..grid.len {
        bins.place = place as u32;
        let stored = experiment(rng, bins).unpack(
            #[inline(always)]
            |index, &value| cells[grid.start::<O, f64>(index) + place] = value,
        );
        bins.scores.end_run();
        if let Some(index) = bins.stray.take() {
            return Err(Error::closure(place as u64, out_of_range(index, bins.len)));
        }
        stored.map_err(|error| Error::closure(place as u64, error))?;
    }
    Ok(())
}
