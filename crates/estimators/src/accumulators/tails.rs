//! The extreme values of a run.

use super::extremes::{Extremes, KEPT};
use crate::summary::Summary;
use crate::wire::{Reader, Writer};

type Largest = super::largest::Largest<KEPT>;

/// Both tails, from the greatest and the least value in each lane of each block.
///
/// A lane holds at most 1/256 of a run, so few of the kept values have hidden another, and finding
/// them costs two instructions for each vector of samples.
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "Extremes", into = "Extremes"))]
pub(super) struct Tails {
    pub(super) upper: Largest,
    /// Negated.
    pub(super) lower: Largest,
}

impl Tails {
    pub(super) fn new(maxima: &[f64], minima: &[f64]) -> Self {
        let negated = minima.iter().map(|value| -value).collect();
        Self { upper: Largest::new(maxima.to_vec()), lower: Largest::new(negated) }
    }

    /// The least value and the greatest.
    pub(super) fn range(&self) -> (f64, f64) {
        (0.0 - self.lower.max(), self.upper.max())
    }

    pub(super) fn sorted(&self) -> Extremes {
        let (mut upper, mut lower) = (self.upper.descending(), self.lower.descending());
        let len = upper.len().min(lower.len());
        upper.truncate(len);
        lower.truncate(len);
        Extremes { upper, lower }
    }
}

impl From<Extremes> for Tails {
    fn from(Extremes { upper, lower }: Extremes) -> Self {
        Self { upper: Largest::new(upper), lower: Largest::new(lower) }
    }
}

impl From<Tails> for Extremes {
    fn from(tails: Tails) -> Self {
        tails.sorted()
    }
}

/// What is kept beyond the extremes depends on the threads, so it must not show.
impl PartialEq for Tails {
    fn eq(&self, other: &Self) -> bool {
        self.sorted() == other.sorted()
    }
}

impl std::fmt::Debug for Tails {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tails").field("range", &self.range()).finish_non_exhaustive()
    }
}

impl Summary for Tails {
    fn merge(&mut self, later: &Self) {
        self.upper.merge(&later.upper);
        self.lower.merge(&later.lower);
    }

    fn encode(&self, out: &mut Writer) {
        self.upper.encode(out);
        self.lower.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { upper: Largest::decode(input)?, lower: Largest::decode(input)? })
    }
}
