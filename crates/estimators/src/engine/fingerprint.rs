//! What a model gave on some samples of a job, so that another model is not taken for it.

use super::executor::Executor;
use super::probe::Digest;
use crate::Error;
use crate::layout::Block;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, PoisonError};

/// How far values may differ, as a part of the greatest of their column. That lets through a closure
/// whose last bits depend on the machine. Extreme values are often the ill-conditioned ones.
const ORDINARY_SLACK: f64 = 1e-9;
const EXTREME_SLACK: f64 = 1e-6;

/// The ordinary samples number from the first of these to the second, as the budget allows.
const ORDINARY_SAMPLES: Range<u64> = 2..4096;

/// The most probes of each kind, which bounds a file and the time to check it.
const MAX_PROBES: usize = 512;

/// The first units of a block.
#[derive(Clone, Copy, Debug)]
struct Probe {
    block: u64,
    units: u64,
}

/// Some probes, and the digest of all their outputs.
#[derive(Clone, Debug, Default)]
struct Record {
    probes: Vec<Probe>,
    digest: Digest,
}

/// It grows with the blocks that are done. An empty one matches every model.
#[derive(Clone, Debug, Default)]
pub(super) struct Fingerprint {
    /// Samples that were chosen blindly. They show a value that is no longer 0.
    ordinary: Record,
    /// Samples that were extreme, and those before them in their blocks.
    extreme: Record,
}

impl Fingerprint {
    /// Evaluates the probes that the budget allows beyond these, now that `done` are. There are none
    /// if the executor looks for no candidates.
    pub(super) fn addition<S: Summary>(
        &self,
        executor: &Executor<'_, S>,
        done: Range<u64>,
    ) -> Result<Self, Error> {
        let Some(candidates) = &executor.candidates else { return Ok(Self::default()) };
        let (layout, budget) = (executor.layout, candidates.budget.at(done.end));
        let ranked = candidates.ranked(&done);
        let mut reached = BTreeMap::new();
        for probe in self.ordinary.probes.iter().chain(&self.extreme.probes) {
            reached
                .entry(probe.block)
                .and_modify(|units: &mut u64| *units = probe.units.max(*units))
                .or_insert(probe.units);
        }

        // Adding ordinary samples only when they can double keeps their probes few.
        let [least, most] =
            [ORDINARY_SAMPLES.start, ORDINARY_SAMPLES.end].map(|n| layout.units_of(n));
        let parts = if ranked.is_empty() { 1 } else { 4 };
        let share = if done.is_empty() { least } else { (budget / parts).clamp(least, most) };
        let (mut ordinary, spent) = (Vec::new(), self.ordinary.units());
        let mut left = if share >= 2 * spent { share - spent } else { 0 };
        // The last blocks are the longest. Before any is done, the first stands in.
        for block in (done.start..done.end.max(done.start + 1)).rev().take(MAX_PROBES / 16) {
            let units = left.min(layout.start(block + 1) - layout.start(block));
            if units > 0 && !reached.contains_key(&block) {
                ordinary.push(Probe { block, units });
                reached.insert(block, units);
                left -= units;
            }
        }

        let (mut extreme, mut spent) = (BTreeMap::new(), self.extreme.units());
        let all = candidates.budget.for_extremes_at(done.end);
        // Other columns have new extremes for ever, and must leave room for a sparse one's rare value.
        let reserved = if ranked.iter().any(|&(_, is_sparse)| is_sparse) { all / 3 } else { 0 };
        for (candidate, is_sparse) in ranked {
            let allowed = if is_sparse { all } else { all - reserved };
            let paid = extreme.get(&candidate.block).copied().unwrap_or(0);
            if reached.get(&candidate.block).is_none_or(|&units| units < candidate.units)
                && spent.saturating_add(candidate.units - paid) <= allowed
                && self.extreme.probes.len() + extreme.len() < MAX_PROBES
            {
                spent += candidate.units - paid;
                extreme.insert(candidate.block, candidate.units);
                reached.insert(candidate.block, candidate.units);
            }
        }
        let extreme = extreme.into_iter().map(|(block, units)| Probe { block, units }).collect();
        Ok(Self {
            ordinary: Record::new(executor, ordinary)?,
            extreme: Record::new(executor, extreme)?,
        })
    }

    pub(super) fn append(&mut self, addition: &Self) {
        self.ordinary.append(&addition.ordinary);
        self.extreme.append(&addition.extreme);
    }

    /// Appends its [`addition`](Self::addition). Those samples have been sound before, so a closure
    /// that fails on them now leaves the fingerprint as it is: the run's own error says more.
    pub(super) fn extend<S: Summary>(&mut self, executor: &Executor<'_, S>, done: Range<u64>) {
        if let Ok(addition) = self.addition(executor, done) {
            self.append(&addition);
        }
    }

    /// Like [`extend`](Self::extend). The closure of a run that has failed may now always panic,
    /// which must not cost the save.
    pub(super) fn extend_to_save<S: Summary>(
        &mut self,
        executor: &Executor<'_, S>,
        done: Range<u64>,
        has_failed: bool,
    ) {
        match catch_unwind(AssertUnwindSafe(|| self.extend(executor, done))) {
            Err(payload) if !has_failed => resume_unwind(payload),
            _ => {}
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ordinary.probes.is_empty() && self.extreme.probes.is_empty()
    }

    /// Whether the executor's model gives the same outputs.
    pub(super) fn matches<S: Summary>(&self, executor: &Executor<'_, S>) -> Result<bool, Error> {
        Ok(self.ordinary.matches(executor, ORDINARY_SLACK)?
            && self.extreme.matches(executor, EXTREME_SLACK)?)
    }

    pub(super) fn encode(&self, out: &mut Writer) {
        for Record { probes, digest } in [&self.ordinary, &self.extreme] {
            out.list(probes, |probe, out| (probe.block, probe.units).encode(out));
            digest.encode(out);
        }
    }

    pub(super) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let mut record = || {
            let probes =
                input.list(|input| Some(Probe { block: input.u64()?, units: input.u64()? }))?;
            Some(Record { probes, digest: Digest::decode(input)? })
        };
        Some(Self { ordinary: record()?, extreme: record()? })
    }
}

impl Record {
    fn new<S: Summary>(executor: &Executor<'_, S>, probes: Vec<Probe>) -> Result<Self, Error> {
        let total = Mutex::new((Digest::default(), BTreeMap::new()));
        executor.for_each(probes.len(), &|index| {
            let Probe { block, units } = probes[index];
            let (mut digest, mut samples) = (Digest::default(), 0);
            let start = Block { len: units, ..executor.layout.block(block, executor.seed) };
            let outcome = executor.job.inspect(start, &mut |outputs| {
                digest.add(block, samples, outputs);
                samples += outputs.len as u64;
            });
            let (total, errors) = &mut *total.lock().unwrap_or_else(PoisonError::into_inner);
            total.merge(&digest);
            errors.extend(outcome.err().map(|error| ((block, index), error)));
        });
        let (digest, mut errors) = total.into_inner().unwrap_or_else(PoisonError::into_inner);
        errors.pop_first().map_or(Ok(Self { probes, digest }), |(_, error)| Err(error))
    }

    fn units(&self) -> u64 {
        self.probes.iter().fold(0, |sum, probe| probe.units.saturating_add(sum))
    }

    fn append(&mut self, more: &Self) {
        self.probes.extend(&more.probes);
        self.digest.merge(&more.digest);
    }

    fn matches<S: Summary>(&self, executor: &Executor<'_, S>, slack: f64) -> Result<bool, Error> {
        let layout = executor.layout;
        let fits = |&Probe { block, units }: &Probe| {
            block < layout.blocks() && units <= layout.start(block + 1) - layout.start(block)
        };
        Ok(self.probes.iter().all(fits)
            && Self::new(executor, self.probes.clone())?.digest.agrees(&self.digest, slack))
    }
}
