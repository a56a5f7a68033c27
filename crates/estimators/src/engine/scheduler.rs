//! Hands out the blocks of a run as tasks, and delivers their summaries in order.
//!
//! Threads never wait for one another. A task that ends before an earlier one is set aside, and
//! whoever delivers that one delivers it too.
//!
//! The lock guards only the bookkeeping. The sink, a summary's `merge` and even its `drop` may be
//! the user's code, which may block or use rayon, so values leave the state before they are used.

use super::limits::Limits;
use super::tree::Forest;
use crate::layout::Layout;
use crate::summary::Summary;
use crate::{Error, StopReason};
use std::any::Any;
use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::panic::resume_unwind;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Takes the next blocks, which do not cross a milestone, and says whether more are wanted.
pub(super) type Sink<'a, S> = dyn FnMut(Forest<S>) -> ControlFlow<()> + Send + 'a;

/// What the threads of a run share.
pub(super) struct Scheduler<'a, 'b, S> {
    layout: Layout,
    limits: &'a Limits,
    /// Limits wait for this block, so that there are two units, the least that has an error bar.
    first_optional: u64,
    state: Mutex<State<'a, 'b, S>>,
}

struct State<'a, 'b, S> {
    /// The blocks that no thread has taken. Its end is lowered to stop the run.
    untaken: Range<u64>,
    /// The first block that the sink has not finished with.
    delivered: u64,
    set_aside: BTreeMap<u64, Forest<S>>,
    /// The thread that delivers takes it out. It stays out if it wants no more, or panics.
    sink: Option<&'a mut Sink<'b, S>>,
    satisfied: bool,
    interruption: Option<StopReason>,
    /// Each failed block, with its error.
    failures: Vec<(u64, Error)>,
    panics: Vec<Box<dyn Any + Send>>,
}

impl<'a, 'b, S: Summary> Scheduler<'a, 'b, S> {
    pub(super) fn new(
        layout: Layout,
        blocks: Range<u64>,
        limits: &'a Limits,
        sink: &'a mut Sink<'b, S>,
    ) -> Self {
        let first_optional = layout.block_of(layout.start(blocks.start).saturating_add(1)) + 1;
        let state = State {
            delivered: blocks.start,
            untaken: blocks,
            set_aside: BTreeMap::new(),
            sink: Some(sink),
            satisfied: false,
            interruption: None,
            failures: Vec::new(),
            panics: Vec::new(),
        };
        Self { layout, limits, first_optional, state: Mutex::new(state) }
    }

    fn lock(&self) -> MutexGuard<'_, State<'a, 'b, S>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The blocks that are still to be taken.
    pub(super) fn untaken(&self) -> Range<u64> {
        let Range { start, end } = self.lock().untaken;
        start..end.max(start)
    }

    /// The next task, of at most this many blocks.
    pub(super) fn take(&self, most: u64) -> Option<Range<u64>> {
        let limit = self.limits.reached();
        let mut state = self.lock();
        let start = state.untaken.clone().next()?;
        if limit.is_some() && start >= self.first_optional {
            (state.interruption, state.untaken.end) = (limit, start);
            return None;
        }
        let end = start.saturating_add(most).min(self.layout.next_milestone(start));
        state.untaken.start = end.min(state.untaken.end);
        Some(start..state.untaken.start)
    }

    /// Takes the summaries of a task, or of its first blocks.
    pub(super) fn deliver(&self, mut forest: Forest<S>) {
        let mut state = self.lock();
        while !(state.satisfied || forest.blocks().is_empty()) {
            let Range { start, end } = forest.blocks();
            if start == state.delivered
                && let Some(sink) = state.sink.take()
            {
                drop(state);
                let flow = sink(forest);
                state = self.lock();
                if flow.is_break() {
                    (state.satisfied, state.untaken.end) = (true, 0);
                    return;
                }
                (state.sink, state.delivered) = (Some(sink), end);
                let Some(next) = state.set_aside.remove(&end) else { return };
                forest = next;
            } else if let Some(mut neighbour) = state.take_neighbour(&self.layout, start..end) {
                // Joining neighbours bounds the memory that a stalled thread can cost.
                drop(state);
                if neighbour.blocks().end == start {
                    std::mem::swap(&mut forest, &mut neighbour);
                }
                forest.append(neighbour);
                state = self.lock();
            } else {
                state.set_aside.insert(start, forest);
                return;
            }
        }
        drop(state);
    }

    /// All earlier blocks have been taken already, so the earliest failure will be seen.
    pub(super) fn fail(&self, block: u64, error: Error) {
        let mut state = self.lock();
        state.untaken.end = 0;
        state.failures.push((block, error));
    }

    /// Stops the run. The tasks under way are still delivered, up to the first gap.
    pub(super) fn panicked(&self, payload: Box<dyn Any + Send>) {
        let mut state = self.lock();
        state.untaken.end = 0;
        state.panics.push(payload);
    }

    /// Why the run ended, once all its threads have. The first panic goes on from here.
    pub(super) fn finish(self) -> Result<Option<StopReason>, Error> {
        let state = self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(payload) = state.panics.into_iter().next() {
            resume_unwind(payload);
        }
        match state.failures.into_iter().min_by_key(|(block, _)| *block) {
            // A thread may have run ahead of the stopping point, where one thread would never go.
            _ if state.satisfied => Ok(None),
            Some((_, error)) => Err(error),
            None => Ok(state.interruption),
        }
    }
}

impl<S: Summary> State<'_, '_, S> {
    /// Removes a forest that borders on these blocks, with no milestone between.
    fn take_neighbour(&mut self, layout: &Layout, blocks: Range<u64>) -> Option<Forest<S>> {
        let joins = |block| !layout.is_milestone(block);
        let earlier = self.set_aside.range(..blocks.start).next_back();
        let start = match earlier {
            Some((&start, forest))
                if forest.blocks().end == blocks.start && joins(blocks.start) =>
            {
                start
            }
            _ => Some(blocks.end).filter(|&end| joins(end))?,
        };
        self.set_aside.remove(&start)
    }
}
