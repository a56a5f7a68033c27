//! A [`Tally`] of values that do not come in random order.

use super::extremes::KEPT;
use super::largest::Largest;
use super::tally::{Tallier, Tally};
use crate::Error;
use crate::summary::Summary;

/// The upper tail, and the negated lower one.
pub(crate) type BothTails = [Largest<KEPT>; 2];

/// A [`Tallier`] keeps only the greatest of every 16th value of a block. That is enough if large
/// values are scattered at random. In strata they come at regular places, so most would be lost.
/// This keeps the largest values exactly, which takes longer.
#[derive(Clone, Debug)]
pub(crate) struct OrderedTallier {
    tallier: Tallier,
    tails: BothTails,
}

impl OrderedTallier {
    /// For a block whose thread has seen the extremes `earlier`. See [`Largest::after`].
    pub(crate) fn after(earlier: &BothTails) -> Self {
        Self { tallier: Tallier::new(), tails: earlier.each_ref().map(Largest::after) }
    }

    /// The values must be finite.
    pub(crate) fn add(&mut self, values: &[f64]) -> Result<(), Error> {
        self.tails[0].extend_mapped(values, |x| x);
        self.tails[1].extend_mapped(values, |x| -x);
        self.tallier.add(values)
    }

    pub(crate) fn finish(self, earlier: &mut BothTails) -> Tally {
        earlier.iter_mut().zip(&self.tails).for_each(|(earlier, own)| earlier.merge(own));
        self.tallier.finish().with_tails(self.tails)
    }
}
