//! What is kept of some samples.

use crate::wire::{Reader, Writer};

/// All that must be kept of some consecutive blocks of a run.
///
/// Summaries merge in a tree that is fixed by the indices of the blocks. So a result has the same
/// bits on any number of threads or ranks, and after any number of restarts.
pub trait Summary: Clone + Send {
    /// Takes in the blocks that come next. It need not be associative, but must not panic.
    fn merge(&mut self, later: &Self);

    /// Moves here whatever part of `later` adds up to the same bits in any order. The tree then holds
    /// that part once, and not in each of its nodes.
    #[doc(hidden)]
    fn gather(&mut self, _later: &mut Self) {}

    /// Writes the summary for a checkpoint, a shard or another rank.
    fn encode(&self, out: &mut Writer);

    /// Reads back exactly what [`encode`](Self::encode) wrote, or gives `None`.
    fn decode(input: &mut Reader<'_>) -> Option<Self>;
}

/// A count.
impl Summary for u64 {
    fn merge(&mut self, later: &Self) {
        *self = self.saturating_add(*later);
    }

    fn encode(&self, out: &mut Writer) {
        out.u64(*self);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        input.u64()
    }
}

/// A sum.
impl Summary for f64 {
    fn merge(&mut self, later: &Self) {
        *self += later;
    }

    fn encode(&self, out: &mut Writer) {
        out.f64(*self);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        input.f64()
    }
}

macro_rules! tuple_summary {
    ($($part:ident $index:tt),+) => {
        /// Merges part by part.
        impl<$($part: Summary),+> Summary for ($($part,)+) {
            fn merge(&mut self, later: &Self) {
                $(self.$index.merge(&later.$index);)+
            }

            fn gather(&mut self, later: &mut Self) {
                $(self.$index.gather(&mut later.$index);)+
            }

            fn encode(&self, out: &mut Writer) {
                $(self.$index.encode(out);)+
            }

            fn decode(input: &mut Reader<'_>) -> Option<Self> {
                Some(($($part::decode(input)?,)+))
            }
        }
    };
}
tuple_summary!(A 0, B 1);
tuple_summary!(A 0, B 1, C 2);
tuple_summary!(A 0, B 1, C 2, D 3);
tuple_summary!(A 0, B 1, C 2, D 3, E 4);
tuple_summary!(A 0, B 1, C 2, D 3, E 4, F 5);

/// Merges element by element. An element that only one side has is kept as it is.
impl<S: Summary> Summary for Vec<S> {
    fn merge(&mut self, later: &Self) {
        for (own, other) in self.iter_mut().zip(later) {
            own.merge(other);
        }
        self.extend(later.iter().skip(self.len()).cloned());
    }

    fn encode(&self, out: &mut Writer) {
        out.list(self, S::encode);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        input.list(S::decode)
    }
}
