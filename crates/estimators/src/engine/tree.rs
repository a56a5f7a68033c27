//! The one order in which summaries merge.
//!
//! Blocks are the leaves of a binary tree: the node of height `h` that starts at a multiple of 2ʰ
//! is its left child merged with its right. Any range of blocks is covered by its largest whole
//! nodes in one way only, whoever computed the blocks and in whatever groups.

use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use std::ops::Range;

/// Reads one summary of a job.
pub(crate) type Decode<'a, S> = dyn Fn(&mut Reader<'_>) -> Option<S> + 'a;

/// The summaries of a range of blocks: at most two nodes of each height.
#[derive(Clone, Debug)]
pub(crate) struct Forest<S> {
    blocks: Range<u64>,
    /// Heights and summaries, from left to right.
    nodes: Vec<(u32, S)>,
}

impl<S: Summary> Forest<S> {
    pub(crate) fn starting_at(block: u64) -> Self {
        Self { blocks: block..block, nodes: Vec::new() }
    }

    pub(crate) fn blocks(&self) -> Range<u64> {
        self.blocks.clone()
    }

    /// Adds the next block.
    pub(crate) fn push(&mut self, summary: S) {
        self.push_node(0, summary);
    }

    /// Adds the blocks that start where these end.
    pub(crate) fn append(&mut self, later: Self) {
        debug_assert_eq!(self.blocks.end, later.blocks.start);
        for (height, summary) in later.nodes {
            self.push_node(height, summary);
        }
    }

    fn push_node(&mut self, mut height: u32, mut summary: S) {
        let start = self.blocks.end;
        self.blocks.end += 1 << height;
        // A right child joins its sibling, if that is here.
        while start >> height & 1 == 1
            && let Some((_, mut left)) = self.nodes.pop_if(|(last, _)| *last == height)
        {
            left.merge(&summary);
            (height, summary) = (height + 1, left);
        }
        if let Some((_, first)) = self.nodes.first_mut() {
            first.gather(&mut summary);
        }
        self.nodes.push((height, summary));
    }

    /// The nodes merged from left to right, unless there are none.
    pub(crate) fn total(&self) -> Option<S> {
        let ((_, first), rest) = self.nodes.split_first()?;
        let mut total = first.clone();
        rest.iter().for_each(|(_, summary)| total.merge(summary));
        Some(total)
    }

    /// The heights are left out, since they follow from the range.
    pub(crate) fn encode(&self, out: &mut Writer) {
        out.u64(self.blocks.start);
        out.u64(self.blocks.end);
        self.nodes.iter().for_each(|(_, summary)| summary.encode(out));
    }

    pub(crate) fn decode(input: &mut Reader<'_>, decode: &Decode<'_, S>) -> Option<Self> {
        let (mut forest, end) = (Self::starting_at(input.u64()?), input.u64()?);
        while forest.blocks.end != end {
            let left = end.checked_sub(forest.blocks.end)?;
            let height = left.ilog2().min(forest.blocks.end.trailing_zeros());
            forest.push_node(height, decode(input)?);
        }
        Some(forest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Shows the order of its merges.
    impl Summary for String {
        fn merge(&mut self, later: &Self) {
            *self = format!("({self} {later})");
        }

        fn encode(&self, out: &mut Writer) {
            out.bytes(self.as_bytes());
        }

        fn decode(input: &mut Reader<'_>) -> Option<Self> {
            input.text()
        }
    }

    fn stored(blocks: Range<u64>) -> Forest<String> {
        let (mut forest, mut out) = (Forest::starting_at(blocks.start), Writer::default());
        blocks.for_each(|index| forest.push(index.to_string()));
        forest.encode(&mut out);
        Forest::decode(&mut Reader::new(&out.into_bytes()), &String::decode).unwrap()
    }

    #[test]
    fn every_way_to_cut_a_run_gives_one_tree() {
        for (first, second) in (0..=11).flat_map(|a| (a..=11).map(move |b| (a, b))) {
            let (mut whole, mut rest) = (stored(0..first), stored(first..second));
            rest.append(stored(second..11));
            whole.append(rest);
            assert_eq!(whole.total().unwrap(), "(((((0 1) (2 3)) ((4 5) (6 7))) (8 9)) 10)");
        }
    }
}
