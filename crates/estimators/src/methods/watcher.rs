//! A [`Tally`] of values that do not come in random order.

use crate::Error;
use crate::engine::{KEPT, Largest, Tallier, Tally};

/// A plain tally keeps one extreme for each vector lane. Where the place of a value decides its size,
/// as in strata, the extremes share a few lanes and would hide each other. This keeps them exactly.
#[derive(Clone, Debug)]
pub(super) struct Watcher {
    tallier: Tallier,
    /// The upper tail, and the negated lower one.
    tails: [Largest<KEPT>; 2],
}

impl Watcher {
    pub(super) fn new() -> Self {
        Self { tallier: Tallier::new(0), tails: [(); 2].map(|()| Largest::new(Vec::new())) }
    }

    /// The values must be finite.
    pub(super) fn add(&mut self, values: &[f64]) -> Result<(), Error> {
        self.tails[0].extend_mapped(values, |x| x);
        self.tails[1].extend_mapped(values, |x| -x);
        self.tallier.add(values)
    }

    pub(super) fn finish(self) -> Tally {
        self.tallier.finish().with_tails(self.tails)
    }
}
