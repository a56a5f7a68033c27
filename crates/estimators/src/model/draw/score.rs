//! Scoring in tallies from lanes.

use super::Draw;
use crate::Error;
use lane_math::{LANES, Lanes, Mask};

impl Draw<'_> {
    /// In each lane where `mask` is set, adds `score` to the sample's value in the bin that `index`
    /// rounds down to. The model needs its number of [`bins`](crate::model::LanesModel::bins), and is
    /// then as [`tallies`](crate::model::tallies()).
    ///
    /// ```
    /// use estimators::{MonteCarlo, lanes::Lanes, model, statistic::Means};
    ///
    /// // The events of a Poisson process of rate 3, in each of ten units of time.
    /// let events = model::histories(
    ///     |_| Lanes::splat(0.0),
    ///     |time, draw| {
    ///         *time += draw.exponential() / 3.0;
    ///         draw.score(time.lt(10.0), *time, 1.0);
    ///         (time.ge(10.0), ())
    ///     },
    /// );
    /// let counts = MonteCarlo::new(42).samples(10_000).estimate(events.bins(10), Means)?;
    /// let last = &counts.components()[9];
    /// assert!((last.mean() - 3.0).abs() < 4.0 * last.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// Lanes without a sample, or whose history has ended, are ignored. In the others, an index that
    /// is out of range or NaN, and a value that is not finite, end the run with an error that names it
    /// and the sample. A history can score in its steps, but not in its start.
    #[inline(always)]
    pub fn score(&mut self, mask: Mask, index: Lanes, score: impl Into<Lanes>) {
        let bits = mask.to_bits() & Mask::from_fn(|lane| self.has_sample(lane)).to_bits();
        match self.input.lane_sink {
            Some(sink) => {
                sink.borrow_mut().add(bits, &self.places[..LANES], [&index, &score.into()])
            }
            None => self.refuse_scores(),
        }
    }

    #[cold]
    fn refuse_scores(&mut self) {
        let with = "a model without `bins`, or the start of a history";
        self.misuse.get_or_insert(Error::Unsupported { what: "`score`", with });
    }

    /// Refuses scores during `work`, which is for samples that no lane has yet.
    #[inline(always)]
    pub(in crate::model) fn without_scores<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let sink = self.input.lane_sink.take();
        let value = work(self);
        self.input.lane_sink = sink;
        value
    }
}
