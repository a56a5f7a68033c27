//! Inversion of a finite law by a guide table (Chen and Asau, 1974), in integers.
//!
//! The top 63 bits of a word are a position, and the positions are shared out among the indices in
//! order. The top bits of the position pick a cell. In nearly every cell the index steps at most
//! once, and the cell's entry is made so that adding the position to it carries into the index just
//! at that step. So a draw is a load, an addition and a shift. In a crowded cell the sum has its
//! top bit set, and its index is where a search starts.

use crate::search::least_near;
use alloc::vec::Vec;

/// The number of positions.
pub(crate) const WORDS: u64 = 1 << 63;

/// With 8 cells for each index, few are crowded. Past 2¹⁶ cells a cache miss costs more than a
/// search, and one cell for each index must do.
const CELLS_PER_INDEX: usize = 8;
const ROOMY: usize = 1 << 16;

#[derive(Clone, PartialEq)]
pub(crate) struct Guide {
    entries: Vec<u64>,
    /// The bits of a position that lie below those of its cell.
    shift: u32,
    last: usize,
}

impl Guide {
    /// The table for `len` indices, where `words_to(k)` positions give an index up to k. That count
    /// must never fall, and must end at [`WORDS`]. Every call here must get the same function.
    pub(crate) fn new(len: usize, words_to: impl Fn(usize) -> u64) -> Self {
        let cells = (CELLS_PER_INDEX * len).min(ROOMY).max(len).next_power_of_two();
        let shift = 63 - cells.ilog2();
        let (mut index, mut step) = (0, words_to(0));
        let entry = |cell: usize| {
            let (start, end) = ((cell as u64) << shift, (cell as u64 + 1) << shift);
            while step <= start {
                index += 1;
                step = words_to(index);
            }
            let at_start = (index as u64) << shift;
            match step >= end {
                true => at_start,
                false if words_to(index + 1) >= end => at_start + (end - step),
                false => at_start | WORDS,
            }
            .wrapping_sub(start)
        };
        Self { entries: (0..cells).map(entry).collect(), shift, last: len - 1 }
    }

    /// The function from a word to its index. It holds what it reads, so a loop keeps that in
    /// registers.
    #[inline(always)]
    pub(crate) fn look_up(&self, words_to: impl Fn(usize) -> u64 + Copy) -> impl Fn(u64) -> usize {
        let (entries, shift) = (&self.entries[..], self.shift);
        #[inline(always)]
        move |word| {
            let sum = sum(entries, shift, word);
            if sum < WORDS { (sum >> shift) as usize } else { self.search(word, words_to) }
        }
    }

    /// An index at or just before the one that `word` gives.
    #[inline]
    pub(crate) fn guess(&self, word: u64) -> usize {
        ((sum(&self.entries, self.shift, word) % WORDS) >> self.shift) as usize
    }

    #[cold]
    #[inline(never)]
    fn search(&self, word: u64, words_to: impl Fn(usize) -> u64) -> usize {
        let start = self.guess(word);
        least_near(start + 1, (start, self.last), |k| words_to(k) > word >> 1)
    }
}

#[inline(always)]
fn sum(entries: &[u64], shift: u32, word: u64) -> u64 {
    let position = word >> 1;
    entries[(position >> shift) as usize].wrapping_add(position)
}

impl core::fmt::Debug for Guide {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Guide").field("cells", &self.entries.len()).finish_non_exhaustive()
    }
}
