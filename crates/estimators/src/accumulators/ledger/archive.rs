//! Tables that are added exactly, so that they need not wait in the tree of the blocks.

use super::entry::{Entry, Settled};
use crate::wire::{Reader, Writer};
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(super) struct Archive {
    /// It is empty until it has taken in a table.
    total: Arc<Vec<Settled>>,
    /// The tables that it has yet to take in.
    waiting: Vec<Arc<Vec<Entry>>>,
    /// The entries that had scores from most of their samples, and merge in the tree. They are few,
    /// and only their variance can be far below their squared mean, which sums about 0 would blur.
    busy: BTreeMap<usize, Entry>,
}

impl Archive {
    /// Takes the table of this many samples.
    pub(super) fn push(&mut self, mut table: Vec<Entry>, samples: u64) {
        for (key, entry) in table.iter_mut().enumerate().filter(|(_, e)| e.count() > samples / 2) {
            self.busy.entry(key).or_default().merge(&std::mem::take(entry));
        }
        self.waiting.push(Arc::new(table));
    }

    fn add(&mut self, other: &Arc<Vec<Settled>>) {
        if self.total.is_empty() {
            self.total = Arc::clone(other);
        } else if !other.is_empty() {
            Arc::make_mut(&mut self.total).iter_mut().zip(&**other).for_each(|(a, b)| a.add(b));
        }
    }

    pub(super) fn merge(&mut self, later: &Self) {
        self.add(&later.total);
        self.waiting.extend(later.waiting.iter().cloned());
        later.busy.iter().for_each(|(&key, entry)| self.busy.entry(key).or_default().merge(entry));
    }

    /// Moves all but the busy entries of `later` into the total.
    pub(super) fn gather(&mut self, later: &mut Self) {
        self.add(&std::mem::take(&mut later.total));
        for table in self.waiting.drain(..).chain(later.waiting.drain(..)) {
            let total = Arc::make_mut(&mut self.total);
            total.resize(table.len(), Settled::default());
            total.iter_mut().zip(&*table).for_each(|(sum, entry)| sum.add(&Settled::of(entry)));
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.total.is_empty() && self.waiting.is_empty() && self.busy.is_empty()
    }

    fn settled(&self, key: usize) -> Settled {
        let mut sum = self.total.get(key).copied().unwrap_or_default();
        self.waiting.iter().for_each(|table| sum.add(&Settled::of(&table[key])));
        sum
    }

    /// Adds what it has under `key` to an entry.
    pub(super) fn add_to(&self, key: usize, entry: &mut Entry) {
        let mut whole = self.busy.get(&key).copied().unwrap_or_default();
        whole.merge(entry);
        let settled = self.settled(key).entry();
        if settled.count() > 0 {
            whole.merge(&settled);
        }
        *entry = whole;
    }

    pub(super) fn encode(&self, out: &mut Writer) {
        let len = self.waiting.first().map_or(self.total.len(), |table| table.len());
        out.u64(len as u64);
        (0..len).for_each(|key| self.settled(key).encode(out));
        out.list(&Vec::from_iter(&self.busy), |&(&key, entry), out| {
            out.u64(key as u64);
            entry.encode(out);
        });
    }

    pub(super) fn decode(input: &mut Reader<'_>, keys: usize) -> Option<Self> {
        let total = input.list(Settled::decode).filter(|all| [0, keys].contains(&all.len()))?;
        let busy = input.list(|input| Some((input.u64()? as usize, Entry::decode(input)?)))?;
        Some(Self { total: Arc::new(total), waiting: Vec::new(), busy: busy.into_iter().collect() })
    }
}
