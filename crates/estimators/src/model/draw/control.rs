//! What a closure can do with its `Draw` besides drawing: fail some samples, and draw again.

use super::Draw;
use super::supply::POOL_ROWS;
use crate::Error;
use crate::error::BoxedError;
use dist_core::ParameterError;
use lane_math::{LANES, Mask};
use prng::{DefaultRng, SeedableRng};

impl Draw<'_> {
    /// Fails the samples in these lanes. The run then ends with [`Error::Closure`], which names the first
    /// of all the samples that fail, and holds what `cause` returned for it.
    ///
    /// Lanes without a sample are ignored. The closure goes on, and must still come to its end.
    #[cold]
    pub fn fail<E: Into<BoxedError>>(&mut self, lanes: Mask, cause: impl FnOnce() -> E) {
        let bits = lanes.to_bits();
        let failed = (0..LANES).filter(|&lane| bits >> lane & 1 == 1 && self.has_sample(lane));
        let Some(place) = failed.map(|lane| (self.places[lane] % self.count) as u64).min() else {
            return;
        };
        if self.failure.as_ref().and_then(Error::sample).is_none_or(|earlier| place < earlier) {
            self.failure = Some(Error::closure(place, cause()));
        }
    }

    /// The earlier of a batch's own failure and any that the closure has reported.
    pub(in crate::model) fn conclude(&mut self, outcome: Result<(), Error>) -> Result<(), Error> {
        match (self.failure.take(), outcome) {
            (Some(reported), Err(own)) if own.sample() < reported.sample() => Err(own),
            (Some(reported), _) => Err(reported),
            (None, outcome) => outcome,
        }
    }

    /// Fails the run if an argument was refused.
    #[inline(always)]
    pub(in crate::model) fn note(&mut self, outcome: Result<(), ParameterError>) {
        if let Err(error) = outcome {
            self.misuse.get_or_insert(error.into());
        }
    }

    /// Calls `turn` with 0, 1, … up to `turns`, and gives each call the same random values: common random
    /// numbers. The difference between two variants of a model then has a much smaller error.
    ///
    /// On a design, the calls together take as many coordinates as the one that draws the most.
    ///
    /// ```
    /// use estimators::{MonteCarlo, lanes::Lanes, model, statistic::Mean};
    ///
    /// // What does a 1% higher volatility add to a call?
    /// let change = model::lanes(|draw| {
    ///     let mut payoffs = [Lanes::default(); 2];
    ///     draw.with_same_draws(2, |turn, draw| {
    ///         payoffs[turn] = ([0.20, 0.21][turn] * draw.normal()).max(0.0);
    ///     });
    ///     payoffs[1] - payoffs[0]
    /// });
    /// let mean = MonteCarlo::new(42).samples(10_000).estimate(change, Mean)?;
    /// assert!((mean.mean() - 0.0039894).abs() < 4.0 * mean.std_error() && mean.std_error() < 1e-4);
    /// # Ok::<(), estimators::Error>(())
    /// ```
    #[inline(always)]
    pub fn with_same_draws(&mut self, turns: usize, mut turn: impl FnMut(usize, &mut Self)) {
        let (first, mut last) = (self.drawn, self.drawn);
        // The turns may draw unequal amounts, so they get a generator that nothing later shares.
        let generators = (self.input.dimension == 0).then(|| {
            let own = DefaultRng::from_rng(self.generator());
            (own, self.generator().clone())
        });
        for index in 0..turns {
            if let Some((own, _)) = &generators {
                self.generator().clone_from(own);
            }
            (self.used, self.drawn) = ([POOL_ROWS; 3], first);
            turn(index, self);
            last = last.max(self.drawn);
        }
        if let Some((_, outer)) = generators {
            *self.generator() = outer;
        }
        (self.used, self.drawn) = ([POOL_ROWS; 3], last);
    }
}
