//! The sums of scores under very many keys, at a cost that follows the scores.
//!
//! Few scores are kept as a log, and logs merge by joining. Only a log that is several times as long
//! as there are keys becomes a table, so that making and merging tables costs a small part of what
//! their scores did. Where that happens depends on the tree of the blocks alone.
//!
//! That tree holds a table for each doubling of the run. Large tables go to an archive instead, whose
//! sums are exact, so that one total can take them in any order.

mod archive;
mod entry;
mod fixed;
mod page;

pub(crate) use entry::Entry;

use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use archive::Archive;
use page::{Page, post, tabulate};
use std::sync::Arc;

/// A table of this many keys takes 2 GiB.
pub(crate) const MAX_KEYS: usize = 1 << 26;

/// A log becomes a table at this many scores for each key. Another count would give other bits.
const SCORES_PER_KEY: usize = 3;

/// The tables of more keys, which take over 1 MiB, are archived. Another count would give other bits.
const MOST_IN_TREE: usize = 1 << 15;

/// Its clones share their memory until they change.
#[derive(Clone, Debug)]
pub(crate) struct Ledger {
    keys: usize,
    /// It is empty if there is a table.
    log: Vec<Arc<Page>>,
    logged: usize,
    /// The samples behind the log.
    samples: u64,
    table: Option<Arc<Vec<Entry>>>,
    archive: Option<Archive>,
}

impl Ledger {
    /// It can have an archive if it is plain: each score is that of a sample, and none is ever scaled.
    pub(crate) fn new(keys: usize, is_plain: bool) -> Self {
        let archive = (is_plain && keys > MOST_IN_TREE).then(Archive::default);
        Self { keys, log: Vec::new(), logged: 0, samples: 0, table: None, archive }
    }

    /// A plain one, of samples that each score 1 under one key.
    pub(crate) fn of_hits(hits: &[u32]) -> Self {
        let mut ledger = Self::new(hits.len(), true);
        ledger.count(hits.iter().map(|&count| u64::from(count)).sum());
        ledger.keep(hits.iter().map(|&count| Entry::of_hits(count)).collect());
        ledger
    }

    pub(crate) fn keys(&self) -> usize {
        self.keys
    }

    /// Counts the samples whose scores come next.
    pub(crate) fn count(&mut self, samples: u64) {
        self.samples.merge(&samples);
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
            let table = tabulate(std::mem::take(&mut self.log), self.keys);
            self.keep(table);
        }
    }

    /// Takes a table in the place of the log.
    fn keep(&mut self, table: Vec<Entry>) {
        match &mut self.archive {
            Some(archive) => archive.push(table, self.samples),
            None => self.table = Some(Arc::new(table)),
        }
        (self.logged, self.samples) = (0, 0);
    }

    /// The entry of each key.
    pub(crate) fn table(&self) -> Arc<Vec<Entry>> {
        self.table.clone().unwrap_or_else(|| {
            let mut table = tabulate(self.log.clone(), self.keys);
            if let Some(archive) = self.archive.as_ref().filter(|archive| !archive.is_empty()) {
                table.iter_mut().enumerate().for_each(|(key, entry)| archive.add_to(key, entry));
            }
            Arc::new(table)
        })
    }

    /// The entries of some keys, which ascend. It makes no table.
    pub(crate) fn entries(&self, keys: &[usize]) -> Vec<Entry> {
        if let Some(table) = &self.table {
            return keys.iter().map(|&key| table[key]).collect();
        }
        let mut entries = vec![Entry::default(); keys.len()];
        for (key, score) in self.log.iter().flat_map(|page| page.iter()) {
            keys.binary_search(&(key as usize)).into_iter().for_each(|at| entries[at].add(score));
        }
        if let Some(archive) = self.archive.as_ref().filter(|archive| !archive.is_empty()) {
            keys.iter().zip(&mut entries).for_each(|(&key, entry)| archive.add_to(key, entry));
        }
        entries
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

impl Summary for Ledger {
    fn merge(&mut self, later: &Self) {
        // One job has one count of keys, and a stored summary's settings are compared before its use.
        if self.keys != later.keys {
            return;
        }
        self.archive.iter_mut().zip(&later.archive).for_each(|(own, later)| own.merge(later));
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
                self.count(later.samples);
                self.post_if_long();
            }
        }
    }

    fn gather(&mut self, later: &mut Self) {
        self.archive.iter_mut().zip(&mut later.archive).for_each(|(own, later)| own.gather(later));
    }

    fn encode(&self, out: &mut Writer) {
        (self.keys as u64, self.samples).encode(out);
        out.list(self.table.as_ref().map_or(&[][..], |table| table), Entry::encode);
        out.u64(self.logged as u64);
        self.log.iter().flat_map(|page| page.iter()).for_each(|(key, score)| {
            (u64::from(key), score).encode(out);
        });
        out.list(self.archive.as_slice(), Archive::encode);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let keys = usize::try_from(input.u64()?).ok().filter(|&keys| keys <= MAX_KEYS)?;
        let (samples, table) = (input.u64()?, input.list(Entry::decode)?);
        let log = input.list(|input| {
            Some((input.u64().filter(|&key| key < keys as u64)? as u32, input.f64()?))
        })?;
        let archive = input.list(|input| Archive::decode(input, keys))?.pop();
        let is_whole = table.is_empty() || table.len() == keys && log.is_empty();
        let (logged, (page_keys, scores)) = (log.len(), log.into_iter().unzip());
        let log = Vec::from_iter((logged > 0).then(|| Arc::new(Page { keys: page_keys, scores })));
        let table = (!table.is_empty()).then(|| Arc::new(table));
        is_whole.then_some(Self { keys, log, logged, samples, table, archive })
    }
}
