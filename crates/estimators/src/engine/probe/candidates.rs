//! Finds the samples that say most about a model, while a run computes them.
//!
//! These are the greatest and the least values of each column. Where most values are 0, they are the
//! ones that are not. A sample can be reached only through those before it in its block, so only
//! the starts of long blocks count.

use super::budget::Budget;
use crate::engine::job::Outputs;
use prng::simd::vectorize;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The samples that are kept at each end of a column. One could agree with another model by chance.
const KEPT: usize = 4;

/// Scores are not looked at on vectors. A batch with more than these has enough that tell.
const SCORES_SEEN: usize = 256;

/// Past this many units of a block, only columns that have been nearly constant are searched. That is
/// a sixteenth of the longest block, so the search costs little even beside the cheapest model.
const SEARCHED_UNITS: u64 = 2048;

/// A value of a column, and where to find it again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    #[cfg_attr(not(feature = "mpi"), expect(dead_code, reason = "only ranks send candidates"))]
    pub(crate) column: usize,
    pub(crate) value: f64,
    pub(crate) block: u64,
    /// The units of the block up to and with its own.
    pub(crate) units: u64,
}

#[derive(Default)]
struct Column {
    /// The least values and the greatest, the most extreme first. Of equal values the first to come
    /// stay, since early blocks are short.
    ends: [Vec<Candidate>; 2],
    /// Whether it repeats a value, as events and payoffs do. Most of its samples then tell nothing.
    is_sparse: bool,
}

impl Column {
    fn insert(&mut self, new: Candidate) {
        for (kept, sign) in self.ends.iter_mut().zip([-1.0, 1.0]) {
            let rank = kept.partition_point(|old| sign * old.value >= sign * new.value);
            if rank < KEPT {
                kept.truncate(KEPT - 1);
                kept.insert(rank, new);
            }
        }
    }

    fn bounds(&self) -> Bounds {
        let last = |end: usize| self.ends[end].get(KEPT - 1).map(|last| last.value);
        last(0).zip(last(1)).map_or(Bounds::NONE, |(low, high)| Bounds { low, high })
    }
}

/// The values between which none would be kept.
#[derive(Clone, Copy)]
struct Bounds {
    low: f64,
    high: f64,
}

impl Bounds {
    const NONE: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    #[inline(always)]
    fn exclude(self, value: f64) -> bool {
        (value < self.low) | (value > self.high)
    }
}

/// The candidates of a job, from all its threads.
pub(crate) struct Candidates {
    pub(crate) budget: Budget,
    columns: Mutex<Vec<Column>>,
}

impl Candidates {
    pub(crate) fn new(budget: Budget) -> Self {
        Self { budget, columns: Mutex::default() }
    }

    fn columns(&self) -> MutexGuard<'_, Vec<Column>> {
        self.columns.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// One thread's search, to be called with each batch and the index of its block. It takes the
    /// lock only for a value beyond those that it last saw there.
    pub(crate) fn scanner(&self) -> impl FnMut(u64, &Outputs<'_>) {
        let mut known = Vec::new();
        move |block, outputs| {
            if known.is_empty() {
                known.resize(outputs.width(), Bounds::NONE);
                let mut columns = self.columns();
                let width = columns.len().max(outputs.width());
                columns.resize_with(width, Column::default);
            }
            let is_late = (outputs.unit)(0) >= SEARCHED_UNITS;
            let offer =
                |bounds: &mut Bounds, (column, place, value): (usize, _, _), is_sparse: bool| {
                    let units = (outputs.unit)(place) + 1;
                    // The two ends of a column then fit together.
                    if units <= (self.budget.for_extremes_at(block + 1) / 2).max(1) {
                        let own = &mut self.columns()[column];
                        own.insert(Candidate { column, value, block, units });
                        own.is_sparse |= is_sparse;
                        *bounds = own.bounds();
                    }
                };
            for (column, values) in outputs.columns().enumerate() {
                let bounds = &mut known[column];
                if !(is_late && bounds.low < bounds.high) && any_excluded(*bounds, values) {
                    let is_sparse = values.windows(2).any(|pair| pair[0] == pair[1]);
                    for (place, &value) in values.iter().enumerate() {
                        if bounds.exclude(value) {
                            offer(bounds, (column, place, value), is_sparse);
                        }
                    }
                }
            }
            for score in outputs.scores.iter().take(SCORES_SEEN) {
                let column = outputs.column_of(score);
                if known[column].exclude(score.value) {
                    offer(&mut known[column], (column, score.place as usize, score.value), true);
                }
            }
        }
    }

    /// Takes in those of another rank.
    #[cfg(feature = "mpi")]
    pub(crate) fn extend(&self, candidates: &[Candidate]) {
        let mut columns = self.columns();
        for &candidate in candidates {
            columns.get_mut(candidate.column).into_iter().for_each(|own| own.insert(candidate));
        }
    }

    /// Those in these blocks, each with whether its column is sparse. The most extreme of every
    /// column come first, and among them the sparse and then the cheap.
    pub(crate) fn ranked(&self, blocks: &Range<u64>) -> Vec<(Candidate, bool)> {
        let mut all = Vec::new();
        for column in self.columns().iter() {
            for kept in &column.ends {
                let within = kept.iter().filter(|candidate| blocks.contains(&candidate.block));
                all.extend(within.enumerate().map(|(rank, &own)| (rank, column.is_sparse, own)));
            }
        }
        all.sort_by_key(|&(rank, is_sparse, candidate)| (rank, !is_sparse, candidate.units));
        all.into_iter().map(|(_, is_sparse, candidate)| (candidate, is_sparse)).collect()
    }
}

fn any_excluded(bounds: Bounds, values: &[f64]) -> bool {
    vectorize(
        #[inline(always)]
        || values.iter().fold(0, |any, &value| any | u64::from(bounds.exclude(value))) != 0,
    )
}
