//! A [`Tally`] of values that do not come in random order.

use crate::Error;
use crate::engine::{KEPT, Largest, Summary, Tallier, Tally};

/// The upper tail, and the negated lower one.
pub(super) type Extremes = [Largest<KEPT>; 2];

/// A plain tally keeps one extreme for each vector lane. Where the place of a value decides its
/// size, as in strata, the extremes share a few lanes and would hide each other. This keeps them
/// exactly.
#[derive(Clone, Debug)]
pub(super) struct Watcher {
    tallier: Tallier,
    tails: Extremes,
}

impl Watcher {
    /// For a block whose thread has seen the extremes `earlier`. See [`Largest::after`].
    pub(super) fn after(earlier: &Extremes) -> Self {
        Self { tallier: Tallier::new(0), tails: earlier.each_ref().map(Largest::after) }
    }

    /// The values must be finite.
    pub(super) fn add(&mut self, values: &[f64]) -> Result<(), Error> {
        self.tails[0].extend_mapped(values, |x| x);
        self.tails[1].extend_mapped(values, |x| -x);
        self.tallier.add(values)
    }

    pub(super) fn finish(self, earlier: &mut Extremes) -> Tally {
        earlier.iter_mut().zip(&self.tails).for_each(|(earlier, own)| earlier.merge(own));
        self.tallier.finish().with_tails(self.tails)
    }
}
