//! Exact selection from a stream in random order, in memory of order √n (Munro and Paterson, 1980).
//!
//! A summary keeps only the values near its own quantile, and counts those on either side. The
//! quantile of a merged summary lies between those of its parts, far inside what both have kept.

use super::scale::peak;
use super::sums::sum_pairs;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};

/// The ranks kept on each side are this many standard deviations of the quantile's rank, and
/// [`SPARE_RANKS`] more. By Bernstein's inequality, a window misses the true quantile with
/// probability below e⁻⁷².
const DEVIATIONS: f64 = 12.0;
const SPARE_RANKS: f64 = 50.0;

/// The rank, from 1, of the quantile of `count` values.
pub(crate) fn rank(probability: f64, count: u64) -> u64 {
    ((probability * count as f64).ceil() as u64).clamp(1, count.max(1))
}

/// The standard deviation of the number of values below the true quantile.
pub(crate) fn rank_deviation(probability: f64, count: u64) -> f64 {
    (count as f64 * probability * (1.0 - probability)).sqrt()
}

/// The first and the last rank to keep, unless that side is to be kept whole.
pub(super) fn kept_ranks(probability: f64, count: u64) -> (Option<u64>, Option<u64>) {
    let reach = (DEVIATIONS * rank_deviation(probability, count) + SPARE_RANKS) as u64;
    let centre = rank(probability, count);
    let last = centre.checked_add(reach).filter(|&last| last <= count);
    (centre.checked_sub(reach).filter(|&first| first > 0), last)
}

/// The count of some values, and the sums of their excesses over a threshold and of the squares of
/// those. No term is negative, so nothing cancels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Excesses {
    pub(crate) count: u64,
    pub(crate) sum: f64,
    /// The root of the sum of squares, which is in range whenever the excesses are.
    pub(crate) norm: f64,
}

impl Excesses {
    pub(super) fn equal(excess: f64, count: u64) -> Self {
        Self { count, sum: excess * count as f64, norm: excess * (count as f64).sqrt() }
    }

    pub(super) fn of(excesses: &[f64]) -> Self {
        let unit = peak(excesses).max(f64::MIN_POSITIVE);
        let terms = |x: f64, _| [x, (x / unit) * (x / unit)];
        let [sum, squares] = sum_pairs(excesses, excesses, terms);
        Self { count: excesses.len() as u64, sum, norm: unit * squares.sqrt() }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.count.merge(&other.count);
        self.sum += other.sum;
        self.norm = special_fns::scalar::hypot(self.norm, other.norm);
    }

    /// The same values, over a threshold that is lower by `step`.
    pub(super) fn lowered(self, step: f64) -> Self {
        if self.count == 0 || step == 0.0 {
            return self;
        }
        let mut lowered = Self { count: 0, ..self };
        lowered.add(Self::equal(step, self.count));
        lowered.norm =
            special_fns::scalar::hypot(lowered.norm, (2.0 * step).sqrt() * self.sum.sqrt());
        lowered
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Window {
    pub(crate) probability: f64,
    pub(crate) count: u64,
    /// Every value from `low` to `high` is in `runs`.
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) below: u64,
    /// Distinct values in ascending order, with the count of each.
    pub(super) runs: Vec<(f64, u64)>,
    /// Over `high`.
    pub(super) above: Excesses,
}

impl Window {
    /// `values` are finite, and none is −0. `spare` is scratch space.
    pub(crate) fn of(probability: f64, values: &[f64], spare: &mut Vec<f64>) -> Self {
        let (first, last) = kept_ranks(probability, values.len() as u64);
        spare.clear();
        spare.extend(values);
        let select = |part: &mut [f64], rank: u64| {
            *part.select_nth_unstable_by(rank as usize - 1, f64::total_cmp).1
        };
        let low = first.map_or(f64::NEG_INFINITY, |rank| select(spare, rank));
        let skipped = first.unwrap_or(0);
        let high = last
            .map_or(f64::INFINITY, |rank| select(&mut spare[skipped as usize..], rank - skipped));

        // How selection orders the rest is not specified, so the sums go by the original order.
        let above = Excesses::of(keep(values, spare, |x| (x > high, x - high)));
        let inside = keep(values, spare, |x| ((low <= x) & (x <= high), x));
        inside.sort_unstable_by(f64::total_cmp);
        let runs = inside.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64)).collect();
        let count = values.len() as u64;
        let below = count - above.count - inside.len() as u64;
        Self { probability, count, low, high, below, runs, above }
    }

    /// The value of this rank, from 1, and how many values equal it. `None` if it was not kept.
    pub(crate) fn at_rank(&self, rank: u64) -> Option<(f64, u64)> {
        let mut left = rank.checked_sub(self.below).filter(|&left| left > 0)?;
        self.runs.iter().copied().find(|&(_, count)| {
            left = left.saturating_sub(count);
            left == 0
        })
    }

    /// The values above a threshold that is at most `high`.
    pub(crate) fn excesses(&self, threshold: f64) -> Excesses {
        let start = self.runs.partition_point(|run| run.0 <= threshold);
        let mut excesses = self.above.lowered(self.high - threshold);
        let mut singles = Vec::new();
        for &(value, count) in &self.runs[start..] {
            match count {
                1 => singles.push(value - threshold),
                _ => excesses.add(Excesses::equal(value - threshold, count)),
            }
        }
        excesses.add(Excesses::of(&singles));
        excesses
    }

    /// Gives up the values outside a range.
    fn narrow(&mut self, low: f64, high: f64) {
        if high < self.high {
            (self.above, self.high) = (self.excesses(high), high);
            self.runs.truncate(self.runs.partition_point(|run| run.0 <= high));
        }
        self.low = self.low.max(low);
        for (_, count) in self.runs.drain(..self.runs.partition_point(|run| run.0 < low)) {
            self.below.merge(&count);
        }
    }
}

/// The second results of `choose` for which the first is true. It has no branch to mispredict.
fn keep<'a>(
    values: &[f64],
    out: &'a mut [f64],
    choose: impl Fn(f64) -> (bool, f64),
) -> &'a mut [f64] {
    let mut len = 0;
    for &value in values {
        let (kept, result) = choose(value);
        out[len] = result;
        len += usize::from(kept);
    }
    &mut out[..len]
}

#[cfg(feature = "serde")]
crate::serial::as_words!(Window);

impl Summary for Window {
    fn merge(&mut self, later: &Self) {
        let mut later = later.clone();
        later.narrow(self.low, self.high);
        self.narrow(later.low, later.high);
        self.count.merge(&later.count);
        self.below.merge(&later.below);
        self.above.add(later.above);
        self.runs.append(&mut later.runs);
        // This sort merges two ascending halves in linear time.
        self.runs.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.runs.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1.merge(&(u64::from(same) * next.1));
            same
        });
        let (first, last) = kept_ranks(self.probability, self.count);
        let value = |rank: Option<u64>| Some(self.at_rank(rank?)?.0);
        self.narrow(value(first).unwrap_or(self.low), value(last).unwrap_or(self.high));
    }

    fn encode(&self, out: &mut Writer) {
        ((self.probability, self.count), (self.low, self.high)).encode(out);
        ((self.below, self.above.count), (self.above.sum, self.above.norm)).encode(out);
        self.runs.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let ((probability, count), (low, high)) = Summary::decode(input)?;
        let ((below, above), (sum, norm)) = Summary::decode(input)?;
        let (above, runs) = (Excesses { count: above, sum, norm }, Summary::decode(input)?);
        Some(Self { probability, count, low, high, below, runs, above })
    }
}
