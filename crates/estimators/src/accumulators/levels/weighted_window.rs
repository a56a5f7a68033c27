//! The weighted values near a quantile, each with its replicate.
//!
//! The tail is always the upper one, and a *mass* is a sum of weights from the top down.

use crate::summary::Summary;
use crate::wire::{Reader, Writer};

/// The samples of one replicate that have one value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) value: f64,
    pub(super) replicate: usize,
    pub(super) weight: f64,
    /// The sum of the squares of their weights.
    pub(super) squares: f64,
}

#[derive(Clone, Debug)]
pub(super) struct WeightedWindow {
    /// Every value from `low` to `high` is in `entries`.
    pub(super) low: f64,
    pub(super) high: f64,
    /// From the greatest value down.
    pub(super) entries: Vec<Entry>,
    /// For each replicate, the weight above `high`, and the weighted sum of the excesses over it.
    above: Vec<(f64, f64)>,
    /// The sum of the squares of all the weights above `high`.
    squares: f64,
}

/// Sorts entries from the greatest value down, and joins those of one value and replicate. The sort
/// is stable, which fixes the order of the sums.
pub(super) fn order(entries: &mut Vec<Entry>) {
    entries.sort_by(|a, b| b.value.total_cmp(&a.value).then(a.replicate.cmp(&b.replicate)));
    entries.dedup_by(|next, kept| {
        let same = next.value == kept.value && next.replicate == kept.replicate;
        if same {
            (kept.weight, kept.squares) = (kept.weight + next.weight, kept.squares + next.squares);
        }
        same
    });
}

impl WeightedWindow {
    pub(super) fn new(replicates: usize) -> Self {
        let (low, high, above) = (f64::NEG_INFINITY, f64::INFINITY, vec![(0.0, 0.0); replicates]);
        Self { low, high, entries: Vec::new(), above, squares: 0.0 }
    }

    pub(super) fn replicates(&self) -> usize {
        self.above.len()
    }

    pub(super) fn add(&mut self, entries: impl Iterator<Item = Entry>) {
        for entry in entries {
            if entry.value > self.high {
                self.count_above(entry);
            } else if entry.value >= self.low {
                self.entries.push(entry);
            }
        }
        order(&mut self.entries);
    }

    fn count_above(&mut self, Entry { value, replicate, weight, squares }: Entry) {
        self.above[replicate].merge(&(weight, weight * (value - self.high)));
        self.squares += squares;
    }

    /// Gives up the values outside a range.
    pub(super) fn narrow(&mut self, low: f64, high: f64) {
        if high < self.high {
            let end = self.count_over(high);
            (self.above, self.squares) = (self.sums(end, high), self.squares(end));
            self.entries.drain(..end);
            self.high = high;
        }
        self.low = self.low.max(low);
        self.entries.truncate(self.count_from(self.low));
        self.entries.shrink_to(2 * self.entries.len());
    }

    pub(super) fn scale(&mut self, factor: f64) {
        for entry in &mut self.entries {
            (entry.weight, entry.squares) =
                (entry.weight * factor, entry.squares * factor * factor);
        }
        self.above.iter_mut().for_each(|sums| *sums = (sums.0 * factor, sums.1 * factor));
        self.squares = self.squares * factor * factor;
    }

    /// The entries whose value is greater.
    pub(super) fn count_over(&self, value: f64) -> usize {
        self.entries.partition_point(|entry| entry.value > value)
    }

    /// The entries whose value is at least this.
    pub(super) fn count_from(&self, value: f64) -> usize {
        self.entries.partition_point(|entry| entry.value >= value)
    }

    /// The mass before each entry, and then that after the last.
    pub(super) fn masses(&self) -> Vec<f64> {
        let mut mass: f64 = self.above.iter().map(|sums| sums.0).sum();
        let weights = [0.0].into_iter().chain(self.entries.iter().map(|entry| entry.weight));
        weights
            .map(|weight| {
                mass += weight;
                mass
            })
            .collect()
    }

    /// For each replicate, the weight of all before entry `end`, and the weighted sum of its
    /// excesses over a threshold that none of it is below.
    pub(super) fn sums(&self, end: usize, threshold: f64) -> Vec<(f64, f64)> {
        let step = if self.high.is_finite() { self.high - threshold } else { 0.0 };
        let lowered = |&(weight, excess): &(f64, f64)| (weight, excess + weight * step);
        let mut sums: Vec<_> = self.above.iter().map(lowered).collect();
        for entry in &self.entries[..end] {
            sums[entry.replicate].merge(&(entry.weight, entry.weight * (entry.value - threshold)));
        }
        sums
    }

    /// The sum of the squares of all the weights before entry `end`.
    pub(super) fn squares(&self, end: usize) -> f64 {
        self.entries[..end].iter().fold(self.squares, |sum, entry| sum + entry.squares)
    }
}

impl Summary for WeightedWindow {
    fn merge(&mut self, later: &Self) {
        self.narrow(later.low, later.high);
        self.above.merge(&later.sums(0, self.high));
        self.squares += later.squares;
        self.add(later.entries.iter().copied());
    }

    fn encode(&self, out: &mut Writer) {
        (self.low, self.high, self.squares).encode(out);
        self.above.encode(out);
        out.list(&self.entries, |entry, out| {
            (entry.value, entry.replicate as u64, entry.weight, entry.squares).encode(out);
        });
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (low, high, squares, above): (_, _, _, Vec<_>) = Summary::decode(input)?;
        let entries = input.list(|input| {
            let (value, replicate, weight, squares): (_, u64, _, _) = Summary::decode(input)?;
            let replicate = usize::try_from(replicate).ok().filter(|&own| own < above.len())?;
            Some(Entry { value, replicate, weight, squares })
        })?;
        Some(Self { low, high, entries, above, squares })
    }
}
