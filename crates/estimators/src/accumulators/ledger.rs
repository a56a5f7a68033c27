//! The sums of scores under very many keys, at a cost that follows the scores.
//!
//! Few scores are kept as a log, and logs merge by joining. Only a log that is several times as long
//! as there are keys becomes a table, so that making and merging tables costs a small part of what
//! their scores did. Where that happens depends on the tree of the blocks alone.

use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use std::sync::Arc;

/// A table of this many keys takes 2 GiB.
pub(crate) const MAX_KEYS: usize = 1 << 26;

/// A log becomes a table at this many scores for each key. Another count would give other bits.
const SCORES_PER_KEY: usize = 3;

const COUNT_BITS: u64 = (1 << 44) - 1;

/// The scores under one key, in half a cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(32))]
pub(crate) struct Entry {
    /// The first score. The sums are of deviations from it, so a large mean costs no digits.
    pivot: f64,
    sum: f64,
    squares: f64,
    /// The leading 20 bits of the greatest magnitude, above the count.
    tag: u64,
}

impl Entry {
    /// For this many scores of 1.
    pub(crate) fn of_hits(count: u32) -> Self {
        match count {
            0 => Self::default(),
            _ => Self { pivot: 1.0, sum: 0.0, squares: 0.0, tag: tag_of(1.0) | u64::from(count) },
        }
    }

    #[inline(always)]
    fn add(&mut self, score: f64) {
        // A branch here would wait for the entry to come from memory.
        let first = score.to_bits() & u64::from(self.tag == 0).wrapping_neg();
        self.pivot = f64::from_bits(self.pivot.to_bits() | first);
        let deviation = score - self.pivot;
        self.sum += deviation;
        self.squares += deviation * deviation;
        self.tag = self.tag.max(tag_of(score) | self.tag & COUNT_BITS) + 1;
    }

    #[inline(always)]
    fn merge(&mut self, later: &Self) {
        let first = later.pivot.to_bits() & u64::from(self.tag == 0).wrapping_neg();
        self.pivot = f64::from_bits(self.pivot.to_bits() | first);
        let gap = later.pivot - self.pivot;
        let moved = later.sum + later.count() as i64 as f64 * gap;
        self.sum += moved;
        self.squares += later.squares + gap * (later.sum + moved);
        self.tag =
            self.tag.max(later.tag) & !COUNT_BITS | (self.count() + later.count()).min(COUNT_BITS);
    }

    fn scale(&mut self, factor: f64) {
        (self.pivot, self.sum) = (self.pivot * factor, self.sum * factor);
        self.squares = self.squares * factor * factor;
        self.tag = tag_of(self.peak() * factor) | self.count();
    }

    #[inline(always)]
    pub(crate) fn count(&self) -> u64 {
        self.tag & COUNT_BITS
    }

    /// The greatest magnitude, rounded down by up to 0.2%.
    pub(crate) fn peak(&self) -> f64 {
        f64::from_bits((self.tag & !COUNT_BITS) >> 1)
    }

    pub(crate) fn is_finite(&self) -> bool {
        // No sum that is made of these can overflow.
        self.peak() < 1e140 && self.squares.is_finite()
    }

    pub(crate) fn total(&self) -> f64 {
        self.count() as f64 * self.pivot + self.sum
    }

    /// The mean of the scores and of enough zeros to make `len` values, and the sum of their squared
    /// deviations from it.
    pub(crate) fn moments(&self, len: u64) -> (f64, f64) {
        let (count, len) = (self.count() as f64, len as f64);
        if self.count() == 0 {
            return (0.0, 0.0);
        }
        let offset = self.sum / count;
        let (own_mean, own_squares) = (self.pivot + offset, self.squares - self.sum * offset);
        let between = own_mean * own_mean * count * ((len - count) / len);
        let mean = if count == len { own_mean } else { self.total() / len };
        (mean, own_squares.max(0.0) + between.max(0.0))
    }
}

#[inline(always)]
fn tag_of(score: f64) -> u64 {
    score.to_bits() << 1 & !COUNT_BITS
}

/// Some scores in their order.
#[derive(Clone, Debug, Default)]
struct Page {
    keys: Vec<u32>,
    scores: Vec<f64>,
}

impl Page {
    fn iter(&self) -> impl Iterator<Item = (u32, f64)> + Clone {
        self.keys.iter().copied().zip(self.scores.iter().copied())
    }
}

/// Its clones share their memory until they change.
#[derive(Clone, Debug)]
pub(crate) struct Ledger {
    keys: usize,
    /// It is empty if there is a table.
    log: Vec<Arc<Page>>,
    logged: usize,
    table: Option<Arc<Vec<Entry>>>,
}

impl Ledger {
    pub(crate) fn new(keys: usize) -> Self {
        Self { keys, log: Vec::new(), logged: 0, table: None }
    }

    pub(crate) fn of_table(table: Vec<Entry>) -> Self {
        Self { keys: table.len(), log: Vec::new(), logged: 0, table: Some(Arc::new(table)) }
    }

    pub(crate) fn keys(&self) -> usize {
        self.keys
    }

    /// Adds scores that are not zero, under keys that are in range.
    #[inline]
    pub(crate) fn extend(&mut self, scores: impl Iterator<Item = (u32, f64)> + Clone) {
        /// Pages of this length are reused by the allocator, where longer ones go back to the system.
        const PAGE: usize = 1 << 13;
        if let Some(table) = &mut self.table {
            return post(Arc::make_mut(table).as_mut_slice(), scores);
        }
        let more = scores.size_hint().0;
        if self.log.last().is_none_or(|page| page.keys.len() + more > PAGE) {
            let room = if self.log.is_empty() { more } else { more.max(PAGE) };
            let (keys, scores) = (Vec::with_capacity(room), Vec::with_capacity(room));
            self.log.push(Arc::new(Page { keys, scores }));
        }
        if let Some(page) = self.log.last_mut().map(Arc::make_mut) {
            let before = page.keys.len();
            page.keys.extend(scores.clone().map(|score| score.0));
            page.scores.extend(scores.map(|score| score.1));
            self.logged += page.keys.len() - before;
        }
        self.post_if_long();
    }

    fn post_if_long(&mut self) {
        if self.logged >= SCORES_PER_KEY * self.keys {
            (self.table, self.log, self.logged) = (Some(self.table()), Vec::new(), 0);
        }
    }

    /// The entry of each key.
    pub(crate) fn table(&self) -> Arc<Vec<Entry>> {
        self.table.clone().unwrap_or_else(|| {
            let mut table = vec![Entry::default(); self.keys];
            self.log.iter().for_each(|page| post(&mut table, page.iter()));
            Arc::new(table)
        })
    }

    /// The entries of `wanted` keys, where `position` gives the place of each among them. It makes no
    /// table.
    pub(crate) fn some(
        &self,
        wanted: usize,
        position: impl Fn(usize) -> Option<usize>,
    ) -> Vec<Entry> {
        let mut entries = vec![Entry::default(); wanted];
        for (key, score) in self.log.iter().flat_map(|page| page.iter()) {
            position(key as usize).into_iter().for_each(|at| entries[at].add(score));
        }
        entries
    }

    pub(crate) fn has_table(&self) -> bool {
        self.table.is_some()
    }

    /// Multiplies each score by the factor of its key.
    pub(crate) fn scale(&mut self, factor: impl Fn(usize) -> f64) {
        for Page { keys, scores } in self.log.iter_mut().map(Arc::make_mut) {
            scores.iter_mut().zip(keys).for_each(|(score, key)| *score *= factor(*key as usize));
        }
        for (key, entry) in self.table.iter_mut().flat_map(Arc::make_mut).enumerate() {
            entry.scale(factor(key));
        }
    }
}

#[inline]
fn post(table: &mut [Entry], scores: impl Iterator<Item = (u32, f64)>) {
    scores.for_each(|(key, score)| table[key as usize].add(score));
}

impl Summary for Ledger {
    fn merge(&mut self, later: &Self) {
        // One job has one count of keys, and a stored summary's settings are compared before its use.
        if self.keys != later.keys {
            return;
        }
        match (&mut self.table, &later.table) {
            (Some(own), Some(other)) => prng::simd::vectorize_into(
                other.as_slice(),
                Arc::make_mut(own).as_mut_slice(),
                #[inline(always)]
                |other, own| own.iter_mut().zip(other).for_each(|(own, other)| own.merge(other)),
            ),
            (Some(_), None) => later.log.iter().for_each(|page| self.extend(page.iter())),
            (None, Some(_)) => {
                let earlier = std::mem::replace(self, later.clone());
                self.merge(&earlier);
            }
            (None, None) => {
                self.log.extend(later.log.iter().cloned());
                self.logged += later.logged;
                self.post_if_long();
            }
        }
    }

    fn encode(&self, out: &mut Writer) {
        out.u64(self.keys as u64);
        out.list(self.table.as_ref().map_or(&[][..], |table| table), |entry, out| {
            [entry.pivot, entry.sum, entry.squares].into_iter().for_each(|x| out.f64(x));
            out.u64(entry.tag);
        });
        out.u64(self.logged as u64);
        self.log.iter().flat_map(|page| page.iter()).for_each(|(key, score)| {
            (u64::from(key), score).encode(out);
        });
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let keys = usize::try_from(input.u64()?).ok().filter(|&keys| keys <= MAX_KEYS)?;
        let table = input.list(|input| {
            let (pivot, sum, squares, tag) = Summary::decode(input)?;
            Some(Entry { pivot, sum, squares, tag })
        })?;
        let log = input.list(|input| {
            Some((input.u64().filter(|&key| key < keys as u64)? as u32, input.f64()?))
        })?;
        if !table.is_empty() {
            return (table.len() == keys && log.is_empty()).then(|| Self::of_table(table));
        }
        let (logged, (page_keys, scores)) = (log.len(), log.into_iter().unzip());
        let log = vec![Arc::new(Page { keys: page_keys, scores })];
        Some(Self { keys, log, logged, table: None })
    }
}
