//! A window of plain samples that is sorted only when it is read.
//!
//! Its ends come from a few of its values (Floyd and Rivest, 1975), so that narrowing it is one pass
//! on vector instructions. They are then checked against the ranks that must be kept.

use crate::accumulators::sum_pairs;
use crate::accumulators::window::{Excesses, Window, kept_ranks, rank, rank_deviation};
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use prng::simd::vectorize;

/// The values from which the ends are guessed.
const PILOT: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Band {
    probability: f64,
    /// Whether the sums of the excesses are kept, as well as their count.
    has_sums: bool,
    count: u64,
    /// They cross if the parts of a run had no values in common.
    low: f64,
    high: f64,
    below: u64,
    /// The values that equal `low`, and the others that equal `high`. An atom that outnumbers the
    /// ranks to keep becomes an end, and so takes no memory.
    ties: (u64, u64),
    /// The values strictly between the ends, in their original order.
    inside: Vec<f64>,
    above: Excesses,
}

impl Band {
    pub(super) fn of(probability: f64, has_sums: bool, values: &[f64]) -> Self {
        let mut whole = Self::empty(probability, has_sums, (f64::NEG_INFINITY, f64::INFINITY));
        whole.count = values.len() as u64;
        whole.narrowed(values).unwrap_or_else(|| Self { inside: values.to_vec(), ..whole })
    }

    pub(super) fn empty(probability: f64, has_sums: bool, (low, high): (f64, f64)) -> Self {
        let (inside, above) = Default::default();
        Self { probability, has_sums, count: 0, low, high, below: 0, ties: (0, 0), inside, above }
    }

    pub(super) fn add(&mut self, values: &[f64]) {
        self.count.merge(&(values.len() as u64));
        self.classify(values);
        self.tighten();
    }

    /// The window of the ranks that an estimate and its error are read from.
    pub(super) fn into_window(mut self) -> Window {
        let centre = rank(self.probability, self.count);
        let reach = (2.0 * rank_deviation(self.probability, self.count)).ceil() as u64;
        let (mut spare, before) = (self.inside.clone(), self.below.saturating_add(self.ties.0));
        let ranks = [centre.saturating_sub(reach), centre.saturating_add(reach)];
        let [low, high] = select(&mut spare, ranks.map(|rank| rank.checked_sub(before)));
        let ends = (low.unwrap_or(self.low), high.unwrap_or(self.high));
        let mut narrower = Self::empty(self.probability, self.has_sums, ends);
        narrower.absorb(&self, &self.inside);
        self = narrower;

        self.inside.sort_unstable_by(f64::total_cmp);
        let inside = self.inside.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64));
        let runs =
            [(self.low, self.ties.0)].into_iter().chain(inside).chain([(self.high, self.ties.1)]);
        let runs = runs.filter(|run| run.1 > 0 && self.low <= self.high);
        let runs = runs.map(|(value, count)| (value + 0.0, count)).collect();
        let Self { probability, count, low, high, below, above, .. } = self;
        Window { probability, count, low, high, below, runs, above }
    }

    fn tighten(&mut self) {
        if let Some(narrower) = self.narrowed(&self.inside) {
            *self = narrower;
        }
    }

    /// This band between closer ends, if that is worth a pass. `inside` stands for its own.
    fn narrowed(&self, inside: &[f64]) -> Option<Self> {
        let (first, last) = kept_ranks(self.probability, self.count);
        let needed = last.unwrap_or(self.count) - first.unwrap_or(0);
        if inside.len() as u64 <= needed.saturating_mul(2).max(2 * PILOT as u64) {
            return None;
        }
        let mut pilot: [f64; PILOT] = std::array::from_fn(|i| inside[i * (inside.len() / PILOT)]);
        let before = self.below.saturating_add(self.ties.0);
        // Three standard deviations outwards. A guess that fails only puts the narrowing off.
        let mut guess = |rank: Option<u64>, outwards: f64| {
            let share = (rank?.saturating_sub(before) as f64 / inside.len() as f64).min(1.0);
            let centre = share * PILOT as f64;
            let place = centre + outwards * (3.0 * (centre * (1.0 - share)).sqrt() + 2.0);
            (0.0..PILOT as f64)
                .contains(&place)
                .then(|| *pilot.select_nth_unstable_by(place as usize, f64::total_cmp).1)
        };
        let (low, high) = (guess(first, -1.0), guess(last, 1.0));
        let ends = (low.unwrap_or(self.low), high.unwrap_or(self.high));
        let mut narrower = Self::empty(self.probability, self.has_sums, ends);
        narrower.absorb(self, inside);
        let holds_first = low.is_none() || Some(narrower.below) < first;
        let holds_last = high.is_none() || self.count.checked_sub(narrower.above.count) >= last;
        (holds_first && holds_last).then_some(narrower)
    }

    /// Takes in a band whose ends are at least as far apart. `inside` stands for its own.
    fn absorb(&mut self, wider: &Self, inside: &[f64]) {
        self.count.merge(&wider.count);
        self.below.merge(&wider.below);
        self.above.add(wider.above.lowered(wider.high - self.high));
        for (value, count) in [(wider.low, wider.ties.0), (wider.high, wider.ties.1)] {
            match value {
                _ if count == 0 => {}
                _ if value < self.low => self.below.merge(&count),
                _ if value == self.low => self.ties.0.merge(&count),
                _ if value == self.high => self.ties.1.merge(&count),
                _ => self.above.add(Excesses::equal(value - self.high, count)),
            }
        }
        match (self.low, self.high) == (wider.low, wider.high) {
            true => self.inside.extend_from_slice(inside),
            false => self.classify(inside),
        }
    }

    /// Puts each value below, at, between or above the ends.
    fn classify(&mut self, values: &[f64]) {
        let (low, high, kept) = (self.low, self.high, self.inside.len());
        let [below, to_low, above] = vectorize(
            #[inline(always)]
            || {
                let (groups, rest) = values.as_chunks::<64>();
                for group in groups {
                    let mut between = 0_u64;
                    for (i, &x) in group.iter().enumerate() {
                        between |= u64::from((low < x) & (x < high)) << i;
                    }
                    self.inside.extend((0..between.count_ones()).map(|_| {
                        let value = group[between.trailing_zeros() as usize % 64];
                        between &= between - 1;
                        value
                    }));
                }
                self.inside.extend(rest.iter().filter(|&&x| low < x && x < high));

                let mut counts = [0; 3];
                for &x in values {
                    counts[0] += u64::from(x < low);
                    counts[1] += u64::from(x <= low);
                    counts[2] += u64::from(x > high);
                }
                counts
            },
        );
        let others = (values.len() - (self.inside.len() - kept)) as u64;
        self.below.merge(&below);
        self.ties.merge(&(to_low - below, others.saturating_sub(to_low + above)));
        self.above.add(match self.has_sums && above > 0 {
            true => excesses(values, high, above),
            false => Excesses { count: above, ..Excesses::default() },
        });
    }
}

/// The values of two ascending ranks, from 1, where there are such.
pub(super) fn select(values: &mut [f64], ranks: [Option<u64>; 2]) -> [Option<f64>; 2] {
    let mut start = 0;
    ranks.map(|rank| {
        let index = usize::try_from(rank?).ok()?.checked_sub(1).filter(|&i| i < values.len())?;
        values[start..].select_nth_unstable_by(index - start, f64::total_cmp);
        start = index;
        Some(values[index])
    })
}

/// The `count` values that are above a threshold.
fn excesses(values: &[f64], threshold: f64, count: u64) -> Excesses {
    let [sum, squares] = vectorize(
        #[inline(always)]
        || {
            sum_pairs(
                values,
                values,
                #[inline(always)]
                |x, _| {
                    let excess = if x > threshold { x - threshold } else { 0.0 };
                    [excess, excess * excess]
                },
            )
        },
    );
    if (1e-280..1e280).contains(&squares) {
        return Excesses { count, sum, norm: squares.sqrt() };
    }
    let above = values.iter().filter(|&&x| x > threshold);
    Excesses::of(&above.map(|x| x - threshold).collect::<Vec<_>>())
}

impl Summary for Band {
    fn merge(&mut self, later: &Self) {
        let ends = (self.low.max(later.low), self.high.min(later.high));
        if ends != (self.low, self.high) {
            let own = std::mem::replace(self, Self::empty(self.probability, self.has_sums, ends));
            self.absorb(&own, &own.inside);
        }
        self.absorb(later, &later.inside);
        self.tighten();
    }

    fn encode(&self, out: &mut Writer) {
        (self.probability, u64::from(self.has_sums), self.count, self.low, self.high).encode(out);
        (self.below, self.ties, self.above.count, self.above.sum, self.above.norm).encode(out);
        out.f64s(&self.inside);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (probability, has_sums, count, low, high): (_, u64, _, _, _) = Summary::decode(input)?;
        let (below, ties, above, sum, norm) = Summary::decode(input)?;
        let (above, inside) = (Excesses { count: above, sum, norm }, input.f64s()?);
        let has_sums = has_sums != 0;
        Some(Self { probability, has_sums, count, low, high, below, ties, inside, above })
    }
}
