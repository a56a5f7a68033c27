//! Logs of scores, and the tables that are made of them.

use super::entry::Entry;
use std::sync::Arc;

/// A table of up to this many entries stays in the second-level cache.
const CACHED: usize = 1 << 14;

/// A longer table is filled in up to this many sections, one after another.
const SECTIONS: usize = 128;

/// Some scores in their order.
#[derive(Clone, Debug, Default)]
pub(super) struct Page {
    pub(super) keys: Vec<u32>,
    pub(super) scores: Vec<f64>,
}

impl Page {
    pub(super) fn iter(&self) -> impl Iterator<Item = (u32, f64)> + Clone {
        self.keys.iter().copied().zip(self.scores.iter().copied())
    }

    /// The same scores by their sections, with where each of those ends. Those of one key keep their
    /// order.
    fn sorted(&self, shift: u32) -> (Self, [u32; SECTIONS]) {
        let (section, mut next) = (|key: u32| (key >> shift) as usize % SECTIONS, [0; SECTIONS]);
        self.keys.iter().for_each(|&key| next[section(key)] += 1);
        next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let (mut keys, mut scores) = (vec![0; self.keys.len()], vec![0.0; self.keys.len()]);
        for (key, score) in self.iter() {
            let at = &mut next[section(key)];
            (keys[*at as usize], scores[*at as usize]) = (key, score);
            *at += 1;
        }
        (Self { keys, scores }, next)
    }
}

#[inline]
pub(super) fn post(table: &mut [Entry], scores: impl Iterator<Item = (u32, f64)>) {
    scores.for_each(|(key, score)| table[key as usize].add(score));
}

/// The table of a log. Its scores would otherwise each wait for their entry to come from memory.
pub(super) fn tabulate(log: Vec<Arc<Page>>, keys: usize) -> Vec<Entry> {
    let shift = keys.div_ceil(SECTIONS).max(CACHED).next_power_of_two().ilog2();
    let pages: Vec<_> = log.into_iter().map(|page| page.sorted(shift)).collect();
    let mut table = Vec::with_capacity(keys);
    for section in 0..keys.div_ceil(1 << shift) {
        table.resize(keys.min((section + 1) << shift), Entry::default());
        for (page, ends) in &pages {
            let start = ends[..section].last().map_or(0, |&end| end as usize);
            let part = start..ends[section] as usize;
            let scores = page.scores[part.clone()].iter().copied();
            post(&mut table, page.keys[part].iter().copied().zip(scores));
        }
    }
    table
}
