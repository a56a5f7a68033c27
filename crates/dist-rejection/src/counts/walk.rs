//! Inversion of a narrow law, by adding up its probabilities from the end that is near its mean.

use core::hint::select_unpredictable;
use prng::to_uniform_open;

/// No walk is longer: a search of the distribution function takes over.
pub(super) const MAX_STEPS: usize = 64;

/// A walk is not trusted above this level, where the rounding of its sum would show in the tail.
pub(super) const FAR: f64 = 1.0 - 1.0 / (1 << 20) as f64;

/// The share of a law that every single walk covers. No part of the algorithm.
const BODY: f64 = 0.85;

/// Below this mean, a branch on the first count is predicted well enough. No part of the algorithm.
const RARE: f64 = 0.15;

/// j and 1/(j + 1) for each step j.
const STEPS: [(f64, f64); MAX_STEPS] = {
    let (mut steps, mut j) = ([(0.0, 0.0); MAX_STEPS], 0);
    while j < MAX_STEPS {
        steps[j] = (j as f64, 1.0 / (j + 1) as f64);
        j += 1;
    }
    steps
};

/// The probabilities of a law, from one end: P(j + 1) = P(j)·`rise`·growth(j)/(j + 1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Walk {
    /// The count at the end.
    pub(super) start: u64,
    /// Whether that is the upper end.
    pub(super) descending: bool,
    /// Its probability.
    pub(super) first: f64,
    /// An oriented word below this takes no step. See [`still_below`].
    pub(super) still: u64,
    pub(super) rise: f64,
}

/// The first probability is at least 1 less the `mean` number of steps, by Markov's inequality. For
/// a law of rare events, these are the words plainly under that; for any other, none. A law that is
/// built for one draw then seldom needs its first probability.
#[inline(always)]
pub(super) fn still_below(mean: f64) -> u64 {
    if mean < RARE { ((1.0 + FAR) - mean).to_bits() << 12 } else { 0 }
}

/// A place on a walk: the probability there, and the sum up to it.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) mass: f64,
    pub(super) total: f64,
}

impl Place {
    /// Takes step number `step` of a walk with this `rise`.
    #[inline(always)]
    pub(super) fn advance(&mut self, rise: f64, step: usize, growth: impl Fn(f64) -> f64) {
        let (j, reciprocal) = STEPS[step];
        self.mass *= rise * reciprocal * growth(j);
        self.total += self.mass;
    }
}

impl Walk {
    /// The word whose uniform is the level to walk to. The count grows with `word` either way.
    #[inline(always)]
    pub(super) fn orient(&self, word: u64) -> u64 {
        select_unpredictable(self.descending, !word, word)
    }

    /// The level to walk to.
    #[inline(always)]
    pub(super) fn level(&self, word: u64) -> f64 {
        to_uniform_open(self.orient(word))
    }

    /// The count after so many steps.
    #[inline(always)]
    pub(super) fn count(&self, steps: u64) -> u64 {
        self.start.wrapping_add(if self.descending { steps.wrapping_neg() } else { steps })
    }

    #[inline(always)]
    pub(super) fn begin(&self) -> Place {
        Place { mass: self.first, total: self.first }
    }

    /// Takes step number `step`.
    #[inline(always)]
    pub(super) fn advance(&self, place: &mut Place, step: usize, growth: impl Fn(f64) -> f64) {
        place.advance(self.rise, step, growth);
    }

    /// The steps to `level`, or [`MAX_STEPS`]. They are taken in fours, and through the body of the
    /// law whatever the level, because a mispredicted end costs more than the idle steps.
    #[inline(always)]
    pub(super) fn steps(&self, level: f64, growth: impl Fn(f64) -> f64) -> u64 {
        let (mut place, mut steps) = (self.begin(), 0);
        let end = if level > BODY { level } else { BODY };
        for block in 0..MAX_STEPS / 4 {
            for step in 0..4 {
                steps += u64::from(level > place.total);
                self.advance(&mut place, 4 * block + step, &growth);
            }
            if end <= place.total {
                break;
            }
        }
        steps
    }
}
