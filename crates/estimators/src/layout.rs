//! How a run is cut into blocks.
//!
//! By default blocks start short, so that a few slow samples are shared between threads, and grow,
//! so that seeding and merging cost nothing in a long run. Where a block starts does not depend on
//! the length of the run: a shorter run takes the first samples of a longer one.

use crate::settings::Settings;
use prng::{DefaultRng, Seed};
use std::ops::Range;

const SHORTEST: u64 = 4;
const LONGEST: u64 = 1 << 15;

/// How many blocks there are of each length between the shortest and the longest. The shortest has
/// twice as many, which makes every block start at a multiple of its length.
const STEPS: u64 = 16;

/// The work that one thread does at a stretch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    /// The index in the run of its first unit.
    pub(crate) first: u64,
    /// The units to evaluate. A replay cuts them short.
    pub(crate) len: u64,
    pub(crate) seed: Seed,
}

impl Block {
    pub(crate) fn rng(&self) -> DefaultRng {
        self.seed.rng()
    }
}

/// A run of `units`, each of `cost` samples, in blocks that double from `shortest` to `longest`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    units: u64,
    cost: u64,
    shortest: u64,
    longest: u64,
}

impl Layout {
    pub(crate) fn growing(units: u64, cost: u64) -> Self {
        Self { units, cost, shortest: SHORTEST, longest: LONGEST }
    }

    /// Blocks of one length, but for the last. Both counts must be positive.
    pub(crate) fn even(units: u64, block_len: u64, cost: u64) -> Self {
        Self { units, cost, shortest: block_len, longest: block_len }
    }

    /// Starts the growth at a power of two, unless it starts higher.
    pub(crate) fn with_shortest(self, shortest: u64) -> Self {
        if self.shortest == self.longest {
            return self;
        }
        Self { shortest: shortest.clamp(self.shortest, self.longest), ..self }
    }

    /// Stops the growth at a power of two.
    pub(crate) fn with_longest(self, longest: u64) -> Self {
        if self.shortest == self.longest {
            return self;
        }
        Self { shortest: self.shortest.min(longest), longest: self.longest.min(longest), ..self }
    }

    pub(crate) fn units(&self) -> u64 {
        self.units
    }

    /// The fewest units that hold these many samples.
    pub(crate) fn units_of(&self, samples: u64) -> u64 {
        samples.div_ceil(self.cost)
    }

    /// The samples in these blocks.
    pub(crate) fn samples(&self, blocks: Range<u64>) -> u64 {
        (self.start(blocks.end) - self.start(blocks.start)).saturating_mul(self.cost)
    }

    pub(crate) fn blocks(&self) -> u64 {
        self.units.checked_sub(1).map_or(0, |last| self.block_of(last) + 1)
    }

    fn doublings(&self) -> u64 {
        u64::from((self.longest / self.shortest).ilog2())
    }

    /// The units before this block.
    pub(crate) fn start(&self, block: u64) -> u64 {
        let level = (block / STEPS).saturating_sub(1).min(self.doublings());
        (block - STEPS * level).saturating_mul(self.shortest << level).min(self.units)
    }

    pub(crate) fn block_of(&self, unit: u64) -> u64 {
        let level = u64::from((unit / self.shortest / STEPS).max(1).ilog2()).min(self.doublings());
        unit / (self.shortest << level) + STEPS * level
    }

    pub(crate) fn block(&self, index: u64, seed: Seed) -> Block {
        let first = self.start(index);
        let len = self.start(index + 1) - first;
        Block { first, len, seed: seed.child(index) }
    }

    /// The first milestone after the start of `block`, as a count of blocks. Tolerances are tested
    /// and traces recorded at milestones: the end of the run, and [`STEPS`] even steps in each
    /// doubling of its length.
    pub(crate) fn next_milestone(&self, block: u64) -> u64 {
        let offset = STEPS * self.doublings();
        let next = match block.checked_sub(offset) {
            Some(full_blocks) if full_blocks >= STEPS => {
                let step = 1 << (full_blocks / STEPS).ilog2();
                (full_blocks | (step - 1)).saturating_add(1 + offset)
            }
            _ => block + 1,
        };
        next.min(self.blocks())
    }

    pub(crate) fn is_milestone(&self, blocks: u64) -> bool {
        blocks > 0 && self.next_milestone(blocks - 1) == blocks
    }

    /// Part `index` of `count` consecutive parts of `blocks`. Each gets a block while they last,
    /// and the rest are shared so that the parts have about equal samples.
    pub(crate) fn share(&self, blocks: Range<u64>, index: u64, count: u64) -> Range<u64> {
        let scale =
            |x: u64, up: u64, down: u64| (u128::from(x) * u128::from(up) / u128::from(down)) as u64;
        let (first, len) = (self.start(blocks.start), blocks.end - blocks.start);
        let cut = |part: u64| {
            if part >= count.min(len) {
                return blocks.end;
            }
            let unit = first + scale(self.start(blocks.end) - first, part, count);
            let before = self.block_of(unit) - blocks.start;
            blocks.start + part + scale(before, len.saturating_sub(count), len)
        };
        cut(index)..cut(index + 1)
    }

    pub(crate) fn describe(&self, settings: &mut Settings) {
        settings.add("samples", self.samples(0..self.blocks()));
        settings.add("samples in a unit", self.cost);
        settings.add("block sizes", format_args!("{} to {}", self.shortest, self.longest));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn layouts() -> impl Iterator<Item = Layout> {
        [1, 2, 129, 5000, 3_000_001].into_iter().flat_map(|units| {
            let growing = Layout::growing(units, 1);
            let bounded = growing.with_shortest(32).with_longest(1024);
            [growing, growing.with_longest(1024), bounded, Layout::even(units, 777, 3)]
        })
    }

    #[test]
    fn blocks_tile_the_run() {
        for layout in layouts() {
            assert_eq!((layout.start(0), layout.start(layout.blocks())), (0, layout.units));
            for index in 0..layout.blocks() {
                let (first, last) = (layout.start(index), layout.start(index + 1) - 1);
                assert_eq!((layout.block_of(first), layout.block_of(last)), (index, index));
            }
        }
    }

    #[test]
    fn milestones_have_five_significant_bits_up_to_the_longest_run() {
        let layout = Layout::growing(u64::MAX, 1);
        let (mut blocks, mut count) = (16, 0);
        while blocks < layout.blocks() {
            let units = layout.start(blocks);
            assert!(units.ilog2() - units.trailing_zeros() < 5 && layout.is_milestone(blocks));
            (blocks, count) = (layout.next_milestone(blocks), count + 1);
        }
        assert_eq!((count, layout.start(blocks)), (16 * (64 - 6), u64::MAX));
    }

    #[test]
    fn shares_tile_the_blocks_and_none_is_needlessly_empty() {
        for layout in layouts() {
            let blocks = layout.blocks() / 3..layout.blocks();
            for count in [1, 2, 7, 100, 201] {
                let mut next = blocks.start;
                for index in 0..count {
                    let share = layout.share(blocks.clone(), index, count);
                    assert_eq!(share.start, next);
                    assert_eq!(share.start < share.end, index < blocks.end - blocks.start);
                    next = share.end;
                }
                assert_eq!(next, blocks.end);
            }
        }
    }
}
